#include "repair/rewrite.h"

#include "repair/order_guard.h"
#include "repair/track_output.h"
#include "timeline/cursor.h"

/* An event that was moved to a later tick waits there, while others pass it. */
struct delayed_event {
    uint64_t tick;
    struct event event;
};

struct pass {
    const struct rewrite *job;
    bool merges;
    bool splits; /* into a track for each channel, after one for all other events */
    struct track_output *outputs;
    ARRAY(struct delayed_event) * delayed; /* for each output, by tick */
    size_t output_count;
    struct order_guard guard;
    uint32_t *last_packets; /* for each track: the offset at which its latest SysEx message ends */
    struct text sysex;
};

static size_t source_number(const struct pass *pass, const struct event *event)
{
    return (size_t)(event->track - pass->job->song->tracks[0].index);
}

static size_t output_for(const struct pass *pass, const struct event *event)
{
    if (!pass->splits)
        return pass->merges ? 0 : source_number(pass, event);
    if (!event_is_channel(event))
        return 0;
    return (size_t)__builtin_popcount(pass->job->song->channels &
                                      ((2U << event_channel(event)) - 1));
}

/* Finds the last packet of the message that `start` begins. A merge also gathers them all. */
static uint32_t follow_packets(struct pass *pass, const struct event *start)
{
    if (event_ends_sysex(start))
        return start->offset;

    const struct track *track = &pass->job->song->file_tracks[start->track];
    struct track_reader ahead = track_seek_offset(track, start->offset + start->size);
    struct event last = *start;
    struct event event;

    while (!event_ends_sysex(&last) && track_read(track, &ahead, &event) &&
           !event_is_channel(&event) && event.type != EVENT_SYSEX) {
        if (event.type != EVENT_SYSEX_PACKET)
            continue;
        last = event;
        pass->job->changes->extras[REPAIR_JOINED_PACKETS] += pass->merges;
        if (pass->merges)
            text_add_bytes(&pass->sysex, (const char *)event.data, event.data_size);
    }
    return last.offset;
}

/* In a merged track, another track's message could fall between two packets and cut them off. */
static void copy_sysex(struct pass *pass, const struct event *event, struct slot slot)
{
    uint32_t *last_packet = &pass->last_packets[source_number(pass, event)];
    struct text *data = &pass->sysex;

    if (pass->merges && event->offset <= *last_packet)
        return;
    text_clear(data);
    text_add_bytes(data, (const char *)event->data, event->data_size);
    if (event->type == EVENT_SYSEX)
        *last_packet = follow_packets(pass, event);

    const bool is_last = pass->merges ? event->type == EVENT_SYSEX : event->offset == *last_packet;

    if (is_last &&
        (data->length == 0 || (uint8_t)data->bytes[data->length - 1] != STATUS_SYSEX_END))
        text_add_char(data, (char)STATUS_SYSEX_END);
    track_output_sysex(&pass->outputs[slot.track], event->status, data, slot.tick);
}

static void write_event(struct pass *pass, const struct event *event, struct slot slot)
{
    if (event->type == EVENT_SYSEX || event->type == EVENT_SYSEX_PACKET)
        copy_sysex(pass, event, slot);
    else
        track_output_copy(&pass->outputs[slot.track], event, slot.tick);
}

static void write_delayed(struct pass *pass, struct slot until)
{
    __typeof__(pass->delayed) queue = &pass->delayed[until.track];
    size_t due = 0;

    for (; due < queue->count && queue->items[due].tick <= until.tick; due++)
        write_event(pass, &queue->items[due].event,
                    (struct slot){queue->items[due].tick, until.track});
    queue->count -= due;
    if (due > 0)
        memmove(queue->items, queue->items + due, queue->count * sizeof *queue->items);
}

static void delay(struct pass *pass, const struct event *event, struct slot slot)
{
    __typeof__(pass->delayed) queue = &pass->delayed[slot.track];
    const size_t place = ARRAY_COUNT_BEFORE(queue, slot.tick + 1);

    if (!ARRAY_RESERVE(queue, 1)) {
        pass->outputs[slot.track].writer.bytes.is_cut = true;
        return;
    }
    memmove(queue->items + place + 1, queue->items + place,
            (queue->count++ - place) * sizeof *queue->items);
    queue->items[place] = (struct delayed_event){slot.tick, *event};
}

static void copy_event(struct pass *pass, const struct event *event, struct slot wanted)
{
    const struct slot slot = order_guard_place(&pass->guard, event, wanted);
    uint32_t *extras = pass->job->changes->extras;

    extras[REPAIR_DELAYED_EVENTS] += slot.tick != wanted.tick;
    extras[REPAIR_REHOUSED_EVENTS] += slot.track != wanted.track;
    write_delayed(pass, (struct slot){wanted.tick, slot.track});
    if (slot.tick == wanted.tick)
        write_event(pass, event, slot);
    else
        delay(pass, event, slot);
}

static bool is_kept(const struct pass *pass, const struct event *event)
{
    if (pass->merges && event->type == EVENT_PORT && !event_is_too_short(event))
        return event->data[0] == merged_port(pass->job->song);
    return event->type != EVENT_SYSTEM && event->type != EVENT_INVALID &&
           event->type != EVENT_END_OF_TRACK;
}

static void begin_outputs(struct pass *pass)
{
    const struct rewrite *job = pass->job;
    const struct song *song = job->song;
    struct track_output *first = &pass->outputs[0];

    for (size_t i = 0; i < pass->output_count; i++) {
        const bool has_one_source = !pass->merges && !pass->splits && song->track_count > 0;

        smf_begin_track(&pass->outputs[i].writer);
        pass->outputs[i].end_tick =
            retime(job->retiming, has_one_source ? song->tracks[i].end_tick : song->end_tick);
        pass->outputs[i].end_tick = MAX(pass->outputs[i].end_tick, job->least_end_tick);
    }
    first->plan = job->plan;
    first->source_end_offset = song->tracks[pass->merges ? song->track_count - 1 : 0].end_offset;
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++)
        first->end_tick = MAX(first->end_tick, ARRAY_LAST(&job->plan->events[kind])->tick);
}

static void copy_events(struct pass *pass, struct cursor *cursor)
{
    struct event event;

    while (cursor_next(cursor, &event)) {
        const uint64_t tick = retime(pass->job->retiming, event.tick);

        if (is_kept(pass, &event))
            copy_event(pass, &event, (struct slot){tick, output_for(pass, &event)});

        /* A port applies to its own track, so each part of a split track needs it. */
        for (size_t i = 1; pass->splits && event.type == EVENT_PORT && i < pass->output_count; i++)
            copy_event(pass, &event, (struct slot){tick, i});
    }
}

bool rewrite_tracks(const struct rewrite *rewrite, struct smf_writer *file)
{
    const struct song *song = rewrite->song;
    struct cursor cursor = {0};
    struct pass pass = {
        .job = rewrite,
        .merges = rewrite->format == 0 && song->track_count > 1,
        .splits = rewrite->format == 1 && song->layout.format != 1 && song->track_count == 1,
        .last_packets = calloc(song->track_count + 1, sizeof *pass.last_packets),
    };

    pass.output_count = pass.merges ? 1 : MAX(song->track_count, 1);
    if (pass.splits)
        pass.output_count += (size_t)__builtin_popcount(song->channels);
    pass.outputs = calloc(pass.output_count, sizeof *pass.outputs);
    pass.delayed = calloc(pass.output_count, sizeof *pass.delayed);

    const bool is_open = pass.last_packets && pass.outputs && pass.delayed &&
                         order_guard_open(&pass.guard, song, pass.merges) &&
                         cursor_open(&cursor, song);

    if (is_open) {
        begin_outputs(&pass);
        copy_events(&pass, &cursor);
        for (size_t i = 0; i < pass.output_count; i++) {
            write_delayed(&pass, (struct slot){UINT64_MAX, i});
            track_output_finish(&pass.outputs[i], file);
            ARRAY_FREE(&pass.delayed[i]);
        }
    }
    cursor_close(&cursor);
    order_guard_close(&pass.guard);
    free(pass.delayed);
    free(pass.outputs);
    free(pass.last_packets);
    text_free(&pass.sysex);
    return is_open;
}
