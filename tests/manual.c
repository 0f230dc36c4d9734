/* The manual's pages on faulty players show real output, and list every player. */
#include <unistd.h>

#include "compare/players.h"
#include "support/commands.h"
#include "support/songs.h"

#define OPENING "```console\n$ midiscope "

static const struct {
    const char *path;
    size_t example_count;
} pages[] = {{"doc/walkthroughs.md", 8}, {"doc/players.md", 1}};

static const char *output_for(const char *program, const char *typed)
{
    char *rest = memcpy(test_memory(strlen(typed) + 1), typed, strlen(typed) + 1);
    const char *words[32] = {program};

    for (size_t i = 1; rest && i + 1 < COUNT_OF(words); i++)
        words[i] = strsep(&rest, " ");
    return run_command(&(struct launch){0}, words).out;
}

TEST_EACH(each_example_is_what_the_program_prints, pages)
{
    const char *page = file_contents(row->path, NULL);
    const char *program = until_test_ends(realpath(MIDISCOPE, NULL), free);
    size_t count = 0;

    ck_assert_int_eq(chdir("fixtures/walkthroughs"), 0);
    for (; (page = strstr(page, OPENING)); count++) {
        const char *typed = line_of(page += strlen(OPENING), 0);
        const char *shown = page + strlen(typed) + 1;

        ck_assert_str_eq(test_format("%.*s", (int)(strstr(shown, "```") - shown), shown),
                         output_for(program, typed));
    }
    ck_assert_uint_eq(count, row->example_count);
}

TEST(every_player_is_in_the_manual)
{
    const char *page = file_contents("doc/players.md", NULL);

    for (size_t i = 1; i < player_count; i++)
        EXPECT_CONTAINS(page, test_format("| `%s` | %s |", players[i].name, players[i].summary));
}

TEST(the_songs_equal_their_sources)
{
    static const char *const names[] = {"ballad", "ballad-take", "jig", "pickup", "waltz"};

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct text *expected = assembled(
            file_contents(test_format("fixtures/walkthroughs/%s.smf.txt", names[i]), NULL));
        size_t size = 0;
        const char *bytes =
            file_contents(test_format("fixtures/walkthroughs/%s.mid", names[i]), &size);

        EXPECT_THAT(size == expected->length && memcmp(bytes, expected->bytes, size) == 0,
                    "%s: run 'make fixtures'", names[i]);
    }
}
