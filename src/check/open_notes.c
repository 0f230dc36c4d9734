#include "check/open_notes.h"

enum {
    HIT_RINGS_SECONDS = 1
};

void open_notes_find(struct open_notes *open, const struct track *track)
{
    struct track_reader reader = track_start(track);
    struct event event;

    memset(open, 0, sizeof *open);
    while (track_read(track, &reader, &event)) {
        if (event.type > EVENT_NOTE_ON)
            continue;

        uint32_t *count = &open->counts[event_channel(&event)][event.values[0]];

        if (event_starts_note(&event)) {
            ++*count;
            if (event_channel(&event) == MIDI_DRUM_CHANNEL)
                open->last_hit_tick = event.tick;
        } else if (*count > 0) {
            --*count;
            open->last_release_tick = event.tick;
        }
    }
}

static bool has_stuck_note(const struct open_notes *open)
{
    for (unsigned channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (unsigned key = 0; key < MIDI_KEYS && channel != MIDI_DRUM_CHANNEL; key++) {
            if (open->counts[channel][key] > 0)
                return true;
        }
    }
    return false;
}

static uint64_t track_music_end_tick(const struct song *song, const struct track *track)
{
    struct open_notes open;

    /* An open note lasts to its track's end, so most tracks need no second look. */
    if (track->last_note_end_tick < track->end_tick || track->note_count == 0 ||
        !(track->channels >> MIDI_DRUM_CHANNEL & 1))
        return track->last_note_end_tick;
    open_notes_find(&open, track);
    if (has_stuck_note(&open))
        return track->end_tick;

    const struct position silence =
        position_at_seconds(&song->time, ratio_add(song_seconds(song, open.last_hit_tick),
                                                   ratio_whole(HIT_RINGS_SECONDS)));

    return CLAMP(position_next_tick(&silence), open.last_release_tick, track->end_tick);
}

uint64_t music_end_tick(const struct song *song)
{
    uint64_t tick = 0;

    for (size_t i = 0; i < song->track_count; i++) {
        if (song->tracks[i].last_note_end_tick > tick)
            tick = MAX(tick, track_music_end_tick(song, &song->tracks[i]));
    }
    return tick;
}
