#include "support/suite.h"

#include <stdio.h>

enum {
    /* Only there to end a hang: a loaded machine under ASan must stay far below it. */
    TIMEOUT_SECONDS = 300,
    MAX_MESSAGE_BYTES = 1 << 16,
    MAX_QUOTED_BYTES = 8000
};

struct registered_test {
    TTest test;
    size_t run_count;
    char suite_name[128];
};

struct cleanup {
    void *thing;
    void (*release)(void *thing);
};

static ARRAY(struct registered_test) tests;
static ARRAY(struct cleanup) cleanups;

void expect_part(const char *text, const char *part, bool is_wanted, const char *file, int line)
{
    EXPECT_THAT((strstr(text, part) != NULL) == is_wanted, "%s:%d: \"%s\" is %s in:\n%.*s", file,
                line, part, is_wanted ? "missing" : "unwanted", MAX_QUOTED_BYTES, text);
}

void *until_test_ends(void *thing, void (*release)(void *thing))
{
    EXPECT(thing != NULL);
    EXPECT(ARRAY_PUSH(&cleanups, (struct cleanup){thing, release}));
    return thing;
}

static void clean_up(void)
{
    while (cleanups.count > 0) {
        const struct cleanup cleanup = cleanups.items[--cleanups.count];

        cleanup.release(cleanup.thing);
    }
    ARRAY_FREE(&cleanups);
}

void *test_memory(size_t size)
{
    return until_test_ends(calloc(MAX(size, 1), 1), free);
}

static void release_text(void *text)
{
    text_free(text);
}

struct text *test_text(void)
{
    return until_test_ends(test_memory(sizeof(struct text)), release_text);
}

const char *test_format(const char *format, ...)
{
    va_list arguments;
    char *string = NULL;

    va_start(arguments, format);
    const int length = vasprintf(&string, format, arguments);
    va_end(arguments);
    EXPECT(length >= 0);
    return until_test_ends(string, free);
}

void suite_register(TTest test, size_t run_count)
{
    struct registered_test entry = {.test = test, .run_count = run_count};
    const char *path = test.file + strlen("tests/");

    snprintf(entry.suite_name, sizeof entry.suite_name, "%.*s", (int)strcspn(path, "."), path);
    if (!ARRAY_PUSH(&tests, entry))
        abort();
}

static int compare_tests(const void *first, const void *second)
{
    const struct registered_test *a = first;
    const struct registered_test *b = second;
    const int order = strcmp(a->suite_name, b->suite_name);

    return order != 0 ? order : ORDER_OF(a->test.line, b->test.line);
}

static bool is_within(const char *suite_name, const char *wanted)
{
    const size_t length = strlen(wanted);

    return strncmp(suite_name, wanted, length) == 0 &&
           (length == 0 || wanted[length - 1] == '/' || suite_name[length] == '\0' ||
            suite_name[length] == '/');
}

bool suite_exists(const char *name)
{
    for (size_t i = 0; i < tests.count; i++) {
        if (is_within(tests.items[i].suite_name, name))
            return true;
    }
    return false;
}

static bool is_within_any(const char *suite_name, char *const *wanted)
{
    while (*wanted && !is_within(suite_name, *wanted))
        wanted++;
    return *wanted != NULL;
}

static TCase *add_case(Suite *suite, const char *name)
{
    TCase *test_case = tcase_create(name);

    tcase_set_timeout(test_case, TIMEOUT_SECONDS);
    tcase_add_checked_fixture(test_case, NULL, clean_up);
    suite_add_tcase(suite, test_case);
    return test_case;
}

SRunner *suite_runner(char *const *wanted, size_t number)
{
    Suite *suite = NULL;
    TCase *test_case = NULL;
    size_t suites_seen = 0;

    check_set_max_msg_size(MAX_MESSAGE_BYTES);
    ARRAY_SORT(&tests, compare_tests);
    for (size_t i = 0; i < tests.count; i++) {
        const struct registered_test *entry = &tests.items[i];

        if (*wanted && !is_within_any(entry->suite_name, wanted))
            continue;
        suites_seen += suites_seen == 0 || strcmp(entry->suite_name, entry[-1].suite_name) != 0;
        if (suites_seen != number + 1)
            continue;
        if (!suite) {
            suite = suite_create(entry->suite_name);
            test_case = add_case(suite, entry->suite_name);
        }
        tcase_add_loop_test(test_case, &entry->test, 0, (int)entry->run_count);
    }
    return suite ? srunner_create(suite) : NULL;
}
