"""Reading the members of a zip, tar or gzip archive into memory."""

import gzip
import io
import re
import stat
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from riccilint.latex.files import GZIP_MARK, ZIP_MARK, FileError, cause_of
from riccilint.latex.limits import (
    MAX_ARCHIVE_BYTES,
    MAX_ARCHIVE_MEMBERS,
    MAX_ARCHIVE_TEXT_BYTES,
    MAX_FILE_BYTES,
    ReadLimitError,
)

_NEVER_TEXT = re.compile(
    r"\.(?:pdf|e?ps|png|jpe?g|gif|tiff?|bmp|webp|svg|mp4|mov|avi|[ot]tf|pfb|dvi|zip|t?gz|xz|bz2"
    r"|tar|7z|fits|h5|hdf5|np[yz]|root|mat|pkl|docx?|xlsx?|pptx?|pack)$",
    re.IGNORECASE,
)
_OUTSIDE = re.compile(r"^/|^[A-Za-z]:|(?:^|/)\.\.(?:/|$)")
_DAMAGE = (
    *(zipfile.BadZipFile, tarfile.TarError, gzip.BadGzipFile, zlib.error),
    *(EOFError, ValueError, OverflowError, IndexError, NotImplementedError, RecursionError),
)
_LONGEST_NAME = 1_000
_CHUNK_BYTES = 1 << 20
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


@dataclass
class Archive:
    """A member that is too large to read has None. `left_out` gives the reason for each name."""

    members: dict[PurePosixPath, bytes | None] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)
    _count: int = 0
    _bytes: int = 0

    def count_member(self) -> None:
        self._count += 1
        if self._count > MAX_ARCHIVE_MEMBERS:
            raise ReadLimitError(f"it has more than the limit of {MAX_ARCHIVE_MEMBERS:,} members")

    def add(self, name: str, size: int, opened: Callable[[], IO[bytes] | None] | None) -> None:
        """What is no regular file cannot be `opened`."""
        # Some archivers on Windows write its separator.
        path = name.replace("\\", "/")
        if _OUTSIDE.search(path):
            self.left_out[name] = "its path leads out of the archive"
        elif len(path) > _LONGEST_NAME or "\0" in path or not PurePosixPath(path).name:
            self.left_out[name[:_LONGEST_NAME]] = "that is not a valid file name"
        elif _NEVER_TEXT.search(path):
            return
        elif opened is None:
            self.left_out[name] = "it is a link or a special file"
        elif size > MAX_FILE_BYTES:
            self.members[PurePosixPath(path)] = None
        else:
            data = self.members[PurePosixPath(path)] = (opened() or io.BytesIO()).read(size + 1)
            self._bytes += len(data)
            if self._bytes > MAX_ARCHIVE_TEXT_BYTES:
                limit = f"the limit of {MAX_ARCHIVE_TEXT_BYTES:,} bytes"
                raise ReadLimitError(f"its text files hold more than {limit}")


class _Bounded(io.BufferedIOBase):
    """Python's readers trust the sizes that an archive states. This is where they are checked."""

    def __init__(self, stream: io.BufferedIOBase) -> None:
        self._stream = stream

    def read(self, size: int | None = -1) -> bytes:
        wanted = MAX_FILE_BYTES + 2 if size is None or size < 0 else size
        data = self._stream.read(min(wanted, MAX_FILE_BYTES + 2))
        if len(data) > MAX_FILE_BYTES + 1:
            raise ReadLimitError(f"a part of it is over the limit of {MAX_FILE_BYTES:,} bytes")
        _check_size(self.tell())
        return data

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        _check_size(offset)
        return self._stream.seek(offset, whence)

    def tell(self) -> int:
        return self._stream.tell()

    def seekable(self) -> bool:
        return True


def read_archive(path: Path) -> Archive:
    """The content tells the kind: arXiv and browsers both mislabel them. Raises FileError."""
    archive = Archive()
    try:
        if not stat.S_ISREG((status := path.stat()).st_mode):
            raise FileError(path, "cannot be read: it is not a regular file")
        _check_size(status.st_size)
        with open(path, "rb") as file:
            _read(path, file, archive)
    except ReadLimitError as error:
        raise FileError(path, f"the archive is not read: {error}") from None
    except _DAMAGE:
        raise FileError(path, "the archive is damaged or cut short; get it again") from None
    except OSError as error:
        raise FileError(path, f"cannot be read: {cause_of(error)}") from None
    return archive


def _check_size(size: int) -> None:
    if size > MAX_ARCHIVE_BYTES:
        raise ReadLimitError(f"it holds more than the limit of {MAX_ARCHIVE_BYTES:,} bytes")


def _read(path: Path, file: io.BufferedIOBase, archive: Archive) -> None:
    stream, head = file, _head(file)
    if head.startswith(ZIP_MARK):
        _read_zip(path, _Bounded(file), archive)
        return
    # A web server may compress what is compressed already.
    for _ in range(2):
        if head.startswith(GZIP_MARK):
            stream = gzip.GzipFile(fileobj=_Bounded(stream), mode="rb")
            head = _head(stream)
    if _is_tar(head):
        _read_tar(_Bounded(stream), archive)
    elif head.startswith((b"%PDF", b"%!PS")):
        raise FileError(path, "it holds a typeset paper, and not its source")
    elif stream is not file:
        name = path.stem if path.suffix.lower() in (".gz", ".tgz") else path.name
        data = stream.read(MAX_FILE_BYTES + 1)
        has_suffix = PurePosixPath(name).suffix[1:].isalpha() and not name.endswith(".tar")
        archive.members[PurePosixPath(name if has_suffix else f"{name}.tex")] = data
    elif head.lstrip().lower().startswith((b"<!doctype", b"<html")):
        raise FileError(path, "it is a web page and not an archive; get it again")
    else:
        raise FileError(path, f"it is {'not a zip, tar or gzip archive' if head else 'empty'}")


def _head(stream: io.BufferedIOBase) -> bytes:
    head = stream.read(tarfile.BLOCKSIZE)
    stream.seek(0)
    return head


def _is_tar(head: bytes) -> bool:
    with suppress(tarfile.HeaderError):
        return bool(tarfile.TarInfo.frombuf(head, "utf-8", "surrogateescape"))
    return head[257:262] == b"ustar" or head == bytes(tarfile.BLOCKSIZE)


def _read_zip(path: Path, stream: _Bounded, archive: Archive) -> None:
    def opened(member: zipfile.ZipInfo) -> IO[bytes]:
        # Python puts no bound on what the other methods unpack at once.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise FileError(path, "its compression is not read; zip it again with plain deflate")
        return file.open(member)

    with zipfile.ZipFile(stream) as file:
        for member in file.infolist():
            archive.count_member()
            if member.flag_bits & _ENCRYPTED:
                raise FileError(path, "the archive is encrypted; unpack it, and name its folder")
            if member.header_offset < 0:
                raise zipfile.BadZipFile
            if not member.filename.endswith(("/", "\\")):
                is_link = stat.S_ISLNK(member.external_attr >> 16)
                read = None if is_link else partial(opened, member)
                archive.add(_zip_name(member), member.file_size, read)


def _zip_name(member: zipfile.ZipInfo) -> str:
    """macOS and many others write UTF-8 without saying so."""
    if not member.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode()
    return member.filename


def _read_tar(stream: _Bounded, archive: Archive) -> None:
    with tarfile.TarFile(fileobj=stream, encoding="utf-8") as file:
        for member in file:
            archive.count_member()
            if member.size < 0:
                raise tarfile.ReadError
            if not member.isdir():
                is_plain = member.isreg() and not member.issparse()
                read = partial(file.extractfile, member) if is_plain else None
                archive.add(member.name, member.size, read)
    # tarfile takes a bad header for the end, and gzip tests its checksum only at the end.
    while rest := stream.read(_CHUNK_BYTES):
        if rest.strip(b"\0"):
            raise tarfile.ReadError
