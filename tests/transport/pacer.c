#include "transport/pacer.h"
#include "support/numbers.h"
#include "support/random_song.h"
#include "support/songs.h"

enum {
    START_NS = 1000
};

static const struct {
    struct pace pace;
    const char *from;
    const char *to;
    int64_t wait_ns;
} waits[] = {
    {{false, {1, 1}}, "tick=0", "tick=400", 2500000000},
    {{false, {4, 1}}, "tick=96", "tick=400", 475000000},
    {{false, {1, 1}}, "tick=768", "clock=193", 16666667},
    {{true, {1, 1}}, "clock=99", "clock=102", 3000000000},
    {{false, {1, 1}}, "tick=0", "bar=999999999999", INT64_MAX - START_NS},
};

TEST_EACH(a_deadline_is_counted_from_the_origin_and_rounded_up, waits)
{
    const struct song *song = song_fixture("worked-example");
    const struct position from = song_position(song, row->from);
    const struct position to = song_position(song, row->to);
    const struct pacer pacer = pacer_start(&song->time, row->pace, &from, START_NS);

    ck_assert_int_eq(pacer_deadline_ns(&pacer, &to), START_NS + row->wait_ns);
    EXPECT_RATIO(pacer_position(&pacer, 0).tick, from.tick);
}

TEST_SEEDS(a_position_is_reached_at_its_deadline_and_no_sooner, 20)
{
    const struct time_map *time =
        &song_from(random_song_source(random, (struct song_shape){0}))->time;
    const struct pace pace = {random_one_in(random, 2), {random_between(random, 1, 64), 8}};
    const struct position from = position_at_tick(time, 1);
    const struct pacer pacer = pacer_start(time, pace, &from, START_NS);

    for (int i = 0; i < 30; i++) {
        const struct position goal =
            position_at_clock(time, ratio_whole(random_between(random, 25, 3000)));
        const int64_t deadline_ns = pacer_deadline_ns(&pacer, &goal);
        const struct position on_time = pacer_position(&pacer, deadline_ns);
        const struct position early = pacer_position(&pacer, deadline_ns - 1);

        EXPECT(position_compare(&early, &goal) < 0 && position_compare(&goal, &on_time) <= 0);
    }
}
