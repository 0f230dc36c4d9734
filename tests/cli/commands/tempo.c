#include "support/commands.h"

TEST(the_map_has_the_start_each_change_and_the_end)
{
    const char *rows = output_of("tempo", WORKED_EXAMPLE, "--json");

    ck_assert_uint_eq(count_lines(rows), 4);
    EXPECT_FIELDS(line_of(rows, 0), "tick=0 tempo=600000 qpm=100 bpm=100 signature=4/4");
    EXPECT_FIELDS(line_of(rows, 1), "tick=400 seconds=2.5 tempo=663130");
    EXPECT_FIELDS(line_of(rows, 2), "tick=768 seconds=5.041998 qpm=150 bpm=300 signature=6/8");
    EXPECT_FIELDS(line_of(rows, 3), "tick=1152 seconds=6.641998 clicks_per_minute=100");
}

TEST(text_shows_every_unit)
{
    ck_assert_str_eq(words_of(output_of("tempo", WORKED_EXAMPLE), 2),
                     "400 100 16 4.167 2:1:16 2.500000 663130 90.480 90.480 90.480 4/4");
}

TEST(raw_lists_every_stored_event_with_its_fate)
{
    const char *path =
        scratch_song("song.mid", "header 1 96; track; 0 tempo 400000; 9 tempo 600000;"
                                 "track; 0 tempo 600000; 20 tempo 0; 30 signature 0/4");
    const char *rows = run("tempo", path, "--raw", "--json").out;

    ck_assert_uint_eq(count_lines(rows), 5);
    EXPECT_FIELDS(line_of(rows, 0), "track=1 tempo=400000 status=overridden");
    EXPECT_FIELDS(line_of(rows, 1), "track=2 tempo=600000 status=effective");
    EXPECT_FIELDS(line_of(rows, 2), "tick=9 status=repeat");
    EXPECT_FIELDS(line_of(rows, 3), "tempo=0 qpm=null status=invalid");
    EXPECT_FIELDS(line_of(rows, 4), "signature=0/4 bpm=null status=invalid");
}

static const struct {
    const char *unit;
    size_t count;
    const char *last;
} grids[] = {
    {"clock", 289, "clock=288"},
    {"spp", 49, "spp=48"},
    {"beat", 17, "bar=4 beat=3"},
    {"bar", 4, "tick=1056"},
};

TEST_EACH(a_grid_has_every_line_up_to_the_end, grids)
{
    const char *rows = output_of("tempo", WORKED_EXAMPLE, "--json", "--grid", row->unit);

    ck_assert_uint_eq(count_lines(rows), row->count);
    EXPECT_FIELDS(line_of(rows, row->count - 1), row->last);
}
