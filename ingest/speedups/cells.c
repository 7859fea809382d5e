/* The twin of `_Lattice._cells_with` in grids.py. */

#include "speedups.h"

#include <math.h>
#include <string.h>

/* The column lines and the walls along them, or the row lines and the floors. */
typedef struct {
    PyObject *positions;
    double *at;
    int slot_count; /* one fewer than the lines */
    bool *is_drawn; /* for each line, at each slot across it */
} Lines;

typedef struct {
    Lines xs, ys;
    PyObject **words_at; /* for each slot, the list of its cell's words; borrowed */
    PyObject *cell_class, *box_class;
} Lattice;

#define HAS_WALL(line, row) lattice->xs.is_drawn[(line) * lattice->ys.slot_count + (row)]
#define HAS_FLOOR(line, column) lattice->ys.is_drawn[(line) * lattice->xs.slot_count + (column)]
#define WORDS_AT(row, column) lattice->words_at[(row) * lattice->xs.slot_count + (column)]

/* The last line at or before the place, or else the first. */
static int line_before(const Lines *lines, double place)
{
    int low = 0, high = lines->slot_count;
    while (low < high) {
        int middle = (low + high + 1) / 2;
        if (lines->at[middle] <= place)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

static bool read_positions(Lines *lines)
{
    for (int line = 0; line <= lines->slot_count; line++) {
        lines->at[line] = PyFloat_AsDouble(PyList_GetItem(lines->positions, line));
        if (!isfinite(lines->at[line]) || PyErr_Occurred())
            return false;
    }
    return true;
}

static bool draw(Lines *lines, const Lines *across, PyObject *edges)
{
    int length = across->slot_count;
    for (Py_ssize_t index = 0; index < PyList_Size(edges); index++) {
        double position, start, end;
        if (!PyArg_ParseTuple(PyList_GetItem(edges, index), "ddd", &position, &start, &end)
            || !isfinite(position + start + end))
            return false;
        bool *is_drawn = lines->is_drawn + line_before(lines, position) * length;
        for (int slot = line_before(across, start); slot < length; slot++) {
            double middle = (across->at[slot] + across->at[slot + 1]) / 2;
            if (middle > end)
                break;
            is_drawn[slot] |= middle >= start;
        }
    }
    memset(lines->is_drawn + lines->slot_count * length, true, length);
    return true;
}

static bool ends_above(const Lattice *lattice, int row, int column, int right)
{
    for (int inner = column; inner < right; inner++)
        if (HAS_FLOOR(row, inner))
            return true;
    for (int inner = column + 1; inner < right; inner++)
        if (HAS_WALL(inner, row))
            return true;
    return false;
}

static PyObject *position_of(const Lines *lines, int line)
{
    return Py_XNewRef(PyList_GetItem(lines->positions, line));
}

static bool add_cell(Lattice *lattice, PyObject *cells, PyObject *lists, int row, int column)
{
    int right = column + 1, below = row + 1;
    while (!HAS_WALL(right, row) && !WORDS_AT(row, right))
        right++;
    while (!ends_above(lattice, below, column, right))
        below++;
    PyObject *words = PyList_New(0);
    if (!append_new(lists, words))
        return false;
    for (int covered_row = row; covered_row < below; covered_row++)
        for (int covered_column = column; covered_column < right; covered_column++)
            WORDS_AT(covered_row, covered_column) = words;
    PyObject *box = named_tuple(lattice->box_class, 4, (PyObject *[]){
        position_of(&lattice->xs, column), position_of(&lattice->ys, row),
        position_of(&lattice->xs, right), position_of(&lattice->ys, below),
    });
    return append_new(cells, PyObject_CallFunction(
        lattice->cell_class, "iiNOii", row, column, box, words, below - row, right - column));
}

/* The slot that holds the middle of two of a word's fields, or -1. */
static int slot_of(const Lines *lines, PyObject *word, int start, int end)
{
    double middle = (number_at(word, start) + number_at(word, end)) / 2;
    bool is_inside = lines->at[0] < middle && middle < lines->at[lines->slot_count];
    return is_inside ? line_before(lines, middle) : -1;
}

static bool fill(Lattice *lattice, PyObject *words)
{
    for (Py_ssize_t index = 0; index < PyList_Size(words) && !PyErr_Occurred(); index++) {
        PyObject *word = PyList_GetItem(words, index);
        int row = slot_of(&lattice->ys, word, WORD_TOP, WORD_BOTTOM);
        int column = row < 0 ? -1 : slot_of(&lattice->xs, word, WORD_X0, WORD_X1);
        if (column >= 0)
            PyList_Append(WORDS_AT(row, column), word);
    }
    return !PyErr_Occurred();
}

static PyObject *filled_cells(Lattice *lattice, PyObject *words)
{
    PyObject *cells = PyList_New(0), *lists = PyList_New(0);
    bool is_sound = cells && lists;
    for (int row = 0; row < lattice->ys.slot_count; row++)
        for (int column = 0; is_sound && column < lattice->xs.slot_count; column++)
            is_sound = WORDS_AT(row, column) || add_cell(lattice, cells, lists, row, column);
    if (!is_sound || !fill(lattice, words))
        Py_CLEAR(cells);
    Py_XDECREF(lists);
    return cells;
}

PyObject *cells_with(PyObject *module, PyObject *arguments)
{
    Lattice lattice;
    Lines *xs = &lattice.xs, *ys = &lattice.ys;
    PyObject *words, *horizontals, *verticals, *cells = NULL;
    if (!PyArg_ParseTuple(
            arguments, "O!O!O!(O!O!)OO", &PyList_Type, &words, &PyList_Type, &xs->positions,
            &PyList_Type, &ys->positions, &PyList_Type, &horizontals, &PyList_Type, &verticals,
            &lattice.cell_class, &lattice.box_class))
        return NULL;
    Py_ssize_t x_count = PyList_Size(xs->positions), y_count = PyList_Size(ys->positions);
    if (x_count < 2 || y_count < 2 || x_count > INT_MAX / y_count)
        Py_RETURN_NONE;
    xs->slot_count = (int)x_count - 1, ys->slot_count = (int)y_count - 1;
    xs->at = PyMem_New(double, x_count), ys->at = PyMem_New(double, y_count);
    xs->is_drawn = PyMem_Calloc(x_count * y_count, sizeof(bool));
    ys->is_drawn = PyMem_Calloc(x_count * y_count, sizeof(bool));
    lattice.words_at = PyMem_Calloc(x_count * y_count, sizeof(PyObject *));
    if (!xs->at || !ys->at || !xs->is_drawn || !ys->is_drawn || !lattice.words_at)
        PyErr_NoMemory();
    else if (read_positions(xs) && read_positions(ys) && draw(xs, ys, verticals)
             && draw(ys, xs, horizontals))
        cells = filled_cells(&lattice, words);
    else if (!PyErr_Occurred())
        cells = Py_NewRef(Py_None);
    PyMem_Free(xs->at), PyMem_Free(xs->is_drawn);
    PyMem_Free(ys->at), PyMem_Free(ys->is_drawn);
    PyMem_Free(lattice.words_at);
    return cells;
}
