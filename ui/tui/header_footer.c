#include "tui/header_footer.h"

#include <inttypes.h>

#include "base/number.h"
#include "base/unicode.h"
#include "describe/describe.h"
#include "tui/state/actions.h"
#include "tui/state/finding_marks.h"
#include "tui/state/keys.h"

enum {
    HINT_GAP = 2,
    FITTING_RANK = 2
};

static void click_tab(struct app *app, const struct click *click)
{
    app_show_view(app, (enum panel_id)click->argument);
}

static void draw_finding_counts(struct app *app, struct pen *pen)
{
    const struct finding_list *list = &app->document->findings;
    const int end = pen->end;
    const char *separator = " ";

    if (!finding_list_is_checked(list))
        pen_write_right(pen, ROLE_FAINT,
                        app->analysis.is_check_stopped ? " not checked " : " checking ");
    for (enum severity severity = 0; severity < SEVERITY_COUNT; severity++) {
        const uint64_t count = checker_count(&list->checker, severity);
        struct text text = TEXT_ON_STACK(64);

        if (count == 0)
            continue;

        /* Beside a song's facts, "notes" would be taken for its music. */
        if (severity != SEVERITY_NOTE)
            text_format(&text, " %" PRIu64 " %s%s%s", count, severity_name(severity), PLURAL(count),
                        separator);
        else if (checker_count_from(&list->checker, SEVERITY_SUSPECT) > 0)
            text_format(&text, " %" PRIu64 " minor ", count);
        else
            text_format(&text, " %" PRIu64 " minor finding%s ", count, PLURAL(count));
        pen_write_right(pen, role_of_severity(severity), text_string(&text));
        separator = ",";
    }
    app_add_hotspot(app, (struct rect){pen->row, pen->end, 1, end - pen->end}, click_tab,
                    PANEL_FINDINGS);
}

static void draw_change_count(const struct version_list *versions, struct pen *pen)
{
    const bool is_unwritten = versions_are_unwritten(versions);
    struct text text = TEXT_ON_STACK(64);

    if (versions->current == 0)
        return;
    text_format(&text, " [%zu change%s%s] ", versions->current, PLURAL(versions->current),
                is_unwritten ? "" : ", written");
    pen_write_right(pen, is_unwritten ? ROLE_WARNING : ROLE_PLAYED, text_string(&text));
}

static void add_facts(struct text *out, const struct song *song, bool has_room)
{
    text_clear(out);
    if (has_room)
        describe_format(out, song, "  ");
    else if (song->track_count < song->file_track_count)
        text_format(out, "sequence %u of %zu", song->tracks[0].index + 1U, song->file_track_count);
    else
        division_add(out, song->time.tempo.division);
    text_add(out, "  ");
    number_add_duration(out, song_seconds(song, song->end_tick), 3);
}

void draw_title(struct app *app, struct rect line)
{
    const struct song *song = app_song(app);
    const char *slash = strrchr(app->path, '/');
    const char *name_shown = slash ? slash + 1 : app->path;
    struct text facts = TEXT_ON_STACK(256);
    struct pen pen = pen_on(line, 0);

    draw_finding_counts(app, &pen);
    draw_change_count(&app->versions, &pen);
    add_facts(&facts, song, true);
    if (string_columns(name_shown) + string_columns(text_string(&facts)) + 3 > pen_room(&pen))
        add_facts(&facts, song, false);

    const int room = pen_room(&pen);
    const int name_room = room - 2 - string_columns(text_string(&facts));
    struct pen name = pen_within(&pen, pen.column, MAX(name_room, room / 4));

    pen_format(&name, ROLE_TITLE, " %s", name_shown);
    pen.column = name.column;
    pen_format(&pen, ROLE_PLAIN, "  %s", text_string(&facts));
}

/* What changes the timeline from the plain one. */
static void add_choices(struct text *out, const struct app *app)
{
    const struct event_list *events = &app->document->events;

    if (app->player)
        text_add(out, app->player->name);
    if (!filter_is_empty(&events->filter))
        text_format(out, "%s%s: %u row%s", app->player ? "  " : "", app->filter_words,
                    events->row_count, PLURAL(events->row_count));
}

void draw_tabs(struct app *app, struct rect line)
{
    const enum role chosen_role = app->tempo_has_focus ? ROLE_STRONG : ROLE_FOCUS;
    struct text choices = TEXT_ON_STACK(2 * PROMPT_MAX_BYTES);
    struct pen pen = pen_on(line, 0);

    pen_skip(&pen, 1);
    for (enum panel_id view = 0; view < app_view_count(app); view++) {
        const char *title = app->panels[view].ops->title;
        const int left = pen.column;

        if (view == app->view)
            pen_format(&pen, chosen_role, "[%s]", title);
        else
            pen_format(&pen, ROLE_FAINT, " %s ", title);
        app_add_hotspot(app, (struct rect){line.top, left, 1, pen.column - left}, click_tab, view);
    }
    pen_skip(&pen, 2);
    add_choices(&choices, app);
    if (choices.length > 0) {
        pen_skip(&pen, MAX(0, pen_room(&pen) - 1 - string_columns(text_string(&choices))));
        pen_write(&pen, ROLE_WARNING, text_string(&choices));
    } else {
        pen_write_right(&pen, ROLE_FAINT, " next view ");
        pen_write_right(&pen, ROLE_KEY, "v");
    }
}

static void add_hint_keys(struct text *out, const struct action *action)
{
    if (!action->run) {
        text_format(out, ":%s", action->command);
        return;
    }
    key_add_name(out, action->forward[0]);
    if (action->back[0] != NO_KEY) {
        text_add_char(out, ' ');
        key_add_name(out, action->back[0]);
    }
}

static void add_hint(struct text *out, const struct app *app, const struct action *action)
{
    if (action->forward[0] == ' ' && app->playback.is_playing)
        text_add(out, "pause");
    else
        text_add(out, action->hint);
    if (action->forward[0] == 'x' && app->view != PANEL_FINDINGS)
        text_format(out, " %s", finding_kinds[changes_selected_finding(app)->code].name);
}

static int hint_columns(const struct app *app, const struct action *action)
{
    struct text text = TEXT_ON_STACK(128);

    add_hint_keys(&text, action);
    add_hint(&text, app, action);
    return 1 + (int)text.length;
}

/* Takes them by rank, passing over any that is too wide for the room that is left. */
static void choose_hints(struct app *app, int room, bool is_chosen[MOST_ACTIONS])
{
    int ranks[MOST_ACTIONS];

    for (size_t i = 0; i < action_count; i++)
        ranks[i] = actions[i].is_fitting && actions[i].is_fitting(app) ? FITTING_RANK
                                                                       : actions[i].hint_rank;
    room += HINT_GAP;
    for (int rank = 1; (size_t)rank < action_count; rank++) {
        for (size_t i = 0; i < action_count; i++) {
            const int columns =
                ranks[i] == rank ? HINT_GAP + hint_columns(app, &actions[i]) : INT_MAX;

            if (columns <= room) {
                is_chosen[i] = true;
                room -= columns;
            }
        }
    }
}

static void draw_hints(struct app *app, struct pen pen)
{
    bool is_chosen[MOST_ACTIONS] = {false};

    choose_hints(app, pen_room(&pen), is_chosen);
    for (size_t i = 0; i < action_count; i++) {
        struct text keys = TEXT_ON_STACK(32);
        struct text hint = TEXT_ON_STACK(96);

        if (!is_chosen[i])
            continue;
        add_hint_keys(&keys, &actions[i]);
        add_hint(&hint, app, &actions[i]);
        pen_write(&pen, ROLE_KEY, text_string(&keys));
        pen_format(&pen, ROLE_FAINT, " %s", text_string(&hint));
        pen_skip(&pen, HINT_GAP);
    }
}

/* The bytes of a message's next line: up to a newline, or the last space that fits, or the edge. */
static size_t line_length(const char *string, int width)
{
    const size_t whole = strcspn(string, "\n");
    size_t last_space = 0;
    size_t columns = 0;

    for (size_t index = 0; index < whole;) {
        const size_t start = index;

        columns += unicode_character_columns(unicode_read(string, whole, &index));
        if (string[start] == ' ')
            last_space = start;
        if (columns > (size_t)width)
            return last_space > 0 ? last_space : start;
    }
    return whole;
}

/* Draws as many lines as the area has, and returns how many it would take. */
static int draw_lines(const char *string, enum role role, struct rect area)
{
    int count = 0;

    for (; *string != '\0'; count++) {
        const size_t length = line_length(string, area.width);
        struct pen pen = pen_on(area, count);

        pen_format(&pen, role, "%.*s", (int)length, string);
        string += length + (string[length] == '\n');
        string += string[-1] == '\n' ? 0 : strspn(string, " ");
    }
    return count;
}

/* It rises from the bottom of the area, under a rule if it covers any panel. */
static void draw_full_message(struct app *app, struct rect area, bool is_raised)
{
    const int needed = draw_lines(app->message, ROLE_PLAIN, (struct rect){.width = area.width - 2});
    const bool is_alone = needed == 1 && !is_raised;
    struct rect lines = rect_take_bottom(&area, MIN(needed, area.height - 1));
    struct pen rule = pen_on(rect_take_bottom(&area, !is_alone), 0);

    pen_repeat(&rule, ROLE_FAINT, theme_glyph(GLYPH_RULE), area.width);
    for (int line = 0; line < lines.height; line++) {
        struct pen pen = pen_on(lines, line);

        pen_repeat(&pen, ROLE_PLAIN, " ", lines.width);
    }
    rect_take_left(&lines, 1);
    rect_take_right(&lines, 1);
    draw_lines(app->message, app->message_role, lines);
    if (needed > lines.height)
        draw_glyph(lines, lines.height - 1, lines.width - 1, ROLE_WARNING, GLYPH_ELLIPSIS);
}

static void draw_progress(struct pen *pen, const char *work, unsigned percent)
{
    pen_format(pen, ROLE_NOTE, "%s %u%%", work, percent);
    pen_write(pen, ROLE_KEY, "  Esc");
    pen_write(pen, ROLE_FAINT, " cancel  ");
}

/* A prompt or the progress of a job has the last line, and a message in full then stands above. */
int draw_foot(struct app *app, struct rect line)
{
    const bool has_message = app->message[0] != '\0';
    unsigned percent;
    const char *work = work_awaited(app, &percent);
    const bool is_line_taken = app->prompt.kind || work;
    struct pen pen = pen_on(line, 0);

    pen_skip(&pen, 1);
    if (has_message && app->is_message_in_full)
        draw_full_message(app, (struct rect){1, line.left, line.top - is_line_taken, line.width},
                          is_line_taken);
    if (app->prompt.kind)
        return prompt_draw(&app->prompt, &pen);
    if (app->count > 0) {
        pen_format(&pen, ROLE_STRONG, "%" PRIu64, app->count);
        return -1;
    }
    if (work)
        draw_progress(&pen, work, percent);
    if (has_message && !app->is_message_in_full)
        pen_write(&pen, app->message_role, app->message);
    if (work || has_message)
        return -1;
    if (app->shows_help)
        pen_write(&pen, ROLE_FAINT, "j k scroll  Space next page  / search  q back");
    else
        draw_hints(app, pen);
    return -1;
}
