"""Gives one number in running text its role, from the words before and after it."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.readings.boilerplate import is_rule_band
from rfaudit_ingest.readings.columns import KDB_THRESHOLDS
from rfaudit_ingest.readings.labels import parse_label
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, POWER_ROLES, Reading
from rfaudit_ingest.readings.roles import UNKNOWN, Meaning, Tags, meaning_of
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity, is_nominal
from rfaudit_ingest.text.subjects import Subject, subject_of
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of, to_base

MAX_LABEL_LENGTH = 110
MAX_LIST_LABEL_WORDS = 14
MAX_COMPARISON_WORDS = 6
SUM_LIMITS = frozenset({1.0, 1.6, 4.0})
# The densities that a rule sets for a whole band, in mW/cm².
FLAT_DENSITY_LIMITS = frozenset({0.2, 1.0, 5.0, 100.0})

FLAT_FIELD_LIMITS = frozenset(
    {(614, "V/m"), (307, "V/m"), (83, "V/m"), (1.63, "A/m"), (0.815, "A/m"), (90, "A/m")}
)

_NAMES_EXEMPTION = re.compile(r"[ -](?:blanket|exempt|test|threshold|limit|rule)", re.IGNORECASE)
_PI = (3.14, 3.141, 3.142, 3.1415, 3.1416, 3.14159, 3.141592, 3.1415926)
_LISTS = re.compile(r"(?:[:=\t]|\.{3}|\((?:[kMG]Hz|dB[im]?|m?W|[cm]m)\))[\s~≈+(<>≤≥]*$")
_STATES = re.compile(
    r"\b(?:is|of|was|be|to|at|gives?|equals?|gain|ratio|value|factor)[ ~≈]*(?:about |only )?$",
    re.IGNORECASE,
)
_COMPARES = re.compile(r"[<≤>≥]=?[\s(]*$")
_RESTATES = re.compile(
    r"[\s()\[\]=/,:~≈x]*(?:->|→|or|i\.e\.,?|that is|which is|equal to|equivalent to|corresponding to|a factor of|in linear terms is|is)?"
    r"[\s(x~≈]*(?:about |approx\w*\.? )?$",
    re.IGNORECASE,
)
_TRAILING_WORDS = re.compile(
    r" ?[(\[]([^()\[\]]{2,40})[)\]]|[ \t]((?:(?!(?:and|with|is|at|in|so|to|the|against|below|under|which|versus|vs|meets|within|than|or|a|an|into|plus)\b)[A-Za-z.-]+ ?){1,2})"
)
_HELD_TO = re.compile(
    r"[\s,]*(?:(?:which|that) )?(?:is ?)?(?:[<≤>]=?|(?:less than|below|under)(?: the)?(?: \w+ of)?)\s*"
)
_IN_FORMULA = re.compile(
    r"(?:(?<![A-Za-z])[A-Za-z]\^?\d? ?[/*]|\) ?[/*]|\blog ?\(?|(?:π|pi) ?=|[)\d]\()\s*$"
)
_BEFORE_SYMBOL = re.compile(
    r" ?[*×/·] ?\(?(?:[A-Za-z]\b|π|√|sqrt|dist)| ?[πʌ]| ?log|\)\(| ?[Rrd]?\^"
)
_TRAILING_SUBJECT = re.compile(r" ?\(([^()]{2,24})\)| (?:for|in|on) ((?:\S+ ?){1,3})")
_BOUNDS = re.compile(
    r"\b(?:less|lower|smaller|no more|not more|below|under|within|exceed\w*)\b(?: \w+){0,4} ?$",
    re.IGNORECASE,
)
_ROOT = re.compile(r"√|sqrt", re.IGNORECASE)
_ROOT_ALONE = re.compile(r"^[^/]*$")
_FOR_MASS = re.compile(r" ?(?:\(|for )(?:$|10?[- ]?g)")
_DEFINES = re.compile(r"(?:^|[\s,;])[PG] ?=[^=]*$")
_RADIOS_ADDED = re.compile(r"\w \+ [A-Z]")
_FORMULA_BEFORE = re.compile(r"=.*[-–+*/×^].*= ?$")
_CONDITION = re.compile(r"\b(?:if|unless|except|is defined|defines?)\b", re.IGNORECASE)
_CLAUSE_END = re.compile(r"[,;] (?:and|so|while|but)\b|; ")
_NAMING = frozenset(
    {
        "power",
        "eirp",
        "erp",
        "conducted",
        "radiated",
        "tune_up",
        "target",
        "measured",
        "limit",
        "density",
        "gain",
    }
    | {
        "duty",
        "loss",
        "tolerance",
        "distance",
        "safe_distance",
        "frequency",
        "margin",
        "ratio",
        "sum",
        "other",
    }
    | {
        "greater",
        "averaged",
        "result",
        "near_field",
        "test_range",
        "count",
        "field",
        "sixty_over_f",
    }
)
_TRAILING_CONCEPTS = frozenset(
    {
        "eirp",
        "erp",
        "conducted",
        "limit",
        "linear",
        "duty",
        "loss",
        "tolerance",
        "gain",
        "peak",
        "average",
        "extremity",
        "body",
        "tune_up",
        "ratio",
        "margin",
    }
)


@dataclass(slots=True)
class Phrase:
    text: Text
    quantity: Quantity
    label: str  # the words since the number before
    sentence: str
    sentence_start: str
    after: str
    previous: Reading | None  # in the same sentence
    earlier: Reading | None  # the last one before this sentence, if this is its first number
    lead: Tags
    worked_role: Role | None  # what the shape of an equation makes of its outcome
    worked_unit: str  # the usual one for that outcome
    is_worked: bool


def read_phrase(phrase: Phrase, language: Language) -> list[Reading]:
    quantity = phrase.quantity
    label = phrase.label[-MAX_LABEL_LENGTH:]
    if _is_part_of_formula(phrase):
        return []
    opening_words = phrase.sentence_start.split(maxsplit=MAX_LIST_LABEL_WORDS)
    is_listed = bool(_LISTS.search(label)) and len(opening_words) <= MAX_LIST_LABEL_WORDS
    tags, unit = _tags_and_unit(phrase, label, is_listed, language)
    meaning, remarks = _meaning(phrase, label, tags, unit, is_listed)
    role, unit = meaning
    if role is None:
        return []
    if "restates" in remarks and phrase.previous:
        tags = phrase.previous.tags - {"restates"}
    if is_listed:
        remarks.add("listed")
    if _DEFINES.search(label):
        remarks.add("defined")
    if not tags & _NAMING and not _is_symbol(tags):
        remarks.add("unnamed")
    if quantity.high is not None and role in POWER_ROLES | {Role.GAIN}:
        quantity = replace(quantity, value=quantity.high, high=None)
    if quantity.tolerance and role in CONDUCTED_ROLES:
        role = Role.TARGET_POWER
    reading = Reading(
        role, unit, quantity, phrase.text, label, tags | remarks, _subject(phrase, label, language)
    )
    if role is Role.FREQUENCY:
        reading.tags |= (
            {"rule"}
            if is_rule_band(reading.band)
            else {"nominal"}
            if is_nominal(quantity, unit)
            else set()
        )
    if not (quantity.tolerance and role in POWER_ROLES):
        return [reading]
    tolerance_unit = "%" if quantity.tolerance.unit == "%" else "dB"
    return [
        reading,
        Reading(
            Role.TOLERANCE,
            tolerance_unit,
            quantity.tolerance,
            phrase.text,
            label,
            frozenset({"restates"}),
            reading.subject,
        ),
    ]


def _is_part_of_formula(phrase: Phrase) -> bool:
    """A constant among symbols, as in "f/1500 mW/cm²" or "30·P·G", or a clause's number."""
    quantity = phrase.quantity
    before = phrase.text.string[max(0, quantity.start - 8) : quantity.start]
    if _IN_FORMULA.search(before) and not (
        before.endswith("(") and (quantity.unit or quantity.step < 1)
    ):
        return not (quantity.unit.startswith("dB") and ")" in before)
    return not quantity.unit and (
        quantity.value in _PI or _BEFORE_SYMBOL.match(phrase.after) is not None
    )


def _tags_and_unit(
    phrase: Phrase, label: str, is_listed: bool, language: Language
) -> tuple[Tags, str]:
    vocabulary = language.vocabulary
    unit = phrase.quantity.unit
    own = _own_words(label, unit)
    tags, label_units = parse_label(own, vocabulary)
    if not unit and is_listed and label_units and "linear" not in tags:
        unit = label_units[-1] if _is_unit_label(own) else ""
    if unit in UNITS and dimension_of(unit) is Dimension.POWER:
        # The last letter of a formula, such as the f of "60/f", does not name its outcome.
        tags -= {"symbol:frequency", "symbol:distance"}
    if unit == "%" and not phrase.quantity.unit and "decimal" in own.lower():
        unit = ""
    if trailing := _TRAILING_WORDS.match(phrase.after):
        is_next_label = (
            phrase.after[trailing.end() :].lstrip().startswith((":", "="))
            or "\t" in phrase.after[trailing.end() - 1 :][:2]
        )
        if not is_next_label:
            tags |= parse_label(trailing[1] or trailing[2], vocabulary)[0] & _TRAILING_CONCEPTS
    if (
        not tags & _NAMING
        and not _is_symbol(tags)
        and (unit or not phrase.previous or "\t" not in phrase.sentence_start)
    ):
        tags |= _inherited_tags(phrase, unit, language) or (
            phrase.lead if is_listed or len(phrase.sentence_start) < 4 else frozenset()
        )
    return tags, unit


def _own_words(label: str, unit: str) -> str:
    """In "ERP = EIRP - 2.15 =" the quantity is named first; in a sentence, by the last clause."""
    if label.count("=") > 1:
        named = label.partition("=")[0]
        label = named if named.strip() and "≤" not in named else label
    elif (
        "=" in label.rstrip(" =\t(")
        and label.partition("=")[0].strip()
        and not _LISTS.search(label)
    ):
        label = label.partition("=")[0] if len(label.partition("=")[0]) > 4 else label
    clause = _CLAUSE_END.split(label)[-1]
    return clause if len(clause.split()) > 1 else label


def _is_unit_label(label: str) -> bool:
    """False where the unit in a label belongs to a formula: "(mW)/(mm) x f(GHz) ="."""
    return "√" not in label and label.count("/") <= 1 and "·" not in label


def _is_symbol(tags: Tags) -> bool:
    return any(tag.startswith("symbol:") for tag in tags)


def _inherited_tags(phrase: Phrase, unit: str, language: Language) -> Tags:
    """A number with no name of its own takes the sentence's, or that of the list that it is in."""
    previous = phrase.previous
    if (
        previous
        and unit in UNITS
        and unit
        and previous.unit
        and dimension_of(unit) is previous.dimension
    ):
        return previous.tags & (_NAMING | {"maximum", "peak", "average"}) - {"limit"} | (
            previous.tags & {"limit"} if "compared" not in previous.tags else frozenset()
        )
    if unit == "%" and _RADIOS_ADDED.search(phrase.sentence_start[-MAX_LABEL_LENGTH:]):
        return frozenset({"sum"})
    opening = parse_label(
        _own_words(phrase.sentence_start[-2 * MAX_LABEL_LENGTH :], unit), language.vocabulary
    )[0]
    opening = frozenset(tag for tag in opening if not tag.startswith("symbol:"))
    return opening if opening & _NAMING else frozenset()


def _meaning(
    phrase: Phrase, label: str, tags: Tags, unit: str, is_listed: bool
) -> tuple[Meaning, set[str]]:
    quantity, previous = phrase.quantity, phrase.previous
    if unit and unit not in UNITS:
        return UNKNOWN, set()
    if quantity.is_tolerance:
        return (
            UNKNOWN
            if "other" in tags or unit not in ("dB", "dBm", "%", "")
            else Meaning(Role.TOLERANCE, "%" if unit == "%" else "dB")
        ), set()
    if phrase.worked_role is not None and not (
        phrase.worked_role is Role.RATIO and tags & {"duty", "gain"}
    ):
        return Meaning(phrase.worked_role, unit or phrase.worked_unit), {"worked"}
    if restated := _restatement(phrase, label, tags, unit):
        return restated, {"restates"}
    remarks = (
        {"worked"}
        if phrase.is_worked
        or label.count("=") > 1
        or _FORMULA_BEFORE.search(phrase.sentence_start[-MAX_LABEL_LENGTH:])
        else set()
    )
    is_compared = bool(_COMPARES.search(label))
    if limit := _as_limit(phrase, label, tags, unit, is_compared):
        return limit, {"compared"} | ({"exceeded"} if ">" in label[-3:] else set())
    if _is_bound(phrase, label, tags, unit):
        return Meaning(Role.LIMIT, unit), {"bound"}
    meaning = (
        meaning_of(unit, _by_last_word(tags, unit, label, is_listed), quantity.value)
        if unit
        else _unitless(phrase, label, tags, is_listed)
    )
    if (
        meaning.role in (Role.SUM_TOTAL, Role.RATIO)
        and to_base(quantity.value, meaning.unit) in SUM_LIMITS
        and quantity.step >= 0.1
    ):
        return Meaning(Role.SUM_LIMIT, meaning.unit), remarks
    if not unit:
        return meaning, remarks
    if (
        meaning.role is Role.RESULT
        and meaning.unit != "m"
        and dimension_of(unit) is Dimension.DENSITY
    ):
        is_flat = (
            quantity.step >= 0.01 and round(to_base(quantity.value, unit), 9) in FLAT_DENSITY_LIMITS
        )
        return (Meaning(Role.LIMIT, unit) if is_flat else meaning), remarks
    if meaning.role is Role.RESULT and (quantity.value, unit) in FLAT_FIELD_LIMITS:
        return Meaning(Role.LIMIT, unit), remarks
    if meaning.role is Role.ALLOWED_GAIN and not (is_listed or phrase.is_worked):
        return Meaning(Role.GAIN, meaning.unit), remarks
    is_one_milliwatt = unit == "mW" and quantity.value == 1 and quantity.step >= 0.1
    names_rule = _NAMES_EXEMPTION.match(phrase.after) is not None
    if is_one_milliwatt and (
        names_rule
        or not is_listed
        and (tags & {"below", "pass", "one_milliwatt"} or is_compared or not tags & _NAMING)
    ):
        return Meaning(Role.LIMIT, unit), remarks | {"rule"}
    if meaning.role is Role.DISTANCE:
        if previous and previous.role is Role.FIELD_STRENGTH and unit == "m":
            return Meaning(Role.TEST_DISTANCE, unit), remarks
        if (
            is_compared
            and label.rstrip(" =(")[-1:] in "<≤"
            or ("below" in tags and not is_listed and _BOUNDS.search(label))
            or phrase.sentence_start == "Beyond "
            or (not is_listed and _CONDITION.search(phrase.sentence))
        ):
            remarks.add("rule")
    return meaning, remarks


def _is_bound(phrase: Phrase, label: str, tags: Tags, unit: str) -> bool:
    """A threshold of an unusual value, in a sentence of its own after the result."""
    value, earlier = phrase.quantity.value, phrase.earlier
    if (
        earlier is None
        or value == 1
        or value in KDB_THRESHOLDS
        or tags & {"sum", "ratio", "density", "frequency", "distance"}
    ):
        return False
    is_bounding = bool(_COMPARES.search(label) or _BOUNDS.search(label))
    if unit == "mW":
        return is_bounding and earlier.role in POWER_ROLES and not tags & _NAMING
    follows_value = earlier.role in (Role.RESULT, Role.LIMIT) and not unit and not earlier.unit
    return follows_value and (
        "symbol:density" in tags
        or ("limit" in tags and bool(_LISTS.search(label)))
        or (is_bounding and (phrase.quantity.step < 1 or bool(_FOR_MASS.match(phrase.after))))
    )


def _by_last_word(tags: Tags, unit: str, label: str, is_listed: bool) -> Tags:
    """A long clause names many things; only those that suit the unit and stand near count."""
    if dimension_of(unit) is Dimension.LENGTH and not is_listed and "instruction" in tags:
        return tags - {"safe_distance"}
    if dimension_of(unit) is Dimension.POWER:
        return tags - (
            {"exclusion", "greater"}
            if is_listed
            else {"greater", "margin", "exclusion", "mpe_based", "sar_based"}
        )
    return (
        tags - {"sum"}
        if "sum" in tags and "total" not in tags and "sum" not in label.lower()
        else tags
    )


def _restatement(phrase: Phrase, label: str, tags: Tags, unit: str) -> Meaning | None:
    """The same figure again in another unit: "3 dBm (2 mW)", "2 dBi = 1.58"."""
    first = phrase.previous or (phrase.earlier if not phrase.sentence_start.strip() else None)
    if first is None or first.role is None or unit == first.unit:
        return None
    is_bare = bool(_RESTATES.fullmatch(label))
    if first.role is Role.GAIN and not unit:
        is_ratio = (is_bare and label.strip(" ,")) or "linear" in tags
        return Meaning(Role.GAIN, "") if is_ratio and phrase.quantity.value > 0 else None
    if (
        is_bare
        and unit
        and dimension_of(unit) is first.dimension
        and (
            first.dimension is not Dimension.RATIO
            or first.role in (Role.GAIN, Role.DUTY_CYCLE, Role.RATIO, Role.SUM_TOTAL)
        )
    ):
        names_other = tags & {"eirp", "erp"} and not first.tags & tags & {"eirp", "erp"}
        return (
            None
            if names_other or (unit == "dB" and first.role is Role.GAIN)
            else Meaning(first.role, unit)
        )
    return None


def _as_limit(
    phrase: Phrase, label: str, tags: Tags, unit: str, is_compared: bool
) -> Meaning | None:
    """The right-hand side of a comparison with a figure earlier in the sentence."""
    previous = phrase.previous
    if previous is None or not (is_compared or "below" in tags) or phrase.quantity.high is not None:
        return None
    if previous.role in (Role.SUM_TOTAL, Role.RATIO):
        return Meaning(Role.SUM_LIMIT, unit) if unit in ("", "%", previous.unit) else None
    if previous.role is Role.RESULT and previous.dimension is not Dimension.LENGTH:
        if not unit and (
            is_compared
            or phrase.quantity.value in KDB_THRESHOLDS
            or (
                (phrase.quantity.step < 1 or _FOR_MASS.match(phrase.after))
                and _BOUNDS.search(label)
            )
        ):
            return Meaning(Role.LIMIT, previous.unit)
        return (
            Meaning(Role.LIMIT, unit) if unit and dimension_of(unit) is previous.dimension else None
        )
    is_power = bool(unit) and dimension_of(unit) is Dimension.POWER
    is_plain = (
        is_compared
        or "limit" in tags
        or len(label.split()) <= MAX_COMPARISON_WORDS
        or phrase.quantity.value == 1
    )
    return (
        Meaning(Role.LIMIT, unit)
        if is_power and is_plain and previous.role in POWER_ROLES
        else None
    )


def _unitless(phrase: Phrase, label: str, tags: Tags, is_listed: bool) -> Meaning:
    quantity = phrase.quantity
    is_clause_number = (
        not phrase.sentence_start.strip() and phrase.after.lstrip(". \t")[:1].isupper()
    )
    if quantity.high is not None or is_clause_number:
        return UNKNOWN
    is_threshold = quantity.value in KDB_THRESHOLDS
    if not is_threshold and quantity.step < 1 and _is_held_to_threshold(phrase.after):
        is_sum = "sum" in tags or tags >= {"total", "ratio"}
        return Meaning(Role.SUM_TOTAL if is_sum else Role.RESULT, "")
    if is_threshold and not tags & {"gain", "count"}:
        is_limit = tags & {
            "limit",
            "below",
            "extremity",
            "body",
            "symbol:density",
        } or _COMPARES.search(label)
        return Meaning(Role.LIMIT, "") if is_limit else UNKNOWN
    is_remark = phrase.previous is not None and not label.strip() and phrase.previous.unit != ""
    if is_remark or not (is_listed or _STATES.search(label) or "linear" in tags):
        return UNKNOWN
    if is_listed and quantity.step < 1 and _ROOT.search(label) and not _ROOT_ALONE.search(label):
        return Meaning(Role.RESULT, "")
    role, unit = meaning_of(
        "", tags - {"sar", "exclusion"} if not is_listed else tags, quantity.value
    )
    if role is Role.GAIN:
        is_ratio = "linear" in tags or (
            quantity.value > 0 and quantity.step < 1 and not tags & {"directional"}
        )
        return Meaning(role, "" if is_ratio else "dBi")
    is_fraction = quantity.step < 1 or (
        is_listed
        and role is Role.RESULT
        and phrase.earlier is not None
        and "listed" in phrase.earlier.tags
        and len(label.split()) == 1
    )
    if role in (Role.RESULT, Role.RATIO, Role.SUM_TOTAL, Role.LIMIT):
        # "Section 1.1310" and "clause 4.3" follow the same small words.
        return Meaning(role, unit) if is_fraction and not _is_reference(quantity) else UNKNOWN
    return (
        Meaning(role, unit)
        if role in (Role.DUTY_CYCLE, Role.ANTENNA_COUNT, Role.REFLECTION)
        or (is_listed and role is Role.FREQUENCY)
        else UNKNOWN
    )


def _is_held_to_threshold(after: str) -> bool:
    return _HELD_TO.fullmatch(after) is not None


def _is_reference(quantity: Quantity) -> bool:
    return quantity.value in (1.131, 1.1307, 2.1091, 2.1093, 15.247, 15.407, 15.249, 802.11)


def _subject(phrase: Phrase, label: str, language: Language) -> Subject:
    subject = subject_of(label, language.vocabulary, False)
    if (trailing := _TRAILING_SUBJECT.match(phrase.after)) and not phrase.after[
        trailing.end() :
    ].lstrip().startswith(":"):
        named = subject_of(trailing[1] or trailing[2], language.vocabulary, False)
        subject = named if named.is_named else subject
    previous = phrase.previous
    if previous is None:
        return subject
    if previous.role is Role.FREQUENCY and "rule" not in previous.tags and len(label) < 16:
        low, high = previous.band
        named = subject_of(
            phrase.text.string[previous.quantity.start : previous.quantity.end],
            language.vocabulary,
            False,
        )
        return subject.within(previous.subject).at(
            named.band_mhz
            or ((0.95 * low, 1.06 * high) if "nominal" in previous.tags else (low, high))
        )
    return subject if subject.is_named else previous.subject
