/* A row of this panel is a beat, and its `top` is the column of the song at its left edge. */
#include "base/estimate.h"
#include "base/number.h"
#include "smf/names.h"
#include "tui/panels/panels.h"
#include "tui/state/app.h"

#define OTHER_TOLERANCE_SECONDS 0.002

enum {
    MOST_OTHERS = 1 << 16,
    LABEL_COLUMNS = 6,
    FINER_FROM_COLUMNS = 150,
    LEAST_KEYS = 12,
    BEAT_LINE_LEAST_COLUMNS = 2
};

/* Each line of the roll is two levels, and a level is one key where there is room. */
struct roll {
    const struct song *song;
    const struct roll_image *image;
    struct ratio column_quarters;
    int128 first_column;
    struct rect notes;
    const struct note_list *other; /* B, or NULL; with those of its notes that start on the page */
    size_t first_other;
    size_t end_other;
    int lowest_key;
    int key_count;
    bool has_upright[ROLL_MAX_COLUMNS]; /* a bar line or the playhead */
};

static int128 beat_at(const struct song *song, struct ratio quarter)
{
    return meter_map_locate(&song->time.meter, quarter).beat_index;
}

static size_t row_count(struct app *app)
{
    return tick_key(beat_at(app_song(app), song_end(app_song(app)).quarter) + 1);
}

static size_t playhead_row(struct app *app)
{
    return tick_key(beat_at(app_song(app), app_playhead(app)->quarter));
}

static bool row_position(struct app *app, size_t row, struct position *position)
{
    *position = grid_line(&app_song(app)->time, GRID_BEAT, row);
    return true;
}

static struct ratio column_quarters(const struct app *app, int width)
{
    const int doublings = 2 + (width >= FINER_FROM_COLUMNS) + app->roll_zoom;

    return doublings >= 0 ? ratio_of(1, 1 << doublings) : ratio_whole(1 << -doublings);
}

/* Counted from the left edge, and held just outside the roll. */
static int column_of(const struct roll *roll, struct ratio quarter)
{
    const int128 column =
        ratio_floor(ratio_divide(quarter, roll->column_quarters)) - roll->first_column;

    return (int)CLAMP(column, -1, roll->notes.width);
}

/* Turns the page when the selection leaves it, which is calmer than scrolling under the eye. */
static void scroll_to(struct roll *roll, struct panel *panel, struct ratio quarter)
{
    const int128 column = ratio_floor(ratio_divide(quarter, roll->column_quarters));
    const int width = roll->notes.width;

    if (column < panel->top || column >= (int128)panel->top + width - width / 8) {
        const int128 bar = meter_map_locate(&roll->song->time.meter, quarter).bar_index;
        const int128 bar_column = ratio_floor(
            ratio_divide(meter_map_bar_start(&roll->song->time.meter, bar), roll->column_quarters));
        const int128 lead = column < panel->top ? width / 2 : 0;

        panel->top = tick_key(MAX(bar_column - lead, column - width * 3 / 4));
    }
    roll->first_column = panel->top;
}

struct other_search {
    const struct span *spans;
    double seconds;
};

static bool starts_before(const void *context, size_t index)
{
    const struct other_search *search = context;

    return search->spans[index].start < search->seconds;
}

/* B is laid over A by the seconds. A note within the tolerance of a column's edge counts as on it.
 */
static size_t others_before(const struct roll *roll, int column)
{
    const struct position edge = position_at_quarter(
        &roll->song->time, ratio_times(roll->column_quarters, roll->first_column + column));

    return bisect(roll->other->count, starts_before,
                  &(struct other_search){roll->other->spans, ratio_approximate(edge.seconds) -
                                                                 OTHER_TOLERANCE_SECONDS});
}

static void find_others(struct roll *roll, const struct comparison *comparison)
{
    if (!comparison)
        return;
    roll->other = &comparison->diff.b;
    roll->first_other = others_before(roll, 0);
    roll->end_other = others_before(roll, roll->notes.width);
    roll->end_other = MIN(roll->end_other, roll->first_other + MOST_OTHERS);
}

static bool other_has_pitch(const struct roll *roll, size_t index)
{
    return roll->other->key_mask != 0 && roll->other->notes[index].channel != MIDI_DRUM_CHANNEL;
}

static void choose_keys(struct roll *roll)
{
    const struct roll_image *image = roll->image;
    int lowest = image->lowest_key;
    int highest = image->highest_key;

    for (size_t i = roll->first_other; i < roll->end_other; i++) {
        if (other_has_pitch(roll, i)) {
            lowest = MIN(lowest, roll->other->notes[i].key);
            highest = MAX(highest, roll->other->notes[i].key);
        }
    }
    if (lowest > highest)
        lowest = highest = 60;

    const int span = highest - lowest + 1;

    roll->key_count = MIN(MAX(span, MAX(2 * roll->notes.height, LEAST_KEYS)), MIDI_KEYS);
    roll->lowest_key = CLAMP(lowest - (roll->key_count - span) / 2, 0, MIDI_KEYS - roll->key_count);
}

/* Levels count up from the bottom. */
static int first_key_of(const struct roll *roll, int level)
{
    const int levels = 2 * roll->notes.height;

    return roll->lowest_key + (level * roll->key_count + levels - 1) / levels;
}

static struct roll_cell cell_at(const struct roll *roll, int column, int level)
{
    struct roll_cell strongest = {ROLL_EMPTY, 0};

    for (int key = first_key_of(roll, level); key < first_key_of(roll, level + 1); key++) {
        if (roll->image->cells[column][key].mark >= strongest.mark)
            strongest = roll->image->cells[column][key];
    }
    return strongest;
}

static void draw_cell(const struct roll *roll, int line, int column)
{
    const int level = 2 * (roll->notes.height - 1 - line);
    const struct roll_cell lower = cell_at(roll, column, level);
    const struct roll_cell upper = cell_at(roll, column, level + 1);
    const struct roll_cell shown = upper.mark >= lower.mark ? upper : lower;
    const enum glyph half = upper.mark ? GLYPH_UPPER_HALF : GLYPH_LOWER_HALF;
    const enum glyph block = upper.mark && lower.mark ? GLYPH_BLOCK : half;

    /* With few lines for many keys, held notes would hide the bar lines altogether. */
    const bool is_crowded = roll->key_count > 4 * roll->notes.height;

    if (shown.mark == ROLL_ONSET)
        draw_glyph(roll->notes, line, column, role_of_channel(shown.channel),
                   theme_has_unicode() ? block : GLYPH_BLOCK);
    else if (shown.mark == ROLL_EMPTY ||
             (roll->has_upright[column] && (is_crowded || shown.mark != ROLL_HELD)))
        return;
    else if (shown.mark == ROLL_CUT)
        draw_glyph(roll->notes, line, column, ROLE_WARNING, GLYPH_TIMES);
    else if (shown.mark == ROLL_TAIL)
        draw_glyph(roll->notes, line, column, faint_role_of_channel(shown.channel), GLYPH_RULE);
    else
        draw_glyph(roll->notes, line, column, faint_role_of_channel(shown.channel),
                   theme_has_unicode() ? block : GLYPH_RULE_HEAVY);
}

static void draw_notes(const struct roll *roll, struct rect labels)
{
    for (int line = 0; line < roll->notes.height; line++) {
        const int level = 2 * (roll->notes.height - 1 - line);
        const int first_key = first_key_of(roll, level);
        const int next_c = (first_key + 11) / 12 * 12;

        if (next_c < first_key_of(roll, level + 2)) {
            struct text name = TEXT_ON_STACK(8);
            struct pen pen = pen_on(labels, line);

            names_add_key(&name, (uint8_t)next_c);
            pen_format(&pen, ROLE_FAINT, "%*s", LABEL_COLUMNS - 1, text_string(&name));
        }
        for (int column = 0; column < roll->notes.width; column++)
            draw_cell(roll, line, column);
    }
}

static void draw_drums(const struct roll *roll, struct rect line)
{
    struct pen label = pen_on(rect_take_left(&line, LABEL_COLUMNS), 0);

    pen_write(&label, ROLE_FAINT, " drum");
    for (int column = 0; column < roll->notes.width; column++) {
        const int velocity = roll->image->drum_velocities[column];

        if (velocity > 0)
            draw_glyph(line, 0, column, role_of_channel(MIDI_DRUM_CHANNEL),
                       (enum glyph)(GLYPH_EIGHTHS + velocity * 7 / (UINT8_MAX + 1)));
    }
}

static void draw_upright(struct roll *roll, int column, enum role role, enum glyph glyph)
{
    if (column >= 0 && column < roll->notes.width)
        roll->has_upright[column] = glyph != GLYPH_BEAT_LINE;
    for (int line = 0; line < roll->notes.height; line++)
        draw_glyph(roll->notes, line, column, role, glyph);
}

/* A bar's number, and its signature where that changes or the page begins. */
static void draw_bar_label(const struct roll *roll, struct pen *ruler, int column, int128 bar_index,
                           bool is_first)
{
    const struct time_map *time = &roll->song->time;
    const struct position start = grid_line(time, GRID_BAR, bar_index);
    const bool is_change =
        bar_index == 0 ||
        !signature_same_meter(start.signature, grid_line(time, GRID_BAR, bar_index - 1).signature);
    struct text number = TEXT_ON_STACK(48);
    struct text meter = TEXT_ON_STACK(16);

    if (roll->notes.left + column < ruler->column)
        return;
    ruler->column = roll->notes.left + column;
    number_add_integer(&number, start.bar);
    signature_add(&meter, start.signature);
    if (string_columns(text_string(&number)) <= pen_room(ruler))
        pen_write(ruler, ROLE_STRONG, text_string(&number));

    const int next_bar = column_of(roll, meter_map_bar_start(&time->meter, bar_index + 1));
    const int room = roll->notes.left + next_bar - ruler->column;

    if ((is_change || is_first) && room > (int)meter.length + 1)
        pen_format(ruler, is_change ? ROLE_TIMING : ROLE_FAINT, " %s", text_string(&meter));
    pen_skip(ruler, 1);
}

static void draw_lines(struct roll *roll, struct rect ruler_line)
{
    const struct meter_map *meter = &roll->song->time.meter;
    const int last_column = column_of(roll, song_end(roll->song).quarter);
    struct pen ruler = pen_on(ruler_line, 0);
    int last_beat_column = -BEAT_LINE_LEAST_COLUMNS;
    bool is_first = true;

    for (int column = 0; column < roll->notes.width && column <= last_column; column++) {
        const struct ratio left = ratio_times(roll->column_quarters, roll->first_column + column);
        const struct position place = position_at_quarter(&roll->song->time, left);
        const int128 bar = grid_ceiling(&roll->song->time, GRID_BAR, &place);
        const int128 beat = grid_ceiling(&roll->song->time, GRID_BEAT, &place);

        if (column_of(roll, meter_map_beat_start(meter, beat)) != column)
            continue;
        if (column_of(roll, meter_map_bar_start(meter, bar)) == column) {
            draw_upright(roll, column, ROLE_FAINT, GLYPH_DIVIDER);
            draw_bar_label(roll, &ruler, column, bar, is_first);
            is_first = false;
        } else if (column - last_beat_column >= BEAT_LINE_LEAST_COLUMNS &&
                   !roll->has_upright[column]) {
            draw_upright(roll, column, ROLE_FAINT, GLYPH_BEAT_LINE);
        }
        last_beat_column = column;
    }
}

/* The bar of the notes' own that is under way where a column begins. */
static double found_bar_at(const struct roll *roll, const struct section *section, int column)
{
    const struct ratio quarter = ratio_times(roll->column_quarters, roll->first_column + column);
    const double seconds =
        ratio_approximate(position_at_quarter(&roll->song->time, quarter).seconds);

    return floor((section_quarters(section, seconds) - 1e-6) /
                 ratio_approximate(signature_bar_quarters(section->signature)));
}

/* The file's lines are drawn over them, so only those that differ show. */
static void draw_found_lines(struct roll *roll, const struct beats *beats, struct pen legend)
{
    const struct section *named = NULL;
    struct text name = TEXT_ON_STACK(16);

    for (int column = 0; column < roll->notes.width && beats->sections.count > 0; column++) {
        const struct ratio quarter =
            ratio_times(roll->column_quarters, roll->first_column + column);
        const struct section *section = beats_section_at(
            beats,
            tick_key(ratio_floor(tempo_map_tick_at_quarter(&roll->song->time.tempo, quarter))));

        if (section && section->mismatch != MISMATCH_NONE &&
            found_bar_at(roll, section, column) != found_bar_at(roll, section, column + 1)) {
            draw_upright(roll, column, ROLE_WARNING, GLYPH_FOUND_LINE);
            named = named ? named : section;
        }
    }
    if (!named || roll->other)
        return;
    signature_add(&name, named->signature);
    pen_skip(&legend, 1);
    pen_glyph(&legend, ROLE_WARNING, GLYPH_FOUND_LINE);
    pen_write(&legend, ROLE_WARNING, text_string(&name));
}

static void draw_loop(struct roll *roll)
{
    const struct song *song = roll->song;

    if (song->loop.convention == LOOP_NONE)
        return;
    draw_upright(roll,
                 column_of(roll, position_at_tick(&song->time, song->loop.start_tick).quarter),
                 ROLE_PLAYED, GLYPH_LOOP_START);
    draw_upright(roll, column_of(roll, position_at_tick(&song->time, song->loop.end_tick).quarter),
                 ROLE_PLAYED, GLYPH_LOOP_END);
}

static void draw_stops(const struct app *app, struct roll *roll)
{
    if (app->repeat.state != REPEAT_OFF)
        draw_upright(roll, column_of(roll, app->repeat.start.quarter), ROLE_TIMING,
                     GLYPH_LOOP_START);
    if (app->repeat.state == REPEAT_ON)
        draw_upright(roll, column_of(roll, app->repeat.end.quarter), ROLE_TIMING, GLYPH_LOOP_END);
}

static void draw_breakpoints(const struct app *app, const struct roll *roll)
{
    for (size_t i = 0; i < app->breakpoints.list.count; i++) {
        const struct breakpoint *breakpoint = &app->breakpoints.list.items[i];

        if (breakpoint->kind == BREAK_AT_TICK)
            draw_glyph(
                roll->notes, 0,
                column_of(roll, position_at_tick(&roll->song->time, breakpoint->tick).quarter),
                ROLE_ERROR, GLYPH_BREAKPOINT);
    }
}

/* Where both start a note in one cell, A's stays. Notes with no pitch go on the lowest line. */
static void draw_others(const struct roll *roll, struct rect drums, struct rect labels)
{
    struct pen legend = pen_on(labels, 0);
    size_t next = roll->first_other;

    if (!roll->other)
        return;
    pen_format(&legend, ROLE_WARNING, " %s B", theme_glyph(GLYPH_OTHER_ONSET));
    rect_take_left(&drums, LABEL_COLUMNS);
    for (int column = 0; column < roll->notes.width; column++) {
        for (const size_t end = others_before(roll, column + 1); next < MIN(end, roll->end_other);
             next++) {
            const int key = roll->other->notes[next].key;
            const int level = (key - roll->lowest_key) * 2 * roll->notes.height / roll->key_count;
            const bool is_drum = !other_has_pitch(roll, next) && roll->other->key_mask != 0;

            if (is_drum && roll->image->drum_velocities[column] == 0)
                draw_glyph(drums, 0, column, ROLE_WARNING, GLYPH_OTHER_ONSET);
            else if (roll->other->key_mask == 0)
                draw_glyph(roll->notes, roll->notes.height - 1, column, ROLE_WARNING,
                           GLYPH_OTHER_ONSET);
            else if (!is_drum && roll->image->cells[column][key].mark != ROLL_ONSET)
                draw_glyph(roll->notes, roll->notes.height - 1 - level / 2, column, ROLE_WARNING,
                           GLYPH_OTHER_ONSET);
        }
    }
}

static void click_beat(struct app *app, const struct click *click)
{
    struct panel *panel = &app->panels[PANEL_ROLL];
    const struct ratio quarter =
        ratio_times(column_quarters(app, click->width), (int128)panel->top + click->column);

    app_click_row(app, panel, tick_key(beat_at(app_song(app), quarter)));
}

static void draw(struct app *app, struct panel *panel, struct rect area)
{
    const struct song *song = app_song(app);
    const bool has_drums = song->channels >> MIDI_DRUM_CHANNEL & 1;
    const bool follows_playhead = panel->selected == playhead_row(app);
    const struct ratio selected = meter_map_beat_start(&song->time.meter, panel->selected);
    struct rect ruler = rect_take_top(&area, 1);
    const struct rect drums = rect_take_bottom(&area, has_drums && area.height > 2);
    const struct rect labels = rect_take_left(&area, LABEL_COLUMNS);
    struct roll roll = {.song = song, .image = &app->document->roll, .notes = area};

    if (area.height == 0)
        return;

    const struct rect corner = rect_take_left(&ruler, LABEL_COLUMNS);

    roll.notes.width = MIN(area.width - 1, ROLL_MAX_COLUMNS);
    roll.column_quarters = column_quarters(app, roll.notes.width);
    scroll_to(&roll, panel, follows_playhead ? app_playhead(app)->quarter : selected);
    panel->page_rows =
        tick_key(beat_at(song, ratio_add(selected,
                                         ratio_times(roll.column_quarters, roll.notes.width / 2))) -
                 panel->selected);
    roll_image_show(&app->document->roll,
                    (struct roll_page){roll.column_quarters, roll.first_column, roll.notes.width},
                    &app->document->stepper.history, &app->document->events.filter);
    find_others(&roll, app->other.comparison);
    choose_keys(&roll);
    draw_glyph(ruler, 0, column_of(&roll, app_playhead(app)->quarter), ROLE_PLAYHEAD,
               GLYPH_PLAYHEAD_DOWN);
    draw_found_lines(&roll, &app->document->findings.checker.beats, pen_on(corner, 0));
    draw_lines(&roll, ruler);
    draw_loop(&roll);
    draw_stops(app, &roll);
    if (!follows_playhead)
        draw_upright(&roll, column_of(&roll, selected), ROLE_FOCUS, GLYPH_PLAYHEAD_LINE);
    draw_upright(&roll, column_of(&roll, app_playhead(app)->quarter), ROLE_PLAYHEAD,
                 GLYPH_PLAYHEAD_LINE);
    draw_notes(&roll, labels);
    draw_drums(&roll, drums);
    draw_others(&roll, drums, corner);
    draw_breakpoints(app, &roll);
    app_add_hotspot(app, roll.notes, click_beat, 0);
}

const struct panel_ops roll_panel = {
    .title = "Roll",
    .row_count = row_count,
    .draw = draw,
    .playhead_row = playhead_row,
    .row_position = row_position,
};
