"""Writes every sample, and labels.jsonl beside them."""

import json
from pathlib import Path

from samples.source import exemptions, fields, filing, power_density

EXHIBITS = (
    power_density.gateway,
    power_density.rfid_reader,
    power_density.access_point,
    power_density.thermostat,
    exemptions.door_controller,
    exemptions.earbuds,
    exemptions.barcode_scanner,
    exemptions.key_finder,
    fields.base_station,
    fields.charger,
)


def write_samples(folder: Path) -> None:
    samples = sorted((exhibit() for exhibit in EXHIBITS), key=lambda sample: sample.file)
    for sample in samples:
        (folder / sample.file).write_bytes(sample.content)
    (folder / filing.FOLDER).mkdir(exist_ok=True)
    for name, content in filing.documents().items():
        (folder / filing.FOLDER / name).write_bytes(content)
    lines = "".join(json.dumps(sample.label()) + "\n" for sample in samples)
    (folder / "labels.jsonl").write_bytes(lines.encode())
