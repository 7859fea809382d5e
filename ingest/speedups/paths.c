/* The twin of `_Reader._read_objects` in drawing.py, which says why it does what it does. */

#include "speedups.h"

enum { PATH = 2, IMAGE = 3, FORM = 5 }; /* pdfium's FPDF_PAGEOBJ_* */

typedef struct {
    void *handle;
    int is_form; /* or else a page */
} Container;

typedef struct {
    bool has_matrix;
    double a, b, c, d, e, f;
    double MIN_RULE_LENGTH_PT, MAX_RULE_THICKNESS_PT, MIN_WHITE_LEVEL, RECTANGLE_SEGMENTS;
    double page_left, page_top;
    PyObject *box_class, *rules, *read_shape;
} Reader;

typedef int (*GetColour)(void *, unsigned *, unsigned *, unsigned *, unsigned *);

static int count_in(Container container)
{
    return container.is_form ? pdfium.FPDFFormObj_CountObjects(container.handle)
                             : pdfium.FPDFPage_CountObjects(container.handle);
}

static void *object_in(Container container, int index)
{
    return container.is_form ? pdfium.FPDFFormObj_GetObject(container.handle, index)
                             : pdfium.FPDFPage_GetObject(container.handle, index);
}

PyObject *images_and_forms(PyObject *module, PyObject *arguments)
{
    Container container;
    if (!PyArg_ParseTuple(arguments, "(O&p)", to_handle, &container.handle, &container.is_form))
        return NULL;
    PyObject *found = PyList_New(0);
    for (int index = 0, count = count_in(container); found && index < count; index++) {
        void *object = object_in(container, index);
        int kind = pdfium.FPDFPageObj_GetType(object);
        if ((kind == IMAGE || kind == FORM) && !append_new(found, PyLong_FromVoidPtr(object)))
            Py_CLEAR(found);
    }
    return found;
}

static Rectangle placed_bounds(const Reader *reader, void *path)
{
    float left = 0, bottom = 0, right = 0, top = 0;
    pdfium.FPDFPageObj_GetBounds(path, &left, &bottom, &right, &top);
    if (!reader->has_matrix)
        return (Rectangle){left, bottom, right, top};
    double x0 = reader->a * left + reader->c * bottom + reader->e;
    double y0 = reader->b * left + reader->d * bottom + reader->f;
    double x1 = reader->a * right + reader->c * top + reader->e;
    double y1 = reader->b * right + reader->d * top + reader->f;
    return (Rectangle){x1 < x0 ? x1 : x0, y1 < y0 ? y1 : y0, x1 > x0 ? x1 : x0, y1 > y0 ? y1 : y0};
}

static bool is_visible(const Reader *reader, GetColour get_colour, void *path)
{
    unsigned red, green, blue, alpha;
    double white = reader->MIN_WHITE_LEVEL;
    if (!get_colour(path, &red, &green, &blue, &alpha))
        return true; /* a pattern */
    return alpha > 0 && (red < white || green < white || blue < white);
}

static bool add_rule(const Reader *reader, Rectangle box)
{
    return append_new(reader->rules, named_tuple(reader->box_class, 4, (PyObject *[]){
        PyFloat_FromDouble(box.left - reader->page_left),
        PyFloat_FromDouble(reader->page_top - box.top),
        PyFloat_FromDouble(box.right - reader->page_left),
        PyFloat_FromDouble(reader->page_top - box.bottom),
    }));
}

static bool read_path(const Reader *reader, void *path)
{
    Rectangle box = placed_bounds(reader, path);
    double width = box.right - box.left, height = box.top - box.bottom;
    if (width < reader->MIN_RULE_LENGTH_PT && height < reader->MIN_RULE_LENGTH_PT)
        return true;
    int is_filled = 0, is_stroked = 0;
    pdfium.FPDFPath_GetDrawMode(path, &is_filled, &is_stroked);
    is_stroked = is_stroked && is_visible(reader, pdfium.FPDFPageObj_GetStrokeColor, path);
    if (!is_stroked && !(is_filled && is_visible(reader, pdfium.FPDFPageObj_GetFillColor, path)))
        return true;
    if (width <= reader->MAX_RULE_THICKNESS_PT || height <= reader->MAX_RULE_THICKNESS_PT)
        return add_rule(reader, box);
    if (!is_stroked && pdfium.FPDFPath_CountSegments(path) <= reader->RECTANGLE_SEGMENTS)
        return true;
    PyObject *none = PyObject_CallFunction(
        reader->read_shape, "N(dddd)O", PyLong_FromVoidPtr(path),
        box.left, box.bottom, box.right, box.top, is_stroked ? Py_True : Py_False);
    Py_XDECREF(none);
    return none != NULL;
}

static bool read_settings(PyObject *by_name, Reader *reader)
{
#define READ_NUMBER(name) read_number(by_name, #name, &reader->name)
    return READ_NUMBER(MIN_RULE_LENGTH_PT) && READ_NUMBER(MAX_RULE_THICKNESS_PT)
        && READ_NUMBER(MIN_WHITE_LEVEL) && READ_NUMBER(RECTANGLE_SEGMENTS)
        && read_object(by_name, "box_class", &reader->box_class);
}

PyObject *read_paths(PyObject *module, PyObject *arguments)
{
    Container container;
    Reader reader;
    PyObject *matrix, *settings;
    if (!PyArg_ParseTuple(
            arguments, "(O&p)O(dd)O!OO!", to_handle, &container.handle, &container.is_form,
            &matrix, &reader.page_left, &reader.page_top, &PyList_Type, &reader.rules,
            &reader.read_shape, &PyDict_Type, &settings)
        || !read_settings(settings, &reader))
        return NULL;
    reader.has_matrix = matrix != Py_None;
    if (reader.has_matrix
        && !PyArg_ParseTuple(
            matrix, "dddddd", &reader.a, &reader.b, &reader.c, &reader.d, &reader.e, &reader.f))
        return NULL;
    for (int index = 0, count = count_in(container); index < count; index++) {
        void *object = object_in(container, index);
        if (pdfium.FPDFPageObj_GetType(object) == PATH && !read_path(&reader, object))
            return NULL;
    }
    Py_RETURN_NONE;
}
