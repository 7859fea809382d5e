"""The exhibit's own FCC ID, told apart from those of the modules and accessories that it names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice

from rfaudit_ingest.identity.fcc_id_syntax import LABEL, ids_after_label, is_same_id
from rfaudit_ingest.identity.text import Text

# Words in the same sentence, before the label, that make an ID another device's.
_CITING = re.compile(
    r"\b(?:contain(?:s|ing|ed)?|refer(?:s|red|ring|enced)?|reference(?= *$| device)|see"
    r"|original(?:ly)?|previous(?:ly)?|based on|(?:integrat|incorporat|leverag)(?:es|ing)|embeds"
    r"|uses|equipped with|co-?located with|taken from|parent|(?:identical|similar) to|same as)\b"
    r"(?! (?:report|equipment|grant|application|filing) *$)"
)
# These cite only in a sentence: "Integrated Amplifier" is a product.
_CITING_IN_PROSE = re.compile(r"\b(?:certified|approved|granted|integrated|embedded|built-in)\b")
_PROSE = re.compile(r"\b(?:the|an?|is|has|with|our|this)\b [a-z ]")
_RADIO = r"(?:bluetooth|bt|ble|wi-?fi|wlan|wwan|lte|cellular|rfid|nfc|zigbee|lora|uwb|modem)"
_NAMES_A_PART = re.compile(rf"\b(?:{_RADIO}|modul(?:es?|ar))\b")
# As in the heading "2.4 GHz Wi-Fi (FCC ID: ...)".
_ONLY_A_RADIO = re.compile(
    rf"(?=.*{_RADIO})(?:{_RADIO}|classic|low energy|radio|transmitter|[gm]hz|[-\d./+& ])++\( ?"
)
_MODULE_AFTERWARDS = re.compile(r"[^(]{0,30}\([^)]*modul")
_MODULE_BLOCK = re.compile(
    r"\bcontain\w*[^\n.]*:\s*\n|(?:^|\n)[\d. ]*(?:\w+ ){0,2}modules?"
    r"(?: (?:information|details|list|name|model|used))?\s*[:\t\n]"
)
_SUPPORT_HEADING = re.compile(
    r"(?:^|\n)[\w. ]{0,30}\b(?:support(?:ing)?|auxiliary|ancillary|peripherals?|accessor\w+(?= \w))"
    r"(?: (?:equipment|units?|devices?|list|details|used|and|information|system))*+ *:? *\n"
)
_TEST_SITE = re.compile(r"\b(?:firm|site|lab|laboratory|facility|chamber)(?:'s)? $")
# A site's number has neither a five-character grantee code nor a hyphen.
_OF_EQUIPMENT = re.compile(r"[ :]*(?:2[a-z]|\w+-)", re.IGNORECASE)
_SECTION_HEADING = re.compile(r"\n\d+\.[\d.]* +[a-z ]+\n")
_LABEL_WORDS = ("fcc", "f c c", "f.c.c")
_SUPPORT_REACH = 500
_BLOCK_REACH = 120
_MARGIN_LINES = 3  # of a running header or footer
_MARGIN_REACH = 300
_PROSE_WORDS = 6
_MAX_LABELS = 10_000
_MAX_REPEATS = 4  # judged for each ID; a running header repeats on every page


class _Standing(Enum):
    DECLARED = auto()  # on a cover, in a header or in a table of particulars
    MENTIONED = auto()  # in a sentence, or after the word "module": the own ID if there is no other
    CITED = auto()
    UNRELATED = auto()  # support equipment's, or a test site's number


@dataclass(frozen=True, slots=True)
class _Mention:
    fcc_id: str
    page: int
    standing: _Standing
    is_in_margin: bool


@dataclass(frozen=True, slots=True)
class FccIds:
    own: str | None
    others: tuple[str, ...]
    modules: tuple[str, ...]


def read_fcc_ids(text: Text, placed_id: str | None, tabulated_ids: Iterable[str]) -> FccIds:
    """Weigh every labelled ID in the text, with two kinds that only the layout shows.

    `placed_id` stands beside or under its label on the cover; `tabulated_ids` are modules'.
    """
    mentions = sorted(_mentions(text, placed_id), key=lambda mention: mention.page)
    mentions += (_Mention(id_, 0, _Standing.CITED, is_in_margin=False) for id_ in tabulated_ids)
    if placed_id and not any(is_same_id(placed_id, mention.fcc_id) for mention in mentions):
        mentions.insert(0, _Mention(placed_id, 1, _Standing.DECLARED, is_in_margin=False))
    own = _own_mention(mentions)
    others: dict[str, str] = {}
    modules: dict[str, str] = {}
    cited = {m.fcc_id.upper() for m in mentions if m.standing is _Standing.CITED}
    for mention in mentions:
        if mention.standing is _Standing.UNRELATED or (
            own and is_same_id(own.fcc_id, mention.fcc_id)
        ):
            continue
        key = mention.fcc_id.upper()
        is_rival = own and key not in cited and _is_printed_as_own(mention, own)
        (others if is_rival else modules).setdefault(key, mention.fcc_id)
    return FccIds(
        own.fcc_id if own else None,
        tuple(others.values()),
        tuple(fcc_id for key, fcc_id in modules.items() if key not in others),
    )


def _own_mention(mentions: list[_Mention]) -> _Mention | None:
    declared = [mention for mention in mentions if mention.standing is _Standing.DECLARED]
    mentioned = [mention for mention in mentions if mention.standing is _Standing.MENTIONED]
    if declared:
        # A header left over from the last job is likelier than a wrong cover.
        first = min(declared, key=lambda mention: (mention.page, mention.is_in_margin))
        forms = (mention for mention in declared if is_same_id(first.fcc_id, mention.fcc_id))
        return _commonest(list(forms))
    in_margins = Counter(mention.fcc_id for mention in mentioned if mention.is_in_margin)
    candidates = [mention for mention in mentioned if in_margins[mention.fcc_id] > 1] or mentioned
    return candidates[0] if len({mention.fcc_id.upper() for mention in candidates}) == 1 else None


def _commonest(forms: list[_Mention]) -> _Mention:
    spellings = Counter(mention.fcc_id for mention in forms)
    return max(forms, key=lambda mention: spellings[mention.fcc_id])


def _is_printed_as_own(mention: _Mention, own: _Mention) -> bool:
    if mention.standing is not _Standing.DECLARED:
        return False
    grantee_length = 5 if own.fcc_id[0].isdigit() else 3
    return mention.is_in_margin or mention.fcc_id.startswith(own.fcc_id[:grantee_length])


def _mentions(text: Text, placed_id: str | None) -> Iterator[_Mention]:
    repeats: Counter[tuple[str, ...]] = Counter()
    labels = (label for word in _LABEL_WORDS for label in text.matches(word, LABEL))
    for label in islice(labels, _MAX_LABELS):
        fcc_ids = ids_after_label(text.printed, label.end())
        repeats[fcc_ids] += 1
        if not fcc_ids or repeats[fcc_ids] > _MAX_REPEATS:
            continue
        page, standing = text.page_of(label.start()), _standing(text, label)
        # A PDF may list all of a cover's labels before their values; position then knows better.
        is_on_next_line = not text.line_after(label.end()).strip(" :")
        if placed_id and page == 1 and is_on_next_line and standing is _Standing.DECLARED:
            continue
        is_in_margin = _is_in_margin(text, label.start(), page)
        yield from (_Mention(fcc_id, page, standing, is_in_margin) for fcc_id in fcc_ids)


def _is_in_margin(text: Text, position: int, page: int) -> bool:
    start, end = text.page_span(page)
    lines_above = text.lower.count("\n", max(start, position - _MARGIN_REACH), position)
    lines_below = text.lower.count("\n", position, min(end, position + _MARGIN_REACH))
    return (position - start < _MARGIN_REACH and lines_above < _MARGIN_LINES) or (
        end - position < _MARGIN_REACH and lines_below < _MARGIN_LINES
    )


def _standing(text: Text, label: re.Match[str]) -> _Standing:
    position = label.start()
    lead = _lead(text, position)
    is_prose = _PROSE.search(f"{lead} ") is not None
    if _CITING.search(lead) or "contain" in label[0] or _ONLY_A_RADIO.fullmatch(lead):
        return _Standing.CITED
    if is_prose and _CITING_IN_PROSE.search(lead) and _NAMES_A_PART.search(lead):
        return _Standing.CITED
    is_site_number = _TEST_SITE.search(lead) and not _OF_EQUIPMENT.match(
        text.line_after(label.end())
    )
    if is_site_number or _is_under_support_heading(text.before(position, _SUPPORT_REACH)):
        return _Standing.UNRELATED
    if block := _MODULE_BLOCK.search(text.before(position, _BLOCK_REACH)):
        return _Standing.CITED if "contain" in block[0] else _Standing.MENTIONED
    is_aside = is_prose or lead.rstrip().endswith(("(", ","))
    names_part = _NAMES_A_PART.search(lead + label[0]) or _MODULE_AFTERWARDS.match(
        text.line_after(label.end())
    )
    return _Standing.MENTIONED if is_aside or names_part else _Standing.DECLARED


def _lead(text: Text, position: int) -> str:
    """The words of the label's sentence or cell that come before it."""
    *earlier, line = text.before(position).split("\n")
    if earlier and _runs_on(earlier[-1], line):
        line = f"{earlier[-1]} {line}"
    return re.split(r"(?<=[a-z]{3})\. ", line)[-1]


def _runs_on(previous: str, line: str) -> bool:
    previous = previous.rstrip()
    if previous.endswith(("contains", "refer to", "refer to the", "(")):
        return True
    is_prose = len(previous.split()) > _PROSE_WORDS and not re.search(r"[:.]$|: ", previous)
    return is_prose and (bool(line.strip()) or previous.endswith((" with", " under", " module")))


def _is_under_support_heading(before: str) -> bool:
    heading = _SUPPORT_HEADING.search(before)
    return heading is not None and not _SECTION_HEADING.search(before, heading.end() - 1)
