#include "player/poll_clock.h"

#include <math.h>

/* A zeroed leader is the start of the song, a poll before the first event can be sent. */
struct leader {
    double
        slack_seconds; /* its time, less a poll for each event up to it. The leader has the most */
    uint64_t tick;
    uint32_t number; /* in its track, from 1 */
};

struct poll_mark {
    double most_slack_seconds; /* no event before here has more */
    struct leader leader;
    bool has_leader;
};

struct search {
    struct tempo_clock *tempo_clock;
    const struct track *track;
    struct poll_mark *marks;

    /* The tempo line last used, roughly. */
    double seconds;
    double seconds_per_tick;
    uint64_t tick;
    uint64_t end_tick;
};

bool poll_clock_open(struct poll_clock *clock, struct tempo_clock *tempo_clock)
{
    const struct song *song = tempo_clock->song;

    *clock =
        (struct poll_clock){.tempo_clock = tempo_clock, .first_blocks = song_first_blocks(song)};
    if (clock->first_blocks)
        clock->marks = calloc(clock->first_blocks[song->track_count] + 1, sizeof *clock->marks);
    return clock->marks != NULL;
}

void poll_clock_close(struct poll_clock *clock)
{
    free(clock->marks);
    free(clock->first_blocks);
    *clock = (struct poll_clock){0};
}

static double slack_of(struct search *search, uint64_t tick, size_t number)
{
    if (tick < search->tick || tick >= search->end_tick) {
        const struct tempo_line line =
            tempo_clock_line(search->tempo_clock, search->track->index, tick);

        search->seconds = ratio_approximate(line.seconds);
        search->seconds_per_tick = ratio_approximate(line.seconds_per_tick);
        search->tick = line.tick;
        search->end_tick = line.end_tick;
    }
    return search->seconds + (double)(tick - search->tick) * search->seconds_per_tick -
           (double)number * ((double)POLL_SECONDS.numerator / (double)POLL_SECONDS.denominator);
}

static struct leader better(struct leader a, struct leader b)
{
    return b.slack_seconds > a.slack_seconds ? b : a;
}

/* Returns how many events of the track are passed. Of those on one tick, only the first can lead.
 */
static uint32_t search_block(struct search *search, size_t block, struct track_spot spot,
                             struct leader *leader)
{
    struct track_reader reader = track_block_start(search->track, block);
    const uint32_t first = reader.index;
    uint32_t passed = first;
    struct event event;

    while (passed < first + TRACK_CHECKPOINT_EVENTS && track_read(search->track, &reader, &event) &&
           spot_has_passed(spot, &event)) {
        if (passed++ == first || event.delta > 0)
            *leader = better(
                *leader, (struct leader){slack_of(search, event.tick, passed), event.tick, passed});
    }
    return passed;
}

static void bound_slack(struct search *search)
{
    for (size_t block = 0; block < track_checkpoint_count(search->track); block++)
        search->marks[block + 1].most_slack_seconds =
            fmax(search->marks[block].most_slack_seconds,
                 slack_of(search, search->track->checkpoints[block].tick,
                          block * TRACK_CHECKPOINT_EVENTS + 1));
    search->marks[0].has_leader = true;
}

static struct leader leader_before(struct search *search, size_t block)
{
    const struct track_spot end = {search->track->index, UINT64_MAX, WHOLE_TICK};
    struct leader leader = {.slack_seconds = -INFINITY};
    size_t at = block;

    while (!search->marks[at].has_leader &&
           search->marks[at].most_slack_seconds > leader.slack_seconds)
        search_block(search, --at, end, &leader);
    if (search->marks[at].has_leader)
        leader = better(leader, search->marks[at].leader);
    search->marks[block].leader = leader;
    search->marks[block].has_leader = true;
    return leader;
}

struct ratio poll_clock_seconds(struct poll_clock *clock, struct track_spot spot)
{
    const struct song *song = clock->tempo_clock->song;

    if (song->track_count == 0)
        return ratio_whole(0);

    const struct track *track = &song->file_tracks[spot.track];
    const size_t block = spot_block(song, spot);
    struct search search = {.tempo_clock = clock->tempo_clock,
                            .track = track,
                            .marks = &clock->marks[clock->first_blocks[track - song->tracks]]};

    if (!search.marks[0].has_leader)
        bound_slack(&search);

    struct leader leader = leader_before(&search, block);
    const uint32_t passed = search_block(&search, block, spot, &leader);

    return ratio_add(tempo_clock_seconds(clock->tempo_clock, spot.track, ratio_whole(leader.tick)),
                     ratio_times(POLL_SECONDS, passed - leader.number));
}
