"""Only what a person sees is read, however the rest was hidden."""

import io

import pytest
from pypdf import PdfWriter
from pypdf.generic import DictionaryObject, NameObject, RectangleObject, StreamObject, read_object
from reportlab.lib.utils import ImageReader

from rfaudit_ingest.pages import concealed
from tests.pages.pdfs import load, pdf, picture_of, scan_of, table, texts, write

X, Y = 200, 400  # where the figure stands
PLACE = (X - 1, Y - 3, 30, 12)
RECT = f"/Rect [{X - 1} {Y - 3} {X + 29} {Y + 9}]"
LINE = ["RF", "exposure", "Power"]


def exhibit(*steps, **options):
    def draw(canvas):
        write(canvas, "RF exposure")
        canvas.drawString(150, Y, "Power")
        for step in steps:
            canvas.saveState()
            step(canvas)
            canvas.restoreState()

    return pdf(draw, **options)


def text(string, x=X, gray=0, alpha=1, mode=0):
    def draw(canvas):
        canvas.setFillGray(gray, alpha)
        canvas.drawString(x, Y, string, mode=mode)

    return draw


def box(gray=1, alpha=1, place=PLACE):
    return lambda canvas: (canvas.setFillGray(gray, alpha), canvas.rect(*place, stroke=0, fill=1))


def line(x0, rise0, x1, rise1):
    return lambda canvas: canvas.line(x0, Y + rise0, x1, Y + rise1)


def in_form(step):
    def draw(canvas):
        canvas.beginForm("patch")
        canvas.translate(-20, -30)
        step(canvas)
        canvas.endForm()
        canvas.translate(20, 30)
        canvas.doForm("patch")

    return draw


def clipped(step, x0, x1):
    def draw(canvas):
        path = canvas.beginPath()
        path.rect(x0, 0, x1 - x0, 600)
        canvas.clipPath(path, stroke=0)
        step(canvas)

    return draw


def white_pen(canvas):
    canvas.setStrokeGray(1)
    canvas.setLineWidth(12)
    canvas.line(X - 1, Y + 3, X + 29, Y + 3)


def picture(canvas):
    image = picture_of(lambda patch: patch.drawString(1, 3, "26.00"), PLACE[2:])
    canvas.drawImage(ImageReader(image), *PLACE)


OLD, NEW, NEW_BESIDE = text("20.00"), text("26.00"), text("26.00", X + 30)


def edited(data, edit):
    writer = PdfWriter(clone_from=io.BytesIO(data))
    edit(writer)
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def parsed(source):
    return read_object(io.BytesIO(f"<<{source}>>".encode()), None)


FONTS = "/Font <</Helv <</Type /Font /Subtype /Type1 /BaseFont /Helvetica>> >>"


def annotated(data, source, shows=None, form=None):
    """`shows` is the text of its stored appearance; `form` makes it a field of a form."""

    def edit(writer):
        annotation = parsed(f"/Type /Annot {RECT} /DA (/Helv 10 Tf 0 g) {source}")
        if shows is not None:
            stream = StreamObject()
            stream.update(parsed(f"/Subtype /Form /BBox [0 0 30 12] /Resources <<{FONTS}>>"))
            stream.set_data(
                f"1 g 0 0 30 12 re f 0 g BT /Helv 10 Tf 1 3 Td ({shows}) Tj ET".encode()
            )
            normal = {NameObject("/N"): writer._add_object(stream)}
            annotation[NameObject("/AP")] = DictionaryObject(normal)
        added = writer.add_annotation(0, annotation)
        if form is not None:
            fields = parsed(f"/Fields [] /DR <<{FONTS}>> {form}")
            fields["/Fields"].append(added.indirect_reference)
            writer.root_object[NameObject("/AcroForm")] = fields

    return edited(data, edit)


def seen(data):
    """The words after the label, the overwritten figures and the gaps."""
    document = load(data)
    words = [word for page in document.pages for word in texts(page) if word not in LINE]
    changes = [(each.hidden_text, each.shown_text) for each in document.overwritten]
    return words, changes, [gap.reason for gap in document.gaps]


CORRECTED = (["26.00"], [("20.00", "26.00")], [])
UNTOUCHED = (["20.00"], [], [])
CORRECTIONS = {
    "white box": (OLD, box(), NEW),
    "grey box": (OLD, box(0.8), NEW),
    "white pen": (OLD, white_pen, NEW),
    "box in a form": (OLD, in_form(box()), NEW),
    "text in a form": (in_form(OLD), box(), NEW),
    "imitated bold": (OLD, text("20.00", X + 0.2), box(), NEW),
    "white text": (text("20.00", gray=1), NEW),
    "transparent text": (text("20.00", alpha=0), NEW),
    "unpainted text": (text("20.00", mode=3), NEW),
    "black on black": (box(0), OLD, NEW_BESIDE),
    "clipped": (clipped(OLD, 0, 100), NEW),
    "struck out": (OLD, line(X, 3, X + 25, 3), NEW_BESIDE),
    "struck out, with no space": (text("20.0026.00"), line(X, 3, X + 25, 3)),
    "slashed": (OLD, line(X, 0, X + 25, 7), NEW_BESIDE),
    "picture": (OLD, picture),
}


@pytest.mark.parametrize("steps", CORRECTIONS.values(), ids=CORRECTIONS)
def test_a_corrected_figure_is_read_as_it_shows(steps):
    assert seen(exhibit(*steps)) == CORRECTED


@pytest.mark.parametrize("degrees", [90, 180, 270])
@pytest.mark.parametrize("kind", ["white box", "struck out"])
def test_corrections_on_a_turned_page(kind, degrees):
    data = edited(exhibit(*CORRECTIONS[kind]), lambda writer: writer.pages[0].rotate(degrees))
    assert seen(data) == CORRECTED


def test_a_cover_hides_only_its_part_of_a_line():
    sentence = text("is 20.00 dBm", X - 10)
    words, changes, _ = seen(exhibit(sentence, box(place=(X - 1, Y - 3, 27.5, 12)), NEW))
    assert (words, changes) == (["is", "26.00", "dBm"], [("20.00", "26.00")])


@pytest.mark.parametrize(
    "steps",
    [
        (box(0.7), OLD),
        (box(0), text("20.00", gray=1)),
        (box(0), text("20.00", gray=1), text("20.00", gray=1)),
        (OLD, box(0.5, alpha=0.4)),
        (OLD, box(), OLD),
        (OLD, line(X, -1.5, X + 25, -1.5)),
        (text("20.00", gray=0.75),),
    ],
    ids=["shaded", "white on black", "twice", "highlight", "retyped", "underlined", "grey"],
)
def test_what_still_shows_is_kept(steps):
    assert seen(exhibit(*steps)) == UNTOUCHED


@pytest.mark.parametrize("cut", [1, 3, 7, 8.5, 12.5, 16, 23])
def test_a_figure_cut_into_tiles_is_whole(cut):
    assert seen(exhibit(clipped(OLD, 0, X + cut), clipped(OLD, X + cut, 500))) == UNTOUCHED


def test_an_ordinary_page_is_not_rendered(monkeypatch):
    monkeypatch.delattr(concealed, "render_region")
    assert "20.00" in seen(exhibit(box(0.8), OLD, lambda canvas: table(canvas, y=300)))[0]


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ((OLD, box(place=(X - 1, Y + 3, 30, 9))), "partly hidden"),
        ((OLD, line(20, 3, 480, 3)), "crossed by a line"),
        ((OLD, text("31.55", X + 1)), "printed over another"),
    ],
)
def test_what_cannot_be_settled_is_a_gap(steps, reason):
    assert any(reason in gap for gap in seen(exhibit(*steps))[2])


@pytest.mark.parametrize(("state", "expected"), [("/OFF", "26.00"), ("/ON", "20.00")])
def test_a_layer_counts_only_when_it_is_on(state, expected):
    def layered(canvas):
        canvas.addLiteral("/OC /Old BDC")
        OLD(canvas)
        canvas.addLiteral("EMC")

    def edit(writer):
        layer = writer._add_object(parsed("/Type /OCG /Name (Old)"))
        layers = parsed(f"/OCGs [] /D <<{state} []>>")
        layers["/OCGs"].append(layer)
        layers["/D"][state].append(layer)
        writer.root_object[NameObject("/OCProperties")] = layers
        properties = DictionaryObject({NameObject("/Old"): layer})
        writer.pages[0]["/Resources"][NameObject("/Properties")] = properties

    assert seen(edited(exhibit(layered, NEW_BESIDE), edit))[0][0] == expected


@pytest.mark.parametrize("kind", ["FreeText", "Stamp", "Redact"])
@pytest.mark.parametrize(("flags", "expected"), [(4, CORRECTED), (2, UNTOUCHED), (32, UNTOUCHED)])
def test_an_annotation_covers_unless_it_is_hidden(kind, flags, expected):
    assert seen(annotated(exhibit(OLD), f"/Subtype /{kind} /F {flags}", "26.00")) == expected


@pytest.mark.parametrize(
    ("source", "is_kept"),
    [
        ("/StrikeOut /C [1 0 0]", False),
        ("/Square /IC [1 1 1] /Border [0 0 0]", False),
        ("/Highlight /C [1 1 0]", True),
        ("/Square /C [1 0 0]", True),
        ("/Text /Contents (Is it 3.5 dBm?)", True),
    ],
)
def test_annotations_without_a_stored_appearance(source, is_kept):
    corners = f"{X} {Y + 8} {X + 25} {Y + 8} {X} {Y - 2} {X + 25} {Y - 2}"
    data = annotated(exhibit(OLD, NEW_BESIDE), f"/Subtype {source} /QuadPoints [{corners}]")
    assert seen(data) == ((["20.00", "26.00"], [], []) if is_kept else CORRECTED)


FIELD = "/Subtype /Widget /FT /Tx /T (power) /F 4 /V (26.00)"


@pytest.mark.parametrize(
    ("shows", "form"),
    [
        ("26.00", ""),
        (None, ""),
        ("", ""),
        (None, "/NeedAppearances true"),
        ("20.00", "/NeedAppearances true"),
        ("26.00", None),
    ],
)
def test_a_field_gives_its_value(shows, form):
    assert seen(annotated(exhibit(), FIELD, shows, form)) == (["26.00"], [], [])


@pytest.mark.parametrize(
    ("source", "shows", "form"),
    [
        (FIELD, "20.00", ""),
        (FIELD, None, None),
        ("/Subtype /FreeText /Contents (26.00)", None, None),
    ],
    ids=["stale", "widget without a form", "comment without an appearance"],
)
def test_a_typed_figure_is_read_or_else_is_a_gap(source, shows, form):
    words, _, gaps = seen(annotated(exhibit(), source, shows, form))
    assert (words == ["26.00"]) != any("does not show" in gap for gap in gaps)


@pytest.mark.parametrize(("value", "shows"), [("25.996", "26.00"), ("2024-05-01", "1 May")])
def test_a_field_may_format_its_value(value, shows):
    assert seen(annotated(exhibit(), FIELD.replace("26.00", value), shows, ""))[2] == []


def test_a_stamp_on_a_cropped_and_turned_page():
    def edit(writer):
        writer.pages[0].rotate(90).cropbox = RectangleObject([30, 100, 450, 580])

    assert seen(annotated(edited(exhibit(OLD), edit), "/Subtype /Stamp", "26.00")) == CORRECTED


def aside(string, degrees=0, size=10, x=100):
    def draw(canvas):
        canvas.translate(x, 150)
        canvas.rotate(degrees)
        canvas.setFontSize(size)
        canvas.drawString(0, 0, string)

    return draw


@pytest.mark.parametrize("setting", [{"degrees": 40}, {"size": 60}, {"x": 700}], ids=str)
@pytest.mark.parametrize(
    ("string", "gap_count"),
    [("S = 1.58 mW", 1), ("1.58", 1), ("DRAFT", 0), ("Rev 1.0", 0), ("2024.05.01", 0)],
)
def test_text_set_aside_is_a_gap_only_if_it_has_a_figure(setting, string, gap_count):
    words, _, gaps = seen(exhibit(OLD, aside(string, **setting)))
    assert (words, len(gaps)) == (["20.00"], gap_count)


def test_an_exhibit_scanned_over_its_text_is_read_from_the_picture():
    def page(figure):
        return lambda canvas: write(canvas, f"RF exposure\nPower {figure}")

    words, _, gaps = seen(
        pdf(lambda canvas: (page("20.00")(canvas), scan_of(page("26.00"))(canvas)))
    )
    assert (words, gaps) == (["26.00"], [])


def test_the_layer_under_another_scan_is_used_as_it_is():
    def letter(canvas):
        write(canvas, "We appoint the laboratory as our agent for 12 months.\n" * 9)

    (page,) = load(pdf(lambda canvas: (letter(canvas), scan_of(letter)(canvas)))).pages
    assert "12" in texts(page)
    assert not any(word.is_ocr for word in page.words)
