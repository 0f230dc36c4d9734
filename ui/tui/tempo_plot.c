#include "tui/tempo_plot.h"

#include <math.h>

#include "base/number.h"
#include "tui/time_axis.h"

enum {
    LABEL_COLUMNS = 7,
    EIGHTHS_PER_LINE = 8
};

/* The scale is logarithmic, so one absurd tempo does not flatten the rest. */
static int eighths_for(uint32_t us_per_quarter, struct tempo_range range, int lines)
{
    const int most = lines * EIGHTHS_PER_LINE;
    const int least = MIN(EIGHTHS_PER_LINE / 2, most / 4);

    if (range.fastest_us == range.slowest_us)
        return (lines - 1) / 2 * EIGHTHS_PER_LINE + EIGHTHS_PER_LINE / 2;

    const double share = log((double)range.slowest_us / us_per_quarter) /
                         log((double)range.slowest_us / range.fastest_us);

    return least + (int)lround(share * (most - least));
}

/* Of a column's tempos, the one furthest from the column before, so that a brief spike shows. */
static uint32_t tempo_to_show(struct tempo_range within, uint32_t before_us)
{
    const bool faster_is_further =
        (uint64_t)before_us * before_us > (uint64_t)within.fastest_us * within.slowest_us;

    return faster_is_further ? within.fastest_us : within.slowest_us;
}

static void draw_columns(const struct time_axis *axis, struct rect area, struct tempo_range range,
                         int playhead)
{
    const struct tempo_map *map = &axis->song->time.tempo;
    uint32_t us_per_quarter = map->changes.items[0].us_per_quarter;
    uint64_t tick = 0;

    for (int column = 0; column < area.width; column++) {
        const uint64_t next_tick = time_axis_tick(axis, column + 1);
        const enum role side = column < playhead ? ROLE_PLOT : ROLE_PLOT_AHEAD;

        us_per_quarter =
            tempo_to_show(tempo_map_range(map, tick, MAX(next_tick, tick + 1) - 1), us_per_quarter);
        tick = next_tick;
        for (int line = area.height - 1, left = eighths_for(us_per_quarter, range, area.height);
             left > 0; line--, left -= EIGHTHS_PER_LINE)
            draw_glyph(area, line, column, column == playhead ? ROLE_PLAYHEAD : side,
                       (enum glyph)(GLYPH_EIGHTHS + MIN(left, EIGHTHS_PER_LINE) - 1));
    }
}

static void draw_label(struct rect labels, int line, uint32_t us_per_quarter)
{
    const struct ratio qpm = quarters_per_minute(us_per_quarter);
    struct text text = TEXT_ON_STACK(32);
    struct pen pen = pen_on(labels, line);

    if (ratio_floor(qpm) >= 100000) {
        number_add_fixed(&text, ratio_multiply(qpm, ratio_of(1, 1000)), 0);
        text_add_char(&text, 'k');
    } else {
        number_add_trimmed(&text, qpm, ratio_floor(qpm) < 1000 ? 1 : 0);
    }
    pen_format(&pen, ROLE_FAINT, "%*s", LABEL_COLUMNS - 1, text_string(&text));
}

/* Every change gets a mark, and its signature too if that fits before the next. */
static void draw_meters(const struct time_axis *axis, struct rect line, int playhead)
{
    const struct meter_map *map = &axis->song->time.meter;

    for (size_t i = 0; i < map->changes.count;) {
        const int column = time_axis_column_of_tick(axis, map->changes.items[i].tick);
        const size_t passed = ARRAY_COUNT_BEFORE(&map->changes, time_axis_tick(axis, column + 1));
        struct text name = TEXT_ON_STACK(16);
        struct pen pen = pen_on(line, 0);

        i = MAX(i + 1, passed);

        const int next = i < map->changes.count
                             ? time_axis_column_of_tick(axis, map->changes.items[i].tick)
                             : axis->columns;

        signature_add(&name, map->changes.items[i - 1].signature);
        pen_skip(&pen, column);
        pen_glyph(&pen, ROLE_TIMING, GLYPH_RULE_MARK);
        /* The playhead's mark pushes a signature aside, for half of one would mislead. */
        if (playhead > column && playhead <= column + (int)name.length)
            pen_skip(&pen, playhead - column);
        if (line.left + next - pen.column >= (int)name.length)
            pen_write(&pen, ROLE_TIMING, text_string(&name));
    }
}

void tempo_plot_draw(struct app *app, struct rect area)
{
    const struct song *song = app_song(app);
    const struct tempo_range range = tempo_map_range(&song->time.tempo, 0, INT64_MAX);
    const struct rect labels = rect_take_left(&area, LABEL_COLUMNS);
    struct pen unit = pen_on(labels, labels.height - 1);

    rect_take_right(&area, 1);
    if (area.height < 2)
        return;
    app_add_hotspot(app, area, time_axis_click, 0);

    const struct rect axis_line = rect_take_bottom(&area, 1);
    const struct time_axis axis = time_axis_of(song, area.width);
    const int playhead = time_axis_column(&axis, app_playhead(app)->seconds);
    struct pen rule = pen_on(axis_line, 0);

    draw_columns(&axis, area, range, playhead);
    if (range.fastest_us == range.slowest_us) {
        draw_label(labels, area.height / 2, range.fastest_us);
    } else {
        draw_label(labels, area.height - 1, range.slowest_us);
        draw_label(labels, 0, range.fastest_us);
    }
    pen_format(&unit, ROLE_FAINT, "%*s", LABEL_COLUMNS - 1, "qpm");
    pen_repeat(&rule, ROLE_FAINT, theme_glyph(GLYPH_RULE), area.width);
    draw_meters(&axis, axis_line, playhead);
    draw_glyph(axis_line, 0, playhead, ROLE_PLAYHEAD, GLYPH_PLAYHEAD_UP);
}
