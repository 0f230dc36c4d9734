/* draft.h - the events of a rendering, gathered in any order and then written as a MIDI file.
 *
 * Running out of memory is remembered, and reported once by draft_write.
 */
#pragma once

#include "score/score.h"

#define NO_ORIGIN UINT32_MAX

/* Events of one track and tick are written by rank, and then in the order they were added. */
struct draft_place {
    uint64_t tick;
    uint32_t origin;
    uint16_t track;
    uint8_t rank;
};

struct draft_event {
    struct draft_place place;
    uint32_t order;
    uint32_t data_offset; /* of a meta event, in the draft's `data` */
    uint32_t data_size;
    uint8_t status;
    uint8_t values[2]; /* a meta event has its type first */
};

struct draft {
    struct score *score;
    uint16_t format;
    uint16_t division;
    uint16_t track_count;
    uint64_t end_tick; /* the first track lasts at least so long */
    ARRAY(struct draft_event) events;
    struct text data;
    bool is_out_of_memory;
};

/* Returns its index among the score's origins. */
uint32_t draft_add_origin(struct draft *draft, struct origin origin);

void draft_add_channel(struct draft *draft, struct draft_place place, uint8_t status, uint8_t first,
                       uint8_t second);
void draft_add_meta(struct draft *draft, struct draft_place place, uint8_t meta_type,
                    const void *data, size_t size);

/* Also links the score's origins with the events written. */
bool draft_write(struct draft *draft, struct buffer *midi, struct failure *failure);

void draft_free(struct draft *draft);
