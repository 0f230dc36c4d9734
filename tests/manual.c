/* The manual shows real output, and lists every player. */
#include <unistd.h>

#include "player/player.h"
#include "support/commands.h"

#define OPENING "```console\n$ midiscope "

static const struct {
    const char *path;
    const char *folder;
    size_t example_count;
} pages[] = {
    {"doc/walkthroughs.md", "fixtures/walkthroughs", 10},
    {"doc/players.md", "fixtures/walkthroughs", 1},
    {"doc/diff.md", "fixtures/walkthroughs", 1},
    {"doc/probe.md", "fixtures/walkthroughs", 1},
    {"doc/repair.md", "fixtures/findings", 1},
    {"doc/nmf.md", "fixtures/scores", 1},
    {"doc/ratioscore.md", "fixtures/scores", 1},
};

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

    ck_assert_int_eq(chdir(row->folder), 0);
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

/* The column `bpm` counts other beats than quarter notes, so "BPM" in a message would mislead. */
TEST(findings_and_players_call_a_tempo_qpm)
{
    ck_assert_ptr_null(strstr(file_contents("doc/findings.md", NULL), "BPM"));
    for (size_t i = 0; i < player_count; i++)
        ck_assert_ptr_null(strstr(run("explain", players[i].name).out, "BPM"));
    EXPECT_CONTAINS(run("help", "play").out, "Quarter notes per minute, which a DAW calls BPM");
}

TEST(the_adapter_for_mido_works)
{
    const char *code =
        strstr(file_contents("doc/probe.md", NULL), "```python\n") + strlen("```python\n");
    const char *path = scratch_file("times.py", code, (size_t)(strstr(code, "```") - code));

    EXPECT_CONTAINS(run("probe", "--run", test_format("/usr/bin/python3 '%s' {}", path)).out,
                    "few files use.\n\nsmpte-as-division");
}
