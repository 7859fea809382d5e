/* The twin of `_read_runs` in characters.py, which says why it does what it does. */

#include "speedups.h"

#define FONT_NAME_BYTES 128

typedef struct {
    int start, end;
    Rectangle box;
} Span;

/* The style of the last run, which the next one nearly always has too. */
typedef struct {
    PyObject *style; /* borrowed from `by_object` */
    PyObject *runs, *size;
    bool is_upright, is_plain;
    double top, bottom;
} Current;

typedef struct {
    void *text_page;
    PyObject *text, *add_style, *add_run;
    Rectangle page;
    double min_gap, max_gap;
    int count;
    bool *is_blank; /* for each character */
    PyObject *by_band, *by_object;
    Current current;
} Reader;

static bool *find_blanks(PyObject *text, int count, PyObject *blanks)
{
    bool *is_blank = PyMem_Malloc(count);
    if (!is_blank)
        return (bool *)PyErr_NoMemory();
    for (int index = 0; index < count; index++) {
        Py_UCS4 code = PyUnicode_ReadChar(text, index);
        bool is_visible_ascii = code > ' ' && code <= '~';
        is_blank[index] = !is_visible_ascii && is_among(code, blanks);
    }
    return is_blank;
}

static PyObject *new_style(Reader *reader, int index)
{
    void *text_page = reader->text_page;
    PdfiumMatrix matrix = {0};
    double x = 0, y = 0;
    char name[FONT_NAME_BYTES];
    pdfium.FPDFText_GetMatrix(text_page, index, &matrix);
    pdfium.FPDFText_GetCharOrigin(text_page, index, &x, &y);
    unsigned long length = pdfium.FPDFText_GetFontInfo(text_page, index, name, sizeof name, NULL);
    return PyObject_CallFunction(
        reader->add_style, "(ffff)dddy", matrix.a, matrix.b, matrix.c, matrix.d,
        pdfium.FPDFText_GetFontSize(text_page, index), x, y,
        length > 0 && length <= sizeof name ? name : "");
}

/* Borrowed: the style of a character's text object, or None. */
static PyObject *style_of_object(Reader *reader, int index)
{
    PyObject *key = PyLong_FromVoidPtr(pdfium.FPDFText_GetTextObject(reader->text_page, index));
    if (!key)
        return NULL;
    PyObject *style = PyDict_GetItem(reader->by_object, key);
    if (!style) {
        PyObject *made = new_style(reader, index);
        if (made && PyDict_SetItem(reader->by_object, key, made) == 0)
            style = made;
        Py_XDECREF(made);
    }
    Py_DECREF(key);
    return style;
}

static bool has_any(PyObject *style, const char *name)
{
    PyObject *value = PyObject_GetAttrString(style, name);
    bool is_true = value && PyObject_IsTrue(value) > 0;
    Py_XDECREF(value);
    return is_true;
}

static bool switch_style(Current *current, PyObject *style)
{
    Py_CLEAR(current->runs);
    Py_CLEAR(current->size);
    current->style = style;
    current->is_upright = current->is_plain = false;
    if (style == Py_None)
        return true;
    current->runs = PyObject_GetAttrString(style, "runs");
    current->size = current->runs ? PyObject_GetAttrString(style, "size") : NULL;
    current->is_upright = current->size && !has_any(style, "turns");
    current->is_plain = current->is_upright && !PyErr_Occurred() && !has_any(style, "table");
    return !PyErr_Occurred();
}

static bool find_style(Reader *reader, const Span *span)
{
    Current *current = &reader->current;
    if (current->is_upright && span->box.top == current->top && span->box.bottom == current->bottom)
        return true;
    current->top = span->box.top;
    current->bottom = span->box.bottom;
    PyObject *band = Py_BuildValue("dd", current->top, current->bottom);
    if (!band)
        return false;
    PyObject *known = PyDict_GetItem(reader->by_band, band);
    PyObject *style = known ? known : style_of_object(reader, span->start);
    bool is_found = style && (style == current->style || switch_style(current, style));
    if (is_found && !known && current->is_upright)
        is_found = PyDict_SetItem(reader->by_band, band, style) == 0;
    Py_DECREF(band);
    return is_found;
}

static bool add_span(Reader *reader, const Span *span)
{
    const Rectangle box = span->box, page = reader->page;
    if (box.right < page.left || box.left > page.right || box.top < page.bottom
        || box.bottom > page.top)
        return true;
    if (!find_style(reader, span))
        return false;
    const Current *current = &reader->current;
    if (current->style == Py_None)
        return true;
    if (!current->is_plain) {
        PyObject *none = PyObject_CallFunction(
            reader->add_run, "O(iidddd)", current->style, span->start, span->end,
            box.left, box.right, box.top, box.bottom);
        Py_XDECREF(none);
        return none != NULL;
    }
    bool is_after_blank = reader->is_blank[(span->start ? span->start : reader->count) - 1];
    return append_new(current->runs, tuple_of(RUN_FIELD_COUNT, (PyObject *[]){
        PyFloat_FromDouble(box.left - page.left),
        PyFloat_FromDouble(box.right - page.left),
        PyUnicode_Substring(reader->text, span->start, span->end),
        PyBool_FromLong(is_after_blank),
        Py_NewRef(current->size),
        PyLong_FromLong(ON_LINE),
    }));
}

static bool continues(Reader *reader, const Span *run, int index, PdfiumRect box, float last_left)
{
    double gap = box.left - run->box.right;
    bool touches = reader->min_gap < gap && gap < reader->max_gap;
    if (box.bottom == run->box.bottom)
        return touches || box.left == last_left;
    return touches
        && pdfium.FPDFText_GetTextObject(reader->text_page, index)
            == pdfium.FPDFText_GetTextObject(reader->text_page, run->start);
}

static bool add_spans(Reader *reader)
{
    for (int index = 0; index < reader->count;) {
        if (reader->is_blank[index]) {
            index++;
            continue;
        }
        PdfiumRect box = {0};
        pdfium.FPDFText_GetLooseCharBox(reader->text_page, index, &box);
        Span run = {index, 0, {box.left, box.bottom, box.right, box.top}};
        while (++index < reader->count && !reader->is_blank[index]) {
            float last_left = box.left;
            pdfium.FPDFText_GetLooseCharBox(reader->text_page, index, &box);
            if (!continues(reader, &run, index, box, last_left))
                break;
            run.box.right = box.right;
        }
        run.end = index;
        if (!add_span(reader, &run))
            return false;
    }
    return true;
}

PyObject *read_runs(PyObject *module, PyObject *arguments)
{
    Reader reader = {0};
    PyObject *blanks;
    if (!PyArg_ParseTuple(
            arguments, "O&UU(dddd)(dd)OO", to_handle, &reader.text_page, &reader.text, &blanks,
            &reader.page.left, &reader.page.bottom, &reader.page.right, &reader.page.top,
            &reader.min_gap, &reader.max_gap, &reader.add_style, &reader.add_run))
        return NULL;
    reader.count = (int)PyUnicode_GetLength(reader.text); /* pdfium counts in an int too */
    bool is_read = (reader.is_blank = find_blanks(reader.text, reader.count, blanks))
        && (reader.by_band = PyDict_New())
        && (reader.by_object = PyDict_New())
        && add_spans(&reader);
    PyMem_Free(reader.is_blank);
    Py_XDECREF(reader.current.runs);
    Py_XDECREF(reader.current.size);
    Py_XDECREF(reader.by_band);
    Py_XDECREF(reader.by_object);
    return is_read ? Py_NewRef(Py_None) : NULL;
}
