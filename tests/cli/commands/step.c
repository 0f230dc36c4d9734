#include "support/commands.h"

TEST(a_row_is_the_position_after_the_step_and_what_it_played)
{
    const char *rows = output_of("step", WORKED_EXAMPLE, "--json", "--from=clock=99", "--count=2");

    ck_assert_uint_eq(count_lines(rows), 2);
    EXPECT_FIELDS(line_of(rows, 0), "tick=400 clock=100 events=[]");
    EXPECT_FIELDS(line_of(rows, 1), "clock=101 events.0.tick=400 events.0.type=tempo");
}

static const struct {
    const char *unit;
    size_t count;
} units[] = {{"clock", 289}, {"spp", 49}, {"beat", 17}, {"bar", 4}, {"event", 14}};

TEST_EACH(the_step_that_plays_the_final_end_of_track_is_the_last, units)
{
    const char *rows = output_of("step", WORKED_EXAMPLE, "--json", "--by", row->unit);

    ck_assert_uint_eq(count_lines(rows), row->count);
    EXPECT_CONTAINS(line_of(rows, row->count - 1), "end_of_track");
}

TEST(text_gives_each_event_played_a_line)
{
    const char *text = output_of("step", WORKED_EXAMPLE, "--by=beat", "--from=bar=2", "--count=1");

    ck_assert_uint_eq(count_lines(text), 4);
    ck_assert_str_eq(words_of(text, 1), "480 120 2:2:0 3.052608 F8 x24 384 2 1 Note Off C5 (72)");
    EXPECT_CONTAINS(words_of(text, 3), "400 1 Set Tempo 663130");
}
