#include "import/ratioscore/ticks.h"

#include "smf/midi.h"
#include "time/signature.h"

enum {
    USUAL_DIVISION = 24000, /* holds clocks, triplets and thousandths of a beat */
    FINEST_DIVISION = INT16_MAX / CLOCKS_PER_QUARTER * CLOCKS_PER_QUARTER,

    /* Drift, and half a tick where positions are rounded, together stay within the first. */
    LARGEST_ERROR_US = 90,
    LONGEST_ROUNDED_TICK_US = 80
};

/* The least multiple of `grid` that has a line on `beat`; 0 if no division is so fine. */
static int128 refine(int128 grid, struct ratio beat)
{
    if (grid == 0 || ratio_is_whole(ratio_times(beat, grid)))
        return grid;

    const int128 factor = ratio_reduce(ratio_times(beat, grid)).denominator;

    return factor <= FINEST_DIVISION / grid ? grid * factor : 0;
}

struct tick_scale tick_scale_choose(const struct tempo_steps *steps, const struct ratio *beats,
                                    size_t count)
{
    struct tick_scale scale = {USUAL_DIVISION, 1, false};
    int128 grid = CLOCKS_PER_QUARTER;
    int128 slowest_us = 0;

    for (size_t i = 0; i < count; i++)
        grid = refine(grid, beats[i]);
    for (size_t i = 0; i < steps->count; i++) {
        grid = refine(grid, steps->items[i].beat);
        slowest_us = MAX(slowest_us, ratio_ceiling(steps->items[i].us_per_beat));
    }
    scale.is_exact = grid != 0;
    if (scale.is_exact && USUAL_DIVISION % grid != 0)
        scale.division = (uint16_t)(FINEST_DIVISION / grid * grid);
    if (!scale.is_exact && slowest_us > USUAL_DIVISION * LONGEST_ROUNDED_TICK_US)
        scale.division = FINEST_DIVISION;

    const int128 longest_us =
        scale.is_exact ? LONGEST_US_PER_QUARTER : scale.division * LONGEST_ROUNDED_TICK_US;

    while (slowest_us > longest_us * scale.quarters_per_beat)
        scale.quarters_per_beat *= 2;
    return scale;
}

static int128 ticks_per_beat(struct tick_scale scale)
{
    return (int128)scale.division * scale.quarters_per_beat;
}

uint64_t tick_scale_round(struct tick_scale scale, struct ratio beat)
{
    return (uint64_t)ratio_round(ratio_times(beat, ticks_per_beat(scale)));
}

/* The MIDI tempo in force, and the score's that it follows. */
struct tempo_writer {
    struct draft *draft;
    struct tick_scale scale;
    const struct tempo_step *step;
    uint64_t tick;  /* of the last tempo event */
    int128 elapsed; /* until then, in microseconds times the division */
    uint32_t us_per_quarter;
    uint64_t settled_tick; /* no tempo may change before it */
};

static int128 elapsed_at(const struct tempo_writer *writer, uint64_t tick)
{
    return writer->elapsed + (int128)(tick - writer->tick) * writer->us_per_quarter;
}

/* How much later a tick plays than `step` would have it, in microseconds. */
static struct ratio drift_at(const struct tempo_writer *writer, const struct tempo_step *step,
                             uint64_t tick)
{
    return ratio_subtract(ratio_of(elapsed_at(writer, tick), writer->scale.division),
                          tempo_step_us_at(step, ratio_of(tick, ticks_per_beat(writer->scale))));
}

static struct ratio exact_us_per_quarter(const struct tempo_writer *writer)
{
    return ratio_divide(writer->step->us_per_beat, ratio_whole(writer->scale.quarters_per_beat));
}

static void set_tempo(struct tempo_writer *writer, uint64_t tick, uint32_t us_per_quarter)
{
    const uint8_t data[] = {(uint8_t)(us_per_quarter >> 16), (uint8_t)(us_per_quarter >> 8),
                            (uint8_t)us_per_quarter};

    writer->elapsed = elapsed_at(writer, tick);
    writer->tick = tick;
    writer->settled_tick = tick + 1;
    writer->us_per_quarter = us_per_quarter;
    draft_add_meta(writer->draft,
                   (struct draft_place){.tick = tick, .origin = writer->step->origin}, META_TEMPO,
                   data, sizeof data);
}

/* A change between two ticks takes the one that leaves less drift, or else many would add up. */
static void begin_step(struct tempo_writer *writer, const struct tempo_step *step)
{
    const struct ratio exact = ratio_times(step->beat, ticks_per_beat(writer->scale));
    const uint64_t early = MAX((uint64_t)ratio_floor(exact), writer->tick);
    const uint64_t late = MAX((uint64_t)ratio_ceiling(exact), writer->tick);
    const bool is_late_better = ratio_compare(ratio_absolute(drift_at(writer, step, late)),
                                              ratio_absolute(drift_at(writer, step, early))) < 0;

    writer->step = step;
    set_tempo(writer, is_late_better ? late : early,
              (uint32_t)ratio_round(exact_us_per_quarter(writer)));
}

/* Rounds the tempo the other way, in time for `tick`, if that would else be too far out. */
static void steer_to(struct tempo_writer *writer, uint64_t tick)
{
    const int direction =
        ratio_compare(ratio_whole(writer->us_per_quarter), exact_us_per_quarter(writer));

    if (direction == 0 || tick <= writer->settled_tick)
        return;

    const int limit_us =
        LARGEST_ERROR_US - (writer->scale.is_exact ? 0 : LONGEST_ROUNDED_TICK_US / 2);
    const struct ratio drift = ratio_times(drift_at(writer, writer->step, tick), direction);

    if (ratio_compare(drift, ratio_whole(limit_us)) > 0) {
        /* Each quarter at the other tempo makes up one microsecond. */
        const uint64_t needed = (uint64_t)ratio_round(ratio_times(drift, writer->scale.division));

        set_tempo(writer, tick - MIN(needed, tick - writer->settled_tick),
                  direction > 0 ? writer->us_per_quarter - 1 : writer->us_per_quarter + 1);
        writer->draft->score->ratioscore.tempo_corrections++;
    }
    writer->settled_tick = MAX(writer->settled_tick, tick);
}

static int compare_ticks(const void *left, const void *right)
{
    return ORDER_OF(*(const uint64_t *)left, *(const uint64_t *)right);
}

void ticks_add_tempos(struct draft *draft, const struct tempo_steps *steps, struct tick_scale scale)
{
    struct tempo_writer writer = {.draft = draft, .scale = scale};
    const size_t count = draft->events.count + 1;
    uint64_t *ticks = calloc(count, sizeof *ticks);
    size_t next = 0;

    if (!ticks) {
        draft->is_out_of_memory = true;
        return;
    }
    for (size_t i = 0; i < draft->events.count; i++)
        ticks[i] = draft->events.items[i].place.tick;
    ticks[count - 1] = draft->end_tick;
    array_sort(ticks, count, sizeof *ticks, compare_ticks);
    for (size_t i = 0; i < steps->count; i++) {
        const uint64_t end_tick = i + 1 < steps->count
                                      ? (uint64_t)ratio_floor(ratio_times(steps->items[i + 1].beat,
                                                                          ticks_per_beat(scale)))
                                      : ticks[count - 1];

        begin_step(&writer, &steps->items[i]);
        for (; next < count && ticks[next] < end_tick; next++)
            steer_to(&writer, ticks[next]);
        steer_to(&writer, end_tick);
    }
    free(ticks);
}
