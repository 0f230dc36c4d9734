/* repeat.h - the loop that Space plays round and round. */
#pragma once

#include "tui/document/same_place.h"

struct app;

enum repeat_state {
    REPEAT_OFF,
    REPEAT_STARTED, /* its end has yet to be marked */
    REPEAT_ON
};

struct repeat {
    enum repeat_state state;
    struct position start;
    struct position end;
};

/* Marks the start, then the end, and then clears it. */
void repeat_mark(struct app *app);

/* Takes two positions, one and the song's end, "off", or nothing for the file's own loop. */
bool repeat_command(struct app *app, const char *words, struct failure *failure);

/* For when the song has been replaced. */
void repeat_carry_over(struct app *app, struct versions versions);

/* "loop 3-5:2"; nothing if there is none. */
void repeat_add_summary(struct text *out, const struct repeat *repeat);
