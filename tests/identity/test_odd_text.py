import random

from rfaudit_ingest.identity import read_identity
from rfaudit_ingest.identity.kind import classify
from rfaudit_ingest.pages.model import Document
from rfaudit_warehouse.records import Identity

PIECES = [
    *("FCC ID", "IC", "Model", "Applicant", "Date", "Report No.", "Contains", "for", "Acme Ltd."),
    *("2ZZAB-X1", "39990-X1", "31/31/2020", "0/0/00", "portable", "controlled", "RF exposure"),
    *(
        "447498",
        "RSS-102",
        "☑",
        "☐",
        ":",
        " : ",
        " ",
        " ",
        "  ",
        "\t",
        "\n",
        "\f",
        "-",
        "İ",
        "ß",
        "½",
    ),
]


def test_any_mixture_of_labels_gives_well_formed_answers():
    generator = random.Random(1)
    for _ in range(1500):
        pages = ["".join(generator.choices(PIECES, k=generator.randrange(25))) for _ in range(2)]
        found = read_identity(Document(pages, []))
        ids = [found.fcc_id or "own", *found.other_fcc_ids, *found.module_fcc_ids]
        assert len(set(ids)) == len(ids)
        assert all(fcc_id.replace("-", "").isalnum() for fcc_id in ids)
        assert set(classify(pages).exposure_pages) <= {1, 2}


def test_a_document_without_text_has_an_empty_identity():
    assert read_identity(Document([], [])) == read_identity(Document([""], [])) == Identity()
