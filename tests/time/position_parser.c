#include "time/position_parser.h"
#include "support/numbers.h"
#include "support/songs.h"

static const struct {
    const char *typed;
    const char *tick;
} positions[] = {
    {"tick=1152", "1152"},
    {"tick=0.5", "0.5"},
    {"clock=288", "1152"},
    {"spp=48", "1152"},
    {"quarter=12.5", "1200"},
    {"bar=4", "1056"},
    {"bar=4:2", "1104"},
    {"bar=2:1:16", "400"},
    {"bar 2:1:16", "400"},
    {"bar=100", "28704"},
    {"time=2.5", "400"},
    {"time=0:02.5", "400"},
    {"sample=48000", "160"},
    {"timecode=00:00:02:15", "400"},
    {"0:02.5", "400"},
    {"0:02", "320"},
    {"0:00:02,500", "400"},
    {"2.5s", "400"},
    {"2,5 seconds", "400"},
    {"2500ms", "400"},
    {"time=2500 ms", "400"},
    {"0m2.5s", "400"},
    {"0h 0min 2", "320"},
    {"time=0:02,5", "400"},
    {"seconds=2.5", "400"},
    {"2.500000000000001s", "400"},
    {"time=2.499999999999999", "400"},
    {"quarter=12,5", "1200"},
    {"400 ticks", "400"},
    {"Measure=4", "1056"},
    {"bar=4.2.0", "1104"},
    {"4.2.0", "1104"},
    {"2|1|016", "400"},
    {"bar=2 | 1", "384"},
    {"2:1:90", "474"},
    {"00:00:02:15", "400"},
    {"timecode=00:00:02;15", "400.36192"},
    {" End ", "1152"},
    {"start", "0"},
    {"quarter=999999999999999999", "95999999999999999904"},
};

TEST_EACH(every_unit_is_understood, positions)
{
    const struct position position = song_position(song_fixture("worked-example"), row->typed);

    ck_assert_str_eq(decimal_of(position.tick), row->tick);
}

static const struct {
    const char *typed;
    const char *says;
} mistakes[] = {
    {"", "give a unit"},
    {"17", "give a unit: bar=17, time=17, tick=17"},
    {"17:2", "bar=17:2 or time=17:2"},
    {"17:02:048", "bar=17:02:048 or time=17:02.048"},
    {"bar=17.2", "for a beat, write bar=17:2"},
    {"17.2.1.0", "no sixteenths"},
    {"17 bars", "write bar=N"},
    {"tick=1,920", "write 1.920 or 1920"},
    {"1,500s", "write 1.500 or 1500"},
    {"12s3m", "3m12s"},
    {"mesure=3", "did you mean 'measure'"},
    {"tcik=5", "did you mean 'tick'"},
    {"tick=", "tick=1152"},
    {"tick=5x", "tick=1152"},
    {"tick=-1", "negative"},
    {"tick=1234567890123456789", "18 digits"},
    {"time=1:60", "1:23.5"},
    {"bar=0", "count from 1"},
    {"bar=1:0", "count from 1"},
    {"bar=1:5", "only 4 beats"},
    {"bar=2:2", "only 1 beat"},
    {"bar=1:1:480", "only 480 ticks"},
    {"timecode=01:00:00", "timecode=00:00:06:16"},
    {"timecode=01:00:00:30", "no frame"},
    {"timecode=01:01:00;00", "no frame"},
    {"timecode=00:59:59;29", "starts later, at 01:00:00;00"},
};

TEST_EACH(a_mistake_is_named, mistakes)
{
    const struct song *song =
        song_from("header 0 480; track; 0 smpte-offset 41 00 00 00 00; 2400 signature 3/4");
    struct position position;
    struct failure failure;

    ck_assert(!position_parse(&song->time, song->end_tick, row->typed, &position, &failure));
    EXPECT_CONTAINS(failure.message, row->says);
}

TEST(a_bare_time_that_is_also_a_beat_is_refused)
{
    const struct song *song = song_from("header 0 96; track; 768 signature 12/8");
    struct position position;
    struct failure failure;

    ck_assert_str_eq(decimal_of(song_position(song, "2:12").seconds), "132");
    ck_assert_str_eq(decimal_of(song_position(song, "3m12s").seconds), "192");
    ck_assert(!position_parse(&song->time, song->end_tick, "3:12", &position, &failure));
    EXPECT_CONTAINS(failure.message, "bar=3:12 or time=3:12");
}

TEST(a_semicolon_means_drop_frame_in_any_song)
{
    const struct song *song = song_fixture("worked-example");

    ck_assert_str_eq(decimal_of(song_position(song, "timecode=01:00:00:00").seconds), "3600");
    ck_assert_str_eq(decimal_of(song_position(song, "timecode=01:00:00;00").seconds), "3599.9964");
}
