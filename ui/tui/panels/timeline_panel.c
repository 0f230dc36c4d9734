#include "base/number.h"
#include "describe/describe.h"
#include "timeline/source.h"
#include "tui/panels/panels.h"
#include "tui/panels/player_column.h"
#include "tui/state/finding_marks.h"

enum {
    COLUMN_OFFSET = POSITION_COLUMN_COUNT,
    COLUMN_DELTA,
    COLUMN_BYTES,
    COLUMN_SCORE, /* and one for each further column of a score */
    COLUMN_TRACK = COLUMN_SCORE + SCORE_MAX_COLUMNS,
    COLUMN_CHANNEL,
    COLUMN_EVENT
};

enum {
    SHOWN_BYTES = 4,
    SEARCHED_BYTES = 2048,
    NARROW_EVENT_COLUMNS = 20,
    WIDE_EVENT_COLUMNS = 58
};

struct timeline_frame {
    struct sheet sheet;
    size_t playhead_row;
    uint64_t *unmarked_tick; /* a breakpoint between two rows is marked on the later one */
};

static size_t row_count(struct app *app)
{
    return app->document->events.row_count;
}

static bool event_of(struct app *app, size_t row, struct event *event)
{
    return event_list_get(&app->document->events, (uint32_t)row, event);
}

static size_t playhead_row(struct app *app)
{
    return event_list_rows_before(&app->document->events, app->document->stepper.cursor.index);
}

static enum role role_of(const struct event *event)
{
    if (event->type == EVENT_SYSTEM || event->type == EVENT_INVALID ||
        event->flags & EVENT_BAD_DATA)
        return ROLE_ERROR;
    if (event->type == EVENT_TEMPO || event->type == EVENT_TIME_SIGNATURE)
        return ROLE_TIMING;
    if (event->type <= EVENT_NOTE_ON)
        return event_starts_note(event) ? ROLE_PLAIN : ROLE_FAINT;
    return event->status == STATUS_META ? ROLE_WORDS : ROLE_CONTROL;
}

static void draw_note_length(struct app *app, const struct event *start, struct pen *pen)
{
    const struct song *song = app_song(app);
    const struct note note = history_note(&app->document->stepper.history, start);
    struct text text = TEXT_ON_STACK(96);

    text_add(&text, note.end_offset == 0 ? "  never released, " : "  for ");
    number_add_integer(&text, note.end_tick - note.tick);
    text_add(&text, " ticks, ");
    number_add_fixed(
        &text, ratio_subtract(song_seconds(song, note.end_tick), song_seconds(song, note.tick)), 3);
    text_add(&text, " s");
    if (string_columns(text_string(&text)) <= pen_room(pen))
        pen_write(pen, ROLE_FAINT, text_string(&text));
}

static void draw_stored_form(const struct sheet *sheet, const struct pen *line,
                             const struct event *event)
{
    const uint32_t delta_size = event_delta_size(event);
    struct text bytes = TEXT_ON_STACK(32);

    text_add_hex(&bytes, event_bytes(event) + delta_size,
                 MIN(event->size - delta_size, SHOWN_BYTES + 1));
    sheet_number(sheet, line, COLUMN_OFFSET, ROLE_FAINT, ratio_whole(event->offset), 0);
    sheet_number(sheet, line, COLUMN_DELTA, ROLE_FAINT, ratio_whole(event->delta), 0);
    sheet_text(sheet, line, COLUMN_BYTES, ROLE_FAINT, text_string(&bytes));
}

static void draw_source(const struct song *song, const struct sheet *sheet, const struct pen *line,
                        const struct event *event)
{
    draw_stored_form(sheet, line, event);
    for (size_t i = 0; i < song_column_count(song); i++) {
        struct text cell = TEXT_ON_STACK(64);

        score_add_cell(&cell, song->score, i, event->offset);
        sheet_text(sheet, line, COLUMN_SCORE + i, ROLE_WORDS, text_string(&cell));
    }
    sheet_number(sheet, line, COLUMN_TRACK, ROLE_PLAIN, ratio_whole(event->track + 1), 0);
    if (event_is_channel(event))
        sheet_number(sheet, line, COLUMN_CHANNEL, role_of_channel(event_channel(event)),
                     ratio_whole(event_channel(event) + 1), 0);
}

static void draw_row(struct app *app, const void *context, size_t row, struct pen *line)
{
    const struct timeline_frame *frame = context;
    const struct last_move *move = &app->last_move;
    struct text words = TEXT_ON_STACK(512);
    struct event event;

    if (!event_of(app, row, &event))
        return;

    const uint32_t index = app->document->events.cursor.index - 1;
    const struct position position = position_at_tick(&app_song(app)->time, event.tick);
    struct pen description = sheet_pen(&frame->sheet, line, COLUMN_EVENT);

    mark_finding(line, finding_list_of_event(&app->document->findings, event.offset));
    mark_breakpoint(line, breakpoints_pick(app, &event) ||
                              breakpoints_lie_within(app, MIN(*frame->unmarked_tick, event.tick),
                                                     event.tick + 1));
    *frame->unmarked_tick = event.tick + 1;
    if (row == frame->playhead_row)
        pen_glyph(line, ROLE_PLAYHEAD, GLYPH_PLAYHEAD);
    else if (index >= move->first_played && index - move->first_played < move->played_count)
        pen_glyph(line, ROLE_PLAYED, GLYPH_PLAYED);
    sheet_position(&frame->sheet, line,
                   position_is_on_bar_line(&position) ? ROLE_STRONG : ROLE_PLAIN, &position);
    sheet_player(&frame->sheet, line, app, event.track, &position);
    draw_source(app_song(app), &frame->sheet, line, &event);
    describe_event(&words, app_song(app), &event);
    pen_write(&description,
              mutes_silence(&app->mutes, event.track) && event.type <= EVENT_NOTE_ON
                  ? ROLE_FAINT
                  : role_of(&event),
              text_string(&words));
    if (line->is_selected && event_starts_note(&event) && !app->playback.is_playing &&
        history_reaches(&app->document->stepper.history, event.tick))
        draw_note_length(app, &event, &description);
}

/* A score's own columns replace those of its rendering, and its first two outlast the track's. */
static void add_score_columns(struct sheet *sheet, const struct song *song)
{
    sheet->columns[COLUMN_OFFSET].heading = NULL;
    sheet->columns[COLUMN_DELTA].heading = NULL;
    sheet->columns[COLUMN_BYTES].heading = NULL;
    for (size_t i = 0, shown = 0; i < song_column_count(song); i++) {
        const struct score_column *own = score_column(song->score, i);

        sheet->columns[COLUMN_SCORE + i] = (struct sheet_column){
            .heading = own->heading,
            .drop_order = shown < 2 ? 1 : 2,
            .head_width = own->is_text ? 0 : own->width,
            .tail_width = own->is_text ? own->width : 0,
        };
        shown += own->heading != NULL;
    }
}

static struct sheet make_sheet(const struct song *song)
{
    const int128 longest_delta = MIN(song->end_tick, SMF_QUANTITY_MAX);
    struct sheet sheet = {
        .columns = {
            [COLUMN_OFFSET] = NUMBER_COLUMN("offset", 6, count_digits(song->file.size), 0),
            [COLUMN_DELTA] = NUMBER_COLUMN("delta", 5, count_digits(longest_delta), 0),
            [COLUMN_BYTES] = TEXT_COLUMN("bytes", 4, 3 * SHOWN_BYTES, 0),
            [COLUMN_TRACK] = NUMBER_COLUMN("trk", 2, count_digits(song->file_track_count), 0),
            [COLUMN_CHANNEL] = NUMBER_COLUMN("ch", 1, 2, 0),
            [COLUMN_EVENT] = TEXT_COLUMN("event", ALWAYS_SHOWN, NARROW_EVENT_COLUMNS, 1),
        }};

    sheet.extras_from = 3;
    sheet.room_before_extras = WIDE_EVENT_COLUMNS - NARROW_EVENT_COLUMNS;
    sheet_add_positions(&sheet, song, 3, 7);
    if (song_is_score(song))
        add_score_columns(&sheet, song);
    return sheet;
}

static void draw(struct app *app, struct panel *panel, struct rect area)
{
    struct timeline_frame frame = {make_sheet(app_song(app)), playhead_row(app),
                                   &(uint64_t){UINT64_MAX}};

    sheet_add_player(&frame.sheet, app);
    sheet_begin(&frame.sheet, &area);
    panel_draw_rows(app, panel, area, draw_row, &frame);
    if (row_count(app) == 0 && event_list_is_complete(&app->document->events))
        draw_notice(area, app_song(app)->event_count == 0
                              ? "The file has no events."
                              : "No event passes the filter; f changes it.");
}

static bool row_position(struct app *app, size_t row, struct position *position)
{
    struct event event;

    if (!event_of(app, row, &event))
        return false;
    *position = position_at_tick(&app_song(app)->time, event.tick);
    return true;
}

static bool row_track(struct app *app, size_t row, uint16_t *track)
{
    struct event event;

    if (!event_of(app, row, &event))
        return false;
    *track = event.track;
    return true;
}

static bool row_matches(struct app *app, size_t row, const struct query *query)
{
    char bytes[SEARCHED_BYTES];
    struct text words = {.bytes = bytes, .capacity = sizeof bytes, .is_fixed = true};
    struct event event;

    if (!event_of(app, row, &event))
        return false;
    describe_event(&words, app_song(app), &event);
    return query_is_in(query, &words);
}

static void selection_moved(struct app *app, size_t row)
{
    struct event event;

    if (!event_of(app, row, &event))
        return;
    panel_show(app, &app->panels[PANEL_BYTES], bytes_panel.playhead_row(app));
    tell_finding(app, finding_list_of_event(&app->document->findings, event.offset));
}

const struct panel_ops timeline_panel = {
    .title = "Timeline",
    .row_count = row_count,
    .draw = draw,
    .playhead_row = playhead_row,
    .row_position = row_position,
    .row_track = row_track,
    .row_matches = row_matches,
    .selection_moved = selection_moved,
};
