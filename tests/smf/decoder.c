#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

static const struct {
    const char *bytes;
    uint32_t delta;
} quantities[] = {
    {"00", 0},
    {"7F", 0x7F},
    {"81 00", 0x80},
    {"FF 7F", 0x3FFF},
    {"81 80 00", 0x4000},
    {"FF FF 7F", 0x1FFFFF},
    {"81 80 80 00", 0x200000},
    {"EF FF FF 7F", 0xDFFFFFF},
    {"80 80 80 05", 5},
};

TEST_EACH(a_delta_takes_one_to_four_bytes, quantities)
{
    const struct song *song =
        song_from(test_format("header 0 96; track; 0 on 1 60 1; raw %s 90 3C 00", row->bytes));
    const struct event *event = &reference_events(song).items[1];

    ck_assert_uint_eq(event->delta, row->delta);
    ck_assert_uint_eq(event_delta_size(event), (strlen(row->bytes) + 1) / 3);
    ck_assert_uint_eq(song->end_tick, row->delta);
    ck_assert_uint_eq(song->damage.kept.count, 0);
}

TEST(running_status_serves_messages_of_both_lengths)
{
    const struct song *song =
        song_from("header 0 96; track; raw 00 C0 05 01 06 01 90 3C 40 01 3C 00 01 D0 07 01 08");

    ck_assert_str_eq(outline_of(song),
                     "0 program 5, 1 program 6, 2 note_on 60 64, 3 note_on 60 0, "
                     "4 channel_pressure 7, 5 channel_pressure 8, 5 end_of_track");
}

TEST(an_event_knows_its_place_and_bytes)
{
    const struct song *song = song_from("header 0 96; track; 0 tempo 600000; 200 text \"hi\"");
    const struct event *event = &reference_events(song).items[1];

    ck_assert_uint_eq(event->offset, 14 + 8 + 7);
    ck_assert_uint_eq(event->size, 7);
    ck_assert_mem_eq(event_bytes(event), "\x81\x48\xFF\x01\x02hi", 7);
}

TEST_SEEDS(the_fast_path_agrees_with_the_general_one_on_any_bytes, 2)
{
    static const uint8_t running_statuses[] = {0, 0x80, 0x9F, 0xA1, 0xB2, 0xC3, 0xD4, 0xE5};

    for (int i = 0; i < 100000; i++) {
        const uint64_t mostly_data = random_next(random) | 0x7F7F7F7F7F7F7F7F;
        const uint64_t words[2] = {random_next(random) & mostly_data};
        const uint32_t end = random_between(random, 0, 8);
        struct track_place fast = {.tick = 7,
                                   .running_status = RANDOM_ITEM(random, running_statuses)};
        struct track_place general = fast;
        struct event fast_event;
        struct event general_event;
        const bool is_whole = decode_any((const uint8_t *)words, end, &general, &general_event);

        EXPECT(decode_event((const uint8_t *)words, end, &fast, &fast_event) == is_whole);
        EXPECT(!is_whole || same_event(&fast_event, &general_event));
        EXPECT(fast.tick == general.tick && fast.offset == general.offset && fast.offset <= end);
        EXPECT(fast.running_status == general.running_status);
    }
}
