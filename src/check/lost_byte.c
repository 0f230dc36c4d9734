#include "check/lost_byte.h"

enum {
    COST_OF_DAMAGE = 16,
    COST_OF_ODD_NOTE = 8, /* released but not down, or struck while down */
    COST_OF_NEW_VALUE = 1,
    USUAL_COST = 3, /* of an event, at most, in a track that is read in step */
    LEAST_GAIN = 4 * COST_OF_ODD_NOTE,
    EVENTS_BEFORE = 16, /* the trouble that are searched */
    SEARCHED_BYTES = 160,
    TRIAL_BYTES = 400,
    NEAR_BYTES = 4,
    DELTA_CLASSES = 251
};

/* How unlikely a run of events is. A plain value, so that a trial can start from a copy. */
struct reading {
    struct track_place place;
    uint64_t cost;
    uint64_t novelty;
    uint32_t damage_count;
    bool has_ended;
    bool is_down[MIDI_CHANNELS][MIDI_KEYS];
    bool has_value[2][MIDI_KEYS];
    bool has_delta[DELTA_CLASSES];
};

bool damage_follows_lost_byte(enum damage_kind kind)
{
    return kind == DAMAGE_BAD_DATA_BYTE || kind == DAMAGE_SYSTEM_MESSAGE ||
           kind == DAMAGE_EVENT_CUT || kind == DAMAGE_MISSING_END_OF_TRACK ||
           kind == DAMAGE_LONG_QUANTITY || kind == DAMAGE_NO_STATUS;
}

static unsigned cost_if_new(bool *is_seen)
{
    const bool was_seen = *is_seen;

    *is_seen = true;
    return was_seen ? 0 : COST_OF_NEW_VALUE;
}

static bool read_event(struct reading *reading, const uint8_t *bytes, uint32_t end)
{
    struct event event;

    if (reading->has_ended || !decode_event(bytes, end, &reading->place, &event))
        return false;

    const bool is_damaged = event.flags & (EVENT_BAD_DATA | EVENT_LONG_QUANTITY) ||
                            event.type == EVENT_SYSTEM || event.type == EVENT_INVALID;
    bool *is_down = &reading->is_down[event_channel(&event)][event.values[0]];

    reading->has_ended = event.type == EVENT_END_OF_TRACK;
    reading->damage_count += is_damaged;
    reading->cost += is_damaged ? COST_OF_DAMAGE : 0;
    reading->novelty += cost_if_new(&reading->has_delta[event.delta % DELTA_CLASSES]);
    if (event.type > EVENT_NOTE_ON)
        return true;
    reading->novelty += cost_if_new(&reading->has_value[0][event.values[0]]) +
                        cost_if_new(&reading->has_value[1][event.values[1]]);
    reading->cost += *is_down == event_starts_note(&event) ? COST_OF_ODD_NOTE : 0;
    *is_down = event_starts_note(&event);
    return true;
}

/* Stands a little before the event from which the track reads worst, on the whole. */
static struct reading read_up_to_trouble(const struct track *track, uint32_t damage_offset)
{
    struct reading reading = {.place.offset = track->start_offset};
    int64_t lowest_excess = 0;
    uint32_t trouble_index = 0;

    for (uint32_t index = 1; reading.place.offset < damage_offset &&
                             read_event(&reading, track->file, track->end_offset);
         index++) {
        const int64_t excess = (int64_t)reading.cost - (int64_t)index * USUAL_COST;

        if (excess < lowest_excess) {
            lowest_excess = excess;
            trouble_index = index;
        }
    }
    reading = (struct reading){.place.offset = track->start_offset};
    for (uint32_t index = EVENTS_BEFORE; index < trouble_index; index++)
        read_event(&reading, track->file, track->end_offset);
    return reading;
}

struct search {
    const struct track *track;
    struct reading start;
    uint8_t *scratch; /* room for the rest of the track, the byte, and padding */
    struct lost_byte best;
    uint64_t best_cost;
};

/* Reads `size` bytes from the start, with the lost one among them. */
static struct reading read_with(const struct search *search, struct lost_byte lost, uint32_t size)
{
    const uint8_t *bytes = search->track->file + search->start.place.offset;
    const uint32_t head = lost.offset - search->start.place.offset;
    struct reading reading = search->start;

    memcpy(search->scratch, bytes, head);
    search->scratch[head] = lost.value;
    memcpy(search->scratch + head + 1, bytes + head, size - head);
    reading.place.offset = 0;
    while (read_event(&reading, search->scratch, size + 1))
        continue;
    if (size == search->track->end_offset - search->start.place.offset && !reading.has_ended) {
        reading.damage_count++;
        reading.cost += COST_OF_DAMAGE;
    }
    return reading;
}

static void try_byte(struct search *search, uint32_t offset, unsigned value)
{
    const uint32_t size = MIN(TRIAL_BYTES, search->track->end_offset - search->start.place.offset);
    const struct lost_byte lost = {search->track->index, offset, (uint8_t)value};

    if (offset < search->start.place.offset || offset >= search->start.place.offset + size)
        return;

    const struct reading reading = read_with(search, lost, size);

    if (reading.cost + reading.novelty < search->best_cost) {
        search->best = lost;
        search->best_cost = reading.cost + reading.novelty;
    }
}

static bool is_convincing(const struct search *search)
{
    const struct track *track = search->track;
    struct reading as_stored = search->start;

    while (read_event(&as_stored, track->file, track->end_offset))
        continue;

    const struct reading mended =
        read_with(search, search->best, track->end_offset - search->start.place.offset);

    return mended.damage_count == 0 &&
           mended.cost + LEAST_GAIN <= as_stored.cost + (as_stored.has_ended ? 0 : COST_OF_DAMAGE);
}

/* Two values find the place, and then every value is tried near it. */
static bool search_track(const struct track *track, uint32_t damage_offset, struct lost_byte *lost)
{
    struct search search = {
        .track = track,
        .start = read_up_to_trouble(track, damage_offset),
        .scratch = calloc((size_t)track->end_offset - track->start_offset + 1 + BUFFER_PADDING, 1),
        .best_cost = UINT64_MAX,
    };

    if (!search.scratch)
        return false;
    for (uint32_t i = 0; i < 2 * SEARCHED_BYTES; i++)
        try_byte(&search, search.start.place.offset + i / 2, i % 2 * 64);

    const uint32_t near = search.best.offset - NEAR_BYTES;

    for (uint32_t i = 0; search.best_cost != UINT64_MAX && i < (2 * NEAR_BYTES + 1) << 8; i++)
        try_byte(&search, near + (i >> 8), i & 0xFF);

    const bool is_found = search.best_cost != UINT64_MAX && is_convincing(&search);

    *lost = search.best;
    free(search.scratch);
    return is_found;
}

struct lost_bytes lost_bytes_find(const struct song *song)
{
    struct lost_bytes found = {0};
    uint32_t last_track_number = 0;
    size_t searches = 0;

    for (size_t i = 0; i < song->damage.kept.count && searches < MOST_LOST_BYTES; i++) {
        const struct damage *damage = &song->damage.kept.items[i];

        if (!damage_follows_lost_byte(damage->kind) || !damage->has_tick ||
            damage->track_number <= last_track_number)
            continue;
        last_track_number = damage->track_number;
        searches++;
        found.count += search_track(&song->file_tracks[damage->track_number - 1], damage->offset,
                                    &found.items[found.count]);
    }
    return found;
}
