#include "check/track_rewrite.h"

#include "check/open_notes.h"
#include "smf/names.h"
#include "timeline/cursor.h"

enum {
    RELEASE_VELOCITY = 64,
    LONGEST_FIXED_META = 5
};

struct pass {
    const struct track_rewrite *job;
    struct smf_writer *writer;
    struct cursor cursor;
    size_t planned[MAP_KIND_COUNT]; /* how many of the plan's events are written */
    uint64_t end_tick;
    uint32_t *last_packets; /* for each track: the offset at which its latest SysEx message ends */
    struct text sysex;
};

/* Tempos and signatures */

static const struct map_event *next_planned(const struct pass *pass, enum map_kind kind)
{
    const struct map_plan *plan = pass->job->plan;

    if (!plan || pass->planned[kind] == plan->events[kind].count)
        return NULL;
    return &plan->events[kind].items[pass->planned[kind]];
}

static void write_planned(struct pass *pass, enum map_kind kind)
{
    const struct map_event *event = next_planned(pass, kind);

    pass->planned[kind]++;
    if (kind == MAP_TEMPO)
        smf_write_tempo(pass->writer, event->tick, event->us_per_quarter);
    else
        smf_write_meta(pass->writer, event->tick, META_TIME_SIGNATURE, &event->signature,
                       sizeof event->signature);
}

/* One that was in these tracks waits to be met there. One from elsewhere goes after the names and
 * texts at the start of its tick, and before anything that sounds. */
static bool is_due(const struct pass *pass, const struct map_event *event, uint64_t tick,
                   bool sounds)
{
    const struct track_rewrite *job = pass->job;

    if (!event || event->tick != tick)
        return event && event->tick < tick;
    return sounds && event->offset >= job->tracks[job->track_count - 1].end_offset;
}

static void write_planned_before(struct pass *pass, uint64_t tick, bool sounds)
{
    for (;;) {
        const struct map_event *tempo = next_planned(pass, MAP_TEMPO);
        const struct map_event *signature = next_planned(pass, MAP_SIGNATURE);
        const bool tempo_is_due = is_due(pass, tempo, tick, sounds);

        if (is_due(pass, signature, tick, sounds) &&
            (!tempo_is_due || signature->tick < tempo->tick))
            write_planned(pass, MAP_SIGNATURE);
        else if (tempo_is_due)
            write_planned(pass, MAP_TEMPO);
        else
            return;
    }
}

/* Other events */

static void copy_meta(struct pass *pass, const struct event *event, uint64_t tick)
{
    const uint8_t standard_size = event_kinds[event->type].meta_size;
    uint8_t data[LONGEST_FIXED_META] = {0};

    if (event->type == EVENT_TEMPO || event->type == EVENT_TIME_SIGNATURE) {
        const enum map_kind kind = event->type == EVENT_TEMPO ? MAP_TEMPO : MAP_SIGNATURE;
        const struct map_event *planned = next_planned(pass, kind);

        if (planned && planned->offset == event->offset)
            write_planned(pass, kind);
    } else if (standard_size == 0) {
        smf_write_meta(pass->writer, tick, event->meta_type, event->data, event->data_size);
    } else if (!event_is_too_short(event)) {
        memcpy(data, event->data, MIN(event->data_size, standard_size));
        if (event->type != EVENT_KEY_SIGNATURE || names_key_signature(data[0], data[1]))
            smf_write_meta(pass->writer, tick, event->meta_type, data, standard_size);
    }
}

static bool ends_sysex(const struct event *event)
{
    return event->data_size > 0 && event->data[event->data_size - 1] == STATUS_SYSEX_END;
}

/* Finds the last packet of the message that `start` begins, and gathers them all if asked. */
static uint32_t follow_packets(struct pass *pass, size_t track, const struct event *start,
                               bool gathers)
{
    struct track_reader ahead = pass->cursor.readers[track];
    struct event last = *start;
    struct event event;

    while (!ends_sysex(&last) && track_read(&pass->job->tracks[track], &ahead, &event) &&
           !event_is_channel(&event) && event.type != EVENT_SYSEX) {
        if (event.type != EVENT_SYSEX_PACKET)
            continue;
        last = event;
        pass->job->repair->extras[REPAIR_JOINED_PACKETS] += gathers;
        if (gathers)
            text_add_bytes(&pass->sysex, (const char *)event.data, event.data_size);
    }
    return last.offset;
}

/* In a merged track, another track's message could fall between two packets and cut them off. */
static bool copy_sysex(struct pass *pass, const struct event *event, uint64_t tick)
{
    const size_t track = (size_t)(event->track - pass->job->tracks[0].index);
    const bool joins = pass->job->track_count > 1;
    uint32_t *last_packet = &pass->last_packets[track];
    struct text *data = &pass->sysex;

    if (joins && event->offset <= *last_packet)
        return true;
    text_clear(data);
    text_add_bytes(data, (const char *)event->data, event->data_size);
    if (event->type == EVENT_SYSEX)
        *last_packet = follow_packets(pass, track, event, joins);

    const bool is_last = joins ? event->type == EVENT_SYSEX : event->offset == *last_packet;

    if (is_last &&
        (data->length == 0 || (uint8_t)data->bytes[data->length - 1] != STATUS_SYSEX_END))
        text_add_char(data, (char)STATUS_SYSEX_END);
    smf_write_sysex(pass->writer, tick, event->status, data->bytes, (uint32_t)data->length);
    return !data->is_cut;
}

static bool is_taken(const struct track_rewrite *job, const struct event *event)
{
    if (event_is_channel(event))
        return job->channels >> event_channel(event) & 1;
    if (event->type == EVENT_SYSTEM || event->type == EVENT_INVALID ||
        event->type == EVENT_END_OF_TRACK)
        return false;

    /* A port applies to its own track, so each part of a split track needs it. */
    return job->takes_the_rest || event->type == EVENT_PORT;
}

static bool copy_event(struct pass *pass, const struct event *event, uint64_t tick)
{
    write_planned_before(pass, tick, event->status != STATUS_META);
    pass->writer->uses_running_status = event->flags & EVENT_RUNNING_STATUS;
    if (event_is_channel(event))
        smf_write_channel(pass->writer, tick, event->status, event->values[0], event->values[1]);
    else if (event->status == STATUS_META)
        copy_meta(pass, event, tick);
    else
        return copy_sysex(pass, event, tick);
    return true;
}

/* Notes that are never released */

/* Drum hits need no release, unless their track now ends later and they would last longer. */
static void end_open_notes(struct pass *pass, const struct track *track)
{
    const uint64_t tick = retime(pass->job->retiming, track->end_tick);
    struct repair *repair = pass->job->repair;
    struct open_notes open;

    open_notes_find(&open, track);
    pass->writer->uses_running_status = false;
    for (unsigned channel = 0; channel < MIDI_CHANNELS; channel++) {
        const bool is_drum = channel == MIDI_DRUM_CHANNEL;
        uint32_t *tally =
            is_drum ? &repair->extras[REPAIR_ENDED_DRUM_HITS] : &repair->mended[FINDING_STUCK_NOTE];

        if (!((pass->job->channels & track->channels) >> channel & 1) ||
            (is_drum && tick == pass->end_tick))
            continue;
        for (unsigned key = 0; key < MIDI_KEYS; key++) {
            for (; open.counts[channel][key] > 0; open.counts[channel][key]--, ++*tally) {
                write_planned_before(pass, tick, true);
                smf_write_channel(pass->writer, tick, (uint8_t)(STATUS_NOTE_OFF | channel),
                                  (uint8_t)key, RELEASE_VELOCITY);
            }
        }
    }
}

/* The track */

static uint64_t new_end_tick(const struct track_rewrite *job)
{
    uint64_t tick = 0;

    for (size_t i = 0; i < job->track_count; i++)
        tick = MAX(tick, job->tracks[i].end_tick);
    tick = retime(job->retiming, tick);
    for (enum map_kind kind = 0; job->plan && kind < MAP_KIND_COUNT; kind++)
        tick = MAX(tick, ARRAY_LAST(&job->plan->events[kind])->tick);
    return tick;
}

static bool write_track(struct pass *pass)
{
    const struct track_rewrite *job = pass->job;
    struct event event;

    smf_begin_track(pass->writer);
    while (cursor_next(&pass->cursor, &event)) {
        const struct track *track = &job->song->file_tracks[event.track];

        if (is_taken(job, &event) && !copy_event(pass, &event, retime(job->retiming, event.tick)))
            return false;

        /* An open note lasts to its track's end, so most tracks need no second look. */
        if (event.offset + event.size == track->events_end_offset && track->note_count > 0 &&
            track->last_note_end_tick == track->end_tick)
            end_open_notes(pass, track);
    }
    write_planned_before(pass, UINT64_MAX, true);
    smf_end_track(pass->writer, pass->end_tick);
    return true;
}

bool track_rewrite_run(const struct track_rewrite *rewrite)
{
    const struct song part = {.tracks = rewrite->tracks, .track_count = rewrite->track_count};
    struct pass pass = {
        .job = rewrite,
        .writer = rewrite->writer,
        .end_tick = new_end_tick(rewrite),
        .last_packets = calloc(rewrite->track_count + 1, sizeof *pass.last_packets),
    };
    const bool is_written =
        pass.last_packets && cursor_open(&pass.cursor, &part) && write_track(&pass);

    cursor_close(&pass.cursor);
    free(pass.last_packets);
    text_free(&pass.sysex);
    return is_written;
}
