/* A page's text on its way from characters (runs.c) by lines (lines.c) to words (words.c).
   Names are those of characters.py and words.py, which say why each step is as it is. */

#include "speedups.h"

#define NUMBER_SETTINGS(X) \
    X(RUN_GAP_PT) X(RUN_OVERLAP_PT) X(MAX_FONT_SIZE_PT) X(MIN_FONT_SIZE_PT) X(MIN_RULED_GAP_PT) \
    X(ASCENT) X(DESCENT) X(SAME_BASELINE) X(WORD_GAP) X(WORD_GAP_AT_BLANK) X(DOUBLE_STRIKE_SHIFT) \
    X(SCRIPT_MAX_SIZE) X(SCRIPT_GAP) X(SCRIPT_OVERLAP) X(SUPERSCRIPT_MAX_RISE) \
    X(SUPERSCRIPT_MIN_RISE) X(SUBSCRIPT_MAX_DROP) X(FULL_SIZE_MIN_RISE) X(LETTER_SPACED_MIN_LENGTH)
#define OBJECT_SETTINGS(X) \
    X(BLANKS) X(POWERS) X(RAISED_CHARACTERS) X(word_class) X(font_table) X(is_watermark) \
    X(is_ruled_off) X(shown_text) X(join_letter_spaced)

#define AS_NUMBER(name) double name;
#define AS_OBJECT(name) PyObject *name;
typedef struct { NUMBER_SETTINGS(AS_NUMBER) OBJECT_SETTINGS(AS_OBJECT) } Settings;

typedef enum { ON_LINE, RAISED, SHIFTED } Position;

typedef struct {
    double x0, x1, size;
    PyObject *text; /* borrowed from the page's `kept` */
    bool is_after_blank;
    Position position;
} Run;

/* The runs on one baseline: at first those of one style, later those of a whole line. */
typedef struct {
    double baseline, smallest, largest;
    PyObject *table; /* decodes a symbol font, or is None; borrowed from `kept` */
    int order;       /* in the file */
    Run *runs;
    int count, capacity;
} Line;

typedef struct {
    Settings settings;
    Line *lines;
    int count, capacity;
    PyObject *kept;  /* a list that keeps alive what the lines borrow */
    bool is_unusual; /* it has turned or skewed text or an infinite box, and is left to Python */
} TextPage;

/* Each gives false if there is an exception. */
bool read_styles(TextPage *page, void *handle, PyObject *text, Rectangle page_box);
bool join_styles_into_lines(TextPage *page);
bool add_run(Line *line, Run run);

void sort_runs(Line *line);
