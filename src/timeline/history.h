/* history.h - the state of a song at any tick, without playing it from the start each time.
 *
 * Replaying leaves a snapshot every so many events, and a later seek starts from the nearest. A
 * caller with time to spare can lay them all ahead with history_prepare.
 */
#pragma once

#include "timeline/channel_state.h"
#include "timeline/hearing.h"
#include "timeline/notes.h"

struct snapshot {
    uint64_t tick; /* it holds the effect of every event before this */
    uint32_t event_index;
    uint32_t held_count;
    struct hash_slot *held;
    struct channel_state *channels;
    struct heard_channel *heard;
};

struct history {
    /* As of the last seek. */
    struct channel_state channels;
    struct heard_channel *heard; /* song_channel_count of them */
    struct hash_map held;        /* open notes by note_slot; see history_holds */
    uint64_t tick;

    struct cursor cursor;
    ARRAY(struct snapshot) snapshots;
    struct snapshot bookmark; /* where history_approach got to */
    uint32_t furthest_event_index;
    uint64_t furthest_tick; /* of that event */
    bool is_out_of_memory;  /* `held` may lack notes; `channels` is right regardless */
};

/* False when memory runs out. */
bool history_open(struct history *history, const struct song *song);
void history_close(struct history *history);

/* Gives `channels`, `heard` and `held` the effect of every event before `tick`. */
void history_seek(struct history *history, uint64_t tick);

/* Whether an entry of `held` has notes: those never released end with their track. */
bool history_holds(const struct history *history, const struct hash_slot *entry);

/* The note that a Note On begins. This seeks. */
struct note history_note(struct history *history, const struct event *start);

bool history_is_prepared(const struct history *history);

/* Whether a seek to this tick would be quick. It is not beyond the last snapshot, nor far between
 * two where so many notes are held that snapshots are few. */
bool history_reaches(const struct history *history, uint64_t tick);

/* Goes about a millisecond's worth of the way to a tick. Other seeks do not undo that. */
void history_approach(struct history *history, uint64_t tick);

/* Lays about one more snapshot, which takes about a millisecond. This seeks. */
void history_prepare(struct history *history);
