#include "tui/bars.h"

#include <inttypes.h>

#include "base/number.h"
#include "check/damage_text.h"
#include "timeline/describe.h"
#include "tui/actions.h"
#include "tui/keys.h"

static void draw_damage_counts(const struct song *song, struct pen *pen)
{
    static const enum role roles[SEVERITY_COUNT] = {ROLE_NOTE, ROLE_WARNING, ROLE_ERROR};
    uint64_t counts[SEVERITY_COUNT] = {0};
    const char *separator = " ";

    for (enum damage_kind kind = 0; kind < DAMAGE_KIND_COUNT; kind++)
        counts[damage_severity(kind)] += song->damage.counts[kind];
    for (enum severity severity = 0; severity < SEVERITY_COUNT; severity++) {
        struct text text = TEXT_ON_STACK(64);

        if (counts[severity] == 0)
            continue;
        text_format(&text, " %" PRIu64 " %s%s%s", counts[severity], severity_name(severity),
                    PLURAL(counts[severity]), separator);
        pen_write_right(pen, roles[severity], text_string(&text));
        separator = ",";
    }
}

void draw_title(struct app *app, struct rect line)
{
    const struct song *song = app_song(app);
    const char *slash = strrchr(app->path, '/');
    struct text facts = TEXT_ON_STACK(256);
    struct pen pen = pen_on(line, 0);

    describe_format(&facts, song, "  ");
    text_add(&facts, "  ");
    number_add_duration(&facts, song_seconds(song, song->end_tick), 3);
    draw_damage_counts(song, &pen);

    const int room = pen_room(&pen);
    const int name_room = room - 2 - string_columns(text_string(&facts));
    struct pen name = pen_within(&pen, pen.column, MAX(name_room, room / 4));

    pen_format(&name, ROLE_TITLE, " %s", slash ? slash + 1 : app->path);
    pen.column = name.column;
    pen_format(&pen, ROLE_PLAIN, "  %s", text_string(&facts));
}

static void click_tab(struct app *app, const struct click *click)
{
    app_show_view(app, (enum panel_id)click->argument);
}

static void add_filter_state(struct text *out, const struct app *app)
{
    const struct event_list *events = &app->document->events;

    if (!filter_is_empty(&events->filter))
        text_format(out, "filter %s: %u of %u", app->filter_words, events->row_count,
                    app_song(app)->event_count);
}

void draw_tabs(struct app *app, struct rect line)
{
    const enum role chosen_role = app->tempo_has_focus ? ROLE_STRONG : ROLE_FOCUS;
    struct text filter = TEXT_ON_STACK(2 * PROMPT_MAX_BYTES);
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
    add_filter_state(&filter, app);
    if (filter.length > 0) {
        pen_skip(&pen, MAX(0, pen_room(&pen) - 1 - string_columns(text_string(&filter))));
        pen_write(&pen, ROLE_WARNING, text_string(&filter));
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

static void draw_progress(struct pen *pen, const char *work, int percent)
{
    pen_format(pen, ROLE_NOTE, "%s %d%%", work, percent);
    pen_write(pen, ROLE_KEY, "  Esc");
    pen_write(pen, ROLE_FAINT, " cancel");
}

int draw_foot(struct app *app, struct rect line)
{
    const struct event_list *events = &app->document->events;
    struct pen pen = pen_on(line, 0);

    pen_skip(&pen, 1);
    if (app->prompt.kind)
        return prompt_draw(&app->prompt, &pen);
    if (app->count > 0)
        pen_format(&pen, ROLE_STRONG, "%" PRIu64, app->count);
    else if (app->message[0] != '\0')
        pen_write(&pen, app->message_role, app->message);
    else if (!event_list_is_complete(events))
        draw_progress(&pen, "Filtering",
                      (int)(UINT64_C(100) * events->counted_events / app_song(app)->event_count));
    else if (app->search.is_running)
        draw_progress(&pen, "Searching", search_percent_done(app));
    else if (app->shows_help)
        pen_write(&pen, ROLE_FAINT, "j k scroll  q back");
    else
        draw_hints(pen);
    return -1;
}
