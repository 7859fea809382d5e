"""Bytes in a legacy code page, which nothing in them names.

An exhibit is mostly ASCII with a few signs, which is too little for a statistical detector. So the
readings with the fewest characters out of place are found first, and chardet picks among those.
"""

from __future__ import annotations

import re
from itertools import zip_longest
from typing import NamedTuple

EAST_ASIAN = {"gb18030": "GBK", "cp950": "Big5", "cp932": "Shift-JIS", "cp949": "EUC-KR"}
_SAMPLE_BYTES = 200_000

_SIGNS = (
    "×÷√≤≥≦≧≈±°℃µμπλΩΣ∑Δ²³¹½¼¾·•§©®™‘’“”–—…、。【】《》「」・①-⑩㎒㎓㎽㎝㎜㎠"
    "\xa0\xad\u3000\uff01-\uff5e"
)
_SIGN = re.compile(f"[{_SIGNS}]")
# Letters come in words: East Asian ones with each other, accented ones with plain ones.
_IN_PLACE = re.compile(
    rf"[\x00-\x7f{_SIGNS}]|[\u3041-\u30ff\u4e00-\u9fff\uac00-\ud7a3]{{2,}}"
    r"|(?<=[A-Za-z])[À-ÿ]{1,2}(?![À-ÿ])|[À-ÿ](?=[A-Za-z])"
)


class Decoded(NamedTuple):
    text: str
    doubt: str = ""  # names the code pages, if another fits as well and gives other signs


def decode_name(raw: bytes) -> str:
    """The name of a zip's member that is not marked as UTF-8."""
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return decode_legacy(raw, western="cp437").text


def decode_legacy(data: bytes, western: str = "cp1252") -> Decoded:
    sample = data[:_SAMPLE_BYTES]
    readings = {codec: sample.decode(codec, "replace") for codec in (western, *EAST_ASIAN)}
    misplaced = {codec: len(_IN_PLACE.sub("", text)) for codec, text in readings.items()}
    fitting = [codec for codec, count in misplaced.items() if count == min(misplaced.values())]
    best = western if western in fitting else _likeliest(sample, fitting)
    text = data.decode(best, "replace")
    for rival in fitting if best != western else ():
        signs = zip_longest(*(_SIGN.findall(readings[codec]) for codec in (best, rival)))
        for ours, theirs in signs:
            if ours != theirs:
                return Decoded(text, _doubt(best, ours, rival, theirs))
    return Decoded(text)


def _likeliest(sample: bytes, codecs: list[str]) -> str:
    if len(codecs) == 1:
        return codecs[0]
    import chardet

    guesses = chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=codecs, no_match_encoding=codecs[0]
    )
    names = ((guess["encoding"] or "").lower().replace("big5", "cp950") for guess in guesses)
    return next((name for name in names if name in codecs), codecs[0])


def _doubt(best: str, ours: str | None, rival: str, theirs: str | None) -> str:
    return (
        f"the file's encoding is ambiguous: it has {ours or 'a letter'} in {EAST_ASIAN[best]} "
        f"where it has {theirs or 'a letter'} in {EAST_ASIAN[rival]}; save it as UTF-8"
    )
