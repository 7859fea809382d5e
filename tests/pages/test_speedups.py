"""The C code and its Python twin read the same pages, to the last bit of every coordinate."""

import gc
import math
import os
import random
import subprocess
import sys
from contextlib import closing

import pytest

from rfaudit_ingest.pages import compiled_words, native
from rfaudit_ingest.pages.assembly import pages_of
from rfaudit_ingest.pages.drawing import read_drawing
from rfaudit_ingest.pages.grids import find_grids
from rfaudit_ingest.pages.model import Word
from rfaudit_ingest.pages.pdf_file import PageStore, open_pdf
from rfaudit_ingest.pages.rules import merge_rules
from rfaudit_ingest.pages.spacing import lines_of, run_ends
from rfaudit_warehouse.records import Box
from tests.pages.pdfs import CORPUS, LIMITS, pdf

pytestmark = pytest.mark.skipif(
    not hasattr(native, "speedups"), reason="installed without a C compiler"
)

PIECES = ["2", "3", "-7", "10", "mW/cm", "P", "th", "R E P O R T", "a b", " ", "²", "µ", "(", "ﬁ"]
FONTS = ["Helvetica", "Helvetica", "Times-Italic", "Vera", "Symbol"]


@pytest.fixture(autouse=True)
def compiled(monkeypatch):
    monkeypatch.setattr(native, "has_speedups", True)


def in_both_twins(work, monkeypatch):
    in_c = work()
    with monkeypatch.context() as patch:
        patch.setattr(native, "has_speedups", False)
        assert in_c == work()
    return in_c


def runs_of(words):
    lines = [*lines_of(words, 0.3, by_bottom=False), *lines_of(words, 0.5, by_bottom=True)]
    return [(line, run_ends(line, characters=1.4), run_ends(line, heights=1)) for line in lines]


def reading_of(data):
    found = []
    with open_pdf(data, LIMITS) as document, closing(PageStore(document)) as store:
        for page in map(store.get, range(1, len(document) + 1)):
            drawing = read_drawing(page)
            views = [
                (view.words, view.grids, view.horizontal_rules, runs_of(view.words))
                for view in pages_of(page, drawing.rules)
            ]
            found.append((drawing, views))
    return found


def assert_twins_agree(data, monkeypatch):
    return in_both_twins(lambda: reading_of(data), monkeypatch)


def crowded_line(canvas, chance):
    """Pieces that nearly touch, overlap, repeat, rise and drop."""
    x, y = chance.uniform(-20, 300), chance.randrange(40, 560, 6)
    for _ in range(chance.randint(1, 12)):
        piece, font = chance.choice(PIECES), chance.choice(FONTS)
        size, rise = chance.choice([10, 10, 10, 9, 6, 14]), chance.choice([0, 0, 0, 0.5, 2, 4, -3])
        canvas.setFont(font, size)
        for shift in [0, 0.4] if chance.random() < 0.1 else [0]:
            canvas.drawString(x + shift, y + rise, piece)
        x += canvas.stringWidth(piece, font, size) + chance.uniform(-4, 4)
        if chance.random() < 0.2:
            canvas.line(x - 0.3, y - 5, x - 0.3, y + 10)


def shapes(canvas, chance):
    for _ in range(25):
        x, y = chance.randrange(20, 400, 7), chance.randrange(20, 500, 7)
        width, height = (chance.choice([0.5, 3, 3.25, 4, 40, 120]) for _ in range(2))
        canvas.setFillGray(chance.choice([0, 0.5, 0.97, 1]), chance.choice([0, 1, 1]))
        canvas.setStrokeGray(chance.choice([0, 1]))
        paint = {"stroke": chance.randint(0, 1), "fill": chance.randint(0, 1)}
        if chance.random() < 0.2:
            canvas.ellipse(x, y, x + width, y + height, **paint)
        else:
            canvas.rect(x, y, width, height, **paint)


def random_page(seed):
    chance = random.Random(seed)

    def draw(canvas):
        canvas.beginForm(f"group{seed}")
        shapes(canvas, chance)
        canvas.endForm()
        for _ in range(30):
            crowded_line(canvas, chance)
        canvas.setFont("Helvetica", 70)
        canvas.drawString(100, 300, "DRAFT")
        shapes(canvas, chance)
        canvas.translate(400, 30)
        canvas.rotate(chance.choice([0, 45, 45, 90]))
        canvas.setFont("Helvetica", 10)
        canvas.drawString(0, 0, "stamp")
        canvas.scale(chance.choice([0.5, -1]), 0.8)
        canvas.doForm(f"group{seed}")

    return draw


@pytest.mark.parametrize("seed", range(40))
def test_random_pages(seed, monkeypatch):
    [(drawing, views)] = assert_twins_agree(pdf(random_page(seed)), monkeypatch)
    assert drawing.rules and views[0][0]


def random_mesh(seed):
    """Rules that stop short, so that cells merge in odd shapes; some words lie on a rule."""
    chance, places = random.Random(seed), range(0, 201, 10)
    rules, words = [], []
    for _ in range(30):
        at, (start, end) = chance.choice(places), sorted(chance.sample(places, 2))
        rules.append(chance.choice([Box(start, at, end, at), Box(at, start, at, end)]))
    for index in range(150):
        x, y = chance.randrange(-10, 210, 5), chance.randrange(-10, 210, 5)
        words.append(Word(str(index), x - 2, y - 3, x + 2, y + 3))
    return merge_rules(rules), words


@pytest.mark.parametrize("seed", range(40))
def test_random_meshes(seed, monkeypatch):
    edges, words = random_mesh(seed)
    grids, _ = in_both_twins(lambda: (find_grids(edges, words, 999), runs_of(words)), monkeypatch)
    assert grids


def test_a_grid_without_end_is_left_to_python(monkeypatch):
    rules = [Box(0, y, math.inf, y) for y in (0, 20)] + [Box(x, 0, x, 20) for x in (0, 50)]
    words = [Word("a", 10, 5, 20, 15), Word("b", 60, 5, 70, 15)]
    [grid] = in_both_twins(lambda: find_grids(merge_rules(rules), words, 999), monkeypatch)
    assert [cell.words for cell in grid.cells] == [words[:1], words[1:]]


def test_the_constructed_exhibits(monkeypatch):
    paths = sorted(CORPUS.glob("constructed/*.pdf")) + sorted(CORPUS.glob("reworded/*.pdf"))
    assert paths
    for path in paths:
        assert_twins_agree(path.read_bytes(), monkeypatch)


def upright_words(draw):
    with open_pdf(pdf(draw), LIMITS) as document, closing(PageStore(document)) as store:
        return compiled_words.upright_words(store.get(1), [])


@pytest.mark.parametrize(("degrees", "expected"), [(0, ["a", "b"]), (45, ["a"]), (90, None)])
def test_only_turned_text_is_left_to_python(degrees, expected):
    def draw(canvas):
        canvas.drawString(50, 500, "a")
        canvas.translate(200, 200)
        canvas.rotate(degrees)
        canvas.drawString(0, 0, "b")

    words = upright_words(draw)
    assert (words and [word.text for word in words]) == expected


def test_a_rule_without_end_is_left_to_python():
    rules = [Box(0, 5, 10, 5), Box(8, 5, math.inf, 5)]
    assert merge_rules(rules).horizontals == [(5, 0, math.inf)]


@pytest.mark.parametrize(
    "name", ["font_table", "is_watermark", "is_ruled_off", "shown_text", "join_letter_spaced"]
)
def test_an_error_in_python_passes_through_c(name, monkeypatch):
    def fail(*_):
        raise MemoryError(name)

    def draw(canvas):
        canvas.drawString(50, 500, "µ R E P O R T")
        canvas.drawString(50, 400, "a")
        canvas.drawString(56.3, 400, "b")
        canvas.rotate(45)
        canvas.drawString(300, 0, "stamp")

    monkeypatch.setitem(compiled_words._SETTINGS, name, fail)
    with pytest.raises(MemoryError, match=name):
        upright_words(draw)


def test_reading_leaves_no_objects_behind():
    data = pdf(*map(random_page, range(3)))
    counts = []
    for _ in range(6):
        reading_of(data)
        find_grids(*random_mesh(0), 999)
        gc.collect()
        counts.append(sys.getallocatedblocks())
    assert counts[-1] - counts[2] < 100  # a lost word or rule would add thousands


@pytest.mark.parametrize(("value", "expected"), [("0", "False"), ("", "True")])
def test_the_environment_can_turn_them_off(value, expected):
    script = "from rfaudit_ingest.pages import native; print(native.has_speedups)"
    environment = os.environ | {"RFAUDIT_SPEEDUPS": value}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert printed.strip() == expected
