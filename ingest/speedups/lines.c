/* The twin of `_lines` and `_attach_scripts` in words.py. */

#include "text.h"

#include <math.h>
#include <stdlib.h>

bool add_run(Line *line, Run run)
{
    if (!MAKE_ROOM(line->runs, line->count, line->capacity))
        return false;
    line->runs[line->count++] = run;
    return true;
}

/* As Python orders a run's tuple. */
static int compare_runs(const void *first, const void *second)
{
    const Run *a = first, *b = second;
    int order = COMPARE(a->x0, b->x0);
    order = order ? order : COMPARE(a->x1, b->x1);
    order = order ? order : PyUnicode_Compare(a->text, b->text);
    order = order ? order : COMPARE(a->is_after_blank, b->is_after_blank);
    order = order ? order : COMPARE(a->size, b->size);
    return order ? order : COMPARE(a->position, b->position);
}

void sort_runs(Line *line)
{
    if (line->count)
        qsort(line->runs, line->count, sizeof(Run), compare_runs);
}

static int compare_styles(const void *first, const void *second)
{
    const Line *a = first, *b = second;
    int order = COMPARE(a->baseline, b->baseline);
    return order ? order : COMPARE(a->order, b->order);
}

static bool take_style(Line *line, Line *style)
{
    for (int index = 0; index < style->count; index++)
        if (!add_run(line, style->runs[index]))
            return false;
    line->smallest = fmin(line->smallest, style->smallest);
    line->largest = fmax(line->largest, style->largest);
    PyMem_Free(style->runs);
    *style = (Line){0};
    return true;
}

static bool merge_styles(TextPage *page)
{
    if (!page->count)
        return true;
    qsort(page->lines, page->count, sizeof(Line), compare_styles);
    Line *line = page->lines;
    for (Line *style = line + 1; style < page->lines + page->count; style++) {
        if (style->baseline - line->baseline <= page->settings.SAME_BASELINE * style->largest) {
            if (!take_style(line, style))
                return false;
        } else if (++line != style) {
            *line = *style;
            *style = (Line){0};
        }
    }
    page->count = (int)(line - page->lines) + 1;
    return true;
}

static bool is_power(const Settings *settings, const Run *run)
{
    return PySequence_Contains(settings->POWERS, run->text) > 0;
}

static bool follows_base(const Settings *settings, const Run *run, const Line *base, double rise)
{
    for (int index = 0; index < base->count; index++) {
        const Run *before = &base->runs[index];
        double gap = (run->x0 - before->x1) / before->size;
        if (!(-settings->SCRIPT_OVERLAP < gap && gap < settings->SCRIPT_GAP))
            continue;
        if (run->size <= settings->SCRIPT_MAX_SIZE * before->size)
            return true;
        if (gap < settings->WORD_GAP && rise > settings->FULL_SIZE_MIN_RISE * before->size
            && is_power(settings, run))
            return true;
    }
    return false;
}

static bool may_hold_scripts(const Settings *settings, const Line *source, const Line *base)
{
    if (source->smallest <= settings->SCRIPT_MAX_SIZE * base->largest)
        return true;
    for (int index = 0; base->baseline >= source->baseline && index < source->count; index++)
        if (is_power(settings, &source->runs[index]))
            return true;
    return false;
}

static bool move_scripts(const Settings *settings, Line *source, Line *base)
{
    if (!may_hold_scripts(settings, source, base))
        return true;
    double rise = base->baseline - source->baseline, script_end = -INFINITY;
    Position position = rise > settings->SUPERSCRIPT_MIN_RISE * base->smallest ? RAISED : SHIFTED;
    int kept_count = 0;
    sort_runs(source);
    for (int index = 0; index < source->count; index++) {
        Run run = source->runs[index];
        bool continues = run.x0 - script_end < settings->SCRIPT_GAP * run.size;
        if (run.position == ON_LINE && (continues || follows_base(settings, &run, base, rise))) {
            if (!add_run(base, (Run){run.x0, run.x1, run.size, run.text, false, position}))
                return false;
            script_end = run.x1;
        } else {
            source->runs[kept_count++] = run;
        }
    }
    source->count = kept_count;
    return true;
}

static bool attach_scripts(TextPage *page, int index)
{
    const Settings *settings = &page->settings;
    Line *lines = page->lines, *base = &lines[index];
    double max_rise = settings->SUPERSCRIPT_MAX_RISE * base->largest;
    double max_drop = settings->SUBSCRIPT_MAX_DROP * base->largest;
    for (int above = index - 1; above >= 0; above--) {
        if (base->baseline - lines[above].baseline > max_rise)
            break;
        if (!move_scripts(settings, &lines[above], base))
            return false;
    }
    for (int below = index + 1; below < page->count; below++) {
        if (lines[below].baseline - base->baseline > max_drop)
            break;
        if (!move_scripts(settings, &lines[below], base))
            return false;
    }
    return true;
}

bool join_styles_into_lines(TextPage *page)
{
    bool is_sound = merge_styles(page);
    for (int index = 0; is_sound && index < page->count; index++)
        is_sound = attach_scripts(page, index);
    return is_sound;
}
