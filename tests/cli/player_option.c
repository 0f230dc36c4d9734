#include "support/commands.h"

TEST(the_players_times_stand_beside_the_right_ones)
{
    EXPECT_FIELDS(output_of("at", WORKED_EXAMPLE, "end", "--player", "tempo-late", "--json"),
                  "seconds=6.641998 player_seconds=6.75252 drift=0.110522 bar=4 player_bar=4");
    EXPECT_FIELDS(
        line_of(output_of("tempo", WORKED_EXAMPLE, "--player", "ignores-signature", "--json"), 3),
        "bar=4 beat=3 player_bar=4 player_beat=1 player_beat_tick=0 drift=0");
    EXPECT_FIELDS(
        line_of(output_of("notes", WORKED_EXAMPLE, "--player", "frozen-note-length", "--json"), 4),
        "tick=384 drift=0 end_seconds=3.052608 player_end_seconds=3");
}

TEST(each_event_has_the_time_of_its_own_track)
{
    const char *rows = output_of("events", WORKED_EXAMPLE, "--player", "own-track-tempo", "--json",
                                 "--from", "tick=768");

    EXPECT_FIELDS(line_of(rows, 0), "track=1 drift=0");
    EXPECT_FIELDS(line_of(rows, 3), "track=2 tick=768 player_seconds=4");
    EXPECT_FIELDS(
        output_of("at", WORKED_EXAMPLE, "tick=768", "--player", "own-track-tempo", "--json"),
        "player_seconds=4");
}

TEST(text_shows_what_the_player_can_get_wrong)
{
    EXPECT_CONTAINS(words_of(output_of("at", WORKED_EXAMPLE, "end", "--player", "first-tempo"), 1),
                    "6.641998 7.200000 +0.558002 400000");
    EXPECT_CONTAINS(
        words_of(output_of("at", WORKED_EXAMPLE, "end", "--player", "last-signature"), 1),
        "4:3:0 6.641998 5:1:0 400000");
}

TEST(an_overhead_can_be_given)
{
    EXPECT_FIELDS(
        output_of("at", WORKED_EXAMPLE, "end", "--player", "relative-sleep=0.0004", "--json"),
        "drift=0.0052");
}

static const struct {
    const char *typed;
    const char *complaint;
} mistakes[] = {
    {"tempo-lat", "did you mean 'tempo-late'?"},
    {"winamp", "`midiscope explain` lists them"},
    {"correct=1", "takes no value"},
    {"relative-sleep=0.006", "0 to 0.005"},
};

TEST_EACH(a_bad_player_is_refused, mistakes)
{
    const struct outcome outcome = run("events", WORKED_EXAMPLE, "--player", row->typed);

    ck_assert_int_eq(outcome.status, 2);
    ck_assert_str_eq(outcome.out, "");
    EXPECT_CONTAINS(outcome.err, row->complaint);
}
