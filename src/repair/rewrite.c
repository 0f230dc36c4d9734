#include "repair/rewrite.h"

#include "repair/order_guard.h"
#include "repair/track_output.h"
#include "repair/trims.h"
#include "time/grid.h"
#include "timeline/sweep.h"

enum {
    SPARE_BRIDGES = 256,
    EVENTS_PER_REPORT = 1 << 16
};

/* An event that was moved to a later tick waits there, while others pass it. */
struct delayed_event {
    uint64_t tick;
    struct event event;
};

struct pass {
    const struct new_maps *maps;
    const struct song *song;
    struct change_list *changes;
    struct progress progress;
    bool merges;
    bool splits; /* into a track for each channel, after one for all other events */
    struct track_output *outputs;
    ARRAY(struct delayed_event) * delayed; /* for each output, by tick */
    size_t output_count;
    struct order_guard guard;
    uint32_t *last_packets; /* for each track: the offset at which its latest SysEx message ends */
};

static size_t source_number(const struct pass *pass, const struct event *event)
{
    return (size_t)(event->track - pass->song->tracks[0].index);
}

static size_t output_for(const struct pass *pass, const struct event *event)
{
    if (!pass->splits)
        return pass->merges ? 0 : source_number(pass, event);
    if (!event_is_channel(event))
        return 0;
    return (size_t)__builtin_popcount(pass->song->channels & ((2U << event_channel(event)) - 1));
}

/* Finds the last packet of the message that `start` begins. A merge also gathers them all. */
static uint32_t follow_packets(struct pass *pass, const struct event *start, struct text *gathered)
{
    if (event_ends_sysex(start))
        return start->offset;

    const struct track *track = &pass->song->file_tracks[start->track];
    struct track_reader ahead = track_seek_offset(track, start->offset + start->size);
    struct event last = *start;
    struct event event;

    while (!event_ends_sysex(&last) && track_read(track, &ahead, &event) &&
           !event_is_channel(&event) && event.type != EVENT_SYSEX) {
        if (event.type != EVENT_SYSEX_PACKET)
            continue;
        last = event;
        if (pass->merges) {
            pass->changes->extras[REPAIR_JOINED_PACKETS]++;
            text_add_bytes(gathered, (const char *)event.data, event.data_size);
        }
    }
    return last.offset;
}

/* In a merged track, another track's message could fall between two packets and cut them off. */
static void copy_sysex(struct pass *pass, const struct event *event, struct slot slot)
{
    uint32_t *last_packet = &pass->last_packets[source_number(pass, event)];
    struct text data = {0};

    if (pass->merges && event->offset <= *last_packet)
        return;
    text_add_bytes(&data, (const char *)event->data, event->data_size);
    if (event->type == EVENT_SYSEX)
        *last_packet = follow_packets(pass, event, &data);

    const bool is_last = pass->merges ? event->type == EVENT_SYSEX : event->offset == *last_packet;

    if (is_last && (data.length == 0 || (uint8_t)data.bytes[data.length - 1] != STATUS_SYSEX_END))
        text_add_char(&data, (char)STATUS_SYSEX_END);
    track_output_sysex(&pass->outputs[slot.track], event->status, &data, slot.tick);
    text_free(&data);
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
    uint32_t *extras = pass->changes->extras;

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
        return event->data[0] == merged_port(pass->song);
    return event->type != EVENT_SYSTEM && event->type != EVENT_INVALID &&
           event->type != EVENT_END_OF_TRACK;
}

static void begin_outputs(struct pass *pass)
{
    const struct song *song = pass->song;
    const struct time_map *time = &pass->maps->time;
    const bool has_one_source = !pass->merges && !pass->splits && song->track_count > 0;
    struct track_output *first = &pass->outputs[0];

    for (size_t i = 0; i < pass->output_count; i++) {
        smf_begin_track(&pass->outputs[i].writer);
        pass->outputs[i].end_tick = has_one_source
                                        ? retime(&pass->maps->retiming, song->tracks[i].end_tick)
                                        : pass->maps->end_tick;
    }
    first->maps = time;
    first->source_end_offset = song->tracks[pass->merges ? song->track_count - 1 : 0].end_offset;
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++)
        first->end_tick = MAX(first->end_tick, ARRAY_LAST(&time->stored[kind])->tick);
}

/* If no event changes its tick or its track, no track needs to know of the others. */
static void copy_track_by_track(struct pass *pass)
{
    const struct song *song = pass->song;
    struct event event;

    for (size_t i = 0;
         i < song->track_count && progress_report(&pass->progress, i, song->track_count); i++) {
        const struct track *track = &song->tracks[i];

        for (struct track_reader reader = track_start(track); track_read(track, &reader, &event);) {
            if (is_kept(pass, &event))
                write_event(pass, &event, (struct slot){event.tick, i});
            track_output_copy_stored(&pass->outputs[i], track, &reader);
        }
    }
}

/* False when memory runs out. */
static bool copy_in_order_of_play(struct pass *pass)
{
    struct sweep sweep = {0};
    struct event event;
    uint64_t old_tick = 0;
    uint64_t tick = retime(&pass->maps->retiming, 0);
    const bool is_open =
        order_guard_open(&pass->guard, pass->song, pass->merges) && sweep_open(&sweep, pass->song);

    for (uint32_t count = 0; is_open && sweep_next(&sweep, &event); count++) {
        if (count % EVENTS_PER_REPORT == 0 &&
            !progress_report(&pass->progress, count, pass->song->event_count))
            break;
        if (event.tick != old_tick) {
            old_tick = event.tick;
            tick = retime(&pass->maps->retiming, old_tick);
        }
        if (is_kept(pass, &event))
            copy_event(pass, &event, (struct slot){tick, output_for(pass, &event)});

        /* A port applies to its own track, so each part of a split track needs it. */
        for (size_t i = 1; pass->splits && event.type == EVENT_PORT && i < pass->output_count; i++)
            copy_event(pass, &event, (struct slot){tick, i});
    }
    for (size_t i = 0; i < pass->output_count; i++) {
        write_delayed(pass, (struct slot){UINT64_MAX, i});
        ARRAY_FREE(&pass->delayed[i]);
    }
    sweep_close(&sweep);
    order_guard_close(&pass->guard);
    return is_open;
}

/* Only now is the end known, since the last event may have been delayed. */
static void pad_to_bar_line(struct pass *pass)
{
    const struct time_map *time = &pass->maps->time;
    uint64_t end_tick = 0;

    for (size_t i = 0; i < pass->output_count; i++)
        end_tick = MAX(end_tick, MAX(pass->outputs[i].end_tick, pass->outputs[i].writer.tick));

    const struct position end = position_at_tick(time, end_tick);
    const struct position line = grid_line(time, GRID_BAR, grid_ceiling(time, GRID_BAR, &end));
    const uint64_t line_tick = tick_key(ratio_floor(line.tick));

    if (line_tick <= end_tick)
        return;
    for (size_t i = 0; i < pass->output_count; i++)
        pass->outputs[i].end_tick = line_tick;
    text_add(&pass->changes->lines, "add ");
    add_silence(&pass->changes->lines, time, (struct tick_span){end_tick, line_tick});
    text_add(&pass->changes->lines, ", to end on the line of bar ");
    position_add_briefly(&pass->changes->lines, &line);
    workpiece_end_line(pass->maps->work);
}

static bool write_tracks(struct pass *pass, struct smf_writer *file)
{
    const struct workpiece *work = pass->maps->work;
    bool has_room = true;

    begin_outputs(pass);
    if (pass->merges || pass->splits || pass->maps->retiming.moves.count > 0)
        has_room = copy_in_order_of_play(pass);
    else
        copy_track_by_track(pass);
    if (edit_list_find(work->edits, EDIT_PAD))
        pad_to_bar_line(pass);
    for (size_t i = 0; i < pass->output_count; i++)
        track_output_finish(&pass->outputs[i], file);
    return (has_room || FAIL_NO_MEMORY(work->failure)) &&
           (progress_report(&pass->progress, 1, 1) || FAIL_STOPPED(work->failure));
}

/* The writer bridges a gap that no delta can hold, but a file of little else helps nobody. */
static bool gaps_are_bearable(const struct song *song, const struct retiming *retiming)
{
    uint128 bridges = 0;

    for (size_t i = 0; i < song->track_count; i++)
        bridges += retime(retiming, song->tracks[i].end_tick) / SMF_LONGEST_DELTA;
    return bridges <= (uint128)song->event_count + SPARE_BRIDGES;
}

bool rewrite_tracks(const struct new_maps *maps, uint16_t format, struct smf_writer *file)
{
    const struct workpiece *work = maps->work;
    const struct song *song = work->song;
    struct pass pass = {
        .maps = maps,
        .song = song,
        .changes = work->changes,
        .progress = workpiece_progress(work, REPAIR_WRITING),
        .merges = format == 0 && song->track_count > 1,
        .splits = format == 1 && song->layout.format != 1 && song->track_count == 1,
    };

    if (!gaps_are_bearable(song, &maps->retiming))
        return FAIL(work->failure, "the song would be too many ticks long; try a lower division");
    pass.output_count = pass.merges ? 1 : MAX(song->track_count, 1);
    if (pass.splits)
        pass.output_count += (size_t)__builtin_popcount(song->channels);
    pass.last_packets = calloc(song->track_count + 1, sizeof *pass.last_packets);
    pass.outputs = calloc(pass.output_count, sizeof *pass.outputs);
    pass.delayed = calloc(pass.output_count, sizeof *pass.delayed);

    const bool is_written = pass.last_packets && pass.outputs && pass.delayed
                                ? write_tracks(&pass, file)
                                : FAIL_NO_MEMORY(work->failure);

    free(pass.delayed);
    free(pass.outputs);
    free(pass.last_packets);
    return is_written;
}
