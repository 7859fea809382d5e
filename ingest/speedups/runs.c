/* The twin of characters.py, for upright text. */

#include "text.h"

#include <math.h>

#define FONT_NAME_BYTES 128
#define NO_STYLE (-1) /* of a watermark, or after an exception */

typedef struct {
    int start, end;
    Rectangle box;
} Span;

typedef struct {
    TextPage *page;
    void *handle;
    PyObject *text;
    Rectangle page_box;
    int char_count;
    bool *is_blank;                /* for each character */
    PyObject *by_band, *by_object; /* to the index of a style */
    Rectangle last_box;            /* the next run nearly always has the same band */
    int last_style;
} Reader;

static bool keep(TextPage *page, PyObject *object)
{
    return append_new(page->kept, object);
}

static int add_style(Reader *reader, int index, double size)
{
    TextPage *page = reader->page;
    double x = 0, y = 0;
    char name[FONT_NAME_BYTES];
    pdfium.FPDFText_GetCharOrigin(reader->handle, index, &x, &y);
    unsigned long length =
        pdfium.FPDFText_GetFontInfo(reader->handle, index, name, sizeof name, NULL);
    PyObject *table = PyObject_CallFunction(
        page->settings.font_table, "y", length > 0 && length <= sizeof name ? name : "");
    if (!keep(page, table) || !MAKE_ROOM(page->lines, page->count, page->capacity))
        return NO_STYLE;
    page->is_unusual |= !isfinite(y + size);
    size = fmax(size, page->settings.MIN_FONT_SIZE_PT);
    page->lines[page->count] = (Line){reader->page_box.top - y, size, size, table, page->count};
    return page->count++;
}

static int measure_style(Reader *reader, int index)
{
    const Settings *settings = &reader->page->settings;
    PdfiumMatrix matrix = {0};
    pdfium.FPDFText_GetMatrix(reader->handle, index, &matrix);
    double font_size = pdfium.FPDFText_GetFontSize(reader->handle, index);
    if (matrix.b == 0 && matrix.a * font_size > 0) {
        double size = fabs(font_size * matrix.d);
        return size > settings->MAX_FONT_SIZE_PT ? NO_STYLE : add_style(reader, index, size);
    }
    reader->page->is_unusual |= !is_yes(PyObject_CallFunction(
        settings->is_watermark, "(ffff)d", matrix.a, matrix.b, matrix.c, matrix.d, font_size));
    return NO_STYLE;
}

static void remember(PyObject *styles, PyObject *key, int style)
{
    PyObject *value = PyErr_Occurred() ? NULL : PyLong_FromLong(style);
    if (value)
        PyDict_SetItem(styles, key, value);
    Py_XDECREF(value);
}

static int style_of_object(Reader *reader, int index)
{
    PyObject *object = PyLong_FromVoidPtr(pdfium.FPDFText_GetTextObject(reader->handle, index));
    if (!object)
        return NO_STYLE;
    PyObject *known = PyDict_GetItem(reader->by_object, object);
    int style = known ? (int)PyLong_AsLong(known) : measure_style(reader, index);
    if (!known)
        remember(reader->by_object, object, style);
    Py_DECREF(object);
    return style;
}

static int style_of(Reader *reader, Span span)
{
    Rectangle box = span.box, last = reader->last_box;
    if (reader->last_style != NO_STYLE && box.top == last.top && box.bottom == last.bottom)
        return reader->last_style;
    PyObject *band = Py_BuildValue("dd", box.top, box.bottom);
    if (!band)
        return NO_STYLE;
    PyObject *known = PyDict_GetItem(reader->by_band, band);
    int style = known ? (int)PyLong_AsLong(known) : style_of_object(reader, span.start);
    if (!known && style != NO_STYLE)
        remember(reader->by_band, band, style);
    Py_DECREF(band);
    reader->last_box = box;
    return reader->last_style = style;
}

static PyObject *decoded_text(const Reader *reader, Span span, PyObject *table)
{
    PyObject *codes = PyUnicode_Substring(reader->text, span.start, span.end);
    if (!codes || table == Py_None)
        return codes;
    PyObject *decoded = PyUnicode_Translate(codes, table, NULL);
    Py_DECREF(codes);
    return decoded;
}

static bool add_span(Reader *reader, Span span)
{
    Rectangle box = span.box, page_box = reader->page_box;
    if (box.right < page_box.left || box.left > page_box.right || box.top < page_box.bottom
        || box.bottom > page_box.top)
        return true;
    int index = style_of(reader, span);
    if (PyErr_Occurred() || index == NO_STYLE)
        return !PyErr_Occurred();
    Line *style = &reader->page->lines[index];
    Run run = {
        .x0 = box.left - page_box.left,
        .x1 = box.right - page_box.left,
        .size = style->largest,
        .text = decoded_text(reader, span, style->table),
        .is_after_blank = reader->is_blank[(span.start ? span.start : reader->char_count) - 1],
        .position = ON_LINE,
    };
    reader->page->is_unusual |= !isfinite(run.x0 + run.x1 + style->baseline);
    return keep(reader->page, run.text) && add_run(style, run);
}

static bool continues(const Reader *reader, Span run, int index, PdfiumRect box, float last_left)
{
    const Settings *settings = &reader->page->settings;
    double gap = box.left - run.box.right;
    bool touches = -settings->RUN_OVERLAP_PT < gap && gap < settings->RUN_GAP_PT;
    if (box.bottom == run.box.bottom)
        return touches || box.left == last_left;
    return touches
        && pdfium.FPDFText_GetTextObject(reader->handle, index)
            == pdfium.FPDFText_GetTextObject(reader->handle, run.start);
}

static Span span_from(const Reader *reader, int start)
{
    PdfiumRect box = {0};
    pdfium.FPDFText_GetLooseCharBox(reader->handle, start, &box);
    Span run = {start, start + 1, {box.left, box.bottom, box.right, box.top}};
    for (; run.end < reader->char_count && !reader->is_blank[run.end]; run.end++) {
        float last_left = box.left;
        pdfium.FPDFText_GetLooseCharBox(reader->handle, run.end, &box);
        if (!continues(reader, run, run.end, box, last_left))
            break;
        run.box.right = box.right;
    }
    return run;
}

static bool add_spans(Reader *reader)
{
    for (int index = 0; index < reader->char_count && !reader->page->is_unusual; index++) {
        if (reader->is_blank[index])
            continue;
        Span span = span_from(reader, index);
        if (!add_span(reader, span))
            return false;
        index = span.end - 1;
    }
    return true;
}

static bool *find_blanks(PyObject *text, int char_count, PyObject *blanks)
{
    bool *is_blank = PyMem_New(bool, char_count);
    if (!is_blank)
        return (bool *)PyErr_NoMemory();
    for (int index = 0; index < char_count; index++) {
        Py_UCS4 code = PyUnicode_ReadChar(text, index);
        is_blank[index] = (code <= ' ' || code > '~') && is_among(code, blanks);
    }
    return is_blank;
}

bool read_styles(TextPage *page, void *handle, PyObject *text, Rectangle page_box)
{
    int char_count = (int)PyUnicode_GetLength(text); /* pdfium counts in an int too */
    Reader reader = {page, handle, text, page_box, char_count, .last_style = NO_STYLE};
    bool is_read = (reader.is_blank = find_blanks(text, char_count, page->settings.BLANKS))
        && (reader.by_band = PyDict_New())
        && (reader.by_object = PyDict_New())
        && add_spans(&reader);
    PyMem_Free(reader.is_blank);
    Py_XDECREF(reader.by_band);
    Py_XDECREF(reader.by_object);
    return is_read;
}
