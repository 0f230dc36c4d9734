/* columns.h - what a score's own format says of an event, as columns beside those of MIDI. */
#pragma once

#include "base/text.h"

struct score;

enum {
    SCORE_MAX_COLUMNS = 7
};

struct score_column {
    const char *name;    /* in CSV and JSON */
    const char *heading; /* NULL if it is not for people */
    uint8_t width;       /* holds the heading and the usual values */
    bool is_text;        /* or else a whole number */
};

/* In the order they are shown. */
size_t score_column_count(const struct score *score);
const struct score_column *score_column(const struct score *score, size_t index);

/* The value for the event at this offset of the rendering, or for the note that it starts. Each is
 * false where there is none. A text is UTF-8 that may hold control characters. */
bool score_cell_number(const struct score *score, size_t index, uint32_t event_offset,
                       int64_t *number);
bool score_cell_text(const struct score *score, size_t index, uint32_t event_offset,
                     struct text *out);

/* Either kind of value, safe to show on a terminal. */
void score_add_cell(struct text *out, const struct score *score, size_t index,
                    uint32_t event_offset);
