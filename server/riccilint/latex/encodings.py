"""From bytes to text, in a way that gives the same bytes back."""

import codecs
import re
from typing import NamedTuple

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARED = re.compile(
    rb"^[^%\n]{0,200}?\\usepackage\s*\[([\w-]+)\]\s*\{inputenc\}"
    rb"|^%+ *! *TeX +encoding *= *([\w -]+)"
    rb"|^%.{0,200}?\bcoding: *([\w-]+)",
    re.MULTILINE | re.IGNORECASE,
)
_NAMES_IN_TEX = {
    "ansinew": "cp1252",
    "applemac": "mac-roman",
    "macce": "mac-latin2",
    "macosroman": "mac-roman",
    "isolatin": "latin-1",
    "isolatin2": "iso8859-2",
    "isolatin9": "iso8859-15",
    "sjis": "cp932",
}
_KANA_WORD = re.compile("[\u3041-\u30ff]{2}")
_UNDECODED_BYTE = re.compile("[\udc80-\udcff]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x1a]")
_SNIFFED_BYTES = 8192


class Decoded(NamedTuple):
    """`text` keeps its line ends, and has no byte-order `mark`."""

    text: str
    encoding: str
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.encoding, "surrogateescape")


def decode(data: bytes) -> Decoded:
    """Raises ValueError, with the cause, for bytes that are not text."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            decoded = _decode_as(data[len(mark) :], encoding, damaged=encoding == "utf-8")
            if decoded is None:
                raise ValueError(f"it is marked as {encoding.upper()}, but is not valid as such")
            return decoded._replace(mark=mark)
    sample = data[:_SNIFFED_BYTES]
    if b"\0" in sample:
        if wide := _decode_wide(data):
            return wide
        # A stray zero byte does not make a paper unreadable.
        if len(_CONTROL_BYTE.findall(sample)) > 1 + len(sample) // 50:
            raise ValueError("it is not a text file")
    return _decode_as(data, "utf-8") or _decode_legacy(data)


def _decode_as(data: bytes, encoding: str, damaged: bool = False) -> Decoded | None:
    try:
        decoded = Decoded(
            data.decode(encoding, "surrogateescape" if damaged else "strict"), encoding
        )
        return decoded if decoded.encode(decoded.text) == data else None
    except (ValueError, LookupError):
        return None


def _decode_wide(data: bytes) -> Decoded | None:
    """Without a mark, UTF-16 and UTF-32 show by the zero bytes of LaTeX's ASCII."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        decoded = _decode_as(data, encoding)
        if decoded is None or "\0" in decoded.text:
            continue
        sample = decoded.text[:_SNIFFED_BYTES]
        if 4 * len(_NOT_ASCII.findall(sample)) < 3 * len(sample):
            return decoded
    return None


def _decode_legacy(data: bytes) -> Decoded:
    # A UTF-8 file with a few stray bytes keeps its Greek letters, and the stray bytes too.
    damaged = _decode_as(data, "utf-8", damaged=True)
    if damaged and 2 * len(_UNDECODED_BYTE.findall(damaged.text)) <= len(
        _NOT_ASCII.findall(damaged.text)
    ):
        return damaged
    declared = _decode_as(data, _declared_encoding(data))
    if declared and "\\" in declared.text:
        return declared
    # The second bytes of Shift JIS would otherwise read as backslashes and braces.
    japanese = _decode_as(data, "cp932")
    if japanese and _KANA_WORD.search(japanese.text):
        return japanese
    return _decode_as(data, "cp1252") or Decoded(data.decode("latin-1"), "latin-1")


def _declared_encoding(data: bytes) -> str:
    match = _DECLARED.search(data[:_SNIFFED_BYTES])
    if match is None:
        return "utf-8"
    name = match[match.lastindex or 0].decode("ascii").lower().replace(" ", "")
    name = re.sub(r"-(unix|dos|mac)$", "", name)
    return _NAMES_IN_TEX.get(name, name)
