"""Reading files as they were saved, and replacing them without loss."""

import os
import stat
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from riccilint.latex.encodings import Decoded, decode
from riccilint.latex.limits import MAX_FILE_BYTES

GZIP_MARK = b"\x1f\x8b"
ZIP_MARK = (b"PK\x03\x04", b"PK\x05\x06")
_ARCHIVE_SUFFIXES = (".zip", ".gz", ".tgz", ".tar")
_NO_WAITING = getattr(os, "O_NONBLOCK", 0)


class FileError(Exception):
    """A file cannot be read or written. The message is one line, and names the file."""

    def __init__(self, path: Path, reason: str) -> None:
        super().__init__(f"{path}: {reason}")
        self.path = path
        self.reason = reason


class FileTooLargeError(FileError):
    def __init__(self, path: Path) -> None:
        super().__init__(path, f"the file is larger than the limit of {MAX_FILE_BYTES:,} bytes")


class Source(NamedTuple):
    """A file's text, with its line ends and without its mark, and the way back to its bytes."""

    path: Path
    decoded: Decoded

    @property
    def text(self) -> str:
        return self.decoded.text

    def encode(self, text: str) -> bytes:
        try:
            return self.decoded.encode(text)
        except UnicodeEncodeError as error:
            character = text[error.start]
            reason = f"its encoding, {self.decoded.encoding}, has no {character!r}"
            raise FileError(self.path, f"not changed: {reason}") from None


def is_archive(path: Path) -> bool:
    """A download from arXiv may have no suffix, or end in a part of its number."""
    if path.suffix[1:].isalpha() or not os.path.isfile(path):
        return path.suffix.lower() in _ARCHIVE_SUFFIXES
    with suppress(FileError):
        head = _read_bytes(path, 262)
        return head.startswith((GZIP_MARK, *ZIP_MARK)) or head[257:] == b"ustar"
    return False


def read_source(path: Path) -> Source:
    return source_from_bytes(path, _read_bytes(path))


def source_from_bytes(path: Path, data: bytes) -> Source:
    if len(data) > MAX_FILE_BYTES:
        raise FileTooLargeError(path)
    try:
        return Source(path, decode(data))
    except ValueError as error:
        raise FileError(path, f"cannot be read: {error}") from None


def write_source(source: Source, text: str) -> None:
    """Replace the file in one step. Whatever goes wrong, the old file stays whole."""
    data = source.encode(text)
    target = Path(os.path.realpath(source.path))
    try:
        status = target.stat()
        # Renaming over a file needs no permission on the file, so ask for it.
        if not (status.st_mode & 0o222 and os.access(target, os.W_OK)):
            raise FileError(source.path, "not changed: the file is read-only")
        _replace(source, target, status, data)
    except OSError as error:
        raise FileError(source.path, f"not changed: {cause_of(error)}") from None


def cause_of(error: OSError) -> str:
    cause = error.strerror or str(error)
    return cause[:1].lower() + cause[1:]


def _replace(source: Source, target: Path, status: os.stat_result, data: bytes) -> None:
    temporary = target.with_name(f".riccilint-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _copy_permissions(target, status, temporary)
        if _read_bytes(target) != source.encode(source.text):
            raise FileError(source.path, "not changed: something else changed it meanwhile")
        os.replace(temporary, target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _copy_permissions(original: Path, status: os.stat_result, copy: Path) -> None:
    # Only root may give a file away, but its group can often be kept all the same.
    if hasattr(os, "chown"):
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(copy, owner, group)
    copy.chmod(stat.S_IMODE(status.st_mode))
    # Access control lists are extended attributes.
    if hasattr(os, "listxattr"):
        with suppress(OSError):
            for name in os.listxattr(original):
                os.setxattr(copy, name, os.getxattr(original, name))


def _read_bytes(path: Path, first: int = 0) -> bytes:
    try:
        status = path.stat()
        # A pipe or a device could block, or never end.
        if not stat.S_ISREG(status.st_mode):
            raise FileError(path, "cannot be read: it is not a regular file")
        if status.st_size > MAX_FILE_BYTES and not first:
            raise FileTooLargeError(path)
        # Some files that call themselves regular have no size, and no end either.
        with open(
            path, "rb", opener=lambda name, flags: os.open(name, flags | _NO_WAITING)
        ) as file:
            return file.read(first or MAX_FILE_BYTES + 1) or b""
    except OSError as error:
        raise FileError(path, f"cannot be read: {cause_of(error)}") from None
    except ValueError:
        raise FileError(path, "cannot be read: that is not a valid file name") from None
