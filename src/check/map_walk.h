/* map_walk.h - the stored tempos or signatures in the order of play, each with what came before. */
#pragma once

#include "check/finding_log.h"

/* Start with `song` and `kind`, and the rest zero. Unusable events are no one's neighbours. */
struct map_walk {
    const struct song *song;
    enum map_kind kind;
    size_t next;
    const struct map_event *event;
    enum map_status status;
    const struct map_event *previous; /* the usable event before; NULL if there is none */
    const struct map_event *in_force; /* the winner of an earlier tick; NULL if there is none */
    const struct map_event *rival;    /* the last at this tick to say something else, or NULL */
};

/* False, without moving, after the last. */
bool map_walk_next(struct map_walk *walk);

/* Whether the event is the one that counts at its tick. */
static inline bool map_walk_wins(const struct map_walk *walk)
{
    return walk->status == MAP_EFFECTIVE || walk->status == MAP_REPEAT;
}

static inline bool map_walk_is_outside_first_track(const struct map_walk *walk)
{
    return walk->event->offset >= walk->song->tracks[0].end_offset;
}

/* Logs a finding about the event. Its details are the event's index, and the rival's if any. */
void map_walk_report(struct finding_log *log, const struct map_walk *walk, enum finding_code code,
                     finding_wording *wording);

/* The end of a sentence that has just named the rival: where it is, and why it loses. */
void map_walk_add_winner(struct text *out, const struct song *song, enum map_kind kind,
                         const struct finding *finding);
