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

#define FINE "header 1 500; track; "
#define OPENING FINE "0 repeat 4 500 note 1 48..51 80 100;"
#define WHOLE OPENING "2000 repeat 28 500 note 1 52..79 80 100;"
#define BASS FINE "0 repeat 24 500 note 1 C4 80 100; track;"
#define MIDDLE FINE "0 repeat 12 500 note 1 56..67 80 100;"
#define PEDAL(down, up) WHOLE #down " control 1 64 127;" #up " control 1 64 0;"

static const struct {
    const char *a;
    const char *b;
    const char *fields;
    const char *words;
} descriptions[] = {
    {WHOLE "9000 note 1 C2 80 9", WHOLE "9003 note 1 C2 80 9", "kind=moved lead_in=null",
     "1 note is 3 ms late in B, and the rest start on time."},
    {WHOLE "16000 note 1 C2 80 9", WHOLE "16003 note 1 C2 80 9", "kind=moved", "1 note is 3 ms"},
    {WHOLE, OPENING "2500 repeat 28 500 note 1 52..79 80 100",
     "kind=jump jump_at=2 jump_seconds=0.5 first_start.tick=2000",
     "B keeps time and then jumps: from bar 2 (0:02.000 in A) it is 0.5 s late."},
    {WHOLE, OPENING "2003 repeat 28 500 note 1 52..79 80 100", "kind=jump", "it is 3 ms late."},
    {WHOLE, OPENING "2000 repeat 24 500 note 1 56..79 80 100",
     "kind=jump jump_at=4 jump_seconds=-2 only_a=4", "it is 2 s early."},
    {WHOLE,
     OPENING "2500 repeat 24 500 note 1 52..75 80 100; 15000 repeat 4 500 note 1 76..79 80 100",
     "kind=jump jump_at=2", "1 more time"},
    {WHOLE, OPENING "2500 repeat 27 500 note 1 52..78 80 100; 16300 note 1 79 80 100",
     "kind=irregular jump_at=null", "B drifts from A"},
    {BASS "250 repeat 24 500 note 2 C4 80 50", BASS "250 repeat 24 440 note 2 C4 80 50",
     "kind=moved only_a=0 only_b=0", "23 notes of track 2 are early by up to 1.38 s in B"},
    {WHOLE "0 repeat 4 500 note 1 C2 80 100",
     WHOLE "0 on 1 C2 80; 500 repeat 3 500 note 1 C2 80 100", "kind=lengths",
     "The notes start together, but B lacks 1 release (Note Off) that A has."},
    {WHOLE "0 note 1 C2 80 100", WHOLE "0 on 1 C2 80", "kind=lengths", "is never released in B."},
    {PEDAL(6000, 8000), PEDAL(4000, 6000), "kind=none", "pedal is 2 s early in B."},
    {PEDAL(6000, 8000), PEDAL(6000, 9000), "kind=none", "in 1 of its 2 moves"},
    {PEDAL(6000, 8000), WHOLE, "kind=none", "pressed 0 times in B, and 1 in A."},
    {PEDAL(6000, 8000), WHOLE "6000 control 1 64 127", "kind=none", "pedal is left down"},

    {WHOLE, MIDDLE,
     "kind=excerpt excerpt_first_bar=3 excerpt_last_bar=5 excerpt_places=1 offset_seconds=-4",
     "B is an excerpt: bars 3 to 5 of A, and its notes start in time. It starts 4 s into A."},
    {WHOLE "16000 repeat 12 500 note 1 56..67 80 100", MIDDLE, "kind=excerpt excerpt_places=2",
     "in 1 other place"},
    {WHOLE, MIDDLE "0 tempo 600000", "kind=ratio excerpt_first_bar=3", "bars 3 to 5 of A."},
    {WHOLE, MIDDLE "9 note 1 C2 80 9", "kind=excerpt", "In those bars, B has 1 extra note."},
    {WHOLE "16000 note 1 C2 80 9", WHOLE, "kind=notes excerpt_places=null", "B lacks 1 note"},

    /* To ignore this tempo moves no note by 2 ms. */
    {WHOLE "500 tempo 500060; 9 note 1 C2 80 9", WHOLE, "kind=notes explained_by.0=correct",
     "B lacks 1 note"},
};

TEST_EACH(a_difference_is_called_what_it_is, descriptions)
{
    struct text *words = test_text();

    for (const char *at = diff(row->a, row->b, NULL).out; *at; at++)
        text_add_char(words, (char)(*at == '\n' ? ' ' : *at));
    EXPECT_CONTAINS(text_string(words), row->words);
    EXPECT_FIELDS(diff(row->a, row->b, "--json").out, row->fields);
}

static struct outcome diff_part(const char *b, const char *from, const char *to)
{
    return run("diff", scratch_song("a.mid", WHOLE), b, "--from", from, "--to", to, "--json");
}

TEST(a_part_is_compared_with_the_whole_song_or_with_just_that_part)
{
    const char *late = scratch_song("late.mid", OPENING "2500 repeat 28 500 note 1 52..79 80 100");
    const char *cut_off =
        scratch_song("cut.mid", FINE "0 repeat 11 500 note 1 56..66 80 100; 5500 note 1 67 80 50");

    EXPECT_FIELDS(diff_part(scratch_song("b.mid", MIDDLE), "bar=3", "bar=6").out,
                  "same=true heard_same=true matched=12");
    EXPECT_FIELDS(diff_part(cut_off, "bar=3", "tick=9550").out, "same=true heard_same=true");
    ck_assert_int_eq(diff_part(late, "start", "bar=2").status, 0);
    EXPECT_FIELDS(diff_part(late, "bar=3", "bar=6").out,
                  "kind=offset offset_seconds=0.5 matched=12 only_b=0");
    EXPECT_CONTAINS(diff_part(late, "tick=1", "tick=2").err, "has no notes");
    ck_assert_int_eq(diff_part(late, "bar=3", "bar=2").status, 2);
}

TEST(csv_is_one_flat_row)
{
    const char *rows = diff(TUNE, TUNE "0 tempo 100000", "--csv").out;

    ck_assert_str_eq(
        rows, "same,matched,only_a,only_b,max_drift,kind,ratio,offset_seconds,tempo_differences,"
              "meter_differences,"
              "tick,clock,spp,quarter,bar,beat,beat_tick,seconds,explained_by,lead_in,heard_same,"
              "evidence,unit,also,jump_at,jump_seconds,excerpt_first_bar,excerpt_last_bar,excerpt_"
              "places\n"
              "false,32,0,0,12.6,ratio,0.2,0,1,0,0,0,0,0.000000,1,1,0,0.000000,division-480,0,"
              "false,song,,,,,,,\n");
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
