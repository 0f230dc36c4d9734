#include "player/delta_sums.h"

enum {
    BLOCKS_PER_SLICE = 1024
};

/* A sum stops here, far past any real song, so that nothing after it can overflow. */
#define MOST_TICKS (UINT64_C(1) << 60)

static uint64_t round_delta(const struct delta_sums *sums, uint64_t delta)
{
    const uint64_t ticks_per_quarter = MAX(1, sums->song->time.tempo.division.ticks_per_quarter);

    return (2 * delta * sums->export_ticks_per_quarter + ticks_per_quarter) /
           (2 * ticks_per_quarter);
}

bool delta_sums_open(struct delta_sums *sums, const struct song *song,
                     uint32_t export_ticks_per_quarter)
{
    *sums = (struct delta_sums){
        .song = song,
        .export_ticks_per_quarter = export_ticks_per_quarter,
        .rounded_deltas = calloc(DELTAS_TABLED, sizeof *sums->rounded_deltas),
        .first_blocks = song_first_blocks(song),
    };
    if (sums->first_blocks)
        sums->totals = calloc(sums->first_blocks[song->track_count] + 1, sizeof *sums->totals);
    if (!sums->totals || !sums->rounded_deltas) {
        delta_sums_close(sums);
        return false;
    }
    for (uint32_t delta = 0; delta < DELTAS_TABLED; delta++)
        sums->rounded_deltas[delta] = (uint32_t)round_delta(sums, delta);
    return true;
}

void delta_sums_close(struct delta_sums *sums)
{
    free(sums->rounded_deltas);
    free(sums->totals);
    free(sums->first_blocks);
    *sums = (struct delta_sums){0};
}

static inline void add_event(const struct delta_sums *sums, struct wrong_sums *wrong, uint64_t tick,
                             uint32_t delta)
{
    const uint64_t rounded =
        delta < DELTAS_TABLED ? sums->rounded_deltas[delta] : round_delta(sums, delta);

    wrong->of_absolute_ticks = MIN(wrong->of_absolute_ticks + tick, MOST_TICKS);
    wrong->of_rounded_deltas = MIN(wrong->of_rounded_deltas + rounded, MOST_TICKS);
}

static void add_any_event(const struct delta_sums *sums, struct wrong_sums *wrong,
                          const struct event *event)
{
    add_event(sums, wrong, event->tick, event->delta);
    wrong->of_meta_deltas += event->status == STATUS_META ? event->delta : 0;
}

static struct wrong_sums sum_block(const struct delta_sums *sums, const struct track *track,
                                   size_t block, struct wrong_sums wrong)
{
    const struct track_reader start = track_block_start(track, block);
    struct track_place place = start.place;

    for (uint32_t left = MIN(TRACK_CHECKPOINT_EVENTS, track->event_count - start.index); left > 0;
         left--) {
        struct plain_event plain;

        if (decode_plain(track->file + place.offset, place.running_status, &plain)) {
            place = (struct track_place){place.tick + plain.delta, place.offset + plain.size,
                                         (uint8_t)plain.status};
            add_event(sums, &wrong, place.tick, plain.delta);
        } else {
            struct track_place next = place;
            struct event event;

            decode_any(track->file, track->end_offset, &next, &event);
            add_any_event(sums, &wrong, &event);
            place = next;
        }
    }
    return wrong;
}

void delta_sums_work(struct delta_sums *sums)
{
    for (size_t i = 0; i < BLOCKS_PER_SLICE && !delta_sums_are_done(sums); i++) {
        const struct track *track = &sums->song->tracks[sums->track];
        struct wrong_sums *total = &sums->totals[sums->first_blocks[sums->track] + sums->block];

        total[1] = sum_block(sums, track, sums->block, total[0]);
        if (sums->block++ == track_checkpoint_count(track)) {
            sums->track++;
            sums->block = 0;
        }
    }
}

static bool follows_last(const struct delta_sums *sums, struct track_spot spot, size_t block)
{
    const struct track_spot last = sums->last_spot;

    return sums->has_last && last.track == spot.track &&
           sums->last.reader.index >= block * TRACK_CHECKPOINT_EVENTS &&
           (last.tick < spot.tick || (last.tick == spot.tick && last.offset <= spot.offset));
}

static uint64_t moved_by(enum tick_mistake mistake, const struct wrong_sums *wrong, uint64_t tick)
{
    if (mistake == TICKS_LOSE_META_DELTAS)
        return tick - wrong->of_meta_deltas;
    return mistake == TICKS_ROUND_EACH_DELTA ? wrong->of_rounded_deltas : wrong->of_absolute_ticks;
}

struct moved_tick delta_sums_at(struct delta_sums *sums, enum tick_mistake mistake,
                                struct track_spot spot)
{
    if (sums->song->track_count == 0)
        return (struct moved_tick){0, 0, UINT64_MAX};

    const struct track *track = &sums->song->file_tracks[spot.track];
    const size_t block = spot_block(sums->song, spot);
    const struct wrong_sums *total =
        &sums->totals[sums->first_blocks[track - sums->song->tracks] + block];
    struct summing *last = &sums->last;
    struct event event;

    if (mistake == TICKS_LOSE_META_DELTAS && total[0].of_meta_deltas == total[1].of_meta_deltas)
        return (struct moved_tick){
            spot.tick, moved_by(mistake, total, spot.tick),
            block < track_checkpoint_count(track) ? track->checkpoints[block].tick : UINT64_MAX};
    if (!follows_last(sums, spot, block))
        *last = (struct summing){track_block_start(track, block), *total};
    sums->last_spot = spot;
    sums->has_last = true;
    for (struct track_reader ahead = last->reader;
         track_read(track, &ahead, &event) && spot_has_passed(spot, &event); last->reader = ahead)
        add_any_event(sums, &last->sums, &event);
    return (struct moved_tick){
        .right = last->reader.place.tick,
        .moved = moved_by(mistake, &last->sums, last->reader.place.tick),
        .steady_until_tick = track_has_more(track, &last->reader)
                                 ? track_next_tick(track, &last->reader)
                                 : UINT64_MAX,
    };
}
