"""The engine against values printed in the rules and in filed exhibits.

Each row of vectors.csv names its source, and passes within half a unit of its last printed digit
(a whole one with tol=1). Rows that start with "misprint/" are wrong as printed and must not pass.
"""

import csv
import math
from pathlib import Path

import pytest

from rfaudit_checks.engine import (
    aperture,
    directional_gain,
    eu_limits,
    far_field,
    fcc_exemptions,
    fcc_legacy,
    fcc_limits,
    ised_exemptions,
    ised_limits,
    kdb_exclusion,
    power,
    simultaneous,
)
from rfaudit_checks.engine.ised_issues import Issue
from rfaudit_checks.engine.published_grids import D04_TABLE_B2, KDB_APPENDIX_A, KDB_APPENDIX_B
from rfaudit_warehouse.records import Tier
from rfaudit_warehouse.units import from_base, to_base


class Vector:
    def __init__(self, row):
        self.rule = row["rule"].removeprefix("misprint/")
        self.is_misprint = row["rule"].startswith("misprint/")
        self.mhz = float(row["frequency_mhz"] or 2450)
        self.mm = float(row["distance_mm"] or "nan")
        self.cm = self.mm / 10
        self.keys = dict(pair.split("=") for pair in row["tier_or_variant"].split(";") if pair)
        self.expected = float(row["expected"])
        self.unit = "" if row["unit"] == "1" else row["unit"]
        self.tolerance = self.number("tol", 0.5) * 10 ** -int(row["printed_decimals"])
        self.source = row["source"]
        self.tier = Tier.GENERAL if self.keys.get("tier") == "general" else Tier.OCCUPATIONAL

    def __repr__(self):
        return f"{self.rule}-{self.mhz:g}MHz-{self.expected:g}"

    def number(self, key, default=None):
        return float(self.keys.get(key, default))

    def numbers(self, key):
        return [float(item) for item in self.keys[key].split("|")]

    @property
    def mw(self):
        keys = self.keys
        peak_mw = self.number("p_mw") if "p_mw" in keys else power.db_to_ratio(self.number("p_dbm"))
        return power.average_power_mw(peak_mw, self.number("duty", 1))

    @property
    def eirp_mw(self):
        if "g_num" in self.keys:
            return self.mw * self.number("g_num")
        return power.eirp_mw(self.mw, self.number("g_dbi"))


def in_base(limit):
    return to_base(limit.value, limit.unit)


def density(v):
    if "form" in v.keys:
        field_v_m = far_field.electric_field_v_m(v.eirp_mw, v.cm)
        return far_field.density_from_electric_field_mw_cm2(field_v_m)
    return far_field.power_density_mw_cm2(v.eirp_mw, v.cm) * math.pi / v.number("pi", math.pi)


def field_to_eirp(v):
    constant_db = v.number("k", far_field.FIELD_TO_EIRP_DB)
    eirp_dbm = far_field.eirp_from_field_dbm(v.number("e_dbuv_m"), v.cm / 100, constant_db)
    return power.db_to_ratio(eirp_dbm)


def combined_gain(v):
    combine = {
        "correlated": directional_gain.correlated_gain_dbi,
        "uncorrelated": directional_gain.uncorrelated_gain_dbi,
    }[v.keys["mode"]]
    return power.db_to_ratio(combine(v.numbers("g_dbi")))


def max_gain(v):
    limit_mw_cm2 = in_base(fcc_limits.density_limit_mw_cm2(v.mhz, v.tier))
    return power.db_to_ratio(far_field.max_gain_dbi(v.mw, v.cm, limit_mw_cm2))


def near_field_extent(v):
    wavelength_m = far_field.wavelength_m(v.mhz, v.number("c"))
    return 100 * aperture.near_field_extent_m(v.number("diameter_m"), wavelength_m)


def ised_sar(issue):
    return lambda v: in_base(ised_exemptions.sar_exemption_mw(v.mhz, v.mm, issue, v.tier))


# Each gives its figure in the base unit of its dimension.
COMPUTE = {
    "fcc_mpe_e": lambda v: in_base(fcc_limits.electric_limit_v_m(v.mhz, v.tier)),
    "fcc_mpe_h": lambda v: in_base(fcc_limits.magnetic_limit_a_m(v.mhz, v.tier)),
    "fcc_mpe_s": lambda v: in_base(fcc_limits.density_limit_mw_cm2(v.mhz, v.tier)),
    "fcc_sar_limit": lambda v: in_base(
        fcc_limits.sar_limit_w_kg(v.mhz, v.tier, fcc_limits.SarMass(v.keys["mass"]))
    ),
    "fcc_pth": lambda v: in_base(fcc_exemptions.pth_mw(v.mhz, v.cm)),
    "fcc_erp_threshold": lambda v: in_base(fcc_exemptions.erp_threshold_w(v.mhz, v.cm)),
    "lambda_over_2pi": lambda v: far_field.near_field_edge_cm(v.mhz),
    "v06_threshold": lambda v: in_base(kdb_exclusion.threshold_mw(v.mhz, v.mm)),
    "v06_value": lambda v: kdb_exclusion.exclusion_value(
        v.mw, v.mm, v.mhz, round_inputs=v.keys["rounding"] == "inputs"
    ),
    "legacy_60_over_f": lambda v: in_base(fcc_legacy.sixty_over_f_mw(v.mhz)),
    "power_density": density,
    "max_gain": max_gain,
    "erp": lambda v: power.erp_from_eirp_mw(v.eirp_mw),
    "field_to_eirp": field_to_eirp,
    "directional_gain": combined_gain,
    "ratio_sum": lambda v: simultaneous.ratio_sum(
        zip(v.numbers("values"), v.numbers("limits"), strict=True)
    ),
    "aperture_near_field_extent": near_field_extent,
    "ised5_sar_exemption": ised_sar(Issue.FIVE),
    "ised6_sar_exemption": ised_sar(Issue.SIX),
    "ised_eirp_exemption": lambda v: in_base(ised_exemptions.eirp_exemption_w(v.mhz)),
    "ised_ipd_exemption": lambda v: in_base(ised_exemptions.density_exemption_mw(v.mhz)),
    "icnirp1998_e": lambda v: in_base(eu_limits.electric_limit_v_m(v.mhz)),
    "icnirp1998_h": lambda v: in_base(eu_limits.magnetic_limit_a_m(v.mhz)),
    "icnirp1998_s": lambda v: in_base(eu_limits.density_limit_w_m2(v.mhz)),
    "en62479_pmax": lambda v: in_base(
        eu_limits.low_power_threshold_mw(v.mhz, v.tier, is_extremity=v.keys["region"] == "limbs")
    ),
    "ised_min_distance": lambda v: far_field.min_distance_cm(
        v.eirp_mw, in_base(ised_limits.density_limit_w_m2(v.mhz, v.tier))
    ),
}
GRIDS = {"Appendix A": KDB_APPENDIX_A, "Appendix B": KDB_APPENDIX_B, "19-126 Table": D04_TABLE_B2}

with Path(__file__).with_name("vectors.csv").open(encoding="utf-8", newline="") as file:
    VECTORS = [Vector(row) for row in csv.DictReader(file)]


@pytest.mark.parametrize("vector", VECTORS, ids=repr)
def test_engine_agrees_with_print_but_not_with_misprint(vector):
    computed = from_base(COMPUTE[vector.rule](vector), vector.unit)
    agrees = abs(computed - vector.expected) <= vector.tolerance
    assert agrees != vector.is_misprint, f"{computed} against {vector.source}"


@pytest.mark.parametrize("title", GRIDS)
def test_published_grids_hold_the_printed_cells(title):
    cells = [vector for vector in VECTORS if title in vector.source]
    assert cells
    assert [GRIDS[title].cell_mw(v.mhz, v.mm) for v in cells] == [round(v.expected) for v in cells]
