#include "timeline/scan.h"

#include <stdatomic.h>

#include "base/parallel.h"

enum {
    BYTES_WORTH_A_THREAD = 1 << 19,
    LONGEST_PLAIN_EVENT = 5
};

/* Notes are paired by counting: which end goes with which start does not move the last end. */
struct note_tally {
    uint64_t last_end_tick;
    uint32_t started;
    uint32_t ended;
    uint32_t channels;
    bool has_loop_controllers;
};

struct track_scan {
    struct track *track;
    struct track_place place;
    struct track_watch watch;
    struct note_tally notes;
    uint32_t *open_notes; /* by channel and key */
    ARRAY(struct track_place) checkpoints;
    bool found_end_of_track;
};

/* Free of branches, since notes start and end at random. */
static inline void tally(struct note_tally *notes, uint32_t *open_notes, uint32_t status,
                         uint32_t values, uint64_t tick)
{
    uint32_t *open = &open_notes[(status & 0x0F) * MIDI_KEYS + (values & MIDI_DATA_MAX)];
    const uint32_t starts = (uint32_t)(status >> 4 == STATUS_NOTE_ON >> 4) & (values > 0xFF);
    const uint32_t ends = (uint32_t)(status < STATUS_KEY_PRESSURE) & (starts ^ 1) & (*open != 0);

    *open += starts - ends;
    notes->started += starts;
    notes->ended += ends;
    notes->last_end_tick ^= (notes->last_end_tick ^ tick) & -(uint64_t)ends;
    notes->channels |= 1U << (status & 0x0F);
    notes->has_loop_controllers |=
        ((status & 0xF0) << 8 | (values & 0xFF)) - (STATUS_CONTROL << 8 | CONTROLLER_EMIDI_TRACK) <=
        CONTROLLER_LOOP_END - CONTROLLER_EMIDI_TRACK;
}

/* The hot loop: plain events up to the next checkpoint, with its state in registers. */
static void scan_plain_run(struct track_scan *scan)
{
    struct track *track = scan->track;
    const uint32_t most =
        MIN(TRACK_CHECKPOINT_EVENTS - track->event_count % TRACK_CHECKPOINT_EVENTS,
            (track->end_offset - scan->place.offset) / LONGEST_PLAIN_EVENT);
    const uint8_t *next = track->file + scan->place.offset;
    uint32_t *open_notes = scan->open_notes;
    struct note_tally notes = scan->notes;
    uint64_t tick = scan->place.tick;
    uint32_t status = scan->place.running_status;
    uint32_t left = most;

    for (struct plain_event plain; left > 0 && decode_plain(next, status, &plain); left--) {
        next += plain.size;
        tick += plain.delta;
        status = plain.status;
        tally(&notes, open_notes, status, plain.values, tick);
    }
    scan->notes = notes;
    scan->place = (struct track_place){tick, (uint32_t)(next - track->file), (uint8_t)status};
    track->event_count += most - left;
}

static bool scan_one_event(struct track_scan *scan)
{
    struct track *track = scan->track;
    struct event event;

    if (!decode_event(track->file, track->end_offset, &scan->place, &event))
        return false;
    track->event_count++;
    harvest_event(&scan->watch, &event);
    if (event_starts_note(&event) && scan->notes.started == 0)
        track->first_note_tick = event.tick;
    if (event_is_channel(&event))
        tally(&scan->notes, scan->open_notes, event.status,
              (uint32_t)event.values[1] << 8 | event.values[0], event.tick);
    if (event.type == EVENT_TRACK_NAME && track->name_offset == 0) {
        track->name_offset = (uint32_t)(event.data - track->file);
        track->name_size = event.data_size;
    }
    if (event.type == EVENT_PORT && !event_is_too_short(&event) && !track->has_port) {
        track->port = event.data[0];
        track->has_port = true;
    }
    scan->found_end_of_track = event.type == EVENT_END_OF_TRACK;
    return true;
}

static void keep_checkpoint_if_due(struct track_scan *scan)
{
    if (scan->track->event_count / TRACK_CHECKPOINT_EVENTS > scan->checkpoints.count &&
        !ARRAY_PUSH(&scan->checkpoints, scan->place))
        scan->watch.harvest->is_out_of_memory = true;
}

static void scan_events(struct track_scan *scan)
{
    while (!scan->found_end_of_track && scan_one_event(scan)) {
        keep_checkpoint_if_due(scan);

        /* The first note, and the event after a meta or SysEx, need a closer look. */
        if (scan->notes.started > 0 && !scan->watch.status_is_stale) {
            scan_plain_run(scan);
            keep_checkpoint_if_due(scan);
        }
    }
    harvest_track_end(&scan->watch);
}

static void record_bad_ending(const struct track_scan *scan)
{
    const uint32_t unread = scan->track->end_offset - scan->place.offset;
    struct damage damage = {
        .kind = unread == 0 ? DAMAGE_MISSING_END_OF_TRACK : DAMAGE_EVENT_CUT,
        .track_number = scan->watch.track_number,
        .offset = scan->place.offset,
        .size = unread,
        .tick = scan->place.tick,
        .has_tick = scan->watch.is_in_song,
    };

    if (scan->found_end_of_track)
        damage.kind = DAMAGE_AFTER_END_OF_TRACK;
    if (!scan->found_end_of_track || unread > 0)
        damage_record(&scan->watch.harvest->damage, damage);
}

static void finish_track(const struct track_scan *scan)
{
    struct track *track = scan->track;

    track->has_open_notes = scan->notes.ended < scan->notes.started;
    track->checkpoints = scan->checkpoints.items;
    track->end_tick = scan->place.tick;
    track->events_end_offset = scan->place.offset;
    track->note_count = scan->notes.started;
    track->channels = (uint16_t)scan->notes.channels;
    track->has_loop_controllers = scan->notes.has_loop_controllers;
    track->last_note_end_tick = track->has_open_notes ? track->end_tick : scan->notes.last_end_tick;
    if (track->has_open_notes)
        memset(scan->open_notes, 0, sizeof *scan->open_notes * MIDI_CHANNELS * MIDI_KEYS);
}

struct shared_scan {
    const struct buffer *file;
    const struct smf_layout *layout;
    size_t sequence_index;
    struct track *tracks;
    const struct progress *progress;
    atomic_size_t next_track;
    struct harvest harvests[PARALLEL_MAX_WORKERS];
};

static void scan_worker(void *context, size_t worker)
{
    struct shared_scan *shared = context;
    const struct smf_layout *layout = shared->layout;
    uint32_t open_notes[MIDI_CHANNELS * MIDI_KEYS] = {0};
    size_t index;

    while (
        (index = atomic_fetch_add(&shared->next_track, 1)) < layout->tracks.count &&
        progress_report(shared->progress, layout->tracks.items[index].start, shared->file->size)) {
        const struct track_extent *extent = &layout->tracks.items[index];

        /* Filled in here and copied out, or threads would fight over a cache line. */
        struct track track = {
            .file = shared->file->bytes,
            .start_offset = extent->start,
            .end_offset = extent->end,
            .index = (uint16_t)index,
        };
        struct track_scan scan = {
            .track = &track,
            .place.offset = extent->start,
            .watch.harvest = &shared->harvests[worker],
            .watch.track_number = (uint32_t)index + 1,
            .watch.is_in_song = layout->format != 2 || index == shared->sequence_index,
            .open_notes = open_notes,
        };

        scan_events(&scan);
        if (!extent->is_truncated)
            record_bad_ending(&scan);
        finish_track(&scan);
        shared->tracks[index] = track;
    }
}

bool scan_tracks(const struct buffer *file, const struct smf_layout *layout, size_t sequence_index,
                 struct track *tracks, struct harvest *harvest, const struct progress *progress)
{
    struct shared_scan shared = {.file = file,
                                 .layout = layout,
                                 .sequence_index = sequence_index,
                                 .tracks = tracks,
                                 .progress = progress};
    const size_t workers = parallel_run(
        MIN(layout->tracks.count, file->size / BYTES_WORTH_A_THREAD), scan_worker, &shared);

    for (size_t i = 0; i < workers; i++)
        harvest_merge(harvest, &shared.harvests[i]);
    return progress_report(progress, 1, 1);
}
