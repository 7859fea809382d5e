"""Reads zip members into memory, within bounds. Nothing is ever unpacked to disk."""

from __future__ import annotations

import bz2
import contextlib
import copy
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO

from rfaudit_ingest.limits import UnreadableError

_ENCRYPTED_FLAG = 0x1
_UTF8_NAME_FLAG = 0x800
# zipfile expands all that it reads of an LZMA member at once, so it is given little at a time.
_LZMA_CHUNK_BYTES = 4096
_CHUNK_BYTES = 1 << 20
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    OverflowError,
    ValueError,
    NotImplementedError,
)


class Archive:
    """An open zip. It owns `stream`."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        try:
            self._zip = zipfile.ZipFile(stream)
        except _DAMAGE as error:
            stream.close()
            raise UnreadableError("not a zip file, or a damaged or truncated one") from error
        self.members: dict[str, zipfile.ZipInfo] = {}
        for position, info in enumerate(self._zip.infolist(), start=1):
            name = _member_name(info)
            if name and not name.endswith("/"):
                # A zip may hold one name twice, and neither copy may hide the other.
                self.members[f"#{position}/{name}" if name in self.members else name] = info

    def read(self, name: str) -> bytes:
        """Never more than the size that the member declares."""
        info = self.members[name]
        with self._open(info) as member:
            if info.compress_type == zipfile.ZIP_BZIP2:
                return _checked(member.read(info.file_size + 1), info)
            is_lzma = info.compress_type == zipfile.ZIP_LZMA
            content = io.BytesIO()
            while chunk := member.read(_LZMA_CHUNK_BYTES if is_lzma else _CHUNK_BYTES):
                content.write(chunk)
            return content.getvalue()

    def head(self, name: str, size_bytes: int) -> bytes:
        with self._open(self.members[name]) as member:
            return member.read(size_bytes)

    def close(self) -> None:
        self._zip.close()
        self._stream.close()

    @contextlib.contextmanager
    def _open(self, info: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
        if info.flag_bits & _ENCRYPTED_FLAG:
            raise UnreadableError("the zip is password-protected")
        try:
            if info.compress_type == zipfile.ZIP_BZIP2:
                # zipfile sets no bound on bzip2, where 4 kB can become 4 GB; `bz2.open` does.
                with self._zip.open(_as_stored(info)) as packed, bz2.open(packed) as member:
                    yield member
            else:
                with self._zip.open(info) as member:
                    yield member
        except _DAMAGE as error:
            raise UnreadableError(f"cannot be unpacked from its zip: {error}") from error


def _as_stored(info: zipfile.ZipInfo) -> zipfile.ZipInfo:
    """Makes zipfile give a member's compressed bytes."""
    packed = copy.copy(info)
    packed.compress_type, packed.file_size = zipfile.ZIP_STORED, info.compress_size
    del packed.CRC
    return packed


def _checked(content: bytes, info: zipfile.ZipInfo) -> bytes:
    if zlib.crc32(content) != info.CRC:
        raise zipfile.BadZipFile("its checksum is wrong")
    return content


def _member_name(info: zipfile.ZipInfo) -> str:
    name = info.filename.replace("\\", "/")
    # From Python 3.12, zipfile takes the name from a Unicode field where the zip has one.
    is_as_stored = name == info.orig_filename.replace("\\", "/")
    if name.isascii() or info.flag_bits & _UTF8_NAME_FLAG or not is_as_stored:
        return name
    from rfaudit_ingest.pages.transcription.code_pages import decode_name

    # In East Asian code pages a backslash may be half of a character, so it is replaced last.
    return decode_name(info.orig_filename.encode("cp437")).replace("\\", "/")
