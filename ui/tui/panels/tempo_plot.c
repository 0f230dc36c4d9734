#include "tui/panels/tempo_plot.h"

#include <math.h>

#include "base/number.h"
#include "tui/drawing/plot.h"
#include "tui/panels/time_axis.h"
#include "tui/state/finding_marks.h"

enum {
    LABEL_COLUMNS = 7,
    MOST_LINES = 16
};

/* The scale is logarithmic, so one absurd tempo does not flatten the rest. */
static double height_of(uint32_t us_per_quarter, struct tempo_range range)
{
    if (range.fastest_us == range.slowest_us)
        return 0.5;
    return log((double)range.slowest_us / us_per_quarter) /
           log((double)range.slowest_us / range.fastest_us);
}

static void add_points(struct plot *plot, const struct song *song, struct tempo_range range)
{
    const struct time_axis axis = time_axis_of(song, plot->point_count);
    uint64_t tick = 0;

    for (int point = 0; point < plot->point_count; point++) {
        const uint64_t next_tick = time_axis_tick(&axis, point + 1);
        const struct tempo_range within =
            tempo_map_range(&song->time.tempo, tick, MAX(next_tick, tick + 1) - 1);

        plot_add(plot, height_of(within.slowest_us, range), height_of(within.fastest_us, range));
        tick = next_tick;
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

/* The gravest are drawn last. Of mere notes, only those about the map itself belong here. */
static void draw_findings(const struct checker *checker, const struct time_axis *axis,
                          struct rect area)
{
    for (enum severity severity = 0; severity < SEVERITY_COUNT; severity++) {
        for (size_t i = 0; i < checker->findings.count; i++) {
            const struct finding *finding = &checker->findings.items[i];

            if (finding_severity(finding) == severity && finding->has_tick &&
                (severity > SEVERITY_NOTE || finding_is_about_map(finding)))
                draw_glyph(area, area.height - 1, time_axis_column_of_tick(axis, finding->tick),
                           role_of_severity(severity), glyph_of_severity(severity));
        }
    }
}

static uint32_t found_tempo(const struct section *section)
{
    return (uint32_t)CLAMP(round(MICROSECONDS_PER_MINUTE / section->qpm), 1,
                           LONGEST_US_PER_QUARTER);
}

static struct tempo_range range_with_found(const struct song *song, const struct beats *beats)
{
    struct tempo_range range = tempo_map_range(&song->time.tempo, 0, INT64_MAX);

    for (size_t i = 0; i < beats->sections.count; i++) {
        if (beats->sections.items[i].mismatch == MISMATCH_TEMPO) {
            range.fastest_us = MIN(range.fastest_us, found_tempo(&beats->sections.items[i]));
            range.slowest_us = MAX(range.slowest_us, found_tempo(&beats->sections.items[i]));
        }
    }
    return range;
}

static void draw_found_tempos(const struct beats *beats, const struct time_axis *axis,
                              struct rect area, struct tempo_range range)
{
    for (size_t i = 0; i < beats->sections.count; i++) {
        const struct section *section = &beats->sections.items[i];

        if (section->mismatch != MISMATCH_TEMPO)
            continue;

        const int first = time_axis_column_of_tick(axis, section->tick);
        const int columns = time_axis_column_of_tick(axis, section->end_tick) + 1 - first;
        const int line =
            (int)round((1 - height_of(found_tempo(section), range)) * (area.height - 1));
        struct pen pen = pen_on(area, line);
        struct text label = TEXT_ON_STACK(48);

        text_format(&label, " the notes keep %.1f ", section->qpm);
        pen_skip(&pen, first);
        pen_repeat(&pen, ROLE_WARNING, theme_glyph(GLYPH_FOUND_RULE), columns);
        pen = pen_on(area, line);
        pen_skip(&pen, first + (columns - (int)label.length) / 2);
        if ((int)label.length + 2 <= columns)
            pen_write(&pen, ROLE_WARNING, text_string(&label));
    }
}

void tempo_plot_draw(struct app *app, struct rect area)
{
    const struct song *song = app_song(app);
    const struct beats *beats = &app->document->findings.checker.beats;
    const struct tempo_range range = range_with_found(song, beats);
    struct plot plot;

    if (area.height < 2)
        return;
    area = rect_take_bottom(&area, MOST_LINES);
    rect_take_right(&area, 1);

    const struct rect labels = rect_take_left(&area, LABEL_COLUMNS);
    struct rect axis_line = rect_take_bottom(&area, 1);

    plot_begin(&plot, &area);
    axis_line.width = area.width;

    const struct time_axis axis = time_axis_of(song, area.width);
    const int playhead = time_axis_column(&axis, app_playhead(app)->seconds);
    struct pen unit = pen_on(labels, labels.height - 1);
    struct pen rule = pen_on(axis_line, 0);

    for (int line = 0; line < area.height; line++)
        draw_glyph(area, line, playhead, ROLE_PLAYHEAD, GLYPH_DIVIDER);
    add_points(&plot, song, range);
    plot_draw(&plot, playhead, ROLE_PLOT, ROLE_PLOT_AHEAD);
    draw_found_tempos(beats, &axis, area, range);
    draw_findings(&app->document->findings.checker, &axis, area);
    if (range.fastest_us == range.slowest_us) {
        draw_label(labels, (area.height - 1) / 2, range.fastest_us);
    } else {
        draw_label(labels, area.height - 1, range.slowest_us);
        draw_label(labels, 0, range.fastest_us);
    }
    pen_format(&unit, ROLE_FAINT, "%*s", LABEL_COLUMNS - 1, "qpm");
    pen_repeat(&rule, ROLE_FAINT, theme_glyph(GLYPH_RULE), area.width);
    draw_meters(&axis, axis_line, playhead);
    if (song->loop.convention != LOOP_NONE) {
        draw_glyph(axis_line, 0, time_axis_column_of_tick(&axis, song->loop.start_tick),
                   ROLE_PLAYED, GLYPH_LOOP_START);
        draw_glyph(axis_line, 0, time_axis_column_of_tick(&axis, song->loop.end_tick), ROLE_PLAYED,
                   GLYPH_LOOP_END);
    }
    time_axis_mark_stops(app, &axis, (struct rect){area.top, area.left, 1, area.width});
    draw_glyph(axis_line, 0, playhead, ROLE_PLAYHEAD, GLYPH_PLAYHEAD_UP);
    area.height++;
    app_add_hotspot(app, area, time_axis_click, 0);
}
