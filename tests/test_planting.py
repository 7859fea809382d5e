"""A wrong figure planted in a clean sample is located, and the planting itself is sound."""

from collections import Counter

import pytest

from benchmarks.labels import ROOT
from benchmarks.leeway import Leeway
from benchmarks.numerals import numerals_of, rewritten
from benchmarks.planting import clean_hosts, describe, replay
from benchmarks.plants import Outcome, choose_plants, try_plant

PLANTS = 48
# The others end as questions: half or twice the right value may be a factor that is not printed.
MIN_LOCATED_SHARE = 0.75


@pytest.fixture(scope="module")
def hosts():
    return clean_hosts([ROOT / "samples"])


@pytest.fixture(scope="module")
def gateway(hosts):
    return next(host for host in hosts if host.path.name == "gateway-mpe-sum.pdf")


def test_no_plant_in_the_samples_passes_and_most_are_located(hosts):
    outcomes, misses = Counter(), []
    for plant in choose_plants(hosts, PLANTS, seed=0):
        outcome, assessment = try_plant(plant.host.document, plant.link.numeral, plant.text)
        outcomes[outcome] += 1
        if outcome is not Outcome.LOCATED:
            misses.append(describe(plant, outcome, assessment))
    assert not outcomes[Outcome.SILENT], "\n".join(misses)
    assert outcomes[Outcome.LOCATED] >= MIN_LOCATED_SHARE * PLANTS, "\n".join(misses)


def test_a_seed_gives_the_same_plants_evenly_over_the_exhibits(hosts):
    plants = list(choose_plants(hosts, PLANTS, seed=1))
    assert plants == list(choose_plants(hosts, PLANTS, seed=1))
    assert [sum(plant.host is host for plant in plants) for host in hosts] == [8] * 6


def test_derived_figures_are_links_and_inputs_are_not(gateway):
    kinds = {link.numeral.text: link.kind for link in reversed(gateway.links)}
    derived = {"0.0739": "result", "0.4665": "limit", "0.1585": "ratio", "0.1905": "sum total"}
    assert derived.items() <= kinds.items()
    assert not kinds.keys() & {"699.7", "24.50", "1.20", "20"}


def test_a_plant_changes_one_number_in_a_copy(gateway):
    document = gateway.document
    numeral = next(link.numeral for link in gateway.links if link.numeral.text == "0.0739")
    changed = rewritten(document, numeral, "0.739")
    pairs = zip(numerals_of(document), numerals_of(changed), strict=True)
    assert [(a.text, b.text) for a, b in pairs if a.text != b.text] == [("0.0739", "0.739")]
    assert "\n".join(changed.texts) == "\n".join(document.texts).replace("0.0739", "0.739")


def test_a_finding_on_another_figure_does_not_locate_the_plant(gateway):
    power = next(n for n in numerals_of(gateway.document) if n.text == "24.50")
    assert try_plant(gateway.document, power, "24.50")[0] is Outcome.SILENT
    assert try_plant(gateway.document, power, "26.70")[0] is Outcome.ELSEWHERE


def test_a_listed_plant_can_be_replayed(hosts, capsys):
    plant = next(choose_plants(hosts, 1, seed=0))
    outcome, assessment = try_plant(plant.host.document, plant.link.numeral, plant.text)
    replay(describe(plant, outcome, assessment).partition(": ")[2].partition(" (")[0])
    assert capsys.readouterr().out.startswith(f"{outcome}; the status is {assessment.status}")


@pytest.mark.parametrize(
    ("old", "new", "step", "unit", "is_allowed"),
    [
        (0.006, 0.008, 0.001, "mW/cm2", True),
        (0.006, 0.009, 0.001, "mW/cm2", False),
        (100.0, 105.0, 0.1, "mW", True),
        (100.0, 107.0, 0.1, "mW", False),
        (20.0, 20.25, 0.01, "dBm", True),
        (20.0, 20.35, 0.01, "dBm", False),
    ],
)
def test_only_a_clearly_wrong_value_is_planted(old, new, step, unit, is_allowed):
    assert Leeway().allows(old, new, step, unit) is is_allowed
