/* motion.h - every way of moving the playhead, and the record of what the last move did. */
#pragma once

#include "transport/cue.h"
#include "transport/stepper.h"

enum {
    LAST_MOVE_EVENTS = 32
};

struct app;

struct last_move {
    bool has_happened;
    struct cue cue;
    struct message received; /* if the input caused it, and then there is no cue */
    uint32_t first_played;   /* the song's events from this number on */
    uint32_t played_count;
    struct event played[LAST_MOVE_EVENTS]; /* the first few */
    uint32_t released_count;
    uint32_t restored_count;
};

/* A step over very many events, which goes on between keys. */
struct long_step {
    struct position from;
    struct position to;
    struct tick_count count; /* while this has any left, `to` is not yet known */
    uint64_t whole_count;
    bool is_under_way;
};

/* Starts listening to the stepper of a newly opened document. */
void motion_attach(struct app *app);

/* Starts the record of a move that the input is about to cause. */
void motion_note_received(struct app *app, struct message message);

/* Back for a negative count. */
void motion_step(struct app *app, enum step_unit unit, int64_t count);

/* Goes to where the leader has come, and sends nothing. */
void motion_follow(struct app *app, const struct position *target);

void motion_continue_step(struct app *app);
unsigned motion_step_percent(struct app *app);

/* Skips what is left of a long step, so that the next move starts where that would have ended.
 * One whose end is not yet known is given up. */
void motion_finish_step(struct app *app);

/* A target past the end becomes the end. */
void motion_jump(struct app *app, const struct position *target);

/* As motion_jump, and says so if it stops short. */
void motion_go_to(struct app *app, const struct position *target, const char *as_typed);
