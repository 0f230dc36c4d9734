/* event_pile.h - events gathered in any order, and written as a Standard MIDI File.
 *
 * A zeroed pile is empty. Running out of memory is remembered, and reported by the writing.
 */
#pragma once

#include "base/array.h"
#include "base/text.h"

struct piled_event {
    uint64_t tick;
    size_t data_offset; /* it also keeps the order in which the events came */
    uint32_t data_size;
    uint16_t track;
    uint8_t status;
    uint8_t meta_type;
};

struct event_pile {
    ARRAY(struct piled_event) events;
    struct text data;
};

/* `data` is what follows the status, or the length in a meta or SysEx event. An End of Track only
 * says how long its track is at least. */
void event_pile_add(struct event_pile *pile, struct piled_event event, const void *data,
                    size_t size);

/* Writes the tracks that have events, in the order of their numbers. `out` is empty. */
bool event_pile_write(struct event_pile *pile, uint16_t format, uint16_t division, struct text *out,
                      struct failure *failure);

void event_pile_free(struct event_pile *pile);
