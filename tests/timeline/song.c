#include "support/numbers.h"
#include "support/random_song.h"
#include "support/reference.h"
#include "support/songs.h"

#define TWO_SEQUENCES                                                                              \
    "header 2 96; track; 0 tempo 1000000; 0 note 1 60 80 96; track; 0 signature 1/4; 192 end"

TEST(a_song_ends_at_its_latest_end_of_track)
{
    const struct song *song =
        song_from("header 1 96; track; 500 end; track; 10 note 3 60 80 90; 200 end");

    ck_assert_uint_eq(song->end_tick, 500);
    ck_assert_uint_eq(song->first_note_tick, 10);
    ck_assert_uint_eq(song->last_note_end_tick, 100);
    ck_assert_uint_eq(song->channels, 1 << 2);
}

static const struct {
    unsigned end_tick;
    int bars;
    size_t tempo_rows;
} lengths[] = {{0, 0, 1}, {1, 1, 2}, {384, 1, 2}, {385, 2, 2}};

TEST_EACH(its_bars_are_those_begun_before_the_end, lengths)
{
    const struct song *song = song_from(test_format("header 0 96; track; %u end", row->end_tick));

    ck_assert_int_eq(song_bar_count(song), row->bars);
    ck_assert_uint_eq(song_tempo_row_count(song), row->tempo_rows);
}

TEST(ticks_go_past_32_bits)
{
    const struct song *song = song_from("header 0 96; track; 0 repeat 33 268435455 on 1 60 80");

    ck_assert_uint_eq(song->end_tick, UINT64_C(32) * 268435455);
}

TEST(each_sequence_of_format_2_has_its_own_maps)
{
    const struct song *first = song_from(TWO_SEQUENCES);
    const struct song *second =
        song_with_options(TWO_SEQUENCES, (struct song_options){.sequence = 2});

    ck_assert_str_eq(outline_of(second), "0 time_signature, 192 end_of_track");
    ck_assert_str_eq(bar_beat_of(song_end(first)), "1:2:0");
    ck_assert_str_eq(bar_beat_of(song_end(second)), "3:1:0");
    EXPECT_RATIO(song_seconds(first, 96), ratio_whole(1));
    EXPECT_RATIO(song_seconds(second, 96), ratio_of(1, 2));
}

TEST_SEEDS(every_byte_of_an_event_leads_back_to_it, 3)
{
    const struct song *song =
        song_from(random_song_source(random, (struct song_shape){NULL, 2, 300}));
    const struct event_list events = reference_events(song);
    struct event found;

    for (const struct event *event = events.items; event < events.items + events.count; event++) {
        for (uint32_t offset = event->offset; offset < event->offset + event->size; offset++)
            EXPECT(song_event_at(song, offset, &found) && same_event(&found, event));
    }
    ck_assert(!song_event_at(song, 0, &found));
    ck_assert(!song_event_at(song, song->tracks[1].start_offset - 1, &found));
    ck_assert(!song_event_at(song, song->file.size, &found));
}
