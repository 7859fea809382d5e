/* The twin of `_join_runs` in words.py, which says why it does what it does. */

#include "speedups.h"

#include <math.h>

typedef struct {
    double x0, x1, size;
    PyObject *text; /* borrowed from the line */
    bool is_after_blank, is_raised;
} Run;

typedef struct {
    double x0, x1, size;
    PyObject *text;
} Word;

typedef struct {
    double baseline;
    double ascent, descent, word_gap, word_gap_at_blank, double_strike_shift;
    double script_gap, script_overlap;
    PyObject *raised_characters, *vertical_rules, *is_ruled_off, *shown;
    PyTypeObject *word_class;
} Line;

static bool unpack_run(PyObject *tuple, Run *run)
{
    if (!PyTuple_Check(tuple) || PyTuple_Size(tuple) != RUN_FIELD_COUNT) {
        PyErr_SetString(PyExc_TypeError, "not a run");
        return false;
    }
    run->x0 = PyFloat_AsDouble(PyTuple_GetItem(tuple, 0));
    run->x1 = PyFloat_AsDouble(PyTuple_GetItem(tuple, 1));
    run->text = PyTuple_GetItem(tuple, 2);
    run->is_after_blank = PyTuple_GetItem(tuple, 3) == Py_True;
    run->size = PyFloat_AsDouble(PyTuple_GetItem(tuple, 4));
    run->is_raised = PyLong_AsLong(PyTuple_GetItem(tuple, 5)) == RAISED;
    return PyUnicode_GetLength(run->text) >= 0 && !PyErr_Occurred();
}

/* Takes over `answer`, which is NULL after an exception. */
static bool is_yes(PyObject *answer)
{
    bool is_true = answer == Py_True;
    Py_XDECREF(answer);
    return is_true;
}

/* How far from the word before it a run may begin, as a share of the font size. */
static double reach_of(const Line *line, const Run *run, const Run *last)
{
    Py_UCS4 first = PyUnicode_GetLength(run->text) ? PyUnicode_ReadChar(run->text, 0) : 0;
    if (run->is_raised || (first > '~' && is_among(first, line->raised_characters)))
        return line->script_gap;
    if (last->is_raised) {
        PyObject *letter = PyUnicode_FromOrdinal(first);
        bool is_alphanumeric = letter && is_yes(PyObject_CallMethod(letter, "isalnum", NULL));
        Py_XDECREF(letter);
        if (is_alphanumeric)
            return -INFINITY;
    }
    return run->is_after_blank ? line->word_gap_at_blank : line->word_gap;
}

static bool joins(const Line *line, const Word *word, const Run *run, const Run *last)
{
    double gap = run->x0 - word->x1;
    return gap < reach_of(line, run, last) * word->size
        && !(run->is_after_blank && gap < -line->script_overlap * run->size)
        && !PyErr_Occurred()
        && !is_yes(PyObject_CallFunction(
            line->is_ruled_off, "dddO", word->x1, run->x0,
            line->baseline - line->descent * run->size, line->vertical_rules));
}

static bool is_plain(PyObject *text)
{
    for (Py_ssize_t index = 0, length = PyUnicode_GetLength(text); index < length; index++) {
        Py_UCS4 code = PyUnicode_ReadChar(text, index);
        if (code < ' ' || code > '~')
            return false;
    }
    return true;
}

static bool add_word(const Line *line, const Word *word, PyObject *words)
{
    PyObject *text = is_plain(word->text)
        ? Py_NewRef(word->text) : PyObject_CallFunctionObjArgs(line->shown, word->text, NULL);
    if (!text || PyUnicode_GetLength(text) <= 0) {
        Py_XDECREF(text);
        return !PyErr_Occurred();
    }
    return append_new(words, named_tuple(line->word_class, tuple_of(6, (PyObject *[]){
        text,
        PyFloat_FromDouble(word->x0),
        PyFloat_FromDouble(line->baseline - line->ascent * word->size),
        PyFloat_FromDouble(word->x1),
        PyFloat_FromDouble(line->baseline + line->descent * word->size),
        Py_NewRef(Py_False),
    })));
}

static bool add_run(const Line *line, Word *word, const Run *run, const Run *last, PyObject *words)
{
    Word next = {run->x0, run->x1, run->size};
    if (word->text && joins(line, word, run, last)) {
        const char *format = run->is_raised && !last->is_raised ? "%U^%U" : "%U%U";
        next.text = PyErr_Occurred() ? NULL : PyUnicode_FromFormat(format, word->text, run->text);
        next.x0 = word->x0;
        next.x1 = run->x1 > word->x1 ? run->x1 : word->x1;
        next.size = run->size > word->size ? run->size : word->size;
    } else if (!PyErr_Occurred() && (!word->text || add_word(line, word, words))) {
        next.text = Py_NewRef(run->text);
    }
    Py_XDECREF(word->text);
    *word = next;
    return next.text != NULL;
}

static bool is_double_strike(const Line *line, const Word *word, const Run *run, const Run *last)
{
    return word->text && run->x0 - word->x1 < 0 && PyUnicode_Compare(run->text, last->text) == 0
        && run->x0 - last->x0 < line->double_strike_shift * run->size;
}

static bool add_words(const Line *line, PyObject *runs, PyObject *words)
{
    Word word = {0};
    Run run, last = {0};
    bool is_sound = true;
    for (Py_ssize_t index = 0; is_sound && index < PyTuple_Size(runs); index++) {
        is_sound = unpack_run(PyTuple_GetItem(runs, index), &run);
        if (is_sound && !is_double_strike(line, &word, &run, &last)) {
            is_sound = add_run(line, &word, &run, &last, words);
            last = run;
        }
    }
    is_sound = is_sound && (!word.text || add_word(line, &word, words));
    Py_XDECREF(word.text);
    return is_sound;
}

PyObject *join_runs(PyObject *module, PyObject *arguments)
{
    Line line;
    PyObject *runs;
    if (!PyArg_ParseTuple(
            arguments, "O!dO(ddddddd)UOOO&", &PyTuple_Type, &runs, &line.baseline,
            &line.vertical_rules, &line.ascent, &line.descent, &line.word_gap,
            &line.word_gap_at_blank, &line.double_strike_shift, &line.script_gap,
            &line.script_overlap, &line.raised_characters, &line.is_ruled_off, &line.shown,
            to_tuple_class, &line.word_class))
        return NULL;
    PyObject *words = PyList_New(0);
    if (words && !add_words(&line, runs, words))
        Py_CLEAR(words);
    return words;
}
