#include "player/delta_sums.h"

enum {
    DELTAS_TABLED = 2048
};

/* A sum stops here, far past any real song, so that nothing after it can overflow. */
#define MOST_TICKS (UINT64_C(1) << 60)

struct wrong_sums {
    uint64_t of_meta_deltas;
    uint64_t of_absolute_ticks;
    uint64_t of_rounded_deltas; /* in the exporter's ticks */
};

static uint64_t round_delta(const struct delta_sums *sums, uint64_t delta)
{
    const uint64_t ticks_per_quarter = MAX(1, sums->song->time.tempo.division.ticks_per_quarter);

    return (2 * delta * sums->export_ticks_per_quarter + ticks_per_quarter) /
           (2 * ticks_per_quarter);
}

/* Adds the events of a block that the spot has passed, and returns the reader after them. */
static struct track_reader add_block(const struct delta_sums *sums, const struct track *track,
                                     size_t block, struct track_spot spot, struct wrong_sums *total)
{
    struct track_reader reader = track_block_start(track, block);
    const uint32_t end = track_block_end(track, block);
    struct wrong_sums wrong = *total;
    bool is_meta;

    for (uint64_t tick = reader.place.tick; track_pass_event(track, &reader, end, spot, &is_meta);
         tick = reader.place.tick) {
        const uint64_t delta = reader.place.tick - tick;
        const uint64_t rounded =
            delta < DELTAS_TABLED ? sums->rounded_deltas[delta] : round_delta(sums, delta);

        wrong.of_meta_deltas += is_meta ? delta : 0;
        wrong.of_absolute_ticks = MIN(wrong.of_absolute_ticks + reader.place.tick, MOST_TICKS);
        wrong.of_rounded_deltas = MIN(wrong.of_rounded_deltas + rounded, MOST_TICKS);
    }
    *total = wrong;
    return reader;
}

bool delta_sums_make(struct delta_sums *sums, const struct song *song,
                     uint32_t export_ticks_per_quarter, const struct progress *progress)
{
    *sums = (struct delta_sums){
        .song = song,
        .export_ticks_per_quarter = export_ticks_per_quarter,
        .rounded_deltas = calloc(DELTAS_TABLED, sizeof *sums->rounded_deltas),
        .first_blocks = song_first_blocks(song),
    };
    if (sums->first_blocks)
        sums->totals = calloc(sums->first_blocks[song->track_count] + 1, sizeof *sums->totals);

    bool is_made = sums->totals && sums->rounded_deltas;

    for (uint32_t delta = 0; is_made && delta < DELTAS_TABLED; delta++)
        sums->rounded_deltas[delta] = (uint32_t)round_delta(sums, delta);
    for (size_t i = 0; is_made && i < song->track_count; i++) {
        const struct track *track = &song->tracks[i];
        struct wrong_sums *totals = &sums->totals[sums->first_blocks[i]];

        for (size_t block = 0; is_made && block <= track_checkpoint_count(track); block++) {
            totals[block + 1] = totals[block];
            add_block(sums, track, block, spot_at_end(track), &totals[block + 1]);
            is_made = progress_report(progress, i, song->track_count);
        }
    }
    if (!is_made)
        delta_sums_free(sums);
    return is_made;
}

void delta_sums_free(struct delta_sums *sums)
{
    free(sums->rounded_deltas);
    free(sums->totals);
    free(sums->first_blocks);
    *sums = (struct delta_sums){0};
}

static uint64_t moved_by(enum tick_mistake mistake, const struct wrong_sums *wrong, uint64_t tick)
{
    if (mistake == TICKS_LOSE_META_DELTAS)
        return tick - wrong->of_meta_deltas;
    return mistake == TICKS_ROUND_EACH_DELTA ? wrong->of_rounded_deltas : wrong->of_absolute_ticks;
}

struct moved_tick delta_sums_at(const struct delta_sums *sums, enum tick_mistake mistake,
                                struct track_spot spot)
{
    if (sums->song->track_count == 0)
        return (struct moved_tick){0, 0, UINT64_MAX};

    const struct track *track = &sums->song->file_tracks[spot.track];
    const size_t block = spot_block(sums->song, spot);
    const struct wrong_sums *totals =
        &sums->totals[sums->first_blocks[track - sums->song->tracks] + block];
    struct wrong_sums wrong = totals[0];

    if (mistake == TICKS_LOSE_META_DELTAS && wrong.of_meta_deltas == totals[1].of_meta_deltas)
        return (struct moved_tick){
            spot.tick, moved_by(mistake, &wrong, spot.tick),
            block < track_checkpoint_count(track) ? track->checkpoints[block].tick : UINT64_MAX};

    const struct track_reader reader = add_block(sums, track, block, spot, &wrong);

    return (struct moved_tick){
        .right = reader.place.tick,
        .moved = moved_by(mistake, &wrong, reader.place.tick),
        .steady_until_tick =
            track_has_more(track, &reader) ? track_next_tick(track, &reader) : UINT64_MAX,
    };
}
