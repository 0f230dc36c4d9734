#include "tui/panels/time_axis.h"

#include "tui/state/app.h"

struct time_axis time_axis_of(const struct song *song, int columns)
{
    return (struct time_axis){song, song_seconds(song, song->end_tick), MAX(columns, 1)};
}

int time_axis_column(const struct time_axis *axis, struct ratio seconds)
{
    if (axis->length_seconds.numerator == 0)
        return 0;

    const int128 column =
        ratio_floor(ratio_times(ratio_divide(seconds, axis->length_seconds), axis->columns));

    return (int)MIN(column, axis->columns - 1);
}

int time_axis_column_of_tick(const struct time_axis *axis, uint64_t tick)
{
    return time_axis_column(axis, song_seconds(axis->song, tick));
}

uint64_t time_axis_tick(const struct time_axis *axis, int column)
{
    const struct ratio seconds =
        ratio_multiply(axis->length_seconds, ratio_of(column, axis->columns));

    return tick_key(ratio_floor(tempo_map_tick_at_seconds(&axis->song->time.tempo, seconds)));
}

void time_axis_mark_stops(const struct app *app, const struct time_axis *axis, struct rect line)
{
    if (app->repeat.state != REPEAT_OFF)
        draw_glyph(line, 0, time_axis_column(axis, app->repeat.start.seconds), ROLE_TIMING,
                   GLYPH_LOOP_START);
    if (app->repeat.state == REPEAT_ON)
        draw_glyph(line, 0, time_axis_column(axis, app->repeat.end.seconds), ROLE_TIMING,
                   GLYPH_LOOP_END);
    for (size_t i = 0; i < app->breakpoints.list.count; i++) {
        const struct breakpoint *breakpoint = &app->breakpoints.list.items[i];

        if (breakpoint->kind == BREAK_AT_TICK)
            draw_glyph(line, 0, time_axis_column_of_tick(axis, breakpoint->tick), ROLE_ERROR,
                       GLYPH_BREAKPOINT);
    }
}

void time_axis_click(struct app *app, const struct click *click)
{
    const struct time_map *time = &app_song(app)->time;
    const struct time_axis axis = time_axis_of(app_song(app), click->width);
    const struct position pointed = position_at_tick(time, time_axis_tick(&axis, click->column));
    const struct position beat =
        grid_line(time, GRID_BEAT, grid_ceiling(time, GRID_BEAT, &pointed));

    motion_jump(app, &beat);
}
