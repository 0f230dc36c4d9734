/* schedule.h - what a leader sends next, and when. The one place that decides either.
 *
 * Times are exact until they are handed out, and all come from one origin, so that nothing adds
 * up over a song or from lap to lap.
 */
#pragma once

#include "player/performance.h"
#include "timeline/history.h"
#include "transport/metronome.h"
#include "transport/pacer.h"

struct play_plan {
    struct position from;
    struct position to;
    struct position entry;
    struct pace pace;
    struct rendition *rendition; /* a faulty player's times, or NULL; not with a clock rate */

    /* Of the song whose events and clicks are sent; NULL for the song's own. Another song is heard
     * at the same seconds, and not with a rendition. Opening a leader seeks it. */
    struct history *heard;

    /* Whether to leave out a Note On; may be NULL. It gets the context of the leader's sink. */
    bool (*is_muted)(void *context, const struct event *event);

    enum click_voice click;
    bool has_entry;   /* the first lap begins at `entry`, and only the later ones at `from` */
    bool includes_to; /* as when playing to the song's end, whose last events lie on it */
    bool loops;
    bool counts_clocks;   /* they fall due even if they are not sent */
    bool leaves_channels; /* as they are, rather than restore them where a lap begins */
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

struct schedule {
    const struct song *song;
    const struct song *heard;
    struct play_plan plan;
    struct position lap_from;
    struct pacer pacer;
    struct ratio lap_start_seconds;
    enum due_kind next;
    int64_t next_ns;

    /* The next of each kind, its place, and its time within the lap. */
    int128 clock;
    int128 quarter_frame;
    struct position click; /* in the song that is heard */
    struct event event;
    bool is_left[DUE_KIND_COUNT];
    struct position positions[DUE_KIND_COUNT];
    struct ratio seconds[DUE_KIND_COUNT];

    struct cursor cursor;
    struct performance performance; /* stands in for the cursor, with a rendition */
};

/* False when memory runs out. */
bool schedule_open(struct schedule *schedule, const struct song *song,
                   const struct play_plan *plan);
void schedule_close(struct schedule *schedule);

/* The same moment, in the song that is heard. */
struct position schedule_as_heard(const struct schedule *schedule, const struct position *position);

/* Makes the first lap begin at `origin_ns`, and fills in `next`. */
void schedule_begin(struct schedule *schedule, int64_t origin_ns);

/* Replaces `next` by what follows it. After the end that is the start of another lap. */
void schedule_advance(struct schedule *schedule);

/* Makes this lap the last, and ends it before a position that it has not passed. */
void schedule_end_at(struct schedule *schedule, const struct position *position);

/* When the next of a kind is due. One must be left. */
int64_t schedule_due_ns(const struct schedule *schedule, enum due_kind kind);

/* The kind whose next tells how far playing has come. That is the soonest; but a faulty player's
 * events come out of order, so with one it is the clock. */
enum due_kind schedule_next_in_order(const struct schedule *schedule);

/* Moves all that is left later. */
void schedule_postpone(struct schedule *schedule, int64_t delay_ns);

/* For a progress line. */
struct position schedule_position(const struct schedule *schedule, int64_t now_ns);
