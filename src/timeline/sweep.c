#include "timeline/sweep.h"

#define LONGEST_SPAN_TICKS (UINT64_C(1) << 32)
#define NO_MORE_TICK UINT64_MAX

enum {
    LEAST_CAPACITY = 8192,
    ENTRIES_PER_LANE = 4, /* every batch visits every lane, so it must be worth that */
    FIRST_SPAN_TICKS = 1024,
    MOST_SPAN_GROWTH = 8,
    WIDEST_DIGIT_BITS = 11,
    LANES_FETCHED_AHEAD = 8
};

bool sweep_open_some(struct sweep *sweep, const struct song *song, const uint16_t *tracks,
                     size_t count)
{
    size_t events = 0;

    *sweep = (struct sweep){.song = song,
                            .lanes = calloc(count + 1, sizeof *sweep->lanes),
                            .span_ticks = FIRST_SPAN_TICKS};
    for (size_t i = 0; sweep->lanes && i < count; i++) {
        const struct track *track = &song->tracks[tracks ? tracks[i] : i];
        const struct track_reader start = track_start(track);

        events += track->event_count;
        if (track_has_more(track, &start))
            sweep->lanes[sweep->lane_count++] = (struct sweep_lane){
                .next_tick = track_next_tick(track, &start),
                .offset = track->start_offset,
                .events_end_offset = track->events_end_offset,
                .end_offset = track->end_offset,
                .track = track->index,
            };
    }
    sweep->capacity = (uint32_t)MIN(events + 1, MAX(LEAST_CAPACITY, ENTRIES_PER_LANE * count));
    sweep->entries = array_resize(NULL, sweep->capacity, sizeof *sweep->entries);
    sweep->spare = array_resize(NULL, sweep->capacity, sizeof *sweep->spare);
    if (sweep->lanes && sweep->entries && sweep->spare)
        return true;
    sweep_close(sweep);
    return false;
}

bool sweep_open(struct sweep *sweep, const struct song *song)
{
    return sweep_open_some(sweep, song, NULL, song->track_count);
}

void sweep_close(struct sweep *sweep)
{
    free(sweep->lanes);
    free(sweep->entries);
    free(sweep->spare);
    *sweep = (struct sweep){0};
}

/* Drops the lanes that have ended, and returns the first tick of the rest. */
static uint64_t gather_lanes(struct sweep *sweep)
{
    uint64_t first_tick = NO_MORE_TICK;
    size_t kept = 0;

    for (size_t i = 0; i < sweep->lane_count; i++) {
        const struct sweep_lane lane = sweep->lanes[i];

        first_tick = MIN(first_tick, lane.next_tick);
        sweep->lanes[kept] = lane;
        kept += lane.next_tick != NO_MORE_TICK;
    }
    sweep->lane_count = kept;
    return first_tick;
}

/* Moves past an event, which the scan has shown to be whole. The entry lacks its ticks and lane. */
static inline struct sweep_entry take_entry(const uint8_t *file, uint32_t end_offset,
                                            struct track_place *place)
{
    struct sweep_entry entry = {.offset = place->offset, .status = place->running_status};
    struct plain_event plain;

    if (decode_plain(file + place->offset, place->running_status, &plain)) {
        entry.delta = (uint16_t)plain.delta;
        entry.values = (uint16_t)plain.values;
        entry.status = (uint8_t)plain.status;
        entry.size_and_has_status = (uint8_t)(plain.size << 1 | plain.has_status);
        *place = (struct track_place){place->tick + plain.delta, place->offset + plain.size,
                                      entry.status};
        return entry;
    }

    /* A copy, so that the place itself can stay in registers. */
    struct track_place moved = *place;
    struct event skipped;

    decode_any(file, end_offset, &moved, &skipped);
    *place = moved;
    return entry;
}

static void stand_before(struct sweep *sweep, uint64_t ticks, struct sweep_entry entry)
{
    struct sweep_lane *lane = &sweep->lanes[entry.lane];

    lane->next_tick = sweep->first_tick + ticks;
    lane->offset = entry.offset;
    lane->running_status = entry.status;
}

/* Adds the lane's events within the span, or as many as there is room for. */
static void read_lane(struct sweep *sweep, uint16_t index)
{
    const uint8_t *file = sweep->song->file.bytes;
    const struct sweep_lane lane = sweep->lanes[index];
    const uint64_t span_ticks = sweep->span_ticks;
    const struct sweep_entry *end = sweep->entries + sweep->capacity;
    struct sweep_entry *next = sweep->entries + sweep->count;
    struct track_place place = {.offset = lane.offset, .running_status = lane.running_status};

    sweep->lanes[index].next_tick = NO_MORE_TICK;
    sweep->lanes[index].offset = lane.events_end_offset;

    /* Ticks count from the batch's first, and wrap while they lie before it. */
    place.tick = lane.next_tick - sweep->first_tick - decode_next_tick(file, &place);
    while (place.offset < lane.events_end_offset) {
        struct sweep_entry entry = take_entry(file, lane.end_offset, &place);

        entry.ticks = (uint32_t)place.tick;
        entry.lane = index;
        if (place.tick >= span_ticks || next == end) {
            stand_before(sweep, place.tick, entry);
            break;
        }
        *next++ = entry;
    }
    sweep->count = (uint32_t)(next - sweep->entries);
}

/* Hands the later half's events back to their lanes. */
static void halve_span(struct sweep *sweep)
{
    uint32_t kept = 0;

    sweep->span_ticks /= 2;
    for (uint32_t i = 0; i < sweep->count; i++) {
        const struct sweep_entry entry = sweep->entries[i];

        if (entry.ticks < sweep->span_ticks)
            sweep->entries[kept++] = entry;
        else if (entry.offset < sweep->lanes[entry.lane].offset)
            stand_before(sweep, entry.ticks, entry);
    }
    sweep->count = kept;
}

/* A single tick may fill the batch. Its events are then in order already, and the rest can wait. */
static void read_lanes(struct sweep *sweep)
{
    for (size_t i = 0; i < sweep->lane_count; i++) {
        if (i + LANES_FETCHED_AHEAD < sweep->lane_count)
            __builtin_prefetch(sweep->song->file.bytes +
                               sweep->lanes[i + LANES_FETCHED_AHEAD].offset);
        while (sweep->lanes[i].next_tick - sweep->first_tick < sweep->span_ticks) {
            if (sweep->count < sweep->capacity)
                read_lane(sweep, (uint16_t)i);
            else if (sweep->span_ticks > 1)
                halve_span(sweep);
            else
                return;
        }
    }
}

static void sort_by_digit(struct sweep *sweep, unsigned shift, unsigned bits)
{
    const uint32_t mask = (1U << bits) - 1;
    const uint32_t count = sweep->count;
    struct sweep_entry *from = sweep->entries;
    struct sweep_entry *to = sweep->spare;
    uint32_t places[(1 << WIDEST_DIGIT_BITS) + 1];

    memset(places, 0, (mask + 2) * sizeof *places);
    for (uint32_t i = 0; i < count; i++)
        places[(from[i].ticks >> shift & mask) + 1]++;
    for (uint32_t digit = 1; digit <= mask; digit++)
        places[digit] += places[digit - 1];
    for (uint32_t i = 0; i < count; i++)
        to[places[from[i].ticks >> shift & mask]++] = from[i];
    sweep->entries = to;
    sweep->spare = from;
}

/* The sort is stable, so the events of a tick stay in the order of their tracks. */
static void sort_by_tick(struct sweep *sweep)
{
    if (sweep->span_ticks == 1 || sweep->lane_count == 1)
        return;

    const unsigned bits = 64 - (unsigned)__builtin_clzll(sweep->span_ticks - 1);
    const unsigned digits = (bits + WIDEST_DIGIT_BITS - 1) / WIDEST_DIGIT_BITS;
    const unsigned digit_bits = (bits + digits - 1) / digits;

    for (unsigned shift = 0; shift < bits; shift += digit_bits)
        sort_by_digit(sweep, shift, digit_bits);
}

/* Aims at a batch that is three quarters full. */
static uint64_t next_span_ticks(const struct sweep *sweep)
{
    const uint64_t ticks =
        sweep->span_ticks * (sweep->capacity - sweep->capacity / 4) / sweep->count;

    return CLAMP(ticks, 1, MIN(sweep->span_ticks * MOST_SPAN_GROWTH, LONGEST_SPAN_TICKS));
}

bool sweep_next_batch(struct sweep *sweep)
{
    if (sweep->count > 0)
        sweep->span_ticks = next_span_ticks(sweep);
    sweep->count = sweep->given_count = 0;
    sweep->first_tick = gather_lanes(sweep);
    if (sweep->lane_count == 0)
        return false;
    read_lanes(sweep);
    sort_by_tick(sweep);
    return true;
}
