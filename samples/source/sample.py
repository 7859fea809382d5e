"""A sample with its label, and the arithmetic that its invented lab does."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple


class Device(NamedTuple):
    fcc_id: str
    product: str
    model: str
    applicant: str
    lab: str
    report_number: str
    date: str


class Row(NamedTuple):
    method: str
    frequency_mhz: float | tuple[float, float]
    stated: float
    stated_unit: str | None
    stated_limit: float
    power_mw: float | None = None
    gain_dbi: float | None = None
    eirp_mw: float | None = None
    distance_cm: float | None = None


class Fault(NamedTuple):
    kind: str
    stated: float
    correct: float
    note: str


@dataclass
class Sample:
    file: str
    device: Device
    content: bytes
    rows: list[Row]
    faults: list[Fault] = field(default_factory=list)

    def label(self) -> dict[str, object]:
        return {
            "file": self.file,
            "origin": "constructed",
            "fcc_id": self.device.fcc_id,
            "verdict": "faulty" if self.faults else "clean",
            "rows": [_rounded(row._asdict()) for row in self.rows],
            "faults": [_rounded(fault._asdict()) for fault in self.faults],
        }


def linear(level_db: float) -> float:
    return math.pow(10, level_db / 10)


def density_mw_cm2(eirp_dbm: float, distance_cm: float) -> float:
    return linear(eirp_dbm) / (4 * math.pi * distance_cm**2)


def _rounded(record: dict[str, object]) -> dict[str, object]:
    return {
        key: float(f"{value:.6g}") if isinstance(value, float) else value
        for key, value in record.items()
    }
