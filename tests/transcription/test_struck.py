import pytest

from rfaudit_warehouse.records import Overwrite
from tests.transcription.reading import load


@pytest.mark.parametrize("old", ["~~0.0019~~", "<s>0.0019</s>", "<DEL>**0.0019**</DEL>"])
@pytest.mark.parametrize("line", ["Density: {}0.0199 mW/cm²", "| Mode | S |\n| BLE | {}0.0199 |"])
def test_a_struck_figure_is_left_out_and_listed(old, line):
    document = load(line.format(f"{old} "))
    assert document.pages == load(line.format("")).pages
    assert document.overwritten == [Overwrite(1, None, "0.0019", "0.0199")]


def test_tildes_between_figures_are_ranges():
    text = "2402~~2480 MHz and 5180~~5240 MHz"
    document = load(text)
    assert ("5180" in document.texts[0], document.overwritten) == (True, [])
