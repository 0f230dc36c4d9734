#include "timeline/cursor.h"

#include "base/heap.h"

/* Within these distances, walking is quicker than seeking. */
enum {
    NEAR_AHEAD_EVENTS = 4096,
    NEAR_BEHIND_EVENTS = 64,
    DEEPEST_HEAP = 17 /* for the most tracks that a file can have */
};

static inline bool plays_before(struct cursor_entry a, struct cursor_entry b)
{
    return ((uint128)a.tick << 64 | a.track) < ((uint128)b.tick << 64 | b.track);
}

DEFINE_HEAP(entries, struct cursor_entry, plays_before)

/* Derives the heap and the index from the readers. */
static void settle(struct cursor *cursor)
{
    cursor->heap_count = 0;
    cursor->index = 0;
    for (uint32_t i = 0; i < cursor->song->track_count; i++) {
        const struct track *track = &cursor->song->tracks[i];
        const struct track_reader *reader = &cursor->readers[i];

        cursor->index += reader->index;
        if (track_has_more(track, reader))
            cursor->heap[cursor->heap_count++] =
                (struct cursor_entry){track_next_tick(track, reader), i};
    }
    entries_arrange(cursor->heap, cursor->heap_count);
}

static void move_reader(struct cursor *cursor, size_t i, uint64_t tick)
{
    const struct track *track = &cursor->song->tracks[i];
    struct track_reader *reader = &cursor->readers[i];

    if (reader->place.tick >= tick)
        *reader = track_start(track);
    if (track_has_more(track, reader) && track_next_tick(track, reader) < tick)
        track_skip_to_tick(track, reader, tick);
}

bool cursor_open(struct cursor *cursor, const struct song *song)
{
    *cursor = (struct cursor){
        .song = song,
        .readers = calloc(song->track_count + 1, sizeof *cursor->readers),
        .heap = calloc(song->track_count + 1, sizeof *cursor->heap),
    };
    if (!cursor->readers || !cursor->heap) {
        cursor_close(cursor);
        return false;
    }
    for (size_t i = 0; i < song->track_count; i++)
        cursor->readers[i] = track_start(&song->tracks[i]);
    settle(cursor);
    return true;
}

void cursor_close(struct cursor *cursor)
{
    free(cursor->readers);
    free(cursor->heap);
    *cursor = (struct cursor){0};
}

bool cursor_next(struct cursor *cursor, struct event *event)
{
    if (cursor->heap_count == 0)
        return false;

    struct cursor_entry entry = cursor->heap[0];
    const struct track *track = &cursor->song->tracks[entry.track];
    struct track_reader *reader = &cursor->readers[entry.track];
    const bool was_read = track_read(track, reader, event);

    if (track_has_more(track, reader))
        entry.tick = track_next_tick(track, reader);
    else
        entry = cursor->heap[--cursor->heap_count];
    entries_sink(cursor->heap, cursor->heap_count, 0, entry);
    cursor->index++;
    return was_read;
}

/* A reader's tick is that of the event it last gave, so the latest of them gave the last. */
static size_t track_of_previous(const struct cursor *cursor)
{
    size_t latest = 0;
    uint64_t latest_tick = 0;

    for (size_t i = 0; i < cursor->song->track_count; i++) {
        if (cursor->readers[i].index > 0 && cursor->readers[i].place.tick >= latest_tick) {
            latest = i;
            latest_tick = cursor->readers[i].place.tick;
        }
    }
    return latest;
}

/* Leaves the heap and the index to be settled. */
static void unread_one(struct cursor *cursor)
{
    const size_t i = track_of_previous(cursor);

    cursor->readers[i] = track_seek_index(&cursor->song->tracks[i], cursor->readers[i].index - 1);
}

uint64_t cursor_previous_tick(const struct cursor *cursor)
{
    return cursor->readers[track_of_previous(cursor)].place.tick;
}

/* Returns how many events lie before `tick`, and leaves the heap to be settled. */
static uint32_t move_readers(struct cursor *cursor, uint64_t tick)
{
    uint32_t before = 0;

    for (size_t i = 0; i < cursor->song->track_count; i++) {
        move_reader(cursor, i, tick);
        before += cursor->readers[i].index;
    }
    return before;
}

void cursor_seek_tick(struct cursor *cursor, uint64_t tick)
{
    move_readers(cursor, tick);
    settle(cursor);
}

static struct track_reader reader_ahead(const struct cursor *cursor, size_t i, uint64_t tick)
{
    struct track_reader ahead = cursor->readers[i];

    track_skip_to_tick(&cursor->song->tracks[i], &ahead, tick);
    return ahead;
}

/* Only the tracks with an event on the first tick need a look, and they top the heap. */
uint64_t cursor_second_tick(const struct cursor *cursor)
{
    const uint64_t first = cursor_next_tick(cursor);
    size_t places[DEEPEST_HEAP + 1] = {0};
    uint64_t second = UINT64_MAX;

    for (size_t count = cursor->heap_count > 0; count > 0;) {
        const size_t place = places[--count];
        const struct cursor_entry entry = cursor->heap[place];

        if (entry.tick > first) {
            second = MIN(second, entry.tick);
            continue;
        }

        const struct track *track = &cursor->song->tracks[entry.track];
        const struct track_reader ahead = reader_ahead(cursor, entry.track, first + 1);

        if (track_has_more(track, &ahead))
            second = MIN(second, track_next_tick(track, &ahead));
        for (size_t child = 2 * place + 1; child < MIN(2 * place + 3, cursor->heap_count); child++)
            places[count++] = child;
    }
    return second;
}

/* Bisects on ticks. The readers only go forward, so each probe decodes less than the last. */
static void seek_far_index(struct cursor *cursor, uint32_t index)
{
    const struct song *song = cursor->song;
    uint64_t low = 0;
    uint32_t before_low = move_readers(cursor, 0);

    for (uint64_t high = song->end_tick + 1; high - low > 1;) {
        const uint64_t middle = low + (high - low) / 2;
        uint32_t before_middle = 0;

        for (size_t i = 0; i < song->track_count; i++)
            before_middle += reader_ahead(cursor, i, middle).index;
        if (before_middle > index) {
            high = middle;
        } else {
            low = middle;
            before_low = move_readers(cursor, low);
        }
    }
    for (size_t i = 0, left = index - before_low; i < song->track_count && left > 0; i++) {
        const uint32_t first = cursor->readers[i].index;
        const uint32_t taken = (uint32_t)MIN(left, reader_ahead(cursor, i, low + 1).index - first);

        if (taken > 0)
            cursor->readers[i] = track_seek_index(&song->tracks[i], first + taken);
        left -= taken;
    }
    settle(cursor);
}

void cursor_seek_index(struct cursor *cursor, uint32_t index)
{
    struct event skipped;

    index = MIN(index, cursor->song->event_count);
    if (index >= cursor->index && index - cursor->index <= NEAR_AHEAD_EVENTS) {
        while (cursor->index < index)
            cursor_next(cursor, &skipped);
    } else if (index < cursor->index && cursor->index - index <= NEAR_BEHIND_EVENTS) {
        for (uint32_t left = cursor->index - index; left > 0; left--)
            unread_one(cursor);
        settle(cursor);
    } else {
        seek_far_index(cursor, index);
    }
}

void cursor_seek_event(struct cursor *cursor, const struct event *event)
{
    for (size_t i = 0; i < cursor->song->track_count; i++) {
        const struct track *track = &cursor->song->tracks[i];

        if (track->index == event->track)
            cursor->readers[i] = track_seek_offset(track, event->offset);
        else
            move_reader(cursor, i, event->tick + (track->index < event->track));
    }
    settle(cursor);
}
