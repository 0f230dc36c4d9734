/* time_axis.h - the whole song, in seconds, across so many columns. */
#pragma once

#include "timeline/song.h"
#include "tui/state/mouse.h"

struct time_axis {
    const struct song *song;
    struct ratio length_seconds;
    int columns;
};

struct time_axis time_axis_of(const struct song *song, int columns);

/* The end, and anything past it, falls in the last column. */
int time_axis_column(const struct time_axis *axis, struct ratio seconds);
int time_axis_column_of_tick(const struct time_axis *axis, uint64_t tick);

/* The whole tick under way where a column begins. */
uint64_t time_axis_tick(const struct time_axis *axis, int column);

/* Marks the loop being played, and the breakpoints that have one place, on a line. */
void time_axis_mark_stops(const struct app *app, const struct time_axis *axis, struct rect line);

/* For a hotspot that spans the song: jumps to the beat under the pointer. */
void time_axis_click(struct app *app, const struct click *click);
