"""Read text from pixels. Importing this package is cheap; its modules load numpy and OpenCV."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing

from rfaudit_ingest.limits import ReadLimits
from rfaudit_warehouse.records import Box


def reread(data: bytes, places: Sequence[tuple[int, Box]], limits: ReadLimits) -> list[str]:
    """Read each place (page number, box as displayed) again, alone and at higher resolution."""
    from rfaudit_ingest.pages.ocr.close_up import read_close_up
    from rfaudit_ingest.pages.pdf_file import PageStore, open_pdf

    with open_pdf(data, limits) as pdf, closing(PageStore(pdf)) as store:
        return [read_close_up(store.get(number), box, limits) for number, box in places]
