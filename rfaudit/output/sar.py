"""The figures that only a report of measured SAR has, for every form of output."""

from __future__ import annotations

from rfaudit.review.wording import printed
from rfaudit_warehouse.records import Evaluation, Role, Sum
from rfaudit_warehouse.units import from_base, to_base

_NOISELESS_DECIMALS = 9


def measured_w_kg(row: Evaluation) -> float | None:
    """Before scaling. The row's `stated` is the reported SAR."""
    figure = row.first(Role.MEASURED_SAR)
    return to_base(figure.value, figure.unit) if figure else None


def separation_record(total: Sum) -> dict[str, float | None]:
    values = {figure.role: to_base(figure.value, figure.unit) for figure in total.separation}
    spacing_cm = values.get(Role.PEAK_SPACING)
    return {
        "peak_spacing_mm": spacing_cm and round(from_base(spacing_cm, "mm"), _NOISELESS_DECIMALS),
        "separation_ratio": values.get(Role.SEPARATION_RATIO),
    }


def separation_words(total: Sum) -> str:
    """Such as "peaks 98.2 mm apart, SPLSR 0.03"; empty for a sum that has neither."""
    forms = {Role.PEAK_SPACING: "peaks {} apart", Role.SEPARATION_RATIO: "SPLSR {}"}
    return ", ".join(forms[figure.role].format(printed(figure)) for figure in total.separation)
