"""The FCC ID that each document prints, against the filing's."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.across.check import Clash, Compared, Result, check
from rfaudit_checks.across.documents import EXPOSURE_KINDS, Document
from rfaudit_checks.across.submission import Submission
from rfaudit_warehouse.declared import DocumentKind, Topic
from rfaudit_warehouse.filing_records import MismatchKind, Side, Tie
from rfaudit_warehouse.grouping import id_key, is_slip


@check("FL06", "fcc-id-across-documents", MismatchKind.ID, "47 CFR 2.926; 2.1033")
def fcc_id_across_documents(filing: Submission) -> Iterator[Result]:
    """A document prints another FCC ID than the rest of its filing.

    Hyphens, and the letters that pass for 0 and 1, are not counted. A module that the filing names
    keeps its own ID. It is a question where the document may be another device's, or a scan.
    """
    foreign = [each for each in filing.documents if each.tie is Tie.FOREIGN]
    printing = [each for each in (*filing.own, *foreign) if _printed(each)]
    agreeing = [each for each in printing if id_key(_printed(each)) == id_key(filing.fcc_id or "")]
    if len(printing) < 2 or not agreeing:
        return
    yield Compared(f"FCC ID in {len(printing)} documents")
    witness = min(agreeing, key=lambda each: each.kind is not DocumentKind.GRANT)
    exhibit = next((each for each in agreeing if each.kind in EXPOSURE_KINDS), witness)
    for document in printing:
        if document in agreeing:
            continue
        is_exhibit = document.kind in EXPOSURE_KINDS
        stated, other = (document, witness) if is_exhibit else (exhibit, document)
        name = document.name if document.kind is DocumentKind.OTHER else f"The {document.noun}"
        rest = (
            f"{len(agreeing)} other documents give" if agreeing[1:] else f"the {witness.noun} gives"
        )
        yield Clash(
            f"{name} gives the FCC ID {_printed(document)}, but {rest} {_printed(witness)}.",
            _side(filing, stated),
            _side(filing, other),
            _doubt(document, witness, len(agreeing)),
        )


def _doubt(document: Document, witness: Document, witness_count: int) -> str | None:
    own, right = id_key(_printed(document)), id_key(_printed(witness))
    if document.tie is not Tie.FOLDER or not is_slip(own, right):
        return "Is it a module's or another product's, or is the ID wrong?"
    if witness_count < 2:
        return "Which is right?"
    # Only its figures show whether a document is a scan, and a line break can cut an ID short.
    figures = [figure for row in document.exhibit.evaluations for figure in row.figures]
    figures += (each.figure for each in document.declarations.figures)
    if not figures or any(figure.is_ocr for figure in figures) or right.startswith(own):
        return "Does the page say so?"
    return None


def _printed(document: Document) -> str:
    return document.exhibit.identity.fcc_id or ""


def _side(filing: Submission, document: Document) -> Side:
    fcc_id, place = _printed(document), document.remark_on(Topic.FCC_ID)
    return filing.side_of_words(document, place, fcc_id)._replace(value=fcc_id)
