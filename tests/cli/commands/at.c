#include "support/commands.h"

TEST(each_position_is_a_row_in_every_unit)
{
    const char *rows = output_of("at", WORKED_EXAMPLE, "--json", "bar=2:1:16", "end", "bar=5");

    EXPECT_FIELDS(line_of(rows, 0), "tick=400 clock=100 spp=16 seconds=2.5 sample=120000 "
                                    "timecode=00:00:02:15 tempo=663130 signature=4/4");
    EXPECT_FIELDS(line_of(rows, 1), "tick=1152 bar=4 beat=3 beat_tick=0 qpm=150 bpm=300");
    EXPECT_FIELDS(line_of(rows, 2), "tick=1344 seconds=7.441998 signature=6/8");
}

TEST(the_rates_can_be_chosen)
{
    EXPECT_FIELDS(
        output_of("at", WORKED_EXAMPLE, "--json", "--fps=25", "--sample-rate=44100", "tick=400"),
        "sample=110250 timecode=00:00:02:12");
}

TEST(a_bad_position_does_not_stop_the_rest)
{
    const struct outcome outcome = run("at", WORKED_EXAMPLE, "--json", "bar=0", "end");

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, "bar=0");
    EXPECT_FIELDS(outcome.out, "tick=1152");
}
