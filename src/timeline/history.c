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
    /* Looking up the track of each would take too long, and history_holds is asked again later. */
    const bool is_crowded =
        history->cursor.song->track_count > MANY_TRACKS && history->held.count > SNAPSHOT_EVENTS;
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

        snapshot.held[snapshot.held_count] = *entry;
        snapshot.held_count += is_crowded ? entry->value != 0 : history_holds(history, entry);
    }
    return snapshot;
}

static void lay_snapshot(struct history *history, struct snapshot snapshot)
{
    thin_snapshots(history);
    if (snapshot.channels && !ARRAY_PUSH(&history->snapshots, snapshot))
        free_snapshot(&snapshot);
}

static void set_bookmark(struct history *history, struct snapshot snapshot)
{
    free_snapshot(&history->bookmark);
    history->bookmark = snapshot;
}

/* The latest at or before `tick`; a zeroed one stands for the start of the song. */
static struct snapshot snapshot_before(const struct history *history, uint64_t tick)
{
    const size_t usable = ARRAY_COUNT_BEFORE(&history->snapshots, tick + 1);
    const struct snapshot laid =
        usable > 0 ? history->snapshots.items[usable - 1] : (struct snapshot){0};

    const struct snapshot *bookmark = &history->bookmark;
    const bool is_further = bookmark->tick > laid.tick || bookmark->event_index > laid.event_index;

    return bookmark->tick <= tick && is_further ? *bookmark : laid;
}

static bool stands_between(const struct history *history, uint64_t first_tick, uint64_t last_tick)
{
    return history->tick >= first_tick && history->tick <= last_tick;
}

static void restore(struct history *history, const struct snapshot *snapshot)
{
    if (snapshot->channels) {
        history->channels = *snapshot->channels;
        memcpy(history->heard, snapshot->heard, heard_size(history));
    } else {
        channel_state_init(&history->channels);
        memset(history->heard, 0, heard_size(history));
    }
    hash_map_clear(&history->held);
    for (uint32_t i = 0; i < snapshot->held_count; i++)
        history->is_out_of_memory |=
            !hash_map_set(&history->held, snapshot->held[i].key, snapshot->held[i].value);
    history->tick = snapshot->tick;
    cursor_return(&history->cursor, snapshot->tick, snapshot->event_index);
}

/* Goes to the last snapshot at or before `tick`, unless the present state is nearer. Progress is
 * put away only afterwards, as it may replace that snapshot. */
static void start_near(struct history *history, uint64_t tick)
{
    const struct snapshot start = snapshot_before(history, tick);

    if (stands_between(history, start.tick, tick))
        return;

    const struct snapshot progress =
        history->has_unsaved_progress ? snapshot_of(history) : (struct snapshot){0};

    restore(history, &start);
    history->has_unsaved_progress = false;
    if (progress.event_index > snapshot_index(history, 0))
        lay_snapshot(history, progress);
    else if (progress.channels)
        set_bookmark(history, progress);
}

/* Plays the events of the next tick that has any, but none from `end_index` on. */
static void play_one_tick(struct history *history, uint64_t end_index)
{
    struct event event;

    history->tick = cursor_next_tick(&history->cursor) + 1;
    while (history->cursor.index < end_index &&
           cursor_next_before(&history->cursor, history->tick, &event)) {
        heard_apply(history->heard, history->cursor.song, &event);
        if (event.type > EVENT_NOTE_ON)
            channel_state_apply(&history->channels, &event);
        else if (!notes_count_held(&history->held, &event))
            history->is_out_of_memory = true;
    }
    history->furthest_event_index = MAX(history->furthest_event_index, history->cursor.index);
    history->furthest_tick = MAX(history->furthest_tick, cursor_next_tick(&history->cursor));
    if (history->cursor.index >= (uint64_t)snapshot_index(history, 0) + SNAPSHOT_EVENTS)
        lay_snapshot(history, snapshot_of(history));
}

void history_seek(struct history *history, uint64_t tick)
{
    start_near(history, tick);
    while (cursor_next_tick(&history->cursor) < tick)
        play_one_tick(history, UINT64_MAX);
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

/* Without the play order, events are taken to be evenly spread between two snapshots. */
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

    if (song->order)
        return play_order_index_near(song, (struct event_place){.tick = tick}) <=
               (uint64_t)start.event_index + song_slice_events(song, SNAPSHOT_EVENTS);

    const uint32_t events = next.event_index - start.event_index;
    const uint32_t quick =
        song->track_count > MANY_TRACKS ? song_slice_events(song, SNAPSHOT_EVENTS) : QUICK_EVENTS;

    return events <= quick ||
           (uint128)events * (tick - start.tick) <= (uint128)quick * (next.tick - start.tick);
}

static void play_slice(struct history *history, uint64_t tick)
{
    start_near(history, tick);

    const uint64_t goal =
        (uint64_t)history->cursor.index + song_slice_events(history->cursor.song, SNAPSHOT_EVENTS);

    while (history->cursor.index < goal && cursor_next_tick(&history->cursor) < tick)
        play_one_tick(history, cursor_may_pause_in_tick(&history->cursor) ? goal : UINT64_MAX);
    history->has_unsaved_progress = history->cursor.index != snapshot_index(history, 0);
}

void history_approach(struct history *history, uint64_t tick)
{
    play_slice(history, tick);
    history->tick = CLAMP(cursor_next_tick(&history->cursor), history->tick, tick);
    history->furthest_tick = MAX(history->furthest_tick, history->tick);
    if (history_reaches(history, tick)) {
        set_bookmark(history, snapshot_of(history));
        history->has_unsaved_progress = false;
    }
}

void history_prepare(struct history *history)
{
    play_slice(history, INT64_MAX);
}
