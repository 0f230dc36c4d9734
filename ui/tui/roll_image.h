/* roll_image.h - which notes start or sound in each column of a stretch of the song. */
#pragma once

#include "tui/document.h"

enum {
    ROLL_MAX_COLUMNS = 512
};

enum roll_mark {
    ROLL_EMPTY,
    ROLL_HELD,
    ROLL_ONSET
};

struct roll_cell {
    uint8_t mark; /* an enum roll_mark */
    uint8_t channel;
};

struct roll_image {
    struct roll_cell cells[ROLL_MAX_COLUMNS][MIDI_KEYS];
    uint8_t drum_velocities[ROLL_MAX_COLUMNS]; /* added up; a drum's key is not a pitch */
    uint8_t lowest_key;                        /* above `highest_key` if there are no notes */
    uint8_t highest_key;
};

/* Columns are `column_quarters` wide, and the first is that many from the song's start. The
 * timeline's filter chooses the tracks and channels. Where history has yet to reach, only onsets
 * are painted. */
void roll_image_paint(struct roll_image *image, struct document *document,
                      struct ratio column_quarters, int128 first_column, int columns);
