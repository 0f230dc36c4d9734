#include "support/commands.h"

#define TUNE "header 1 96; track; 0 repeat 32 96 note 1 48..79 80 48;"

static struct outcome diff(const char *a, const char *b, const char *option)
{
    return run("diff", scratch_song("a.mid", a), scratch_song("b.mid", b), option);
}

TEST(the_same_notes_end_with_0)
{
    const char *row = output_of("diff", WORKED_EXAMPLE, WORKED_EXAMPLE, "--json");

    ck_assert_uint_eq(count_lines(row), 1);
    EXPECT_FIELDS(row, "same=true matched=12 only_a=0 only_b=0 max_drift=0 first=null kind=none "
                       "explained_by.0=correct");
    EXPECT_CONTAINS(output_of("diff", WORKED_EXAMPLE, WORKED_EXAMPLE),
                    "The notes sound at the same times.\n");
}

TEST(a_difference_is_placed_on_both_sides)
{
    const struct outcome outcome = diff(TUNE "0 tempo 600000; 768 tempo 300000; 1152 tempo 400000",
                                        TUNE "0 tempo 600000; 0 signature 3/4", "--json");

    ck_assert_int_eq(outcome.status, 1);
    EXPECT_FIELDS(outcome.out, "same=false matched=32 max_drift=5.1 kind=tempo-change ratio=null "
                               "tempo_differences=2 meter_differences=1 "
                               "first.tick=768 first.bar=3 first.beat=1 first.seconds=4.8 "
                               "first.differs_in=end first.key=56 first.end_seconds=4.95 "
                               "first_b.bar=3 first_b.beat=3 first_b.end_seconds=5.1 "
                               "explained_by.0=first-tempo lead_in=0");
}

TEST(another_opening_tempo_moves_no_note)
{
    EXPECT_CONTAINS(
        diff(TUNE "0 tempo 600000; 384 tempo 400000", TUNE "0 tempo 700000; 384 tempo 400000", NULL)
            .out,
        "The notes are on the same beats, and the tempo maps differ.");
}

TEST(an_extra_note_is_placed_where_it_would_be_in_a)
{
    const char *row =
        diff(TUNE, "header 1 192; track; 0 repeat 32 192 note 1 48..79 80 96; 1000 note 1 C2 80 9",
             "--json")
            .out;

    EXPECT_FIELDS(row, "only_a=0 only_b=1 first.tick=500 first.differs_in=only_b first.key=36 "
                       "first_b.tick=1000 first_b.track=1");
    ck_assert_ptr_null(json_field(row, "first.track"));
}

TEST(within_widens_and_narrows_what_is_the_same)
{
    ck_assert_int_eq(diff(TUNE, TUNE "0 tempo 500050", NULL).status, 0);
    ck_assert_int_eq(diff(TUNE, TUNE "0 tempo 500050", "--within=0").status, 1);
    ck_assert_int_eq(diff(TUNE, TUNE "0 tempo 501000", NULL).status, 1);
    ck_assert_int_eq(diff(TUNE, TUNE "0 tempo 501000", "--within=0.0315").status, 0);
    ck_assert_int_eq(diff(TUNE, TUNE, "--within=soon").status, 2);
}

static const struct {
    const char *b;
    const char *words;
} verdicts[] = {
    {"header 1 96; track; 192 repeat 32 96 note 1 48..79 80 28", "Besides that, the length"},
    {TUNE "0 tempo 357143",
     "B is 1.4 times too fast throughout: a constant ratio of 0.7143.\nNo known player"},
    {TUNE "0 tempo 100000", "A player that assumes 480 ticks per quarter (PPQ) turns A into B."},
    {TUNE "0 signature 3/4", "Only the bar lines differ."},
    {TUNE "960 tempo 600000",
     "B keeps time until B's tempo change at bar 3:3, and drifts from there."},
    {TUNE "960 tempo 600000", "How late each note starts in B"},
    {TUNE "960 tempo 600000", "120 qpm (500000 us)  100 qpm (600000 us)"},
    {TUNE "9 note 1 C2 80 9", "First difference: C2 (36) is extra in B."},
    {"header 0 96; track; 96 repeat 32 96 note 1 48..79 80 48",
     "B is 0.5 s late throughout: a constant offset."},
    {"header 0 96; track; 0 repeat 32 96 note 1 48..79 80 96", "only their lengths differ"},
    {"header 0 96; track; 0 end", "B lacks 32 notes of A's."},
};

TEST_EACH(the_verdict_is_put_in_words, verdicts)
{
    EXPECT_CONTAINS(diff(TUNE, row->b, NULL).out, row->words);
}

TEST(csv_is_one_flat_row)
{
    const char *rows = diff(TUNE, TUNE "0 tempo 100000", "--csv").out;

    ck_assert_str_eq(
        rows, "same,matched,only_a,only_b,max_drift,kind,ratio,offset_seconds,tempo_differences,"
              "meter_differences,"
              "tick,clock,spp,quarter,bar,beat,beat_tick,seconds,explained_by,lead_in,heard_same,"
              "evidence,unit,also\n"
              "false,32,0,0,12.6,ratio,0.2,0,1,0,0,0,0,0.000000,1,1,0,0.000000,division-480,0,"
              "false,song,,\n");
}

TEST(either_file_may_be_standard_input_but_not_both)
{
    const struct launch launch = {.input_path = WORKED_EXAMPLE};

    ck_assert_int_eq(run_command(&launch, COMMAND(MIDISCOPE, "diff", WORKED_EXAMPLE, "-")).status,
                     0);
    EXPECT_CONTAINS(run_command(&launch, COMMAND(MIDISCOPE, "diff", "-", "-")).err, "only one");
    ck_assert_int_eq(run("diff", WORKED_EXAMPLE, scratch_path("absent.mid")).status, 2);
}

#define PEDALLED "header 0 96; track; 0 control 1 64 127; 0 note 1 C4 80 96; 768 end;"

TEST(a_pedal_changes_what_is_heard_and_not_what_is_written)
{
    const char *early = PEDALLED "384 control 1 64 0";
    const char *right = PEDALLED "768 control 1 64 0";
    const struct outcome written = diff(right, early, "--color=never");

    ck_assert_int_eq(written.status, 0);
    EXPECT_LACKS(written.out, "sound at the same times");
    EXPECT_CONTAINS(written.out, "First heard difference: C4 (60) ends 2 s early in B.");
    EXPECT_FIELDS(diff(right, early, "--json").out, "same=true heard_same=false");
    ck_assert_int_eq(diff(right, early, "--heard").status, 1);
    EXPECT_FIELDS(diff(right, "header 0 96; track; 0 note 1 C4 80 768", "--json").out,
                  "same=false heard_same=true");
    ck_assert_int_eq(diff(right, "header 0 96; track; 0 note 1 C4 80 768", "--heard").status, 0);
}

TEST(a_baked_tempo_differs_by_rounding)
{
    const char *song =
        scratch_song("song.mid", "header 0 96; track; 0 repeat 16 100 tempo 900000..510000;"
                                 "0 repeat 32 48 note 1 48..79 80 40");
    const char *baked = scratch_path("baked.mid");

    output_of("fix", song, "-o", baked, "--bake-tempo");
    EXPECT_FIELDS(run("diff", song, baked, "--json").out, "same=false kind=rounding");
}
