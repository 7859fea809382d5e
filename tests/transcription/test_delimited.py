import pytest

from tests.transcription.reading import load

TABS = "Mode\tPower (dBm)\tGain (dBi)\nBLE\t4.5\t2\nWLAN\t18\t-1\n"


@pytest.mark.parametrize("delimiter", [",", ";", ", ", "; "])
def test_a_delimited_table_reads_as_one_with_tabs(delimiter):
    assert load(TABS.replace("\t", delimiter)) == load(TABS)


@pytest.mark.parametrize(
    ("saved", "typed"),
    [
        ("Mode;Power\nBLE;4,5", "Mode\tPower\nBLE\t4,5"),
        ('Mode,"Power,\npeak"\n"b, g","4,5"', "Mode\tPower, peak\nb, g\t4,5"),
        ("Power (dBm),18\nGain (dBi),2.1", "Power (dBm)\t18\nGain (dBi)\t2.1"),
        ("f,P,G,Note\n2412,18,2", "f\tP\tG\tNote\n2412\t18\t2"),
        (
            "Report,,,\n,,,\nMode,Power,,\nBLE,4,,\n,,,\nDone,,,",
            "Report\n\nMode\tPower\nBLE\t4\n\nDone",
        ),
        ("f,P,G\n1,2,3\n\n4,5,6\n,,\n7,8,9", "f\tP\tG\n1\t2\t3\n4\t5\t6\n7\t8\t9"),
    ],
    ids=["decimal comma", "quoted", "list", "short row", "padded sheet", "spacers"],
)
def test_as_spreadsheets_save_them(saved, typed):
    assert load(saved) == load(typed)


@pytest.mark.parametrize(
    "text",
    [
        "At 2412 MHz, 18 dBm, it complies.\nAt 5180 MHz, 15 dBm, it complies.",
        "Power = 12,5\nGain = 2,1",
        "Mode   Power(dBm,avg)\n2412   18,5\n2437   17,5",
        "Channels 1,6,11\nChannels 36,40,48",
        "P = 12 mW;\nd = 5 mm;",
        "Lab Co.,Ltd\nShenzhen,China",
    ],
)
def test_sentences_and_decimal_commas_are_no_table(text):
    assert load(text).pages[0].grids == []
