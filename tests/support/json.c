#include "support/json.h"

#include <ctype.h>

#include "base/unicode.h"
#include "support/suite.h"

#define DIGITS "0123456789"

enum {
    MOST_DECIMALS = 6
};

struct json_walk {
    const char *next;
    struct text path;
    const char *wanted_path;
    const char *found;
};

static void require(const struct json_walk *walk, bool holds)
{
    EXPECT_THAT(holds, "not JSON at: %.80s", walk->next);
}

static bool take(struct json_walk *walk, const char *token)
{
    const bool is_next = strncmp(walk->next, token, strlen(token)) == 0;

    walk->next += is_next ? strlen(token) : 0;
    return is_next;
}

static void walk_string_after_quote(struct json_walk *walk)
{
    const char *start = walk->next;

    for (; !take(walk, "\""); walk->next++) {
        require(walk, (uint8_t)*walk->next >= ' ');
        if (take(walk, "\\u"))
            require(walk, strspn(walk->next, DIGITS "abcdefABCDEF") >= 4);
        else if (take(walk, "\\"))
            require(walk, *walk->next != '\0' && strchr("\"\\/bfnrt", *walk->next));
    }
    require(walk, unicode_is_valid(start, (size_t)(walk->next - start)));
}

static void walk_number(struct json_walk *walk)
{
    take(walk, "-");
    require(walk, isdigit((uint8_t)*walk->next));
    if (!take(walk, "0"))
        walk->next += strspn(walk->next, DIGITS);
    if (take(walk, ".")) {
        const size_t decimals = strspn(walk->next, DIGITS);

        require(walk, decimals > 0 && decimals <= MOST_DECIMALS);
        walk->next += decimals;
    }
}

static void walk_key(struct json_walk *walk)
{
    require(walk, take(walk, "\""));
    const char *key = walk->next;

    walk_string_after_quote(walk);
    text_add_bytes(&walk->path, key, (size_t)(walk->next - key - 1));
    require(walk, take(walk, ":"));
}

// NOLINTBEGIN(misc-no-recursion): JSON nests, and ours only three deep
static void walk_value(struct json_walk *walk);

static void walk_members(struct json_walk *walk, const char *closer)
{
    const size_t parent_length = walk->path.length;

    for (size_t index = 0; !take(walk, closer); index++) {
        require(walk, index == 0 || take(walk, ","));
        text_add(&walk->path, parent_length > 0 ? "." : "");
        if (*closer == '}')
            walk_key(walk);
        else
            text_format(&walk->path, "%zu", index);
        walk_value(walk);
        walk->path.length = parent_length;
    }
}

static void walk_value(struct json_walk *walk)
{
    const char *start = walk->next;

    if (take(walk, "{"))
        walk_members(walk, "}");
    else if (take(walk, "["))
        walk_members(walk, "]");
    else if (take(walk, "\""))
        walk_string_after_quote(walk);
    else if (!take(walk, "true") && !take(walk, "false") && !take(walk, "null"))
        walk_number(walk);
    if (walk->wanted_path && strcmp(text_string(&walk->path), walk->wanted_path) == 0) {
        EXPECT_THAT(!walk->found, "%s is given twice", walk->wanted_path);
        walk->found = test_format("%.*s", (int)(walk->next - start), start);
    }
}
// NOLINTEND(misc-no-recursion)

const char *json_field(const char *row, const char *path)
{
    struct json_walk walk = {row, TEXT_ON_STACK(256), path};

    walk_value(&walk);
    require(&walk, *walk.next == '\0' || strcmp(walk.next, "\n") == 0);
    return walk.found;
}

void expect_json_lines(const char *text)
{
    struct json_walk walk = {text, TEXT_ON_STACK(256)};

    while (*walk.next != '\0') {
        require(&walk, *walk.next == '{');
        walk_value(&walk);
        require(&walk, take(&walk, "\n"));
    }
}

static bool value_is(const char *written, const char *expected)
{
    char *end = NULL;
    const long double number = strtold(expected, &end);

    if (end != expected && *end == '\0')
        return *written != '"' && *written != 'n' && strtold(written, NULL) == number;
    return strcmp(written, *written == '"' ? test_format("\"%s\"", expected) : expected) == 0;
}

void expect_fields(const char *row, const char *fields, const char *file, int line)
{
    while (*fields != '\0') {
        const int path_length = (int)strcspn(fields, "=");
        const int length = (int)strcspn(fields, " ");
        const char *written = json_field(row, test_format("%.*s", path_length, fields));
        const char *expected =
            test_format("%.*s", length - path_length - 1, fields + path_length + 1);

        EXPECT_THAT(written && value_is(written, expected), "%s:%d: no %.*s in %.4000s", file, line,
                    length, fields, row);
        fields += length + (fields[length] == ' ');
    }
}
