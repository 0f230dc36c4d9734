#include "support/reference.h"

#include "support/suite.h"

static int compare_events(const void *first, const void *second)
{
    const struct event *a = first;
    const struct event *b = second;

    return a->tick != b->tick ? ORDER_OF(a->tick, b->tick) : ORDER_OF(a->offset, b->offset);
}

struct event_list reference_events(const struct song *song)
{
    struct event_list events = {test_memory(song->event_count * sizeof(struct event))};

    for (const struct track *track = song->tracks; track < song->tracks + song->track_count;
         track++) {
        struct track_place place = {.offset = track->start_offset};
        struct event event = {0};

        while (event.type != EVENT_END_OF_TRACK &&
               decode_any(song->file.bytes, track->end_offset, &place, &event)) {
            EXPECT(events.count < song->event_count);
            event.track = track->index;
            events.items[events.count++] = event;
        }
    }
    EXPECT(events.count == song->event_count);
    ARRAY_SORT(&events, compare_events);
    return events;
}

static void end_oldest(struct note_list notes, size_t *oldest_open, const struct event *release)
{
    while (*oldest_open < notes.count && notes.items[*oldest_open].end_offset != 0)
        ++*oldest_open;
    for (struct note *note = notes.items + *oldest_open; note < notes.items + notes.count; note++) {
        if (note->end_offset == 0 && note->track == release->track &&
            note->channel == release->status % 16 && note->key == release->values[0]) {
            note->end_tick = release->tick;
            note->end_offset = release->offset;
            return;
        }
    }
}

struct note_list reference_notes(const struct song *song)
{
    const struct event_list events = reference_events(song);
    struct note_list notes = {test_memory(events.count * sizeof(struct note))};
    size_t oldest_open = 0;

    for (const struct event *event = events.items; event < events.items + events.count; event++) {
        if (event->status / 16 == 9 && event->values[1] > 0)
            notes.items[notes.count++] = (struct note){
                .tick = event->tick,
                .end_tick = song->file_tracks[event->track].end_tick,
                .offset = event->offset,
                .track = event->track,
                .channel = event->status % 16,
                .key = event->values[0],
                .velocity = event->values[1],
            };
        else if (event->status / 16 == 8 || event->status / 16 == 9)
            end_oldest(notes, &oldest_open, event);
    }
    return notes;
}

size_t count_events_before(struct event_list events, uint64_t tick)
{
    size_t count = 0;

    while (count < events.count && events.items[count].tick < tick)
        count++;
    return count;
}

bool same_event(const struct event *a, const struct event *b)
{
    return a->tick == b->tick && a->offset == b->offset && a->size == b->size &&
           a->delta == b->delta && a->track == b->track && a->type == b->type &&
           a->status == b->status && a->flags == b->flags && a->data == b->data &&
           a->data_size == b->data_size && memcmp(a->values, b->values, sizeof a->values) == 0;
}

bool same_note(const struct note *a, const struct note *b)
{
    return a->tick == b->tick && a->end_tick == b->end_tick && a->offset == b->offset &&
           a->end_offset == b->end_offset && a->track == b->track && a->channel == b->channel &&
           a->key == b->key && a->velocity == b->velocity;
}

const char *outline_of(const struct song *song)
{
    const struct event_list events = reference_events(song);
    struct text *outline = test_text();

    for (const struct event *event = events.items; event < events.items + events.count; event++) {
        text_format(outline, "%s%llu %s", event > events.items ? ", " : "",
                    (unsigned long long)event->tick, event_kinds[event->type].name);
        for (size_t i = 0; event_is_channel(event) && i < event->data_size; i++)
            text_format(outline, " %u", event->values[i]);
    }
    return text_string(outline);
}
