/* cue.h - the transport messages that would move a follower as the playhead has moved. */
#pragma once

#include "time/position.h"
#include "transport/message.h"

struct cue {
    bool locates;        /* Stop, Song Position and Continue come first */
    bool is_unreachable; /* it locates past what a Song Position Pointer can hold */
    uint16_t spp;
    int128 clocks;
};

/* Playing from one position to a later one: a clock for each clock line passed or left. */
struct cue cue_for_playing(const struct position *from, const struct position *to);

/* A jump: to the Song Position at or before `to`, and then the clocks that playing on
 * from there would have taken. */
struct cue cue_for_jump(const struct position *to);

void cue_send(struct cue cue, const struct message_sink *sink);

/* "F8", "F8 x24", "FC F2 10 00 FB F8 x4", or "no clock". `times` is the sign before a count. */
void cue_describe(struct text *out, struct cue cue, const char *times);
