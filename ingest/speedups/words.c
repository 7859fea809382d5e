/* The twin of `make_words` and `_line_words` in words.py. */

#include "text.h"

#include <math.h>

typedef struct {
    double x0, x1, size;
    PyObject *text;
} Word;

typedef struct {
    const Settings *settings;
    PyObject *vertical_rules;
    double baseline;
    PyObject *words; /* of this line */
    int single_character_count;
} Joiner;

static bool is_alphanumeric(Py_UCS4 code)
{
    PyObject *letter = PyUnicode_FromOrdinal(code);
    PyObject *method = letter ? PyUnicode_InternFromString("isalnum") : NULL;
    bool is_one = method && is_yes(PyObject_CallMethodObjArgs(letter, method, NULL));
    Py_XDECREF(method);
    Py_XDECREF(letter);
    return is_one;
}

/* How far from the word before it a run may begin, as a share of the font size. */
static double reach_of(const Settings *settings, const Run *run, const Run *last)
{
    Py_UCS4 first = PyUnicode_GetLength(run->text) ? PyUnicode_ReadChar(run->text, 0) : 0;
    if (run->position == RAISED || (first > '~' && is_among(first, settings->RAISED_CHARACTERS)))
        return settings->SCRIPT_GAP;
    if (last->position == RAISED && is_alphanumeric(first))
        return -INFINITY;
    return run->is_after_blank ? settings->WORD_GAP_AT_BLANK : settings->WORD_GAP;
}

static bool joins(const Joiner *joiner, const Word *word, const Run *run, const Run *last)
{
    const Settings *settings = joiner->settings;
    double gap = run->x0 - word->x1;
    if (gap >= reach_of(settings, run, last) * word->size || PyErr_Occurred())
        return false;
    if (run->is_after_blank && gap < -settings->SCRIPT_OVERLAP * run->size)
        return false;
    return gap <= settings->MIN_RULED_GAP_PT || !is_yes(PyObject_CallFunction(
        settings->is_ruled_off, "dddO", word->x1, run->x0,
        joiner->baseline - settings->DESCENT * run->size, joiner->vertical_rules));
}

static bool is_struck_twice(const Joiner *joiner, const Word *word, const Run *run, const Run *last)
{
    return run->x0 - word->x1 < 0 && PyUnicode_Compare(run->text, last->text) == 0
        && run->x0 - last->x0 < joiner->settings->DOUBLE_STRIKE_SHIFT * run->size;
}

static bool is_printable_ascii(PyObject *text)
{
    for (Py_ssize_t index = 0, length = PyUnicode_GetLength(text); index < length; index++) {
        Py_UCS4 code = PyUnicode_ReadChar(text, index);
        if (code < ' ' || code > '~')
            return false;
    }
    return true;
}

static bool add_word(Joiner *joiner, const Word *word)
{
    const Settings *settings = joiner->settings;
    PyObject *shown = is_printable_ascii(word->text)
        ? Py_NewRef(word->text)
        : PyObject_CallFunctionObjArgs(settings->shown_text, word->text, NULL);
    Py_ssize_t length = shown ? PyUnicode_GetLength(shown) : -1;
    if (length <= 0) {
        Py_XDECREF(shown);
        return length == 0;
    }
    joiner->single_character_count += length == 1;
    return append_new(joiner->words, named_tuple(settings->word_class, 6, (PyObject *[]){
        shown,
        PyFloat_FromDouble(word->x0),
        PyFloat_FromDouble(joiner->baseline - settings->ASCENT * word->size),
        PyFloat_FromDouble(word->x1),
        PyFloat_FromDouble(joiner->baseline + settings->DESCENT * word->size),
        Py_NewRef(Py_False),
    }));
}

static Word word_of(const Run *run)
{
    return (Word){run->x0, run->x1, run->size, Py_NewRef(run->text)};
}

/* The word that `run` is part of. Its text is NULL if there is an exception. */
static Word next_word(Joiner *joiner, const Word *word, const Run *run, const Run *last)
{
    bool is_joined = joins(joiner, word, run, last);
    if (PyErr_Occurred())
        return (Word){0};
    if (!is_joined)
        return add_word(joiner, word) ? word_of(run) : (Word){0};
    const char *format = run->position == RAISED && last->position != RAISED ? "%U^%U" : "%U%U";
    PyObject *text = PyUnicode_FromFormat(format, word->text, run->text);
    return (Word){word->x0, fmax(word->x1, run->x1), fmax(word->size, run->size), text};
}

static bool join_runs(Joiner *joiner, const Line *line)
{
    const Run *last = line->runs;
    Word word = word_of(last);
    for (const Run *run = last + 1; word.text && run < line->runs + line->count; run++) {
        if (is_struck_twice(joiner, &word, run, last))
            continue;
        Word next = next_word(joiner, &word, run, last);
        Py_DECREF(word.text);
        word = next;
        last = run;
    }
    bool is_sound = word.text && add_word(joiner, &word);
    Py_XDECREF(word.text);
    return is_sound;
}

static PyObject *line_words(const Settings *settings, Line *line, PyObject *vertical_rules)
{
    Joiner joiner = {settings, vertical_rules, line->baseline, PyList_New(0)};
    sort_runs(line);
    if (!joiner.words || (line->count && !join_runs(&joiner, line))) {
        Py_XDECREF(joiner.words);
        return NULL;
    }
    if (joiner.single_character_count < settings->LETTER_SPACED_MIN_LENGTH)
        return joiner.words;
    return PyObject_CallFunction(settings->join_letter_spaced, "NO", joiner.words, vertical_rules);
}

static PyObject *page_words(TextPage *page, PyObject *vertical_rules)
{
    PyObject *words = join_styles_into_lines(page) ? PyList_New(0) : NULL;
    for (int index = 0; words && index < page->count; index++) {
        PyObject *more = line_words(&page->settings, &page->lines[index], vertical_rules);
        if (!more || PyList_SetSlice(words, PY_SSIZE_T_MAX, PY_SSIZE_T_MAX, more) < 0)
            Py_CLEAR(words);
        Py_XDECREF(more);
    }
    return words;
}

static bool read_settings(PyObject *by_name, Settings *settings)
{
#define READ_NUMBER(name) && read_number(by_name, #name, &settings->name)
#define READ_OBJECT(name) && read_object(by_name, #name, &settings->name)
    return true NUMBER_SETTINGS(READ_NUMBER) OBJECT_SETTINGS(READ_OBJECT);
}

PyObject *read_words(PyObject *module, PyObject *arguments)
{
    TextPage page = {0};
    Rectangle box;
    void *handle;
    PyObject *text, *vertical_rules, *settings, *words = NULL;
    if (!PyArg_ParseTuple(
            arguments, "O&U(dddd)OO!", to_handle, &handle, &text, &box.left, &box.bottom,
            &box.right, &box.top, &vertical_rules, &PyDict_Type, &settings))
        return NULL;
    if (read_settings(settings, &page.settings) && (page.kept = PyList_New(0))
        && read_styles(&page, handle, text, box))
        words = page.is_unusual ? Py_NewRef(Py_None) : page_words(&page, vertical_rules);
    for (int index = 0; index < page.count; index++)
        PyMem_Free(page.lines[index].runs);
    PyMem_Free(page.lines);
    Py_XDECREF(page.kept);
    return words;
}
