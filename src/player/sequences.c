#include "player/sequences.h"

#include "player/tempo_clock.h"

enum {
    EVENTS_PER_REPORT = 1 << 14
};

static uint64_t last_tick_of(const struct track *sequence, const struct player *player)
{
    const struct song alone = {
        .tracks = sequence, .track_count = 1, .last_note_end_tick = sequence->last_note_end_tick};

    return player->span.last_tick ? player->span.last_tick(&alone) : sequence->end_tick;
}

/* A song has a tempo map only for its own sequence, so the events are read. */
static bool add_sequence(struct ratio *seconds, const struct track *sequence, uint64_t last_tick,
                         struct timing timing, const struct progress *progress)
{
    struct track_reader reader = track_start(sequence);
    struct event event;
    uint64_t tick = 0;

    while (track_read(sequence, &reader, &event) && event.tick < last_tick) {
        if (reader.index % EVENTS_PER_REPORT == 0 && !progress_report(progress, 0, 1))
            return false;
        if (event.type != EVENT_TEMPO || event_tempo(&event) == 0)
            continue;
        *seconds =
            seconds_sum(*seconds, ratio_times(right_seconds_per_tick(&timing), event.tick - tick));
        timing.us_per_quarter = event_tempo(&event);
        tick = event.tick;
    }
    *seconds =
        seconds_sum(*seconds, ratio_times(right_seconds_per_tick(&timing), last_tick - tick));
    return true;
}

bool sequence_times_find(struct sequence_times *times, const struct song *song,
                         const struct player *player, const struct progress *progress)
{
    const struct track *last = &song->file_tracks[song->file_track_count - 1];

    times->length_seconds = ratio_whole(0);
    for (const struct track *sequence = song->file_tracks; sequence <= last; sequence++) {
        if (sequence == song->tracks)
            times->start_seconds = times->length_seconds;
        if (!add_sequence(&times->length_seconds, sequence,
                          sequence == last ? last_tick_of(sequence, player) : sequence->end_tick,
                          player_first_timing(player, song), progress))
            return false;
    }
    return true;
}
