"""From the bytes of a text file, however it was saved, to text with plain line ends."""

from __future__ import annotations

import codecs
import re

from rfaudit_ingest.limits import UnreadableError
from rfaudit_ingest.pages.transcription.code_pages import Decoded, decode_legacy

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32-LE",
    codecs.BOM_UTF32_BE: "UTF-32-BE",
    codecs.BOM_UTF16_LE: "UTF-16-LE",
    codecs.BOM_UTF16_BE: "UTF-16-BE",
}
# Which bytes of a Latin character are zero in each wide encoding.
_ZERO_BYTES = {
    "UTF-32-LE": (False, True, True, True),
    "UTF-32-BE": (True, True, True, False),
    "UTF-16-LE": (False, True),
    "UTF-16-BE": (True, False),
}
_OTHER_FORMATS = {
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a zip archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"{\\rtf": "an RTF document",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"\x1f\x8b": "a gzip archive",
}
_SAMPLE_BYTES = 4096
_MIN_LATIN_SHARE = 0.3  # low, so that a Chinese letterhead does not hide the encoding
_MAX_CONTROL_SHARE = 0.02  # random bytes have about 0.1
_STRAY_CONTROLS = 2

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]")
_LINE_END = re.compile(r"\r\r?\n|[\r\v\x85\u2028\u2029]")
_ZERO_WIDTH = re.compile(r"[\u200b-\u200f\u202a-\u202e\u2060-\u2064\ufeff]")
_UNDECODED = re.compile(r"[\udc80-\udcff]")
_MULTI_BYTE = re.compile(r"[^\x00-\x7f\udc80-\udcff]")


def decode(data: bytes) -> str:
    return decode_with_doubt(data).text


def decode_with_doubt(data: bytes) -> Decoded:
    """The file's text, with "\\n" line ends and no invisible characters but tab and form feed."""
    if not data:
        raise UnreadableError("the file is empty")
    for signature, name in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise UnreadableError(f"the file is {name}, not plain text")
    encoding = _wide_encoding(data)
    text, doubt = Decoded(_decode_wide(data, encoding)) if encoding else _decode_narrow(data)
    visible, controls = _CONTROL.subn("", text)
    if controls > max(_STRAY_CONTROLS, _MAX_CONTROL_SHARE * len(text)):
        raise UnreadableError("the file holds binary data, not text")
    return Decoded(_LINE_END.sub("\n", _ZERO_WIDTH.sub("", visible)), doubt)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    is_zero = [byte == 0 for byte in data[:_SAMPLE_BYTES]]
    if not any(is_zero):
        return None
    for encoding, pattern in _ZERO_BYTES.items():
        size = len(pattern)
        units = [tuple(is_zero[start : start + size]) for start in range(0, len(is_zero), size)]
        if units.count(pattern) > _MIN_LATIN_SHARE * len(units):
            return encoding
    return None


def _decode_wide(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise UnreadableError(
            f"the file is binary or damaged {encoding} text: {error.reason} at byte {error.start:,}"
        ) from error


def _decode_narrow(data: bytes) -> Decoded:
    """UTF-8, a legacy code page, or UTF-8 with some Windows-1252 pasted in."""
    data = data.removeprefix(codecs.BOM_UTF8)
    text = data.decode("utf-8", "surrogateescape")
    undecoded = len(_UNDECODED.findall(text))
    if not undecoded:
        return Decoded(text)
    if undecoded > len(_MULTI_BYTE.findall(text)):
        return decode_legacy(data)
    return Decoded(_UNDECODED.sub(_as_windows_1252, text))


def _as_windows_1252(escaped_byte: re.Match[str]) -> str:
    return escaped_byte[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")
