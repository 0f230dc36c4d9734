#include <unistd.h>

#include "support/commands.h"

#define FAULTY                                                                                     \
    "header 1 96; track; 0 signature 4/4; 382 signature 3/4;"                                      \
    "track; 0 tempo 600000; 0 on 1 C4 80; 0 on 1 E4 80; 960 end"

TEST(it_lists_what_it_changed_and_what_is_left)
{
    const char *fixed = scratch_path("fixed.mid");
    const char *said = output_of("fix", scratch_song("song.mid", FAULTY), "-o", fixed);

    EXPECT_CONTAINS(said, "  - move the tempos to the first track [tempo-outside-first-track]\n"
                          "  - end stuck notes where their track ends (2) [stuck-note]\n\n"
                          "Left for you to decide:\n");
    EXPECT_CONTAINS(said, "fixed.mid: warning[signature-off-bar]");
    EXPECT_CONTAINS(output_of("fix", fixed, "-o", scratch_path("again.mid")), "nothing needed");
}

TEST(every_option_reaches_the_file)
{
    const char *song =
        scratch_song("song.mid", "header 1 96; track; 96 tempo 1000000; 9600 end; track;"
                                 "0 note 1 C4 80 192");
    const char *fixed = scratch_path("fixed.mid");
    const char *said = output_of("fix", song, "-o", fixed, "--division", "480", "--format", "0",
                                 "--bake-tempo", "--trim", "--signature", "bar=1@3/4");

    EXPECT_CONTAINS(said, "drop 98.000 s of silence");
    EXPECT_CONTAINS(said, "set 3/4 at bar 1:1:0, where it was 4/4");
    EXPECT_FIELDS(output_of("at", fixed, "end", "--json"),
                  "tick=1440 seconds=1.5 tempo=500000 signature=3/4");
    EXPECT_FIELDS(output_of("info", fixed, "--json"), "format=0 division=480");
}

TEST(nothing_of_the_users_is_overwritten)
{
    const char *song = scratch_song("song.mid", FAULTY);
    const char *other = scratch_file("other.mid", "keep", 4);
    const char *alias = scratch_path("alias.mid");

    ck_assert_int_eq(symlink(song, alias), 0);
    EXPECT_CONTAINS(run("fix", song, "-o", alias, "--force").err, "is the input");
    ck_assert_int_eq(run("fix", song, "-o", other).status, 2);
    ck_assert_int_eq(run("fix", "README.md", "-o", other, "--force").status, 2);
    ck_assert_int_eq(run("fix", song, "-o", other, "--force", "--signature", "x").status, 2);
    ck_assert_str_eq(file_contents(other, NULL), "keep");
    output_of("fix", song, "-o", other, "--force");
    ck_assert_str_eq(file_contents(other, NULL), "MThd");
}

TEST(a_file_of_beats_is_an_input_too)
{
    const char *beats = scratch_file("beats.txt", "0\n0.6\n", 6);
    const struct outcome outcome =
        run("fix", scratch_song("song.mid", FAULTY), "--beats", beats, "-o", beats, "--force");

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, "is the input");
    ck_assert_str_eq(file_contents(beats, NULL), "0\n0.6\n");
}

TEST(a_failed_write_leaves_no_file_and_claims_nothing)
{
    const char *fixed = scratch_path("fixed.mid");
    const struct outcome outcome = run_command(
        &(struct launch){0}, COMMAND("sh", "-c", "ulimit -f 1; exec \"$@\"", "sh", MIDISCOPE, "fix",
                                     "fixtures/demo.mid", "-o", fixed));

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, "cannot write");
    ck_assert_str_eq(outcome.out, "");
    ck_assert_int_ne(access(fixed, F_OK), 0);
}

TEST(standard_output_gets_the_file_alone)
{
    size_t size = 0;
    const char *demo = file_contents("fixtures/demo.mid", &size);
    const struct outcome outcome = run("fix", "fixtures/demo.mid", "-o", "-");

    ck_assert_uint_eq(outcome.out_size, size);
    ck_assert_mem_eq(outcome.out, demo, size);
    EXPECT_CONTAINS(outcome.err, "nothing needed changing");
}

TEST(it_needs_somewhere_to_write)
{
    EXPECT_CONTAINS(run("fix", "fixtures/demo.mid").err, "needs -o OUT");
}

TEST(the_options_for_time_reach_the_file)
{
    const char *song = scratch_song("song.mid", "header 0 96; track; 0 note 1 C4 80 700");
    const char *fixed = scratch_path("fixed.mid");

    output_of("fix", song, "-o", fixed, "--tempo", "start@93", "--pickup", "1/4", "--pad");
    EXPECT_FIELDS(output_of("at", fixed, "end", "--json"), "tick=864 bar=4 beat=1 tempo=645161");
    EXPECT_CONTAINS(run("fix", song, "-o", "-", "--mend", "silent-note").err,
                    "did you mean 'silenced-note'");
}
