/* clock_loop.h - the rate of incoming Timing Clock, from a delay-locked loop.
 *
 * The loop narrows with every clock that comes where it was expected, so that jitter averages out,
 * and widens when several miss on the same side, so that it follows a change of tempo. These are
 * estimates of another device's clock and not times of the song, which is why they are doubles.
 *
 * A zeroed loop is ready.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct miss_tally {
    uint64_t count;
    double squares_ns;
    double worst_ns;
};

/* Clocks in a row that have all been early, or all late. */
struct clock_lean {
    int64_t first_ns;
    uint32_t count;
    uint32_t far_count; /* the latest of them, that jitter cannot explain */
    bool is_late;
    struct miss_tally misses; /* jitter, unless the tempo turns out to have moved */
};

/* Intervals in a row that are nothing like the period. */
struct clock_upset {
    double span_ns;
    double latest_ns; /* the most that it has been behind */
    uint32_t count;
    uint32_t unexplained_count; /* those that were not late clocks catching up */
};

/* Upsets that a change of tempo could also have made. Their verdict waits for calm. */
struct clock_doubt {
    uint32_t upset_count; /* 0 if there is no doubt */
    int64_t surplus;
    int64_t first_ns;     /* when the first upset began */
    uint32_t clock_count; /* since then */
    uint32_t calm_count;  /* since the last upset */
    double calm_misses_ns;
};

struct clock_loop {
    bool has_clock;
    int64_t last_ns;
    double interval_ns; /* before the last clock; 0 while unknown */
    double period_ns;   /* 0 while unknown */
    double phase_ns;    /* where the last clock belonged, from where it came */
    uint32_t memory;    /* how many clocks the estimate rests on */
    struct clock_lean lean;
    struct clock_upset upset;
    struct clock_doubt doubt;

    /* These outlast an interruption. */
    double step_ns;       /* of the sender's timer, if the caller knows of one */
    double unevenness_ns; /* between one interval and the next, on average */
    uint32_t unevenness_count;
    struct miss_tally jitter;
};

/* Returns how many clocks too many (above 0) or too few (below) have now turned out to have come.
 * That shows only once the pace is regular again, a clock after the fact, or a dozen if it
 * was in doubt. */
int64_t clock_loop_tick(struct clock_loop *loop, int64_t at_ns);

/* Forgets the pace, as Start, Stop and Continue may all break it. */
void clock_loop_interrupt(struct clock_loop *loop);
