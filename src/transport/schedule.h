/* schedule.h - what a leader sends next, and when. The one place that decides either.
 *
 * Times are exact until they are handed out, and all come from one origin, so that nothing adds
 * up over a song or from lap to lap.
 */
#pragma once

#include "player/performance.h"
#include "transport/metronome.h"
#include "transport/pacer.h"

struct play_plan {
    struct position from;
    struct position to;
    bool includes_to; /* as when playing to the song's end, whose last events lie on it */
    struct pace pace;
    struct rendition *rendition; /* a faulty player's times, or NULL; not with a clock rate */
    enum click_voice click;
    bool loops;
    bool sends_clock;
    bool sends_events;
    bool sends_timecode;
};

/* In the order that they go at one instant. */
enum due_kind {
    DUE_CLOCK,
    DUE_QUARTER_FRAME,
    DUE_EVENT,
    DUE_CLICK,
    DUE_END, /* of the lap */
    DUE_KIND_COUNT
};

struct due {
    enum due_kind kind;
    int64_t at_ns;
    int128 quarter_frame;
    struct event event;
    bool is_accented; /* of a click */
};

struct schedule {
    const struct song *song;
    struct play_plan plan;
    struct pacer pacer;
    struct ratio lap_start_seconds;
    struct due next;

    /* The next of each kind, and its time within the lap. */
    int128 clock;
    int128 quarter_frame;
    struct position click;
    struct cursor cursor;
    bool is_left[DUE_KIND_COUNT];
    struct ratio seconds[DUE_KIND_COUNT];

    /* With a rendition, these stand in for the cursor. */
    struct performance performance;
    struct event performed;
};

/* False when memory runs out. */
bool schedule_open(struct schedule *schedule, const struct song *song,
                   const struct play_plan *plan);
void schedule_close(struct schedule *schedule);

/* Makes `plan.from` due at `origin_ns`, and fills in `next`. */
void schedule_begin(struct schedule *schedule, int64_t origin_ns);

/* Replaces `next` by what follows it. After the end that is the start of another lap. */
void schedule_advance(struct schedule *schedule);

/* When the first of a kind after `next` is due. One must be left. */
int64_t schedule_due_ns(const struct schedule *schedule, enum due_kind kind);

/* Moves all that is left later. */
void schedule_postpone(struct schedule *schedule, int64_t delay_ns);

/* For a progress line. */
struct position schedule_position(const struct schedule *schedule, int64_t now_ns);
