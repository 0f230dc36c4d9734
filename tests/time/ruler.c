#include "time/ruler.h"

#include "support/numbers.h"
#include "support/random_song.h"
#include "support/songs.h"

TEST_SEEDS(a_ruler_agrees_with_the_maps, 24)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    struct ruler ruler = {.map = &song->time};

    for (uint64_t i = 0, tick = 0; i < 1000; i++) {
        tick = random_one_in(random, 50) ? random_below(random, song->end_tick)
                                         : tick + random_below(random, 9);

        const struct position quick = ruler_position(&ruler, tick);
        const struct position exact = position_at_tick(&song->time, tick);
        const uint64_t other = random_below(random, 2 * tick + 100);

        EXPECT_RATIO(quick.tick, exact.tick);
        EXPECT_RATIO(quick.quarter, exact.quarter);
        EXPECT_RATIO(quick.seconds, exact.seconds);
        EXPECT_RATIO(quick.beat_tick, exact.beat_tick);
        EXPECT(quick.bar == exact.bar && quick.beat == exact.beat &&
               quick.us_per_quarter == exact.us_per_quarter);
        EXPECT(memcmp(&quick.signature, &exact.signature, sizeof exact.signature) == 0);
        EXPECT_RATIO(ruler_seconds(&ruler, other), song_seconds(song, other));
    }
}
