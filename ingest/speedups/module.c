/* The loops that see each character, word, drawn object and cell.
   `_speedups.pyi` describes the functions. */

#include "speedups.h"

Pdfium pdfium;
static bool is_bound;

int to_handle(PyObject *address, void **handle)
{
    if (!is_bound) {
        PyErr_SetString(PyExc_RuntimeError, "call bind() first");
        return 0;
    }
    *handle = PyLong_AsVoidPtr(address);
    return !PyErr_Occurred();
}

static void *find_function(PyObject *address_of, const char *name)
{
    PyObject *address = PyObject_CallFunction(address_of, "s", name);
    void *function = address ? PyLong_AsVoidPtr(address) : NULL;
    Py_XDECREF(address);
    if (!function && !PyErr_Occurred())
        PyErr_Format(PyExc_ValueError, "no address for %s", name);
    return function;
}

static PyObject *bind_pdfium(PyObject *module, PyObject *address_of)
{
#define BIND(result, name, parameters) \
    if (!(found.name = (result (*) parameters)find_function(address_of, #name))) \
        return NULL;
    Pdfium found;
    PDFIUM_FUNCTIONS(BIND)
    pdfium = found;
    is_bound = true;
    Py_RETURN_NONE;
}

static PyMethodDef functions[] = {
    {"bind", bind_pdfium, METH_O},
    {"read_words", read_words, METH_VARARGS},
    {"images_and_forms", images_and_forms, METH_VARARGS},
    {"read_paths", read_paths, METH_VARARGS},
    {"merge_rules", merge_rules, METH_VARARGS},
    {"cells_with", cells_with, METH_VARARGS},
    {"lines_of", lines_of, METH_VARARGS},
    {"run_ends", run_ends, METH_VARARGS},
    {NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "_speedups", NULL, -1, functions};

PyMODINIT_FUNC PyInit__speedups(void)
{
    return PyModule_Create(&definition);
}
