/* A row of this panel is one byte of the file, and its `top` is a line of the dump. */
#include "describe/anatomy.h"
#include "timeline/source.h"
#include "tui/drawing/sheet.h"
#include "tui/panels/panels.h"
#include "tui/state/finding_marks.h"

enum {
    BESIDE_FROM_COLUMNS = 136,
    LABEL_COLUMNS = 9,
    PART_BYTES_SHOWN = 4,
    MARGIN_COLUMNS = 2,
    COLUMNS_PER_BYTE = 4 /* two digits, a space and the character */
};

struct dump {
    const struct song *song;
    const struct piece *piece;
    uint32_t line_bytes;
    int offset_digits;
};

static size_t row_count(struct app *app)
{
    return song_source(app_song(app))->size;
}

static enum role role_of_part(enum part_kind kind)
{
    static const enum role roles[] = {
        [PART_DELTA] = ROLE_BYTE_DELTA,   [PART_STATUS] = ROLE_BYTE_STATUS,
        [PART_LENGTH] = ROLE_BYTE_LENGTH, [PART_DATA] = ROLE_BYTE_DATA,
        [PART_SKIPPED] = ROLE_SELECTED,
    };

    return roles[kind];
}

static const struct part *part_at(const struct piece *piece, uint32_t offset)
{
    for (const struct part *part = piece->parts; part < piece->parts + piece->part_count; part++) {
        if (offset >= part->offset && offset - part->offset < part->size)
            return part;
    }
    return NULL;
}

static void draw_dump_line(const struct dump *dump, uint32_t first, struct pen *pen)
{
    const struct buffer *file = song_source(dump->song);
    const uint32_t end = first + MIN(dump->line_bytes, file->size - first);

    pen_format(pen, ROLE_FAINT, "%*u  ", MARGIN_COLUMNS + dump->offset_digits, first);

    struct pen characters =
        pen_within(pen, pen->column + 3 * (int)dump->line_bytes + 1, (int)dump->line_bytes);

    for (uint32_t offset = first; offset < end; offset++) {
        const uint8_t byte = file->bytes[offset];
        const bool is_printable = byte >= ' ' && byte <= '~';
        const struct part *part = part_at(dump->piece, offset);
        const bool joins_next =
            part && offset + 1 < end && part_at(dump->piece, offset + 1) == part;
        const enum role plain = midi_is_status(byte) ? ROLE_STRONG : ROLE_PLAIN;
        const enum role role = part ? role_of_part(part->kind) : plain;

        pen_format(pen, role, "%02X", byte);
        pen_write(pen, joins_next ? role : ROLE_PLAIN, " ");
        pen_format(&characters, part ? role : ROLE_FAINT, "%c", is_printable ? byte : '.');
    }
}

static void click_byte(struct app *app, const struct click *click)
{
    struct panel *panel = &app->panels[PANEL_BYTES];
    const size_t line_bytes = click->argument;
    const size_t column = (size_t)click->column;
    const size_t byte = column < 3 * line_bytes ? column / 3 : MAX(column - 3 * line_bytes, 1) - 1;
    const size_t offset = (panel->top + (size_t)click->line) * line_bytes + byte;

    if (offset < row_count(app))
        app_click_row(app, panel, offset);
}

static int dump_width(const struct dump *dump)
{
    return 2 * MARGIN_COLUMNS + dump->offset_digits + COLUMNS_PER_BYTE * (int)dump->line_bytes + 1;
}

static void draw_dump(struct app *app, struct panel *panel, const struct dump *dump,
                      struct rect area)
{
    const size_t lines = (row_count(app) + dump->line_bytes - 1) / dump->line_bytes;

    panel->page_rows = (size_t)area.height * dump->line_bytes;
    panel_scroll(panel, panel->selected / dump->line_bytes, lines, (size_t)area.height);
    for (size_t line = panel->top; line < MIN(lines, panel->top + (size_t)area.height); line++) {
        struct pen pen = pen_on(area, (int)(line - panel->top));

        draw_dump_line(dump, (uint32_t)line * dump->line_bytes, &pen);
    }
    area.width = MIN(area.width, dump_width(dump));
    rect_take_left(&area, 2 * MARGIN_COLUMNS + dump->offset_digits);
    app_add_hotspot(app, area, click_byte, dump->line_bytes);
}

static void draw_heading(struct app *app, const struct piece *piece, struct pen *pen)
{
    const struct song *song = app_song(app);
    const struct finding *finding =
        finding_list_in_bytes(&app->document->findings, piece->offset, piece->size);
    struct text text = TEXT_ON_STACK(512);

    pen_format(pen, ROLE_HEADING, "byte %u", piece->offset);
    if (piece->line != 0)
        text_format(&text, "  line %u", piece->line);
    if (piece->record != 0)
        text_format(&text, "  record %u", piece->record);
    if (piece->track)
        text_format(&text, "  track %u", piece->track->index + 1U);
    if (piece->is_event && song_has_track(song, &song->file_tracks[piece->event.track])) {
        const struct position position = position_at_tick(&song->time, piece->event.tick);

        text_add(&text, "  bar ");
        position_add_bar_beat(&text, &position, 3);
    }
    pen_write(pen, ROLE_HEADING, text_string(&text));
    pen_format(pen, ROLE_STRONG, "  %s", piece->title);
    if (finding)
        pen_format(pen, role_of_severity(finding_severity(finding)), "  %s",
                   finding_kinds[finding->code].name);
}

static void draw_explanation(struct app *app, const struct piece *piece, struct rect area)
{
    rect_take_left(&area, MARGIN_COLUMNS);

    struct pen heading = pen_on(rect_take_top(&area, 1), 0);

    draw_heading(app, piece, &heading);
    for (size_t i = 0; i < piece->part_count; i++) {
        const struct part *part = &piece->parts[i];
        struct text hex = TEXT_ON_STACK(32);
        struct pen pen = pen_on(area, (int)i);

        text_add_hex(&hex, song_source(app_song(app))->bytes + part->offset,
                     MIN(part->size, PART_BYTES_SHOWN));
        if (part->size > PART_BYTES_SHOWN)
            text_add(&hex, theme_glyph(GLYPH_ELLIPSIS));
        pen_format(&pen, ROLE_FAINT, "%-*s", LABEL_COLUMNS, part->label);
        pen_write(&pen, role_of_part(part->kind), text_string(&hex));
        pen_skip(&pen, 3 * PART_BYTES_SHOWN + 2 - string_columns(text_string(&hex)));
        pen_write(&pen, ROLE_PLAIN, part->meaning);
    }
}

static void draw(struct app *app, struct panel *panel, struct rect area)
{
    struct piece piece;
    struct dump dump = {app_song(app), &piece, 16, count_digits(row_count(app))};

    anatomy_piece_at(dump.song, (uint32_t)panel->selected, &piece);
    if (dump_width(&dump) > area.width)
        dump.line_bytes = 8;

    /* Room for four parts whatever the event, so that the dump does not jump about. */
    const int lines = MIN(1 + MAX((int)piece.part_count, 4), area.height - 1);

    draw_explanation(app, &piece,
                     area.width >= BESIDE_FROM_COLUMNS
                         ? rect_take_right(&area, area.width - dump_width(&dump) - 1)
                         : rect_take_bottom(&area, lines));
    draw_dump(app, panel, &dump, area);
}

static size_t playhead_row(struct app *app)
{
    struct event event;
    const uint32_t row = (uint32_t)app->panels[PANEL_TIMELINE].selected;

    struct source_place place;

    /* An event that a score's rendering added has no bytes to show, so the dump stays put. */
    if (event_list_get(&app->document->events, row, &event) &&
        song_source_of(app_song(app), event.offset, &place))
        return place.span.offset;
    return app->panels[PANEL_BYTES].selected;
}

static bool event_of(struct app *app, size_t row, struct event *event)
{
    const struct song *song = app_song(app);

    return song_event_at_source(song, (uint32_t)row, event) &&
           song_has_track(song, &song->file_tracks[event->track]);
}

static bool row_position(struct app *app, size_t row, struct position *position)
{
    struct event event;

    if (!event_of(app, row, &event))
        return false;
    *position = position_at_tick(&app_song(app)->time, event.tick);
    return true;
}

static bool row_matches(struct app *app, size_t row, const struct query *query)
{
    const struct buffer *file = song_source(app_song(app));

    return file->bytes[row] == query->bytes[0] && query->byte_count <= file->size - row &&
           memcmp(file->bytes + row, query->bytes, query->byte_count) == 0;
}

static size_t neighbour(struct app *app, size_t row, bool is_forward)
{
    struct piece piece;

    anatomy_piece_at(app_song(app), (uint32_t)row, &piece);
    if (is_forward)
        return piece.offset + piece.size < row_count(app) ? piece.offset + piece.size : row;
    if (piece.offset > 0)
        anatomy_piece_at(app_song(app), piece.offset - 1, &piece);
    return piece.offset;
}

static void selection_moved(struct app *app, size_t row)
{
    struct piece piece;
    struct event event;

    anatomy_piece_at(app_song(app), (uint32_t)row, &piece);
    tell_finding(app, finding_list_in_bytes(&app->document->findings, piece.offset, piece.size));
    if (event_of(app, row, &event))
        panel_show(app, &app->panels[PANEL_TIMELINE],
                   event_list_rows_before_event(&app->document->events, &event));
}

const struct panel_ops bytes_panel = {
    .title = "Bytes",
    .row_count = row_count,
    .draw = draw,
    .playhead_row = playhead_row,
    .row_position = row_position,
    .row_matches = row_matches,
    .neighbour = neighbour,
    .selection_moved = selection_moved,
};
