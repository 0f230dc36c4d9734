/* harvest.h - what the opening scan gathers from the few events that are not plain. */
#pragma once

#include "smf/damage.h"
#include "smf/event.h"
#include "time/time_map.h"

struct text_span {
    uint32_t offset;
    uint32_t size;
};

/* Where an event stands. Order by tick, then offset, is the order of play. */
struct event_place {
    uint64_t tick;
    uint32_t offset;
    uint16_t track;
};

struct place_list {
    struct event_place *items;
    size_t count;
    size_t capacity;
};

/* The rare events that are looked for later. */
enum landmark {
    LANDMARK_RESET,
    LANDMARK_SYSEX_TEMPO,
    LANDMARK_LOOP_START,
    LANDMARK_LOOP_END,
    LANDMARK_COUNT
};

/* Each thread fills one of its own, and they are merged after. A zeroed harvest is empty. */
struct harvest {
    struct damage_log damage;
    struct map_event_list map_events[MAP_KIND_COUNT];
    struct place_list landmarks[LANDMARK_COUNT]; /* in the order of play, once merged */
    ARRAY(struct text_span) legacy_text; /* the first that are not UTF-8, to guess their encoding */
    struct event smpte_offset;           /* the first usable one in the file; zeroed without one */
    bool is_out_of_memory;
};

/* What must be remembered from one event of a track to the next. */
struct track_watch {
    struct harvest *harvest;
    uint32_t track_number;
    bool is_in_song;      /* false for the other sequences of a format 2 file */
    bool status_is_stale; /* a meta or SysEx event has cancelled running status */
    bool has_open_sysex;
    struct event open_sysex;
    uint64_t false_ticks; /* what negative deltas have added */
};

void harvest_event(struct track_watch *watch, const struct event *event);
void harvest_track_end(struct track_watch *watch);

/* Moves all of `other` into `harvest`. The result does not depend on how tracks were shared. */
void harvest_merge(struct harvest *harvest, struct harvest *other);

void harvest_free(struct harvest *harvest);
