import dataclasses
from pathlib import Path

import pytest

from rfaudit_warehouse import dictionary, records
from rfaudit_warehouse.grouping import band_name, grantee_code, lab_group
from tests.warehouse.builders import full_audit, parted_audit


def test_the_data_dictionary_is_current():
    written = (Path(__file__).parents[2] / "docs" / "warehouse.md").read_text(encoding="utf-8")
    assert written == dictionary.render(), (
        "run: python -m rfaudit_warehouse.dictionary docs/warehouse.md"
    )


def fields_off_their_default(value):
    if isinstance(value, tuple):
        for item in value:
            yield from fields_off_their_default(item)
    elif dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            if getattr(value, field.name) != field.default:
                yield type(value).__name__, field.name
            yield from fields_off_their_default(getattr(value, field.name))


def test_the_round_trip_sets_every_field_of_every_record():
    """A new field fails here until `parted_audit` sets it, and then needs a column."""
    every_field = {
        (name, field.name)
        for name, record in vars(records).items()
        if dataclasses.is_dataclass(record)
        for field in dataclasses.fields(record)
    }
    assert every_field - set(fields_off_their_default((full_audit(), parted_audit()))) == set()


@pytest.mark.parametrize(
    ("fcc_id", "code"), [("2ZZAB-X1", "2ZZAB"), ("ZZA12345", "ZZA"), ("zza-1", "ZZA"), (None, None)]
)
def test_grantee_code(fcc_id, code):
    assert grantee_code(fcc_id) == code


def test_spellings_of_one_lab_are_grouped_and_other_labs_are_not():
    groups = [
        [
            "Shenzhen Acme Testing Technology Co., Ltd.",
            "SHENZHEN ACME TESTING TECHNOLOGY CO.,LTD",
            "Acme Test Labs (Shenzhen) Limited",
            "Ａｃｍｅ Testing（Shenzhen）Co．，Ltd",
            "A.C.M.E. Laboratories, Inc.",
            "Acme Labs Pvt. Ltd.",
            "Acme Testing Services NA, Inc.",
        ],
        ["Acme North Testing"],
        ["Müller & Söhne Prüflabor GmbH", "Muller and Sohne Pruflabor"],
        ["Shenzhen Testing Center", "Shenzhen Testing Center Co., Ltd."],
        ["International Certification Corp.", "International Certification Corporation"],
        ["Test Lab Inc."],
    ]
    names = [{lab_group(spelling) for spelling in group} for group in groups]
    assert [len(group) for group in names] == [1] * len(groups)
    assert len(set().union(*names) - {None}) == len(groups)


@pytest.mark.parametrize(
    ("frequency_mhz", "band_mhz", "name"),
    [
        (13.56, None, "below 30 MHz"),
        (915, None, "902-928 MHz"),
        (824.2, None, "600-1000 MHz"),
        (2480, None, "2.4 GHz"),
        (2500, (2500, 2570), "1.7-2.7 GHz"),
        (5150, None, "5 GHz"),
        (5925, (5925, 7125), "6 GHz"),
        (60_000, None, "above 24 GHz"),
        (None, None, None),
    ],
)
def test_band(frequency_mhz, band_mhz, name):
    assert band_name(frequency_mhz, band_mhz) == name
