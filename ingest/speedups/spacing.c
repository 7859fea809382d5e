/* The twin of spacing.py. */

#include "speedups.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double key;
    Py_ssize_t order; /* breaks ties, as Python's stable sort does */
    PyObject *word; /* borrowed */
} Entry;

static int compare_entries(const void *first, const void *second)
{
    const Entry *a = first, *b = second;
    return a->key == b->key ? COMPARE(a->order, b->order) : COMPARE(a->key, b->key);
}

static void sort_entries(Entry *entries, Py_ssize_t count)
{
    bool is_sorted = true;
    for (Py_ssize_t index = 0; index < count; index++) {
        entries[index].order = index;
        if (isnan(entries[index].key))
            entries[index].key = INFINITY; /* qsort needs keys that have an order */
        is_sorted = is_sorted && (!index || entries[index - 1].key <= entries[index].key);
    }
    if (!is_sorted)
        qsort(entries, count, sizeof(Entry), compare_entries);
}

static double height_of(PyObject *word)
{
    return number_at(word, WORD_BOTTOM) - number_at(word, WORD_TOP);
}

static PyObject *from_left_to_right(Entry *entries, Py_ssize_t count)
{
    for (Py_ssize_t index = 0; index < count; index++)
        entries[index].key = number_at(entries[index].word, WORD_X0);
    sort_entries(entries, count);
    PyObject *line = PyErr_Occurred() ? NULL : PyList_New(count);
    for (Py_ssize_t index = 0; line && index < count; index++)
        PyList_SetItem(line, index, Py_NewRef(entries[index].word));
    return line;
}

PyObject *lines_of(PyObject *module, PyObject *arguments)
{
    PyObject *words;
    double reach_in_heights;
    int by_bottom;
    if (!PyArg_ParseTuple(arguments, "O!dp", &PyList_Type, &words, &reach_in_heights, &by_bottom))
        return NULL;
    Py_ssize_t count = PyList_Size(words);
    Entry *entries = PyMem_New(Entry, count);
    if (!entries)
        return PyErr_NoMemory();
    for (Py_ssize_t index = 0; index < count; index++) {
        PyObject *word = entries[index].word = PyList_GetItem(words, index);
        double bottom = number_at(word, WORD_BOTTOM);
        entries[index].key = by_bottom ? bottom : (number_at(word, WORD_TOP) + bottom) / 2;
    }
    sort_entries(entries, count);
    PyObject *lines = PyErr_Occurred() ? NULL : PyList_New(0);
    for (Py_ssize_t first = 0, end; lines && first < count; first = end) {
        double reach = entries[first].key + reach_in_heights * height_of(entries[first].word);
        for (end = first + 1; end < count && !(entries[end].key > reach);)
            end++;
        if (!append_new(lines, from_left_to_right(entries + first, end - first)))
            Py_CLEAR(lines);
    }
    PyMem_Free(entries);
    return lines;
}

static double character_width(PyObject *line)
{
    double width = 0;
    Py_ssize_t length = 0;
    for (Py_ssize_t index = 0; index < PyList_Size(line); index++) {
        PyObject *word = PyList_GetItem(line, index), *text = PyTuple_GetItem(word, WORD_TEXT);
        width += number_at(word, WORD_X1) - number_at(word, WORD_X0);
        length += text ? PyUnicode_GetLength(text) : 0;
    }
    return width / (length > 1 ? length : 1);
}

PyObject *run_ends(PyObject *module, PyObject *arguments)
{
    PyObject *line;
    double characters, heights;
    if (!PyArg_ParseTuple(arguments, "O!dd", &PyList_Type, &line, &characters, &heights))
        return NULL;
    double gap = characters * character_width(line);
    PyObject *ends = PyList_New(0);
    for (Py_ssize_t index = 1; ends && index < PyList_Size(line); index++) {
        PyObject *left = PyList_GetItem(line, index - 1), *right = PyList_GetItem(line, index);
        double apart = number_at(right, WORD_X0) - number_at(left, WORD_X1);
        if (apart > gap + heights * height_of(left) && !append_new(ends, PyLong_FromSsize_t(index)))
            Py_CLEAR(ends);
    }
    if (ends && (PyErr_Occurred() || !append_new(ends, PyLong_FromSsize_t(PyList_Size(line)))))
        Py_CLEAR(ends);
    return ends;
}
