/* time_map.h - all that a song says about time: its tempo and meter, as stored and as in force. */
#pragma once

#include "time/meter_map.h"
#include "time/tempo_map.h"

enum {
    DEFAULT_SAMPLES_PER_SECOND = 48000
};

/* A Set Tempo or Time Signature event. Order by tick, then offset, is the order of play. */
struct map_event {
    uint64_t tick;
    uint32_t offset;
    union {
        uint32_t us_per_quarter; /* 0 if unusable */
        struct signature signature;
    };
};

struct map_event_list {
    struct map_event *items;
    size_t count;
    size_t capacity;
};

enum map_kind {
    MAP_TEMPO,
    MAP_SIGNATURE,
    MAP_KIND_COUNT
};

enum map_status {
    MAP_EFFECTIVE,
    MAP_REPEAT,     /* says what an earlier event has said */
    MAP_OVERRIDDEN, /* a later one at its tick wins */
    MAP_INVALID
};

/* A change of meter on a tick where the tempo stays. */
struct lone_change {
    uint64_t tick;
    size_t index; /* among all changes */
};

struct time_map {
    struct map_event_list stored[MAP_KIND_COUNT];
    struct tempo_map tempo;
    struct meter_map meter;
    ARRAY(struct lone_change) lone_meter_changes;
    uint64_t first_usable_tick[MAP_KIND_COUNT]; /* UINT64_MAX if there is none */

    /* For the units that the file alone does not fix. A caller may set the two rates. */
    uint32_t samples_per_second;
    enum frame_rate frame_rate;
    struct timecode_offset timecode_offset;
};

/* Takes a zeroed map with `stored` filled in any order. False when memory runs out. */
bool time_map_build(struct time_map *map, struct division division);

void time_map_free(struct time_map *map);

/* The changes are tick 0, and each tick where the tempo or the meter changes. */
size_t time_map_change_count(const struct time_map *map);
uint64_t time_map_change_tick(const struct time_map *map, size_t index);
size_t time_map_changes_before(const struct time_map *map, uint64_t tick);

bool map_event_is_usable(const struct map_event *event, enum map_kind kind);

/* What became of `stored[kind].items[index]`. */
enum map_status time_map_status(const struct time_map *map, enum map_kind kind, size_t index);

/* "effective", "repeat", "overridden" or "invalid". */
const char *map_status_name(enum map_status status);

/* The stored events of both kinds as one list in the order of play. */
struct map_entry {
    enum map_kind kind;
    size_t index;
    const struct map_event *event;
};

size_t time_map_stored_count(const struct time_map *map);
struct map_entry time_map_stored_entry(const struct time_map *map, size_t rank);

/* The entry for the stored event of this kind at this tick and offset, which must exist. */
struct map_entry time_map_find_stored(const struct time_map *map, enum map_kind kind, uint64_t tick,
                                      uint32_t offset);
