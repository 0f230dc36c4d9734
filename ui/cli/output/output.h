/* output.h - buffered output that remembers its first error.
 *
 * Write into `text`, and end each line with output_end_line. A long loop stops once
 * output_is_open is false; the error is reported once, by whoever closes the output.
 */
#pragma once

#include "base/text.h"

enum style {
    STYLE_PLAIN,
    STYLE_STRONG,
    STYLE_FAINT,
    STYLE_TIMING,
    STYLE_GOOD,
    STYLE_NOTE,
    STYLE_WARNING,
    STYLE_ERROR,
    STYLE_COUNT
};

/* In the order of the choices of --color. */
enum color_choice {
    COLOR_AUTO,
    COLOR_ALWAYS,
    COLOR_NEVER
};

struct output {
    struct text text;
    int descriptor;
    int error; /* an errno, or 0 */
    bool has_color;
    bool is_held; /* nothing is written until output_flush */
};

/* Whether the user wants colour, wherever it can be shown: by the option, then by NO_COLOR. */
bool color_is_wanted(enum color_choice choice);

struct output output_open(int descriptor, enum color_choice choice);

/* False if anything was lost, which it reports unless the reader just closed the pipe. */
bool output_close(struct output *output);

void output_flush(struct output *output);
void output_flush_if_full(struct output *output);
void output_end_line(struct output *output);

/* Holds until the next style. It does nothing without colour. */
void output_style(struct output *output, enum style style);

/* Writes `string` in a style, with any control characters spelled out. */
void output_styled(struct output *output, enum style style, const char *string);

static inline bool output_is_open(const struct output *output)
{
    return output->error == 0;
}
