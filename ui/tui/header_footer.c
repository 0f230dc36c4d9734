#include "tui/header_footer.h"

#include <inttypes.h>

#include "base/number.h"
#include "describe/describe.h"
#include "tui/state/actions.h"
#include "tui/state/finding_marks.h"
#include "tui/state/keys.h"

static void click_tab(struct app *app, const struct click *click)
{
    app_show_view(app, (enum panel_id)click->argument);
}

static void draw_finding_counts(struct app *app, struct pen *pen)
{
    const struct finding_list *list = &app->document->findings;
    const int end = pen->end;
    const char *separator = " ";

    if (!checker_is_done(&list->checker))
        pen_write_right(pen, ROLE_FAINT, list->is_paused ? " not checked " : " checking ");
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
    for (enum panel_id view = 0; view < VIEW_COUNT; view++) {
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

/* Writes the hints up to a rank, and returns their width whether or not the pen had room. */
static int draw_hints_up_to(int rank, struct pen pen)
{
    int columns = 0;

    for (const struct action *action = actions; action < actions + action_count; action++) {
        struct text keys = TEXT_ON_STACK(32);

        if (!action->hint || action->hint_rank > rank)
            continue;
        key_add_name(&keys, action->forward[0]);
        if (action->back[0] != NO_KEY) {
            text_add_char(&keys, ' ');
            key_add_name(&keys, action->back[0]);
        }
        pen_format(&pen, ROLE_KEY, "%s%s", columns > 0 ? "  " : "", text_string(&keys));
        pen_format(&pen, ROLE_FAINT, " %s", action->hint);
        columns += (columns > 0 ? 2 : 0) + (int)(keys.length + 1 + strlen(action->hint));
    }
    return columns;
}

static void draw_hints(struct pen pen)
{
    int rank = 1;

    while ((size_t)rank < action_count &&
           draw_hints_up_to(rank + 1, (struct pen){0}) <= pen_room(&pen))
        rank++;
    draw_hints_up_to(rank, pen);
}

static void draw_progress(struct pen *pen, const char *work, unsigned percent)
{
    pen_format(pen, ROLE_NOTE, "%s %u%%", work, percent);
    pen_write(pen, ROLE_KEY, "  Esc");
    pen_write(pen, ROLE_FAINT, " cancel");
}

int draw_foot(struct app *app, struct rect line)
{
    unsigned percent;
    const char *work = work_awaited(app, &percent);
    struct pen pen = pen_on(line, 0);

    pen_skip(&pen, 1);
    if (app->prompt.kind)
        return prompt_draw(&app->prompt, &pen);
    if (app->count > 0)
        pen_format(&pen, ROLE_STRONG, "%" PRIu64, app->count);
    else if (app->message[0] != '\0')
        pen_write(&pen, app->message_role, app->message);
    else if (work)
        draw_progress(&pen, work, percent);
    else if (app->shows_help)
        pen_write(&pen, ROLE_FAINT, "j k scroll  q back");
    else
        draw_hints(pen);
    return -1;
}
