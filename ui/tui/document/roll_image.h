/* roll_image.h - which notes start or sound in each column of a stretch of the song.
 *
 * One page can span millions of events, so it is painted a slice at a time, and kept.
 */
#pragma once

#include "timeline/filter.h"
#include "timeline/history.h"

enum {
    ROLL_MAX_COLUMNS = 512
};

enum roll_mark {
    ROLL_EMPTY,
    ROLL_CUT,  /* its track holds it, but it is no longer heard */
    ROLL_TAIL, /* it is heard, though its track has let it go */
    ROLL_HELD,
    ROLL_ONSET
};

struct roll_cell {
    uint8_t mark; /* an enum roll_mark */
    uint8_t channel;
};

/* Columns are `column_quarters` wide, and the first is that many from the song's start. */
struct roll_page {
    struct ratio column_quarters;
    int128 first_column;
    int columns;
};

/* A zeroed image is blank, and needs roll_image_free. */
struct roll_image {
    struct roll_page page;
    struct roll_cell cells[ROLL_MAX_COLUMNS][MIDI_KEYS];
    uint8_t drum_velocities[ROLL_MAX_COLUMNS]; /* added up; a drum's key is not a pitch */
    uint8_t lowest_key;                        /* above `highest_key` if there are no notes */
    uint8_t highest_key;

    /* How far painting has come. */
    const struct filter *filter;
    struct cursor cursor;
    struct hash_map held; /* open notes by note_slot */
    uint32_t held_slots[MIDI_CHANNELS][MIDI_KEYS];
    struct heard_channel *heard;
    uint16_t tail_channels; /* those that the filter shows */
    int column;
    bool column_has_held;
    bool lacks_earlier_notes; /* history had yet to reach the page */
};

/* Unless the image is of that page already, starts it afresh and paints one slice, which for most
 * songs is all. `filter` chooses the tracks and channels. This seeks in `history`. */
void roll_image_show(struct roll_image *image, struct roll_page page, struct history *history,
                     const struct filter *filter);

/* For when the filter has changed. */
static inline void roll_image_forget(struct roll_image *image)
{
    image->page.columns = 0;
}

static inline bool roll_image_is_painted(const struct roll_image *image)
{
    return image->column >= image->page.columns;
}

/* Paints a millisecond or two's worth more. */
void roll_image_extend(struct roll_image *image);

void roll_image_free(struct roll_image *image);
