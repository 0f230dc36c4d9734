/* pen.h - writing on one line of the screen, within bounds. All drawing goes through here. */
#pragma once

#include "base/text.h"
#include "tui/drawing/theme.h"

struct rect {
    int top;
    int left;
    int height;
    int width;
};

/* Each takes lines, or columns, from one side of `area` and returns them. */
struct rect rect_take_top(struct rect *area, int height);
struct rect rect_take_bottom(struct rect *area, int height);
struct rect rect_take_left(struct rect *area, int width);
struct rect rect_take_right(struct rect *area, int width);

bool rect_contains(struct rect area, int row, int column);

struct pen {
    int row;
    int column;
    int end;
    bool is_selected; /* every role then shows as ROLE_SELECTED */
};

/* For a line outside the area, a pen that writes nothing. */
struct pen pen_on(struct rect area, int line);

/* A pen for part of the same line. */
struct pen pen_within(const struct pen *pen, int column, int width);

static inline int pen_room(const struct pen *pen)
{
    return pen->end - pen->column;
}

/* Takes UTF-8. What does not fit ends in an ellipsis, and a control character shows as "?". */
void pen_write(struct pen *pen, enum role role, const char *string);
void pen_format(struct pen *pen, enum role role, const char *format, ...) PRINTF_LIKE(3);

/* Writes at the right end, which then moves left; nothing if it does not fit. */
void pen_write_right(struct pen *pen, enum role role, const char *string);

void pen_glyph(struct pen *pen, enum role role, enum glyph glyph);
void pen_repeat(struct pen *pen, enum role role, const char *string, int count);
void pen_skip(struct pen *pen, int columns);

/* One glyph at a line and column of an area. */
void draw_glyph(struct rect area, int line, int column, enum role role, enum glyph glyph);

/* Breaks between words, and takes the lines it uses from the top of the area. */
void draw_wrapped(struct rect *area, enum role role, const char *string);

/* What an empty panel says for itself. */
void draw_notice(struct rect area, const char *string);

/* The columns that pen_write would need. */
int string_columns(const char *string);
