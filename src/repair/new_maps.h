/* new_maps.h - the tempos and signatures of a song under repair, and the way to their ticks.
 *
 * An edit of the maps either changes their events and keeps every tick, or adds a move. A move
 * carries all that has a place along with it.
 */
#pragma once

#include "repair/retiming.h"
#include "repair/workpiece.h"

/* In no track: the offset of a map event that the file does not hold. */
#define ADDED_EVENT_OFFSET UINT32_MAX

/* A tempo or signature that an edit has set. It is listed last, once its fate is known. */
struct setting {
    const struct edit *edit;
    enum map_kind kind;
    struct map_event event;
    struct map_event replaced;
    bool is_lost;
    bool only_times_notes; /* a tempo whose seconds were kept under another map */
};

struct new_maps {
    const struct workpiece *work;
    struct retiming retiming;

    /* All ticks below are those that `retiming` leads to. Offsets are those of the song, so that an
     * event which stays in its track keeps its place. */
    struct time_map time;
    uint64_t end_tick;
    ARRAY(struct setting) settings;
    const struct edit *pickup; /* NULL unless one was declared */
    uint64_t pickup_end_tick;
};

/* All that return false have reported it to the workpiece. Close the maps either way. */
bool new_maps_open(struct new_maps *maps, const struct workpiece *work);
void new_maps_close(struct new_maps *maps);

/* The song with the maps as they stand, as long as no tick has moved. It owns nothing. */
struct song new_maps_song(const struct new_maps *maps);

/* Puts `event` in the place of the stored ones from its tick up to, and not including, another. */
bool new_maps_replace(struct new_maps *maps, enum map_kind kind, struct map_event event,
                      uint64_t end_tick);

/* Drops the stored events after a tick, and returns how many. */
uint32_t new_maps_drop_after(struct new_maps *maps, enum map_kind kind, uint64_t tick);

/* Makes the maps agree with their stored events again. */
bool new_maps_rebuild(struct new_maps *maps);

/* Leaves each list with an event at tick 0, and at most one to a tick. */
bool new_maps_tidy(struct new_maps *maps);

/* Takes the move, even if it fails. `own_events` may be NULL; a list of it that has events takes
 * the place of the stored one, and is in the move's new ticks. */
bool new_maps_move(struct new_maps *maps, struct move *move,
                   struct map_event_list own_events[MAP_KIND_COUNT]);

/* Marks the settings that the maps no longer have. */
void new_maps_find_lost(struct new_maps *maps);

/* After a move to another division, which must be the last. */
bool new_maps_cancel_drift(struct new_maps *maps);
