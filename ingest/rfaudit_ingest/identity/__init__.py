"""Who and what an exhibit is about: its FCC ID, cover details, citations and claims."""

from __future__ import annotations

from rfaudit_ingest.identity.citations import rules_cited
from rfaudit_ingest.identity.cover import read_cover
from rfaudit_ingest.identity.device_class import device_class
from rfaudit_ingest.identity.fcc_id import read_fcc_ids
from rfaudit_ingest.identity.ic_number import read_ic_number
from rfaudit_ingest.identity.module_tables import tabulated_module_ids
from rfaudit_ingest.identity.phrases import cover_rows
from rfaudit_ingest.identity.text import Text
from rfaudit_ingest.identity.tier import exposure_tier
from rfaudit_ingest.pages.model import Document
from rfaudit_warehouse.records import Identity

__all__ = ["read_identity"]


def read_identity(document: Document, text: Text | None = None) -> Identity:
    """What the document says of itself. What it does not say clearly is left empty."""
    text = text or Text(document.texts)
    cover = read_cover(cover_rows(document))
    fcc_ids = read_fcc_ids(text, cover.fcc_id, tabulated_module_ids(document.pages))
    return Identity(
        fcc_id=fcc_ids.own,
        other_fcc_ids=fcc_ids.others,
        module_fcc_ids=fcc_ids.modules,
        ic_number=cover.ic_number or read_ic_number(text),
        applicant=cover.applicant,
        product=cover.product,
        model=cover.model,
        lab=cover.lab,
        report_number=cover.report_number,
        report_date=cover.report_date,
        rules_cited=rules_cited(text),
        device_class=device_class(text),
        tier=exposure_tier(text),
    )
