/* The twin of `merge_rules` in rules.py. */

#include "speedups.h"

#include <math.h>
#include <stdlib.h>

typedef struct { double position, start, end; } Edge;

typedef struct {
    double SNAP_PT, JOIN_PT;
    PyObject *edge_class;
} Settings;

static int compare_positions(const void *first, const void *second)
{
    return COMPARE(((const Edge *)first)->position, ((const Edge *)second)->position);
}

static int compare_starts(const void *first, const void *second)
{
    return COMPARE(((const Edge *)first)->start, ((const Edge *)second)->start);
}

static bool add_edge(const Settings *settings, PyObject *edges, Edge edge)
{
    return append_new(edges, named_tuple(settings->edge_class, 3, (PyObject *[]){
        PyFloat_FromDouble(edge.position),
        PyFloat_FromDouble(edge.start),
        PyFloat_FromDouble(edge.end),
    }));
}

static bool join_stretches(const Settings *settings, PyObject *edges, Edge *pieces, size_t count)
{
    double position = pieces[count / 2].position;
    qsort(pieces, count, sizeof(Edge), compare_starts);
    Edge edge = {position, pieces->start, pieces->end};
    for (const Edge *next = pieces; next < pieces + count; next++) {
        if (next->start <= edge.end + settings->JOIN_PT)
            edge.end = fmax(edge.end, next->end);
        else if (add_edge(settings, edges, edge))
            edge = (Edge){position, next->start, next->end};
        else
            return false;
    }
    return add_edge(settings, edges, edge);
}

static PyObject *merge(const Settings *settings, Edge *pieces, size_t count)
{
    PyObject *edges = PyList_New(0);
    qsort(pieces, count, sizeof(Edge), compare_positions);
    for (size_t first = 0, last; edges && first < count; first = last) {
        double reach = pieces[first].position + settings->SNAP_PT;
        for (last = first + 1; last < count && pieces[last].position < reach;)
            last++;
        if (!join_stretches(settings, edges, pieces + first, last - first))
            Py_CLEAR(edges);
    }
    return edges;
}

/* Fills `pieces` with the horizontal ones from the front, and the vertical ones from the back. */
static bool part_by_direction(PyObject *rules, Edge *pieces, size_t count, size_t *horizontal_count)
{
    for (size_t index = 0, vertical_start = count; index < count; index++) {
        double x0, top, x1, bottom;
        if (!PyArg_ParseTuple(PyList_GetItem(rules, index), "dddd", &x0, &top, &x1, &bottom)
            || !isfinite(x0 + top + x1 + bottom))
            return false;
        if (x1 - x0 >= bottom - top)
            pieces[(*horizontal_count)++] = (Edge){(top + bottom) / 2, x0, x1};
        else
            pieces[--vertical_start] = (Edge){(x0 + x1) / 2, top, bottom};
    }
    return true;
}

PyObject *merge_rules(PyObject *module, PyObject *arguments)
{
    Settings settings;
    PyObject *rules, *merged = NULL;
    if (!PyArg_ParseTuple(
            arguments, "O!ddO", &PyList_Type, &rules, &settings.SNAP_PT, &settings.JOIN_PT,
            &settings.edge_class))
        return NULL;
    size_t count = PyList_Size(rules), horizontal_count = 0;
    Edge *pieces = PyMem_New(Edge, count);
    if (!pieces)
        return PyErr_NoMemory();
    if (!part_by_direction(rules, pieces, count, &horizontal_count)) {
        merged = PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
    } else {
        PyObject *horizontals = merge(&settings, pieces, horizontal_count), *verticals = NULL;
        if (horizontals)
            verticals = merge(&settings, pieces + horizontal_count, count - horizontal_count);
        merged = Py_BuildValue("NN", horizontals, verticals);
    }
    PyMem_Free(pieces);
    return merged;
}
