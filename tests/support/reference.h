/* reference.h - a song's events and notes worked out the slow and obvious way.
 *
 * Only the general decoder is used: no fast path, index, checkpoint or cursor. The lists last
 * until the test ends.
 */
#pragma once

#include "timeline/notes.h"

struct event_list {
    struct event *items;
    size_t count;
};

struct note_list {
    struct note *items;
    size_t count;
};

/* In the order of play. */
struct event_list reference_events(const struct song *song);

/* In the order they start. */
struct note_list reference_notes(const struct song *song);

/* With their programs and heard ends too, which takes a pass over the song for each. */
struct note_list reference_heard_notes(const struct song *song);

size_t count_events_before(struct event_list events, uint64_t tick);

bool same_event(const struct event *a, const struct event *b);
bool same_note(const struct note *a, const struct note *b);

/* "0 note_on 60 80, 96 end_of_track": each event's tick, type and channel values. */
const char *outline_of(const struct song *song);
