#include "player/performance.h"

#include "base/heap.h"
#include "timeline/note_reader.h"

enum {
    LEAST_EVENTS_READ = 64
};

bool performance_open(struct performance *performance, struct rendition *rendition)
{
    *performance = (struct performance){.rendition = rendition, .unread_seconds = ratio_whole(0)};
    return cursor_open(&performance->cursor, rendition->song);
}

void performance_close(struct performance *performance)
{
    cursor_close(&performance->cursor);
    note_reader_close(&performance->notes);
    ARRAY_FREE(&performance->pending);
}

void performance_seek(struct performance *performance, uint64_t first_tick, uint64_t end_tick)
{
    cursor_seek_tick(&performance->cursor, first_tick);
    performance->end_tick = end_tick;
    performance->pending.count = 0;
    performance->unread_seconds = ratio_whole(0);
    if (!player_times_notes_whole(performance->rendition->rules))
        return;

    /* Earlier notes are paired too: they decide which release belongs to a later one. */
    note_reader_close(&performance->notes);
    performance->is_out_of_memory |=
        !note_reader_open(&performance->notes, performance->rendition->song);
}

static bool is_sooner(struct pending_event a, struct pending_event b)
{
    const int order = ratio_compare(a.seconds, b.seconds);

    if (order != 0)
        return order < 0;
    return a.tick != b.tick ? a.tick < b.tick : a.offset < b.offset;
}

DEFINE_HEAP(pending, struct pending_event, is_sooner)

static void push(struct performance *performance, struct pending_event event)
{
    if (ARRAY_RESERVE(&performance->pending, 1))
        pending_add(performance->pending.items, performance->pending.count++, event);
    else
        performance->is_out_of_memory = true;
}

static struct pending_event pop(struct performance *performance)
{
    struct pending_event *heap = performance->pending.items;
    const struct pending_event soonest = heap[0];
    const size_t count = --performance->pending.count;

    pending_sink(heap, count, 0, heap[count]);
    return soonest;
}

static void push_release(struct performance *performance, const struct event *start)
{
    struct note note;

    do {
        if (!note_reader_next(&performance->notes, &note)) {
            performance->is_out_of_memory = true;
            return;
        }
    } while (note.offset != start->offset);
    if (note.end_offset != 0 && note.end_tick < performance->end_tick)
        push(performance,
             (struct pending_event){rendition_note_end_seconds(performance->rendition, &note),
                                    note.end_tick, note.end_offset});
}

static void take(struct performance *performance, const struct event *event)
{
    const bool goes_by_notes = player_times_notes_whole(performance->rendition->rules);

    if (goes_by_notes && event_ends_note(event))
        return;
    push(performance,
         (struct pending_event){
             rendition_event_seconds(performance->rendition,
                                     (struct track_spot){event->track, event->tick, event->offset}),
             event->tick, event->offset});
    if (goes_by_notes && event_starts_note(event))
        push_release(performance, event);
}

/* Without an anchor, time runs on from any tick but may jump back at a later change of tempo. */
static uint64_t soonest_unanchored_tick(const struct tempo_map *map, uint64_t tick)
{
    const struct tempo_change *change = tempo_map_at(map, tick);
    uint128 least = (uint128)tick * change->us_per_quarter;

    while (++change <= ARRAY_LAST(&map->changes)) {
        if ((uint128)change->tick * change->us_per_quarter < least) {
            least = (uint128)change->tick * change->us_per_quarter;
            tick = change->tick;
        }
    }
    return tick;
}

/* The soonest that it could jump back to, at a tempo event after a tick. */
static struct ratio soonest_jump(struct rendition *rendition, uint64_t tick, struct ratio soonest)
{
    const struct map_event_list *tempos = &rendition->song->time.stored[MAP_TEMPO];
    const bool jumps_once = rendition->rules->clock.anchor == ANCHOR_FIRST_AT_SONG_START;

    for (size_t i = jumps_once ? 0 : ARRAY_COUNT_BEFORE(tempos, tick + 1); i < tempos->count; i++) {
        if (tempos->items[i].tick > tick)
            soonest = ratio_min(soonest, rendition_seconds(rendition, WORST_TRACK,
                                                           ratio_whole(tempos->items[i].tick)));
        if (jumps_once && map_event_is_usable(&tempos->items[i], MAP_TEMPO))
            break;
    }
    return soonest;
}

static struct ratio next_in_track(const struct performance *performance, struct cursor_entry next)
{
    const struct track_spot spot = {performance->rendition->song->tracks[next.track].index,
                                    next.tick,
                                    performance->cursor.readers[next.track].place.offset};

    return rendition_event_seconds(performance->rendition, spot);
}

static struct ratio soonest_unread(const struct performance *performance)
{
    struct rendition *rendition = performance->rendition;
    const struct cursor *cursor = &performance->cursor;
    const uint64_t tick = cursor_next_tick(cursor);
    struct ratio soonest = next_in_track(performance, cursor->heap[0]);

    if (rendition->rules->clock.anchor == ANCHOR_AT_SONG_START)
        return rendition_seconds(
            rendition, WORST_TRACK,
            ratio_whole(soonest_unanchored_tick(&rendition->song->time.tempo, tick)));
    if (player_jumps_back(rendition->rules))
        return soonest_jump(rendition, tick, soonest);
    for (size_t i = 1; player_splits_tracks(rendition->rules) && i < cursor->heap_count; i++)
        soonest = ratio_min(soonest, next_in_track(performance, cursor->heap[i]));
    return soonest;
}

static bool has_unread(const struct performance *performance)
{
    return cursor_next_tick(&performance->cursor) < performance->end_tick &&
           !performance->is_out_of_memory;
}

/* Enough at once that looking for the soonest of the rest costs little for each. */
static void read_ahead(struct performance *performance)
{
    const struct song *song = performance->rendition->song;
    struct event event;

    for (size_t left = LEAST_EVENTS_READ + song->track_count + song->time.tempo.changes.count / 64;
         left > 0 && has_unread(performance) && cursor_next(&performance->cursor, &event); left--)
        take(performance, &event);
    if (has_unread(performance))
        performance->unread_seconds = soonest_unread(performance);
}

bool performance_next(struct performance *performance, struct event *event, struct ratio *seconds)
{
    while (has_unread(performance) &&
           (performance->pending.count == 0 ||
            ratio_compare(performance->pending.items[0].seconds, performance->unread_seconds) >= 0))
        read_ahead(performance);
    if (performance->pending.count == 0 || performance->is_out_of_memory)
        return false;

    const struct pending_event next = pop(performance);

    *seconds = next.seconds;
    return song_event_at(performance->rendition->song, next.offset, event);
}
