/* A table in JSON: an array of numbers or of objects, one such object a line, or an object that
 * holds arrays of them under "notes", as libraries write a whole song. */
#include "table/time_table.h"

enum {
    MOST_DEPTH = 32
};

/* What the values of an array, or an object, are taken for. */
enum json_use {
    JSON_IS_TOP,
    JSON_IS_ROW,
    JSON_MAY_HOLD_ROWS
};

struct level {
    struct time_row row;    /* of an object */
    struct heading heading; /* of an array's numbers */
    enum json_use use;
    char closer;
};

struct json {
    const char *next;
    uint32_t line;
    struct level levels[MOST_DEPTH];
    size_t depth;
    struct time_table *table;
    struct failure *failure;
};

static void skip_space(struct json *json)
{
    while (*json->next && (strchr(" \t\n,", *json->next) || is_comment(json->next))) {
        json->line += *json->next == '\n';
        json->next += is_comment(json->next) ? strcspn(json->next, "\n") : 1;
    }
}

static bool fail_here(const struct json *json, const char *wanted)
{
    if (*json->next == '\0')
        return FAIL(json->failure, "line %u: the JSON ends too soon", json->line);
    return FAIL(json->failure, "line %u: the JSON needs %s at '%s'", json->line, wanted,
                quotation_of(json->next, MIN(strcspn(json->next, "\n"), 20)).text);
}

/* A string, a number or a bare word. Python and JavaScript print single quotes, or none. */
static bool read_scalar(struct json *json, struct cell *cell)
{
    const char *start = json->next;

    if (*start != '"' && *start != '\'') {
        json->next += strcspn(start, " \t\n,:[]{}");
        *cell = (struct cell){start, (size_t)(json->next - start)};
        return cell->length > 0 || fail_here(json, "a value");
    }
    for (json->next++; *json->next != *start; json->next++) {
        json->next += json->next[0] == '\\' && json->next[1] != '\0';
        if (*json->next == '\0' || *json->next == '\n')
            return FAIL(json->failure, "line %u: a string in the JSON is not closed", json->line);
    }
    *cell = cell_trimmed(start + 1, json->next++);
    return true;
}

static bool read_name(struct json *json, struct cell *name)
{
    if (!read_scalar(json, name))
        return false;
    skip_space(json);
    if (*json->next != ':')
        return fail_here(json, "a colon");
    json->next++;
    skip_space(json);
    return true;
}

/* `name` is empty unless the new level is the value of a field. */
static bool open_level(struct json *json, struct cell name)
{
    const struct level *outer = json->depth > 0 ? &json->levels[json->depth - 1] : NULL;
    const bool has_labels = json->table->options.has_labels;
    struct level level = {
        .row.line = json->line,
        .heading = HEADING_OF_BARE_TIMES,
        .use = outer ? JSON_MAY_HOLD_ROWS : JSON_IS_TOP,
        .closer = *json->next++ == '[' ? ']' : '}',
    };

    if (json->depth == MOST_DEPTH)
        return FAIL(json->failure, "line %u: the JSON is nested too deeply", json->line);
    if (outer && outer->closer == ']' && outer->use != JSON_MAY_HOLD_ROWS) {
        if (level.closer == ']')
            return FAIL(json->failure,
                        "line %u: an array inside the list does not say which number "
                        "is the time; write {\"seconds\": 0.5, \"key\": 60}",
                        json->line);
        level.use = JSON_IS_ROW;
    } else if (outer && outer->row.priorities[CELL_START] > 0) {
        level.use = JSON_MAY_HOLD_ROWS;
    } else if (level.closer == ']' && heading_of(name).role == CELL_START) {
        level.heading = heading_of(name);
        level.use = JSON_IS_ROW;
    } else if (level.closer == ']' && cell_is_among(name, has_labels ? "notes beats" : "notes")) {
        level.use = JSON_IS_ROW;
    } else if (level.closer == ']' && has_labels && cell_is_among(name, "downbeats labels")) {
        return FAIL(json->failure,
                    "line %u: an array of its own does not say which beats it marks; write "
                    "{\"seconds\": 0.5, \"label\": \"db\"}",
                    json->line);
    }
    json->levels[json->depth++] = level;
    return true;
}

static bool close_level(struct json *json)
{
    const struct level *level = &json->levels[--json->depth];
    const bool has_start = level->row.priorities[CELL_START] > 0;

    json->next++;
    if (level->closer == ']' || level->use == JSON_MAY_HOLD_ROWS)
        return true;
    if (level->use == JSON_IS_ROW || has_start)
        return time_table_add_row(json->table, &level->row, json->failure);
    if (level->row.priorities[CELL_DURATION] > 0)
        json->table->length = level->row;
    return true;
}

static bool read_next(struct json *json)
{
    struct level *level = json->depth > 0 ? &json->levels[json->depth - 1] : NULL;
    struct time_row number = {.line = json->line};
    struct cell name = {"", 0};
    struct cell value;

    if (level && *json->next == level->closer)
        return close_level(json);
    if (level && level->closer == '}' && !read_name(json, &name))
        return false;
    if (*json->next == '[' || *json->next == '{')
        return open_level(json, name);
    if (!level)
        return fail_here(json, "an array or an object");
    if (!read_scalar(json, &value))
        return false;
    if (level->closer == '}' && !cell_is(value, "null"))
        time_row_offer(&level->row, heading_of(name), value);
    if (level->closer == '}' || level->use == JSON_MAY_HOLD_ROWS)
        return true;
    time_row_offer(&number, level->heading, value);
    return time_table_add_row(json->table, &number, json->failure);
}

/* A line of a log may start with "[info]". */
bool time_table_is_json(const char *text)
{
    struct json json = {.next = text};

    skip_space(&json);
    return json.next[0] == '{' || (json.next[0] == '[' && (!is_letter(json.next[1]) ||
                                                           strncmp(json.next + 1, "null", 4) == 0 ||
                                                           strncmp(json.next + 1, "NaN", 3) == 0));
}

bool time_table_read_json(struct time_table *table, const char *text, struct failure *failure)
{
    struct json json = {.next = text, .line = 1, .table = table, .failure = failure};

    for (skip_space(&json); *json.next || json.depth > 0; skip_space(&json)) {
        if (!read_next(&json))
            return false;
    }
    return true;
}
