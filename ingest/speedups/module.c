/* The loops that see each character, each run of them and each drawn object.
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

bool append_new(PyObject *list, PyObject *item)
{
    bool is_added = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return is_added;
}

PyObject *tuple_of(int count, PyObject **items)
{
    PyObject *tuple = PyTuple_New(count);
    for (int index = 0; index < count; index++) {
        if (!tuple)
            Py_XDECREF(items[index]);
        else if (!items[index] || PyTuple_SetItem(tuple, index, items[index]) < 0)
            Py_CLEAR(tuple);
    }
    return tuple;
}

PyObject *named_tuple(PyTypeObject *type, PyObject *fields)
{
    PyObject *arguments = tuple_of(1, &fields);
    if (!arguments)
        return NULL;
    newfunc new_tuple = (newfunc)PyType_GetSlot(&PyTuple_Type, Py_tp_new);
    PyObject *made = new_tuple(type, arguments, NULL);
    Py_DECREF(arguments);
    return made;
}

int to_tuple_class(PyObject *object, PyTypeObject **type)
{
    *type = (PyTypeObject *)object;
    if (PyType_Check(object) && PyType_IsSubtype(*type, &PyTuple_Type))
        return 1;
    PyErr_SetString(PyExc_TypeError, "not a class of tuples");
    return 0;
}

bool is_among(Py_UCS4 code, PyObject *characters)
{
    return PyUnicode_FindChar(characters, code, 0, PyUnicode_GetLength(characters), 1) >= 0;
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
    {"read_runs", read_runs, METH_VARARGS},
    {"join_runs", join_runs, METH_VARARGS},
    {"images_and_forms", images_and_forms, METH_VARARGS},
    {"read_paths", read_paths, METH_VARARGS},
    {NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "_speedups", NULL, -1, functions};

PyMODINIT_FUNC PyInit__speedups(void)
{
    return PyModule_Create(&definition);
}
