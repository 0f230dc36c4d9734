#include "repair/rewrite.h"

#include "check/open_notes.h"
#include "repair/track_output.h"
#include "timeline/cursor.h"

enum {
    RELEASE_VELOCITY = 64
};

struct pass {
    const struct rewrite *job;
    bool merges;
    bool splits; /* into a track for each channel, after one for all other events */
    struct track_output *outputs;
    size_t output_count;
    uint32_t *last_packets; /* for each track: the offset at which its latest SysEx message ends */
    struct text sysex;
};

static size_t source_number(const struct pass *pass, const struct event *event)
{
    return (size_t)(event->track - pass->job->song->tracks[0].index);
}

static struct track_output *output_for(const struct pass *pass, const struct event *event)
{
    if (!pass->splits)
        return &pass->outputs[pass->merges ? 0 : source_number(pass, event)];
    if (!event_is_channel(event))
        return &pass->outputs[0];
    return &pass->outputs[__builtin_popcount(pass->job->song->channels &
                                             ((2U << event_channel(event)) - 1))];
}

static bool ends_sysex(const struct event *event)
{
    return event->data_size > 0 && event->data[event->data_size - 1] == STATUS_SYSEX_END;
}

/* Finds the last packet of the message that `start` begins. A merge also gathers them all. */
static uint32_t follow_packets(struct pass *pass, const struct event *start)
{
    if (ends_sysex(start))
        return start->offset;

    const struct track *track = &pass->job->song->file_tracks[start->track];
    struct track_reader ahead = track_seek_offset(track, start->offset + start->size);
    struct event last = *start;
    struct event event;

    while (!ends_sysex(&last) && track_read(track, &ahead, &event) && !event_is_channel(&event) &&
           event.type != EVENT_SYSEX) {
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
static void copy_sysex(struct pass *pass, const struct event *event, uint64_t tick)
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
    track_output_sysex(output_for(pass, event), event->status, data, tick);
}

static void copy_event(struct pass *pass, const struct event *event, uint64_t tick)
{
    if (event->type == EVENT_SYSEX || event->type == EVENT_SYSEX_PACKET)
        copy_sysex(pass, event, tick);
    else if (event->type != EVENT_SYSTEM && event->type != EVENT_INVALID &&
             event->type != EVENT_END_OF_TRACK)
        track_output_copy(output_for(pass, event), event, tick);

    /* A port applies to its own track, so each part of a split track needs it. */
    for (size_t i = 1; pass->splits && event->type == EVENT_PORT && i < pass->output_count; i++)
        track_output_copy(&pass->outputs[i], event, tick);
}

/* Drum hits need no release, unless their track now ends later and they would last longer. */
static void end_open_notes(struct pass *pass, const struct track *track)
{
    const uint64_t tick = retime(pass->job->retiming, track->end_tick);
    struct change_list *changes = pass->job->changes;
    struct open_notes open;

    open_notes_find(&open, track);
    for (unsigned channel = 0; channel < MIDI_CHANNELS; channel++) {
        const bool is_drum = channel == MIDI_DRUM_CHANNEL;
        uint32_t *tally = is_drum ? &changes->extras[REPAIR_ENDED_DRUM_HITS]
                                  : &changes->mended[FINDING_STUCK_NOTE];
        struct event release = {.type = EVENT_NOTE_OFF,
                                .track = track->index,
                                .status = (uint8_t)(STATUS_NOTE_OFF | channel),
                                .values = {0, RELEASE_VELOCITY}};

        if (!(track->channels >> channel & 1) ||
            (is_drum && tick == output_for(pass, &release)->end_tick))
            continue;
        for (; release.values[0] < MIDI_KEYS; release.values[0]++) {
            for (uint32_t left = open.counts[channel][release.values[0]]; left > 0;
                 left--, ++*tally)
                copy_event(pass, &release, tick);
        }
    }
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
        const struct track *track = &pass->job->song->file_tracks[event.track];

        copy_event(pass, &event, retime(pass->job->retiming, event.tick));

        /* An open note lasts to its track's end, so most tracks need no second look. */
        if (event.offset + event.size == track->events_end_offset && track->note_count > 0 &&
            track->last_note_end_tick == track->end_tick)
            end_open_notes(pass, track);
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

    const bool is_open = pass.last_packets && pass.outputs && cursor_open(&cursor, song);

    if (is_open) {
        begin_outputs(&pass);
        copy_events(&pass, &cursor);
        for (size_t i = 0; i < pass.output_count; i++)
            track_output_finish(&pass.outputs[i], file);
    }
    cursor_close(&cursor);
    free(pass.outputs);
    free(pass.last_packets);
    text_free(&pass.sysex);
    return is_open;
}
