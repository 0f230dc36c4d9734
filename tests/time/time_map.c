#include "support/songs.h"
#include "support/suite.h"

TEST(stored_events_are_listed_in_play_order_with_their_fate)
{
    const struct song *song = song_from("header 1 96; track; 0 tempo 400000; 0 signature 4/4;"
                                        "10 tempo 500000; 20 tempo 0; 30 signature 3/4;"
                                        "track; 0 tempo 500000; 5 signature 4/4; 30 signature 0/4");
    struct text *fates = test_text();

    for (size_t rank = 0; rank < time_map_stored_count(&song->time); rank++) {
        const struct map_entry entry = time_map_stored_entry(&song->time, rank);

        text_format(fates, "%c%u %s; ", entry.kind == MAP_TEMPO ? 'T' : 'S',
                    (unsigned)entry.event->tick,
                    map_status_name(time_map_status(&song->time, entry.kind, entry.index)));
    }
    ck_assert_str_eq(text_string(fates), "T0 overridden; S0 effective; T0 effective; S5 repeat; "
                                         "T10 repeat; T20 invalid; S30 effective; S30 invalid; ");
    ck_assert_uint_eq(time_map_change_count(&song->time), 2);
    ck_assert_uint_eq(time_map_change_tick(&song->time, 1), 30);
}

TEST(changes_of_tempo_and_meter_are_one_list)
{
    const struct song *song =
        song_from("header 0 96; track; 5 signature 3/4; 6 signature 2/4; 10 tempo 400000;"
                  "20 tempo 300000; 20 signature 5/4; 30 signature 6/8; 40 tempo 200000");
    const uint64_t ticks[] = {0, 5, 6, 10, 20, 30, 40};

    ck_assert_uint_eq(time_map_change_count(&song->time), COUNT_OF(ticks));
    for (size_t i = 0; i < COUNT_OF(ticks); i++) {
        ck_assert_uint_eq(time_map_change_tick(&song->time, i), ticks[i]);
        ck_assert_uint_eq(time_map_changes_before(&song->time, ticks[i]), i);
    }
}
