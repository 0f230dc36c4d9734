#include "tui/state/search.h"

#include <ctype.h>
#include <stdio.h>

#include "tui/state/app.h"

enum {
    ROWS_PER_SLICE = 16384
};

static void fold(char *string)
{
    char *out = string;

    for (const char *in = string; *in != '\0'; in++) {
        if (*in != ' ' || out == string || out[-1] != ' ')
            *out++ = (char)(*in >= 'A' && *in <= 'Z' ? *in - 'A' + 'a' : *in);
    }
    *out = '\0';
}

bool query_is_in(const struct query *query, struct text *row)
{
    if (text_string(row)[0] == '\0')
        return false;
    fold(row->bytes);
    return strstr(row->bytes, query->words) != NULL;
}

static bool read_hex(struct query *query)
{
    query->byte_count = 0;
    for (const char *next = query->typed; *(next += strspn(next, " ")) != '\0'; next += 2) {
        const char pair[] = {next[0], next[1], '\0'};

        if (!isxdigit((unsigned char)pair[0]) || !isxdigit((unsigned char)pair[1]))
            return false;
        query->bytes[query->byte_count++] = (uint8_t)strtoul(pair, NULL, 16);
    }
    return query->byte_count > 0;
}

void search_set_query(struct search *search, const char *typed)
{
    struct query *query = &search->query;

    snprintf(query->typed, sizeof query->typed, "%s", typed);
    memcpy(query->words, query->typed, sizeof query->words);
    fold(query->words);
    if (!read_hex(query)) {
        query->byte_count = strlen(query->typed);
        memcpy(query->bytes, query->typed, query->byte_count);
    }
}

void search_start(struct app *app, bool is_forward)
{
    struct search *search = &app->search;

    search->panel = app_focus(app);
    search->is_running = search->query.typed[0] != '\0' && search->panel->ops->row_matches;
    search->is_forward = is_forward;
    search->start_row = search->panel->selected;
    search->rows_done = 0;
    if (search->query.typed[0] == '\0')
        app_say(app, ROLE_NOTE, "Nothing to search for yet; / starts a search");
    else if (!search->is_running)
        app_say(app, ROLE_NOTE, "%s has no text to search", search->panel->ops->title);
    else if (event_list_is_complete(&app->document->events))
        search_continue(app);
}

/* Rows are always read forward, which is far quicker; a search backward keeps the last match. */
static bool find_among(struct app *app, size_t first, size_t end, size_t *found)
{
    const struct search *search = &app->search;
    bool has_found = false;

    for (size_t row = first; row < end && !(has_found && search->is_forward); row++) {
        if (search->panel->ops->row_matches(app, row, &search->query)) {
            *found = row;
            has_found = true;
        }
    }
    return has_found;
}

/* Searches the next run of rows, which stops at either end of the list. */
static bool search_one_run(struct app *app, size_t count, size_t *found)
{
    struct search *search = &app->search;
    const size_t start = search->start_row % count;
    const size_t distance = (search->rows_done + 1) % count;
    const size_t next = (search->is_forward ? start + distance : start + count - distance) % count;
    const size_t to_the_end = search->is_forward ? count - next : next + 1;
    const size_t rows = MIN(MIN(to_the_end, ROWS_PER_SLICE), count - search->rows_done);
    const size_t first = search->is_forward ? next : next + 1 - rows;

    search->rows_done += rows;
    return find_among(app, first, first + rows, found);
}

void search_continue(struct app *app)
{
    struct search *search = &app->search;
    const size_t count = search->panel->ops->row_count(app);
    const size_t slice_end = MIN(count, search->rows_done + ROWS_PER_SLICE);
    size_t found = 0;

    while (search->rows_done < slice_end) {
        if (!search_one_run(app, count, &found))
            continue;
        search->is_running = false;
        search->panel->wants_centring = true;
        panel_select(app, search->panel, found);
        if (search->is_forward ? found <= search->start_row : found >= search->start_row)
            app_say(app, ROLE_NOTE, "Wrapped around to the %s",
                    search->is_forward ? "start" : "end");
        return;
    }
    search->is_running = search->rows_done < count;
    if (!search->is_running)
        app_say(app, ROLE_WARNING, "No match for \"%s\" in %s", search->query.typed,
                search->panel->ops->title);
}

unsigned search_percent_done(struct app *app)
{
    const size_t count = app->search.panel->ops->row_count(app);

    return (unsigned)(100 * app->search.rows_done / MAX(count, 1));
}
