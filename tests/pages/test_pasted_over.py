"""An exhibit whose figures were pasted over wrong ones gets the verdict of the plain exhibit."""

import io
import random
import re
from pathlib import Path

import pytest
from pypdf import PdfReader, PdfWriter
from reportlab.pdfbase.pdfmetrics import stringWidth

import rfaudit
from tests.pages.pdfs import load, pdf

SAMPLES = sorted((Path(__file__).parents[2] / "samples").glob("*.pdf"))
FIGURES_A_PAGE = 4


def pasted_over(data, seed):
    """Each chosen figure is covered and replaced by a wrong one, and that by the first again."""
    chance = random.Random(seed)
    writer = PdfWriter(clone_from=io.BytesIO(data))
    count = 0
    for page in load(data).pages:
        figures = [word for word in page.words if re.fullmatch(r"\d+\.\d+", word.text)]
        if page.is_turned or not figures:
            continue
        chosen = chance.sample(figures, min(FIGURES_A_PAGE, len(figures)))

        def draw(canvas, page=page, chosen=chosen):
            for word in chosen:
                wrong = re.sub(
                    r"\d", lambda digit: str((int(digit[0]) + 3) % 10), word.text, count=2
                )
                for text in (wrong, word.text):
                    paste(canvas, text, word, page.height, chance.choice([1, 0.9]))

        patches = PdfReader(io.BytesIO(pdf(draw, size=(page.width, page.height))))
        writer.pages[page.number - 1].merge_page(patches.pages[0])
        count += len(chosen)
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue(), count


def paste(canvas, text, word, page_height, gray):
    size, width, bottom = word.bottom - word.top, word.x1 - word.x0, page_height - word.bottom
    canvas.setFillGray(gray)
    canvas.rect(word.x0, bottom, width, size, stroke=0, fill=1)
    canvas.setFillGray(0)
    line = canvas.beginText(word.x0, bottom + 0.2 * size)
    line.setFont("Helvetica", size)
    line.setHorizScale(100 * width / stringWidth(text, "Helvetica", size))
    line.textOut(text)
    canvas.drawText(line)


def verdict(result):
    faults = sorted(
        finding.code for finding in result.standing_findings if finding.severity != "note"
    )
    return result.status, len(result.rows), faults


@pytest.fixture(scope="module")
def audited(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pasted")
    counts = {}
    for seed, sample in enumerate(SAMPLES):
        data, counts[sample.name] = pasted_over(sample.read_bytes(), seed)
        (folder / f"pasted-{sample.name}").write_bytes(data)
    results = rfaudit.audit([*SAMPLES, *folder.iterdir()], db=folder / "w.duckdb")
    return folder, counts, {Path(result.path).name: result for result in results}


@pytest.mark.parametrize("name", [sample.name for sample in SAMPLES])
def test_pasting_over_figures_changes_no_verdict(audited, name):
    folder, counts, results = audited
    assert verdict(results[f"pasted-{name}"]) == verdict(results[name])
    assert len(load((folder / f"pasted-{name}").read_bytes()).overwritten) == counts[name] > 0
