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
    {"17", "give a unit"},
    {"tcik=5", "did you mean 'tick'"},
    {"tick=", "tick=1152"},
    {"tick=5x", "tick=1152"},
    {"tick=-1", "negative"},
    {"tick=1234567890123456789", "18 digits"},
    {"time=0.1234567891", "9 decimals"},
    {"time=1,5", "not a comma"},
    {"time=1:60", "time=1:23.5"},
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
