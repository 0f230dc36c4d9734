#include "timeline/sweep.h"

#include "support/random_song.h"
#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

static void expect_order_of_play(const char *source)
{
    const struct song *song = song_from(source);
    const struct event_list events = reference_events(song);
    struct sweep sweep;
    struct event event;

    ck_assert(sweep_open(&sweep, song));
    for (size_t i = 0; i < events.count; i++)
        EXPECT_THAT(sweep_next(&sweep, &event) && same_event(&event, &events.items[i]), "event %zu",
                    i);
    ck_assert(!sweep_next(&sweep, &event) && !sweep_next(&sweep, &event));
    sweep_close(&sweep);
}

TEST_SEEDS(it_gives_the_events_of_a_song_in_the_order_of_play, 8)
{
    expect_order_of_play(random_song_source(random, (struct song_shape){NULL, 0, 4000}));
}

static const char *const awkward[] = {
    "header 1 96; track no-end",
    /* More on one tick than a batch holds, in tracks that also come before and after it. */
    "header 1 96; track; 0 on 1 60 1; 5 repeat 9000 0 on 1 0..127 80; 6 on 1 60 2;"
    "track running; 4 on 2 60 1; 5 repeat 9000 0 on 2 0..127 80; 900 tempo 400000",
    /* A burst after a long calm, so that the span must shrink again. */
    "header 1 96; track running; 0 repeat 50 100000 program 1 0..49; +0 repeat 9000 1 bend 1 "
    "0..8999;"
    "track running; 4990000 repeat 9000 2 control 1 7 0..127; 9000000 end",
    /* Ticks beyond 32 bits. */
    "header 1 96; track; 0 repeat 90 268435455 on 1 0..89 80; track; 7 repeat 90 200000000 on 2 60 "
    "1",
    /* Damage: data with no status, and a last event that is cut short. */
    "header 1 96; track; 3 hex 3C 40; 5 on 1 60 80; track no-end; 4 on 2 60 80; raw 00 91 3C",
};

TEST_EACH(so_it_does_for_awkward_songs, awkward)
{
    expect_order_of_play(*row);
}

TEST(it_keeps_to_the_tracks_asked_for)
{
    const struct song *song = song_from("header 1 96; track; 5 end; track; 1 end; track; 2 end");
    struct sweep sweep;
    struct event event;

    ck_assert(sweep_open_some(&sweep, song, (const uint16_t[]){0, 2}, 2));
    ck_assert(sweep_next(&sweep, &event) && event.track == 2);
    ck_assert(sweep_next(&sweep, &event) && event.track == 0);
    ck_assert(!sweep_next(&sweep, &event));
    sweep_close(&sweep);
}
