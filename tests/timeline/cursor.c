#include "support/random_song.h"
#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

/* Looks one event each way, and ends where it began. */
static void expect_cursor_at(struct cursor *cursor, struct event_list events, size_t index)
{
    struct event event;

    EXPECT_THAT(cursor->index == index, "at event %u, not %zu", cursor->index, index);
    EXPECT(cursor_previous_tick(cursor) == (index > 0 ? events.items[index - 1].tick : 0));
    EXPECT(cursor_next_tick(cursor) ==
           (index < events.count ? events.items[index].tick : UINT64_MAX));
    if (index < events.count) {
        EXPECT(cursor_next(cursor, &event) && same_event(&event, &events.items[index]));
        cursor_seek_index(cursor, index);
    }
    if (index > 0) {
        cursor_seek_index(cursor, index - 1);
        EXPECT(cursor_next(cursor, &event) && same_event(&event, &events.items[index - 1]));
    }
}

TEST_SEEDS(it_walks_both_ways_in_the_order_of_play, 10)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    const struct event_list events = reference_events(song);
    struct cursor cursor;
    struct event event;

    ck_assert(cursor_open(&cursor, song));
    for (size_t i = 0; i < events.count; i++)
        EXPECT(cursor_next(&cursor, &event) && same_event(&event, &events.items[i]));
    ck_assert(!cursor_next(&cursor, &event));
    for (size_t i = events.count; i-- > 0;) {
        cursor_seek_index(&cursor, i);
        EXPECT(cursor_next(&cursor, &event) && same_event(&event, &events.items[i]));
    }
    cursor_close(&cursor);
}

TEST_SEEDS(it_seeks_near_and_far_by_tick_number_and_event, 12)
{
    const struct song *song =
        song_from(random_song_source(random, (struct song_shape){NULL, 4, 2500}));
    const struct event_list events = reference_events(song);
    struct cursor cursor;

    ck_assert(cursor_open(&cursor, song));
    for (int i = 0; i < 100; i++) {
        const uint64_t tick = random_below(random, song->end_tick + 2);
        const size_t far = random_below(random, events.count);
        const size_t near = far - random_below(random, MIN(far, 100));
        const size_t other = random_below(random, events.count);

        cursor_seek_tick(&cursor, tick);
        expect_cursor_at(&cursor, events, count_events_before(events, tick));
        cursor_seek_index(&cursor, far);
        expect_cursor_at(&cursor, events, far);
        cursor_seek_index(&cursor, near);
        expect_cursor_at(&cursor, events, near);
        cursor_seek_event(&cursor, &events.items[other]);
        expect_cursor_at(&cursor, events, other);
    }
    cursor_seek_index(&cursor, UINT32_MAX);
    expect_cursor_at(&cursor, events, events.count);
    cursor_close(&cursor);
}

static const char *const extremes[] = {
    "header 1 96",
    "header 1 96; track no-end; track; track no-end",
    "header 1 96; track; 0 repeat 127 1 on 1 60 80",
    "header 1 96; track; 5 repeat 5000 0 on 1 60 80; track; 5 repeat 5000 0 off 1 60 0",
};

TEST_EACH(it_seeks_in_empty_tracks_and_crowded_ticks, extremes)
{
    const struct song *song = song_from(*row);
    const struct event_list events = reference_events(song);
    struct cursor cursor;

    ck_assert(cursor_open(&cursor, song));
    for (size_t eighths = 9; eighths-- > 0;) {
        cursor_seek_index(&cursor, events.count * eighths / 8);
        expect_cursor_at(&cursor, events, events.count * eighths / 8);
    }
    cursor_close(&cursor);
}
