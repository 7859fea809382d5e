/* What the parts of `rfaudit_ingest.pages._speedups` share. */

#define Py_LIMITED_API 0x030B0000 /* one build serves Python 3.11 and later */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>

typedef struct { float left, top, right, bottom; } PdfiumRect;
typedef struct { float a, b, c, d, e, f; } PdfiumMatrix;
typedef struct { double left, bottom, right, top; } Rectangle;

/* pdfium is the copy that pypdfium2 has loaded, so a build needs neither its headers nor its
   library. `bind` is given the address of each of these. */
#define PDFIUM_FUNCTIONS(X) \
    X(int, FPDFText_GetLooseCharBox, (void *, int, PdfiumRect *)) \
    X(int, FPDFText_GetCharOrigin, (void *, int, double *, double *)) \
    X(int, FPDFText_GetMatrix, (void *, int, PdfiumMatrix *)) \
    X(double, FPDFText_GetFontSize, (void *, int)) \
    X(unsigned long, FPDFText_GetFontInfo, (void *, int, void *, unsigned long, int *)) \
    X(void *, FPDFText_GetTextObject, (void *, int)) \
    X(int, FPDFPage_CountObjects, (void *)) \
    X(void *, FPDFPage_GetObject, (void *, int)) \
    X(int, FPDFFormObj_CountObjects, (void *)) \
    X(void *, FPDFFormObj_GetObject, (void *, unsigned long)) \
    X(int, FPDFPageObj_GetType, (void *)) \
    X(int, FPDFPageObj_GetBounds, (void *, float *, float *, float *, float *)) \
    X(int, FPDFPageObj_GetFillColor, (void *, unsigned *, unsigned *, unsigned *, unsigned *)) \
    X(int, FPDFPageObj_GetStrokeColor, (void *, unsigned *, unsigned *, unsigned *, unsigned *)) \
    X(int, FPDFPath_GetDrawMode, (void *, int *, int *)) \
    X(int, FPDFPath_CountSegments, (void *))

#define AS_MEMBER(result, name, parameters) result (*name) parameters;
typedef struct { PDFIUM_FUNCTIONS(AS_MEMBER) } Pdfium;
extern Pdfium pdfium;

/* For "O&" in an argument format. A handle is the address of something of pdfium's. */
int to_handle(PyObject *address, void **handle);

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
#define MAKE_ROOM(items, count, capacity) \
    make_room((void **)&(items), count, &(capacity), sizeof *(items))

/* These give false if there is an exception. */
bool make_room(void **items, int count, int *capacity, size_t item_bytes); /* for one more */
bool read_number(PyObject *settings, const char *name, double *value);
bool read_object(PyObject *settings, const char *name, PyObject **borrowed);

/* These take over the new reference that they are given, which is NULL after an exception. */
bool append_new(PyObject *list, PyObject *item);
bool is_yes(PyObject *answer);
PyObject *named_tuple(PyObject *class, int count, PyObject **fields); /* each of the fields */

bool is_among(Py_UCS4 code, PyObject *characters);

enum { WORD_TEXT, WORD_X0, WORD_TOP, WORD_X1, WORD_BOTTOM }; /* the fields of a `Word` */
double number_at(PyObject *tuple, int index); /* the caller looks for an exception */

PyObject *read_words(PyObject *module, PyObject *arguments);
PyObject *images_and_forms(PyObject *module, PyObject *arguments);
PyObject *read_paths(PyObject *module, PyObject *arguments);
PyObject *merge_rules(PyObject *module, PyObject *arguments);
PyObject *cells_with(PyObject *module, PyObject *arguments);
PyObject *lines_of(PyObject *module, PyObject *arguments);
PyObject *run_ends(PyObject *module, PyObject *arguments);
