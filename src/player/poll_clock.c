#include "player/poll_clock.h"

/* A zeroed leader is the start of the song, a poll before the first event can be sent. */
struct poll_leader {
    double slack_seconds; /* its time, less a poll for each event up to it. No other has more */
    uint64_t tick;
    uint32_t number; /* in its track, from 1 */
};

/* A tempo line in doubles, which are enough to choose a leader. */
struct rough_line {
    double seconds;
    double seconds_per_tick;
    uint64_t tick;
    uint64_t end_tick;
};

static struct rough_line rough_line_at(const struct poll_clock *clock, uint16_t track,
                                       uint64_t tick)
{
    const struct tempo_line line = tempo_clock_line(clock->tempo_clock, track, tick);

    return (struct rough_line){ratio_approximate(line.seconds),
                               ratio_approximate(line.seconds_per_tick), line.tick, line.end_tick};
}

/* Follows the events of a block that the spot has passed, and returns how many the track then has
 * behind it. */
static uint32_t follow_block(const struct poll_clock *clock, size_t block, struct track_spot spot,
                             struct rough_line *line, struct poll_leader *leader)
{
    const struct track *track = &clock->tempo_clock->song->file_tracks[spot.track];
    const double poll_seconds = ratio_approximate(POLL_SECONDS);
    struct track_reader reader = track_block_start(track, block);
    const uint32_t end = track_block_end(track, block);
    struct poll_leader best = *leader;

    while (track_pass_event(track, &reader, end, spot, NULL)) {
        const uint64_t tick = reader.place.tick;

        if (tick >= line->end_tick)
            *line = rough_line_at(clock, spot.track, tick);

        const double slack = line->seconds +
                             (double)(int64_t)(tick - line->tick) * line->seconds_per_tick -
                             reader.index * poll_seconds;

        /* A mask, since a branch here could not be predicted. */
        const uint64_t leads = -(uint64_t)(slack > best.slack_seconds);

        best.tick += (tick - best.tick) & leads;
        best.number += (reader.index - best.number) & (uint32_t)leads;
        best.slack_seconds = MAX(slack, best.slack_seconds);
    }
    *leader = best;
    return reader.index;
}

bool poll_clock_open(struct poll_clock *clock, const struct tempo_clock *tempo_clock,
                     const struct progress *progress)
{
    const struct song *song = tempo_clock->song;

    *clock =
        (struct poll_clock){.tempo_clock = tempo_clock, .first_blocks = song_first_blocks(song)};
    if (!clock->first_blocks)
        return false;
    clock->leaders = calloc(clock->first_blocks[song->track_count] + 1, sizeof *clock->leaders);
    for (size_t i = 0; clock->leaders && i < song->track_count; i++) {
        const struct track *track = &song->tracks[i];
        struct poll_leader *leaders = &clock->leaders[clock->first_blocks[i]];
        struct rough_line line = {0};

        for (size_t block = 0; block < track_checkpoint_count(track); block++) {
            leaders[block + 1] = leaders[block];
            follow_block(clock, block, spot_at_end(track), &line, &leaders[block + 1]);
            if (!progress_report(progress, i, song->track_count))
                return false;
        }
    }
    return clock->leaders != NULL;
}

void poll_clock_close(struct poll_clock *clock)
{
    free(clock->leaders);
    free(clock->first_blocks);
    *clock = (struct poll_clock){0};
}

struct ratio poll_clock_seconds(const struct poll_clock *clock, struct track_spot spot)
{
    const struct song *song = clock->tempo_clock->song;

    if (song->track_count == 0)
        return ratio_whole(0);

    const size_t block = spot_block(song, spot);
    struct poll_leader leader =
        clock->leaders[clock->first_blocks[&song->file_tracks[spot.track] - song->tracks] + block];
    const uint32_t passed = follow_block(clock, block, spot, &(struct rough_line){0}, &leader);

    return ratio_add(tempo_clock_seconds(clock->tempo_clock, spot.track, ratio_whole(leader.tick)),
                     ratio_times(POLL_SECONDS, passed - leader.number));
}
