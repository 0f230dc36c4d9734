#include "base/number.h"
#include "describe/describe.h"
#include "smf/names.h"
#include "tui/document/sounding.h"
#include "tui/drawing/sheet.h"
#include "tui/panels/panels.h"
#include "tui/panels/time_axis.h"
#include "tui/state/app.h"

enum {
    COLUMN_TRACK,
    COLUMN_NAME,
    COLUMN_NOTE_COUNT,
    COLUMN_START,
    COLUMN_END,
    COLUMN_SPAN,
    COLUMN_PORT,
    COLUMN_CHANNEL,
    COLUMN_PROGRAM,
    COLUMN_VOLUME,
    COLUMN_PAN,
    COLUMN_EXPRESSION,
    COLUMN_SUSTAIN,
    COLUMN_BEND,
    COLUMN_NOTES
};

enum {
    SPAN_DECIMALS = 3,
    TWO_DETAIL_LINES_FROM = 10
};

static size_t row_count(struct app *app)
{
    return app->document->lanes.count;
}

static const struct track *track_of(struct app *app, size_t row)
{
    return &app_song(app)->file_tracks[app->document->lanes.items[row].track];
}

static void draw_span(struct app *app, const struct track *track, enum role role, struct pen pen)
{
    const struct time_axis axis = time_axis_of(app_song(app), pen_room(&pen));
    const int first = time_axis_column_of_tick(&axis, track->first_note_tick);
    const int last = time_axis_column_of_tick(&axis, track->last_note_end_tick);
    const int playhead = time_axis_column(&axis, app_playhead(app)->seconds);

    for (int column = 0; column < axis.columns; column++) {
        if (column == playhead)
            pen_glyph(&pen, ROLE_PLAYHEAD, GLYPH_DIVIDER);
        else if (track->note_count > 0 && column >= first && column <= last)
            pen_glyph(&pen, role, GLYPH_RULE_HEAVY);
        else
            pen_glyph(&pen, ROLE_FAINT, GLYPH_SMALL_DOT);
    }
}

static void draw_track(struct app *app, const struct sheet *sheet, const struct pen *line,
                       const struct track *track, enum role role)
{
    const struct song *song = app_song(app);
    struct text name = TEXT_ON_STACK(256);

    describe_track_name(&name, song, track);
    sheet_number(sheet, line, COLUMN_TRACK, ROLE_PLAIN, ratio_whole(track->index + 1), 0);
    sheet_number(sheet, line, COLUMN_PORT, ROLE_PLAIN, ratio_whole(track->port), 0);
    sheet_text(sheet, line, COLUMN_NAME, ROLE_PLAIN, text_string(&name));
    sheet_number(sheet, line, COLUMN_NOTE_COUNT, ROLE_PLAIN, ratio_whole(track->note_count), 0);
    if (track->note_count > 0) {
        sheet_number(sheet, line, COLUMN_START, ROLE_PLAIN,
                     song_seconds(song, track->first_note_tick), SPAN_DECIMALS);
        sheet_number(sheet, line, COLUMN_END, ROLE_PLAIN,
                     song_seconds(song, track->last_note_end_tick), SPAN_DECIMALS);
    }
    draw_span(app, track, role, sheet_pen(sheet, line, COLUMN_SPAN));
}

static int bend_of(const struct channel *channel)
{
    return (channel->bend[1] << 7 | channel->bend[0]) - MIDI_BEND_CENTRE;
}

static void add_program(struct text *out, const struct app *app, uint8_t channel)
{
    const uint8_t program = app->document->stepper.channels.channels[channel].program;

    if (program == UNSET)
        text_add(out, "-");
    else
        describe_program(out, channel, program);
}

static void draw_channel(struct app *app, const struct sheet *sheet, const struct pen *line,
                         struct lane lane)
{
    static const uint8_t controllers[] = {CONTROLLER_VOLUME, CONTROLLER_PAN, CONTROLLER_EXPRESSION,
                                          CONTROLLER_SUSTAIN};
    const struct channel *channel = &app->document->stepper.channels.channels[lane.channel];
    const enum role role = role_of_channel(lane.channel);
    struct text program = TEXT_ON_STACK(64);
    struct text keys = TEXT_ON_STACK(256);
    struct held_keys held;

    add_program(&program, app, lane.channel);
    held_keys_find(&held, app->document, lane.track);
    sounding_add(&keys, &app->document->stepper, &held, lane.channel, true);
    sheet_number(sheet, line, COLUMN_CHANNEL, role, ratio_whole(lane.channel + 1), 0);
    sheet_text(sheet, line, COLUMN_PROGRAM, ROLE_PLAIN, text_string(&program));
    for (size_t i = 0; i < COUNT_OF(controllers); i++) {
        const uint8_t value = channel->controllers[controllers[i]];

        if (value == UNSET)
            sheet_text(sheet, line, COLUMN_VOLUME + i, ROLE_FAINT, "-");
        else
            sheet_number(sheet, line, COLUMN_VOLUME + i, ROLE_PLAIN, ratio_whole(value), 0);
    }
    if (channel->bend[1] == UNSET)
        sheet_text(sheet, line, COLUMN_BEND, ROLE_FAINT, "-");
    else
        sheet_number(sheet, line, COLUMN_BEND, ROLE_PLAIN, ratio_whole(bend_of(channel)), 0);
    sheet_text(sheet, line, COLUMN_NOTES, role, text_string(&keys));
}

static void draw_row(struct app *app, const void *sheet, size_t row, struct pen *line)
{
    const struct lane lane = app->document->lanes.items[row];
    const bool has_channel = lane.channel != UNSET;

    if (mutes_has(&app->mutes, SOLO, lane.track))
        pen_write(line, ROLE_PLAYED, "S");
    else if (mutes_has(&app->mutes, MUTE, lane.track))
        pen_write(line, ROLE_WARNING, "M");
    if (row == 0 || track_of(app, row - 1) != track_of(app, row))
        draw_track(app, sheet, line, track_of(app, row),
                   has_channel ? role_of_channel(lane.channel) : ROLE_PLAIN);
    if (has_channel && !app->document->stepper.owes_restoring)
        draw_channel(app, sheet, line, lane);
}

static void draw_setting(struct pen *pen, const char *name, const char *kind, int number, int value)
{
    if (name)
        pen_format(pen, ROLE_FAINT, "  %s ", name);
    else
        pen_format(pen, ROLE_FAINT, "  %s %d: ", kind, number);
    pen_format(pen, ROLE_PLAIN, "%d", value);
}

/* Everything that has been set on the channel, whether or not it has a column. */
static void draw_settings(const struct channel_state *state, uint8_t index, struct pen *pen)
{
    const struct channel *channel = &state->channels[index];

    for (uint8_t controller = 0; controller < CONTROLLER_INCREMENT; controller++) {
        if (channel->controllers[controller] != UNSET)
            draw_setting(pen, names_controller(controller), "CC", controller,
                         channel->controllers[controller]);
    }
    if (channel->bend[1] != UNSET)
        draw_setting(pen, "Bend", NULL, 0, bend_of(channel));
    if (channel->pressure != UNSET)
        draw_setting(pen, "Pressure", NULL, 0, channel->pressure);
    for (size_t i = 0; i < state->parameter_count; i++) {
        const struct parameter *parameter = &state->parameters[i];
        const uint16_t number = (uint16_t)(parameter->number[0] << 7 | parameter->number[1]);
        const bool is_registered = parameter->selector == CONTROLLER_RPN;

        if (parameter->channel == index && parameter->value[0] != UNSET)
            draw_setting(pen, is_registered ? names_registered_parameter(number) : NULL,
                         is_registered ? "RPN" : "NRPN", number, parameter->value[0]);
    }
}

static void draw_extent(const struct song *song, const struct track *track, struct pen *pen)
{
    const struct ratio start = song_seconds(song, track->first_note_tick);
    const struct ratio end = song_seconds(song, track->last_note_end_tick);
    struct text text = TEXT_ON_STACK(256);

    text_format(&text, "  %u note%s", track->note_count, PLURAL(track->note_count));
    if (track->note_count > 0) {
        text_add(&text, ", ");
        number_add_fixed(&text, start, SPAN_DECIMALS);
        text_add(&text, " to ");
        number_add_fixed(&text, end, SPAN_DECIMALS);
        text_add(&text, " = ");
        number_add_fixed(&text, ratio_subtract(end, start), SPAN_DECIMALS);
        text_add(&text, " s");
    }
    text_add(&text, "; track ends at ");
    number_add_fixed(&text, song_seconds(song, track->end_tick), SPAN_DECIMALS);
    pen_format(pen, ROLE_HEADING, "  trk %u", track->index + 1U);
    pen_format(pen, ROLE_FAINT, "%s s", text_string(&text));
}

static void draw_details(struct app *app, size_t row, struct rect area)
{
    const struct lane lane = app->document->lanes.items[row];
    struct pen first = pen_on(area, 0);
    struct pen last = pen_on(area, area.height - 1);

    if (area.height > 1 || lane.channel == UNSET)
        draw_extent(app_song(app), track_of(app, row), &first);
    if (lane.channel != UNSET && !app->document->stepper.owes_restoring) {
        pen_format(&last, ROLE_HEADING, "  ch %d", lane.channel + 1);
        draw_settings(&app->document->stepper.channels, lane.channel, &last);
    }
}

static void draw(struct app *app, struct panel *panel, struct rect area)
{
    const struct song *song = app_song(app);
    const int seconds = count_digits(ratio_ceiling(song_seconds(song, song->end_tick)));
    struct sheet sheet = {
        .columns = {
            [COLUMN_TRACK] =
                NUMBER_COLUMN("trk", ALWAYS_SHOWN, count_digits(song->file_track_count), 0),
            [COLUMN_NAME] = TEXT_COLUMN("name", 1, 11, 2),
            [COLUMN_NOTE_COUNT] = NUMBER_COLUMN("notes", 9, count_digits(song->note_count), 0),
            [COLUMN_START] = NUMBER_COLUMN("start", 7, seconds, 1 + SPAN_DECIMALS),
            [COLUMN_END] = NUMBER_COLUMN("end", 7, seconds, 1 + SPAN_DECIMALS),
            [COLUMN_SPAN] = TEXT_COLUMN("span", 2, 12, 3),
            [COLUMN_PORT] =
                NUMBER_COLUMN("port", song_names_ports(song) ? ALWAYS_SHOWN : NEVER_SHOWN, 3, 0),
            [COLUMN_CHANNEL] = NUMBER_COLUMN("ch", ALWAYS_SHOWN, 2, 0),
            [COLUMN_PROGRAM] = TEXT_COLUMN("program", ALWAYS_SHOWN, 17, 2),
            [COLUMN_VOLUME] = NUMBER_COLUMN("vol", 3, 3, 0),
            [COLUMN_PAN] = NUMBER_COLUMN("pan", 4, 3, 0),
            [COLUMN_EXPRESSION] = NUMBER_COLUMN("expr", 6, 3, 0),
            [COLUMN_SUSTAIN] = NUMBER_COLUMN("sus", 6, 3, 0),
            [COLUMN_BEND] = NUMBER_COLUMN("bend", 8, 5, 0),
            [COLUMN_NOTES] = TEXT_COLUMN("sounding", ALWAYS_SHOWN, 12, 3),
        }};

    sheet.extras_from = 6;
    sheet.room_before_extras = 16;
    if (row_count(app) > 0 && area.height > 3)
        draw_details(app, panel->selected,
                     rect_take_bottom(&area, area.height >= TWO_DETAIL_LINES_FROM ? 2 : 1));
    sheet_begin(&sheet, &area);
    panel_draw_rows(app, panel, area, draw_row, &sheet);
}

static bool row_position(struct app *app, size_t row, struct position *position)
{
    if (row >= row_count(app))
        return false;
    *position = position_at_tick(&app_song(app)->time, track_of(app, row)->first_note_tick);
    return true;
}

static bool row_track(struct app *app, size_t row, uint16_t *track)
{
    if (row >= row_count(app))
        return false;
    *track = track_of(app, row)->index;
    return true;
}

static bool row_matches(struct app *app, size_t row, const struct query *query)
{
    const uint8_t channel = app->document->lanes.items[row].channel;
    struct text text = TEXT_ON_STACK(512);

    if (channel != UNSET)
        add_program(&text, app, channel);
    text_add_char(&text, ' ');
    describe_track_name(&text, app_song(app), track_of(app, row));
    return query_is_in(query, &text);
}

const struct panel_ops tracks_panel = {
    .title = "Tracks",
    .row_count = row_count,
    .draw = draw,
    .row_position = row_position,
    .row_track = row_track,
    .row_matches = row_matches,
};
