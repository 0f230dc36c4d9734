#include "timeline/history.h"

enum {
    SNAPSHOT_EVENTS = 32768,
    QUICK_EVENTS = 4 * SNAPSHOT_EVENTS,
    EVENTS_PER_HELD_ENTRY = 32 /* so that snapshots stay far smaller than the events between them */
};

bool history_open(struct history *history, const struct song *song)
{
    *history = (struct history){.heard = calloc(song_channel_count(song), sizeof *history->heard)};
    channel_state_init(&history->channels);
    if (history->heard && cursor_open(&history->cursor, song))
        return true;
    history_close(history);
    return false;
}

static size_t heard_size(const struct history *history)
{
    return song_channel_count(history->cursor.song) * sizeof *history->heard;
}

static void free_snapshot(const struct snapshot *snapshot)
{
    free(snapshot->held);
    free(snapshot->channels);
    free(snapshot->heard);
}

void history_close(struct history *history)
{
    for (size_t i = 0; i < history->snapshots.count; i++)
        free_snapshot(&history->snapshots.items[i]);
    ARRAY_FREE(&history->snapshots);
    free_snapshot(&history->bookmark);
    hash_map_free(&history->held);
    cursor_close(&history->cursor);
    free(history->heard);
    *history = (struct history){0};
}

bool history_holds(const struct history *history, const struct hash_slot *entry)
{
    const struct track *tracks = history->cursor.song->file_tracks;

    return entry->value != 0 && tracks[note_of_slot(entry->key).track].end_tick >= history->tick;
}

/* Of the snapshot that many from the last; 0 for the start of the song. */
static uint32_t snapshot_index(const struct history *history, size_t from_last)
{
    const size_t count = history->snapshots.count;

    return from_last < count ? history->snapshots.items[count - 1 - from_last].event_index : 0;
}

/* A snapshot too large for its stretch is kept only while it is the last, to carry on from. */
static void thin_snapshots(struct history *history)
{
    const uint32_t stretch = snapshot_index(history, 0) - snapshot_index(history, 1);

    if (history->snapshots.count > 0 &&
        ARRAY_LAST(&history->snapshots)->held_count > stretch / EVENTS_PER_HELD_ENTRY)
        free_snapshot(&history->snapshots.items[--history->snapshots.count]);
}

/* Snapshots only save time, so one that finds no memory is simply not taken: it is left zeroed. */
static struct snapshot snapshot_of(const struct history *history)
{
    struct snapshot snapshot = {
        .tick = history->tick,
        .event_index = history->cursor.index,
        .held = calloc((size_t)history->held.count + 1, sizeof *snapshot.held),
        .channels = malloc(sizeof *snapshot.channels),
        .heard = malloc(heard_size(history)),
    };

    if (!snapshot.held || !snapshot.channels || !snapshot.heard) {
        free_snapshot(&snapshot);
        return (struct snapshot){0};
    }
    *snapshot.channels = history->channels;
    memcpy(snapshot.heard, history->heard, heard_size(history));
    for (uint32_t i = 0; i < history->held.capacity; i++) {
        const struct hash_slot *entry = &history->held.slots[i];

        if (history_holds(history, entry))
            snapshot.held[snapshot.held_count++] = *entry;
    }
    return snapshot;
}

static void take_snapshot(struct history *history)
{
    thin_snapshots(history);

    const struct snapshot snapshot = snapshot_of(history);

    if (snapshot.channels && !ARRAY_PUSH(&history->snapshots, snapshot))
        free_snapshot(&snapshot);
}

/* The latest at or before `tick`; a zeroed one stands for the start of the song. */
static struct snapshot snapshot_before(const struct history *history, uint64_t tick)
{
    const size_t usable = ARRAY_COUNT_BEFORE(&history->snapshots, tick + 1);
    const struct snapshot laid =
        usable > 0 ? history->snapshots.items[usable - 1] : (struct snapshot){0};

    return history->bookmark.tick <= tick && history->bookmark.tick > laid.tick ? history->bookmark
                                                                                : laid;
}

static bool stands_between(const struct history *history, uint64_t first_tick, uint64_t last_tick)
{
    return history->tick >= first_tick && history->tick <= last_tick;
}

/* Goes to the last snapshot at or before `tick`, unless the present state is nearer. */
static void start_near(struct history *history, uint64_t tick)
{
    const struct snapshot start = snapshot_before(history, tick);

    if (stands_between(history, start.tick, tick))
        return;
    if (start.channels) {
        history->channels = *start.channels;
        memcpy(history->heard, start.heard, heard_size(history));
    } else {
        channel_state_init(&history->channels);
        memset(history->heard, 0, heard_size(history));
    }
    hash_map_clear(&history->held);
    for (uint32_t i = 0; i < start.held_count; i++)
        history->is_out_of_memory |=
            !hash_map_set(&history->held, start.held[i].key, start.held[i].value);
    history->tick = start.tick;
    cursor_seek_tick(&history->cursor, start.tick);
}

/* Plays every event of the next tick that has any. */
static void play_one_tick(struct history *history)
{
    struct event event;

    history->tick = cursor_next_tick(&history->cursor) + 1;
    while (cursor_next_before(&history->cursor, history->tick, &event)) {
        heard_apply(history->heard, history->cursor.song, &event);
        if (event.type > EVENT_NOTE_ON)
            channel_state_apply(&history->channels, &event);
        else if (!notes_count_held(&history->held, &event))
            history->is_out_of_memory = true;
    }
    history->furthest_event_index = MAX(history->furthest_event_index, history->cursor.index);
    history->furthest_tick = MAX(history->furthest_tick, cursor_next_tick(&history->cursor));
    if (history->cursor.index >= (uint64_t)snapshot_index(history, 0) + SNAPSHOT_EVENTS)
        take_snapshot(history);
}

void history_seek(struct history *history, uint64_t tick)
{
    start_near(history, tick);
    while (cursor_next_tick(&history->cursor) < tick)
        play_one_tick(history);
    history->tick = tick;
}

struct note history_note(struct history *history, const struct event *start)
{
    const struct song *song = history->cursor.song;
    const struct track *track = &song->file_tracks[start->track];
    struct track_reader reader = track_start(track);
    struct event event;

    history_seek(history, start->tick);

    uint32_t open = hash_map_get(&history->held, note_slot(start));

    track_skip_to_tick(track, &reader, start->tick);
    while (track_read(track, &reader, &event) && event.offset < start->offset) {
        if (event.type <= EVENT_NOTE_ON && note_slot(&event) == note_slot(start))
            open = event_starts_note(&event) ? open + 1 : MAX(open, 1) - 1;
    }
    return note_starting_at(song, start, open);
}

bool history_is_prepared(const struct history *history)
{
    return history->cursor.song->event_count - history->furthest_event_index < SNAPSHOT_EVENTS;
}

/* Between two snapshots, events are taken to be evenly spread. */
bool history_reaches(const struct history *history, uint64_t tick)
{
    const struct song *song = history->cursor.song;
    const size_t passed = ARRAY_COUNT_BEFORE(&history->snapshots, tick + 1);
    const struct snapshot next =
        passed < history->snapshots.count
            ? history->snapshots.items[passed]
            : (struct snapshot){.tick = song->end_tick + 1, .event_index = song->event_count};
    struct snapshot start = snapshot_before(history, tick);

    if (tick > history->furthest_tick && !history_is_prepared(history))
        return false;
    if (stands_between(history, start.tick, tick))
        start = (struct snapshot){.tick = history->tick, .event_index = history->cursor.index};

    const uint32_t events = next.event_index - start.event_index;

    return events <= QUICK_EVENTS || (uint128)events * (tick - start.tick) <=
                                         (uint128)QUICK_EVENTS * (next.tick - start.tick);
}

void history_approach(struct history *history, uint64_t tick)
{
    start_near(history, tick);

    const uint64_t goal = (uint64_t)history->cursor.index + SNAPSHOT_EVENTS;

    while (history->cursor.index < goal && cursor_next_tick(&history->cursor) < tick)
        play_one_tick(history);
    history->tick = MIN(tick, cursor_next_tick(&history->cursor));
    history->furthest_tick = MAX(history->furthest_tick, history->tick);
    free_snapshot(&history->bookmark);
    history->bookmark = snapshot_of(history);
}

void history_prepare(struct history *history)
{
    const uint32_t goal = history->furthest_event_index + SNAPSHOT_EVENTS;

    start_near(history, INT64_MAX);
    while (history->cursor.index < MIN(goal, history->cursor.song->event_count))
        play_one_tick(history);
}
