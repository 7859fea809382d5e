"""Both principles hold for words that the reader cannot know. Every case is seeded."""

import math
import random

import pytest

from rfaudit_warehouse.records import Status
from tests.checks.auditing import KDB, MPE, audit, lines, table, told

SEEDS = range(60)
RADIOS = (("802.11b", 2437), ("BLE", 2480), ("802.11a", 5200), ("Zigbee", 2405))


def nonsense(rng):
    def word():
        return "".join(rng.choice("bdgkmpvz") + rng.choice("aeiou") for _ in range(3))

    return " ".join(word() for _ in range(rng.randint(1, 2))).capitalize()


def random_table(rng, factor=1.0):
    """The heading, the header and the rows of a correct exhibit, whose results hold the factor."""
    is_density, rows = rng.random() < 0.5, []
    for name, mhz in rng.sample(RADIOS, rng.randint(1, 4)):
        if is_density:
            power_mw, gain_dbi = round(rng.uniform(20, 400), 1), round(rng.uniform(0.5, 6), 1)
            result = factor * power_mw * 10 ** (gain_dbi / 10) / (4 * math.pi * 20**2)
            rows.append([name, mhz, power_mw, gain_dbi, 20, f"{result:.5f}", "1.0"])
        else:
            power_mw = round(rng.uniform(1.1, 2.9), 2)
            result = factor * power_mw / 5 * math.sqrt(mhz / 1000)
            rows.append([name, mhz, power_mw, 5, f"{result:.3f}", "3.0"])
    outcome = (
        ["Gain (dBi)", "Distance (cm)", "Power density (mW/cm²)", "Limit (mW/cm²)"]
        if is_density
        else ["Distance (mm)", "Calculated value", "Threshold"]
    )
    return MPE if is_density else KDB, ["Mode", "Frequency (MHz)", "Power (mW)", *outcome], rows


def as_text(heading, header, rows, note=""):
    return lines(heading, note) + table(*(" | ".join(map(str, row)) for row in (header, *rows)))


def as_list(heading, header, row, note=""):
    return lines(
        heading, note, *(f"{name}: {cell}" for name, cell in zip(header, row, strict=True))
    )


def random_factor(rng):
    """Its value, its unit and its digits."""
    share, level_db = rng.randint(12, 95), round(rng.uniform(0.4, 3), 1)
    return rng.choice(
        [
            (share / 100, "%", share),
            (share / 100, "", share / 100),
            (100 / share, "", share / 100),
            (10 ** (level_db / 10), "dB", level_db),
            (10 ** (-level_db / 10), "dB", level_db),
        ]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_factor_in_a_column_of_unknown_name_is_never_flagged(seed):
    rng = random.Random(seed)
    factor, unit, digits = random_factor(rng)
    heading, header, rows = random_table(rng, factor)
    place = rng.randint(2, len(header))
    header.insert(place, nonsense(rng) + (f" ({unit})" if unit else ""))
    for row in rows:
        row.insert(place, digits)
    text = as_text(heading, header, rows) if seed % 3 else as_list(heading, header, rows[0])
    result = audit(text)
    assert result.assessment.status is not Status.FLAGGED, text + told(result)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_factor_in_a_sentence_of_unknown_words_is_never_flagged(seed):
    rng = random.Random(seed)
    factor, unit, digits = random_factor(rng)
    heading, header, rows = random_table(rng, factor)
    wording = rng.choice(["{0} is {1}.", "We take {1} for {0}.", "{0} ({1}) {2}.", "{0}: {1}"])
    note = wording.format(nonsense(rng), f"{digits} {unit}".strip(), nonsense(rng).lower())
    text = (
        as_text(heading, header, rows, note)
        if seed % 3
        else as_list(heading, header, rows[0], note)
    )
    result = audit(text)
    assert result.assessment.status is not Status.FLAGGED, text + told(result)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_faulty_exhibit_never_passes_whatever_is_renamed(seed):
    rng = random.Random(seed)
    heading, header, rows = random_table(rng)
    rng.shuffle(rows)
    rows[0][-2] = f"{float(rows[0][-2]) * rng.choice([0.1, 0.37, 0.62, 1.45]):.5f}"
    for renamed in ["heading", "row", *range(len(header))]:
        names = [
            " (".join([nonsense(rng), *name.split(" (")[1:]]) if place == renamed else name
            for place, name in enumerate(header)
        ]
        row = [nonsense(rng) if renamed == "row" else rows[0][0], *rows[0][1:]]
        title = nonsense(rng) if renamed == "heading" else heading
        text = as_text(title, names, [row, *rows[1:]]) if seed % 3 else as_list(title, names, row)
        result = audit(text)
        assert result.assessment.status in (Status.FLAGGED, Status.INCOMPLETE), text + told(result)
