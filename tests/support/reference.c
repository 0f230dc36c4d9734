#include "support/reference.h"

#include "smf/sysex.h"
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

struct listener {
    bool is_down;
    bool has_sustain;
    bool has_sostenuto;
    bool is_key_down; /* by any note */
    bool is_latched;
};

/* False if the event stops all sound. */
static bool listen(struct listener *state, const struct event *event, const struct note *note)
{
    const unsigned controller = event->type == EVENT_CONTROL ? event->values[0] : 0;
    const bool is_reset = event_is_reset(event);

    if (event->type <= EVENT_NOTE_ON && event->values[0] == note->key)
        state->is_key_down = event_starts_note(event);
    if (controller >= 123 || controller == 120 || is_reset)
        state->is_key_down = false;
    state->is_down &= state->is_key_down;
    if (controller == 64)
        state->has_sustain = event->values[1] >= 64;
    if (controller == 66 && state->has_sostenuto != (event->values[1] >= 64)) {
        state->has_sostenuto = event->values[1] >= 64;
        state->is_latched = state->has_sostenuto && state->is_key_down;
    }
    if (controller == 121 || is_reset)
        state->has_sustain = state->has_sostenuto = false;
    state->is_latched &= state->has_sostenuto && controller != 120;
    return controller != 120 && !is_reset;
}

/* Plays the whole song for this one note. */
static void hear(const struct song *song, struct event_list events, struct note *note)
{
    struct listener state = {0};
    bool has_started = false;

    note->heard_end_tick = song->end_tick;
    for (const struct event *event = events.items; event < events.items + events.count; event++) {
        if (song->file_tracks[event->track].port != song->file_tracks[note->track].port ||
            !(event_is_channel(event) ? event_channel(event) == note->channel
                                      : event_is_reset(event)))
            continue;
        if (!has_started && (event->type == EVENT_PROGRAM || event->type == EVENT_SYSEX))
            note->program = event->values[0];
        state.is_down |= event->offset == note->offset;
        has_started |= event->offset == note->offset;

        const bool goes_on = listen(&state, event, note);

        note->heard_ending = state.is_down ? HEARD_KEY_STAYS_DOWN : HEARD_PEDAL_STAYS_DOWN;
        if (has_started && !(goes_on && (state.is_down || state.has_sustain || state.is_latched))) {
            note->heard_end_tick = event->tick;
            note->heard_ending = HEARD_ENDED;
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

struct note_list reference_heard_notes(const struct song *song)
{
    const struct event_list events = reference_events(song);
    const struct note_list notes = reference_notes(song);

    for (size_t i = 0; i < notes.count; i++)
        hear(song, events, &notes.items[i]);
    return notes;
}
