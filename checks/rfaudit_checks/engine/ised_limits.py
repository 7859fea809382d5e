"""The reference levels and SAR limits of RSS-102. Densities are in W/m², not mW/cm²."""

from __future__ import annotations

import math

from rfaudit_checks.engine import fcc_limits
from rfaudit_checks.engine.answer import Limit, Rule
from rfaudit_checks.engine.bands import Band, look_up
from rfaudit_checks.engine.fcc_limits import SarMass
from rfaudit_checks.engine.ised_issues import SAR_DISTANCE_CM, Issue
from rfaudit_warehouse.records import Tier

_Table = dict[Tier, tuple[Band, ...]]

_CITATIONS = {
    Issue.FOUR: "RSS-102 Issue 4, section 4",
    Issue.FIVE: "RSS-102 Issue 5, Tables 4 and 6",
    Issue.SIX: "RSS-102 Issue 6, Tables 7 and 8",
}
_ISSUE_6_LOW_CITATION = "RSS-102 Issue 6, section 5.3.1, Tables 5 and 6"
_ISSUE_6_LOW_TOP_MHZ = 10.0
DENSITY = {
    issue: Rule(
        "ISED power density limit", citation, f"{100 if issue is Issue.FOUR else 10} MHz to 300 GHz"
    )
    for issue, citation in _CITATIONS.items()
}
ELECTRIC = {
    issue: Rule("ISED electric field limit", citation, "3 kHz to 300 GHz")
    for issue, citation in _CITATIONS.items()
}
MAGNETIC = {
    issue: Rule("ISED magnetic field limit", citation, "3 kHz to 300 GHz")
    for issue, citation in _CITATIONS.items()
}
SAR = Rule("ISED SAR limit", "RSS-102", "100 kHz to 6 GHz")
LOCAL_DENSITY = Rule(
    "ISED localised power density limit", "RSS-102 Issue 5 Amendment 1; Issue 6", "6 to 300 GHz"
)

# Against nerve stimulation, from 3 kHz to 10 MHz, with no time averaging.
INSTANTANEOUS_V_M = {Tier.GENERAL: 83.0, Tier.OCCUPATIONAL: 170.0}
INSTANTANEOUS_A_M = {Tier.GENERAL: 90.0, Tier.OCCUPATIONAL: 180.0}


def _unconfirmed(*bands: Band) -> tuple[Band, ...]:
    return tuple(band._replace(is_unconfirmed=True) for band in bands)


_DENSITY_W_M2: _Table = {
    Tier.GENERAL: (
        Band(10, 20, 2),
        Band(20, 48, 8.944, -0.5),
        Band(48, 300, 1.291),
        Band(300, 6000, 0.02619, 0.6834),
        Band(6000, 150_000, 10),
        Band(150_000, 300_000, 6.67e-5, 1),
    ),
    Tier.OCCUPATIONAL: (
        Band(10, 20, 10),
        Band(20, 48, 44.72, -0.5),
        Band(48, 100, 6.455),
        Band(100, 6000, 0.6455, 0.5),
        Band(6000, 150_000, 50),
        Band(150_000, 300_000, 3.33e-4, 1),
    ),
}
_ELECTRIC_V_M: _Table = {
    Tier.GENERAL: (
        Band(0.003, 10, INSTANTANEOUS_V_M[Tier.GENERAL]),
        Band(1.1, 10, 87, -0.5),
        Band(20, 48, 58.07, -0.25),
        Band(48, 300, 22.06),
        Band(300, 6000, 3.142, 0.3417),
        *_unconfirmed(
            Band(10, 20, 27.46), Band(6000, 150_000, 61.4), Band(150_000, 300_000, 0.158, 0.5)
        ),
    ),
    Tier.OCCUPATIONAL: (
        Band(0.003, 10, INSTANTANEOUS_V_M[Tier.OCCUPATIONAL]),
        Band(1.29, 10, 193, -0.5),
        *_unconfirmed(
            Band(10, 20, 61.4),
            Band(20, 48, 129.8, -0.25),
            Band(48, 100, 49.33),
            Band(100, 6000, 15.60, 0.25),
            Band(6000, 150_000, 137),
            Band(150_000, 300_000, 0.354, 0.5),
        ),
    ),
}
_MAGNETIC_A_M: _Table = {
    Tier.GENERAL: (
        Band(0.003, 10, INSTANTANEOUS_A_M[Tier.GENERAL]),
        Band(0.1, 10, 0.73, -1),
        *_unconfirmed(
            Band(10, 20, 0.0728),
            Band(20, 48, 0.1540, -0.25),
            Band(48, 300, 0.05852),
            Band(300, 6000, 0.008335, 0.3417),
            Band(6000, 150_000, 0.163),
            Band(150_000, 300_000, 4.21e-4, 0.5),
        ),
    ),
    Tier.OCCUPATIONAL: (
        Band(0.003, 10, INSTANTANEOUS_A_M[Tier.OCCUPATIONAL]),
        Band(0.1, 10, 1.6, -1),
        *_unconfirmed(
            Band(10, 20, 0.163),
            Band(20, 48, 0.3444, -0.25),
            Band(48, 100, 0.1309),
            Band(100, 6000, 0.04138, 0.25),
            Band(6000, 150_000, 0.364),
            Band(150_000, 300_000, 9.40e-4, 0.5),
        ),
    ),
}
_ISSUE_4_DENSITY_W_M2: _Table = {
    Tier.GENERAL: (
        Band(1500, 150_000, 10),
        *_unconfirmed(
            Band(100, 300, 2), Band(300, 1500, 1 / 150, 1), Band(150_000, 300_000, 6.67e-5, 1)
        ),
    ),
    Tier.OCCUPATIONAL: _unconfirmed(
        Band(100, 300, 10),
        Band(300, 1500, 1 / 30, 1),
        Band(1500, 150_000, 50),
        Band(150_000, 300_000, 3.33e-4, 1),
    ),
}
_ISSUE_4_ELECTRIC_V_M: _Table = {
    Tier.GENERAL: _unconfirmed(
        Band(0.003, 1, 280),
        Band(1, 10, 280, -1),
        Band(10, 300, 28),
        Band(300, 1500, 1.585, 0.5),
        Band(1500, 150_000, 61.4),
        Band(150_000, 300_000, 0.158, 0.5),
    ),
    Tier.OCCUPATIONAL: _unconfirmed(
        Band(0.003, 1, 600),
        Band(1, 10, 600, -1),
        Band(10, 300, 60),
        Band(300, 1500, 3.54, 0.5),
        Band(1500, 150_000, 137),
        Band(150_000, 300_000, 0.354, 0.5),
    ),
}
_ISSUE_4_MAGNETIC_A_M: _Table = {
    Tier.GENERAL: _unconfirmed(
        Band(0.003, 1, 2.19),
        Band(1, 30, 2.19, -1),
        Band(30, 300, 0.073),
        Band(300, 1500, 0.0042, 0.5),
        Band(1500, 150_000, 0.163),
        Band(150_000, 300_000, 4.21e-4, 0.5),
    ),
    Tier.OCCUPATIONAL: _unconfirmed(
        Band(0.003, 1, 4.9),
        Band(1, 30, 4.9, -1),
        Band(30, 300, 0.163),
        Band(300, 1500, 0.0094, 0.5),
        Band(1500, 150_000, 0.364),
        Band(150_000, 300_000, 9.40e-4, 0.5),
    ),
}


def density_limit_w_m2(
    frequency_mhz: float, tier: Tier = Tier.GENERAL, issue: Issue = Issue.SIX
) -> Limit:
    table = _ISSUE_4_DENSITY_W_M2 if issue is Issue.FOUR else _DENSITY_W_M2
    return _for_issue(
        look_up(DENSITY[issue], table[tier], frequency_mhz, "W/m2"), issue, frequency_mhz
    )


def electric_limit_v_m(
    frequency_mhz: float, tier: Tier = Tier.GENERAL, issue: Issue = Issue.SIX
) -> Limit:
    """Below 10 MHz, the lower of the instantaneous and the time-averaged level."""
    table = _ISSUE_4_ELECTRIC_V_M if issue is Issue.FOUR else _ELECTRIC_V_M
    return _for_issue(
        look_up(ELECTRIC[issue], table[tier], frequency_mhz, "V/m"), issue, frequency_mhz
    )


def magnetic_limit_a_m(
    frequency_mhz: float, tier: Tier = Tier.GENERAL, issue: Issue = Issue.SIX
) -> Limit:
    """Below 10 MHz, the lower of the instantaneous and the time-averaged level."""
    table = _ISSUE_4_MAGNETIC_A_M if issue is Issue.FOUR else _MAGNETIC_A_M
    return _for_issue(
        look_up(MAGNETIC[issue], table[tier], frequency_mhz, "A/m"), issue, frequency_mhz
    )


def averaging_minutes(frequency_mhz: float) -> float:
    """The averaging time of the reference levels, in both tiers."""
    return 6.0 if frequency_mhz <= 15_000 else 616_000 / math.pow(frequency_mhz, 1.2)


def sar_limit_w_kg(
    frequency_mhz: float, tier: Tier = Tier.GENERAL, mass: SarMass = SarMass.ONE_GRAM
) -> Limit:
    """The same figures as the FCC's."""
    limit_w_kg = fcc_limits.sar_limit_w_kg(frequency_mhz, tier, mass).value
    if limit_w_kg is None:
        return SAR.excludes(f"{frequency_mhz:g} MHz", "W/kg")
    is_confirmed = tier is Tier.GENERAL and mass is SarMass.ONE_GRAM
    return SAR.gives(limit_w_kg, "W/kg", is_unconfirmed=not is_confirmed)


def local_density_limit_w_m2(
    frequency_mhz: float, tier: Tier = Tier.GENERAL, *, is_absorbed: bool = False
) -> Limit:
    """Incident or absorbed power density close to the body, averaged over 4 cm²."""
    if not 6000 <= frequency_mhz <= 300_000:
        return LOCAL_DENSITY.excludes(f"{frequency_mhz:g} MHz", "W/m2", is_unconfirmed=True)
    general_w_m2 = 20.0 if is_absorbed else 55 / math.pow(frequency_mhz / 1000, 0.177)
    factor = 5 if tier is Tier.OCCUPATIONAL else 1
    return LOCAL_DENSITY.gives(general_w_m2 * factor, "W/m2", is_unconfirmed=True)


def has_local_density_limit(frequency_mhz: float, distance_cm: float, issue: Issue) -> bool:
    """Close to the body above 6 GHz. Issue 5 has it from `ised_issues.LOCAL_LIMITS_FROM`."""
    return issue is not Issue.FOUR and frequency_mhz > 6000 and distance_cm < SAR_DISTANCE_CM


def _for_issue(level: Limit, issue: Issue, frequency_mhz: float) -> Limit:
    """That Issue 6 keeps the levels of Issue 5 is itself unconfirmed."""
    if issue is not Issue.SIX or level.value is None:
        return level
    if frequency_mhz < _ISSUE_6_LOW_TOP_MHZ:
        level = level._replace(
            rule=level.rule._replace(citation=_ISSUE_6_LOW_CITATION),
            note="the level of Issue 5; that of Issue 6 may be lower",
        )
    return level._replace(is_unconfirmed=True)
