#include <unistd.h>

#include "player/player.h"
#include "support/commands.h"
#include "support/renders.h"

#define NOTES_OF(player) MIDISCOPE " notes {} --csv --player " player

static const char *found_in(const char *rows)
{
    struct text *names = test_text();

    for (size_t i = 0; i < count_lines(rows); i++) {
        if (strcmp(json_field(line_of(rows, i), "verdict"), "\"found\"") == 0)
            text_format(names, "%s%s", names->length > 0 ? " " : "", players[i].name);
    }
    return text_string(names);
}

static const struct {
    const char *command;
    const char *found;
    int status;
} programs[] = {
    {NOTES_OF("correct"), "correct", 0},
    {NOTES_OF("tempo-late") " >'{out}'", "tempo-late", 1},
    {MIDISCOPE " why \"{}\" --csv | grep ^ends-at-last-note, | cut -d, -f2", "ends-at-last-note",
     0},
    {MIDISCOPE " why {} --csv | awk -F, 'NR == 2 { printf \"%.2f\", $2 }'", "correct", 0},
    {MIDISCOPE " why {} --csv | awk -F, 'NR == 2 { print int($2) }'", "correct", 0},
    {"cp {} {out}", "correct", 0},
    {MIDISCOPE " fix {} --division 96 -o {out}.mid", "correct", 0},
    {"/usr/bin/python3 -c 'import mido; print(mido.MidiFile(\"{}\").length)'", "smpte-as-division",
     1},
#ifdef HAVE_SNDFILE
    {"fluidsynth -niq -r 22050 -F {out}.wav " SOUND_FONT " {}", "correct", 0},
    {"timidity -c " PATCH_SET " -s 22050 -Ow -o {out} {}", "skips-lead-in", 1},
#endif
};

TEST_EACH(a_program_is_run_and_judged, programs)
{
    const struct outcome outcome = run("probe", "--json", "--run", row->command);

    ck_assert_str_eq(found_in(outcome.out), row->found);
    ck_assert_uint_eq(count_lines(outcome.out), player_count);
    ck_assert_int_eq(outcome.status, row->status);
}

static const struct {
    const char *command;
    const char *words;
    int status;
} failures[] = {
    {"printf 'Error: \\033[2J no\\n' >&2; false {}",
     "refused: its exit status was 1; it said: Error:", 1},
    {"kill -SEGV $$ # {}", "crashed: signal 11", 1},
    {"true {}", "refused: it gave nothing", 1},
    {"true {} {out}", "refused: it gave nothing", 1},
    {"echo hello # {}", "the answer cannot be read", 2},
    {"echo 30.5 # {}", "drift that no known player explains", 1},
    {"echo -1 # {}", "smpte.mid     refused: it gave -1, which is an error value", 1},
    {"echo -22 # {}", "tempos.mid    refused: it gave -22, which is an error value", 1},
    {NOTES_OF("smpte-29"), "has a fault only in SMPTE division", 1},
    {NOTES_OF("44100-at-48000"), "has 1 known fault.", 1},
    {NOTES_OF("skips-lead-in"), "18 note times, all 1.5 s early", 1},
    {"echo 51900 # {}", "say which with --unit", 2},
    {"no-such-program {}", "the command cannot be run", 2},
    {"true", "needs {} in the command", 2},
};

TEST_EACH(a_failure_is_a_result, failures)
{
    const struct outcome outcome = run("probe", "--run", row->command);

    EXPECT_CONTAINS(test_format("%s%s", outcome.out, outcome.err), row->words);
    EXPECT_LACKS(outcome.out, "\033");
    ck_assert_int_eq(outcome.status, row->status);
}

TEST(a_program_that_hangs_is_stopped)
{
    const struct outcome outcome = run("probe", "--timeout", "0.05", "--run", "sleep 600 # {}");

    EXPECT_CONTAINS(outcome.out, "stopped: it ran for over 0.05 s");
    ck_assert_int_eq(outcome.status, 1);
}

TEST(paths_are_passed_as_text_and_nothing_is_left_behind)
{
    const char *folder = scratch_path("a b'c\"$(exit 9);*");

    ck_assert_int_eq(run_command(&(struct launch){0}, COMMAND("mkdir", folder)).status, 0);
    setenv("TMPDIR", folder, 1);
    ck_assert_int_eq(run("probe", "--run", "test -f {} && test -f \"{}\" && cp '{}' {out}").status,
                     0);
    ck_assert_int_eq(rmdir(folder), 0);
}

static void save_beside(const char *folder, const char *command)
{
    const char *script =
        test_format("for name in tempos defaults; do file=$0/$name; %s; done", command);

    ck_assert_int_eq(run_command(&(struct launch){0}, COMMAND("sh", "-c", script, folder)).status,
                     0);
}

TEST(answers_saved_by_hand_are_judged)
{
    const char *folder = scratch_path("probes");

    output_of("probe", "-o", folder);
    EXPECT_CONTAINS(run("probe", folder).err, "no answers are saved here");
    save_beside(folder, "cp $file.right.csv $file.csv; cp $file.right.txt $file-length.txt");
    EXPECT_CONTAINS(output_of("probe", folder), "Cleared:      60 of 63");
    EXPECT_CONTAINS(output_of("probe", folder), "smpte.mid     no answer was saved");
    save_beside(folder, "rm $file-length.txt; " MIDISCOPE
                        " notes $file.mid --csv --player default-125 >$file.csv");
    ck_assert_str_eq(found_in(run("probe", folder, "--json").out), "default-125");
}

TEST(the_lengths_that_sonivox_gives_are_its_rounding_and_no_sleep)
{
    const char *command = "case {} in *tempos.mid) echo 51.926;; *defaults.mid) echo 11.621;; esac";

    ck_assert_str_eq(found_in(run("probe", "--json", "--run", command).out), "fixed-point-tick");
}

TEST(a_mistake_within_the_tolerance_is_no_fault)
{
    ck_assert_int_eq(run("probe", "--run", NOTES_OF("fixed-point-tick")).status, 1);
    ck_assert_int_eq(run("probe", "--within", "0.01", "--run", NOTES_OF("fixed-point-tick")).status,
                     0);
}

TEST(no_file_of_the_user_is_replaced)
{
    const char *folder = scratch_path("probes");

    output_of("probe", "-o", folder);
    output_of("probe", "-o", folder);
    save_beside(folder, "echo mine >$file.mid");
    EXPECT_CONTAINS(run("probe", "-o", folder).err, "--force");
    EXPECT_CONTAINS(run("probe", folder).err, "is not the file that");
    ck_assert_str_eq(file_contents(test_format("%s/tempos.mid", folder), NULL), "mine\n");
    output_of("probe", "-o", folder, "--force");
}

TEST(the_report_card_fits_one_screen)
{
    const char *card = run("probe", "--run", NOTES_OF("no-anchor") " | cut -d, -f9").out;

    EXPECT_CONTAINS(card, "no-anchor: it applies each tempo");
    EXPECT_CONTAINS(card, "    at each Set Tempo: anchor");
    EXPECT_CONTAINS(card, "Not tested:");
    ck_assert_uint_lt(count_lines(card), 24);
    for (size_t i = 0; i < count_lines(card); i++)
        ck_assert_uint_lt(strlen(line_of(card, i)), 80);
}
