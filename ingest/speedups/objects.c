/* Small steps with Python's objects, which speedups.h describes. */

#include "speedups.h"

#define FIRST_CAPACITY 16

bool make_room(void **items, int count, int *capacity, size_t item_bytes)
{
    if (count < *capacity)
        return true;
    int wanted = count ? (count <= INT_MAX / 2 ? 2 * count : 0) : FIRST_CAPACITY;
    void *moved = wanted && item_bytes <= PY_SSIZE_T_MAX / (size_t)wanted
        ? PyMem_Realloc(*items, wanted * item_bytes) : NULL;
    if (!moved) {
        PyErr_NoMemory();
        return false;
    }
    *items = moved;
    *capacity = wanted;
    return true;
}

bool read_object(PyObject *settings, const char *name, PyObject **value)
{
    *value = PyDict_GetItemString(settings, name);
    if (!*value)
        PyErr_Format(PyExc_KeyError, "no setting %s", name);
    return *value != NULL;
}

bool read_number(PyObject *settings, const char *name, double *value)
{
    PyObject *number;
    if (read_object(settings, name, &number))
        *value = PyFloat_AsDouble(number);
    return !PyErr_Occurred();
}

bool append_new(PyObject *list, PyObject *item)
{
    bool is_added = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return is_added;
}

bool is_yes(PyObject *answer)
{
    bool is_true = answer == Py_True;
    Py_XDECREF(answer);
    return is_true;
}

bool is_among(Py_UCS4 code, PyObject *characters)
{
    return PyUnicode_FindChar(characters, code, 0, PyUnicode_GetLength(characters), 1) >= 0;
}

double number_at(PyObject *tuple, int index)
{
    PyObject *number = PyTuple_GetItem(tuple, index);
    return number ? PyFloat_AsDouble(number) : -1;
}

static PyObject *tuple_of(int count, PyObject **items)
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

PyObject *named_tuple(PyObject *class, int count, PyObject **fields)
{
    PyObject *arguments = tuple_of(1, (PyObject *[]){tuple_of(count, fields)}), *made = NULL;
    newfunc new_tuple = (newfunc)PyType_GetSlot(&PyTuple_Type, Py_tp_new);
    if (!PyType_Check(class) || !PyType_IsSubtype((PyTypeObject *)class, &PyTuple_Type))
        PyErr_SetString(PyExc_TypeError, "not a class of tuples");
    else if (arguments)
        made = new_tuple((PyTypeObject *)class, arguments, NULL);
    Py_XDECREF(arguments);
    return made;
}
