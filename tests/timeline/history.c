#include "timeline/history.h"
#include "support/random_song.h"
#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

static uint32_t count_held(const struct history *history)
{
    uint32_t count = 0;

    for (uint32_t i = 0; i < history->held.capacity; i++)
        count += history_holds(history, &history->held.slots[i]) ? history->held.slots[i].value : 0;
    return count;
}

static void expect_as_if_replayed(const struct history *history, struct event_list events,
                                  uint64_t tick)
{
    const size_t played = count_events_before(events, tick);
    struct channel_state expected;

    channel_state_init(&expected);
    for (size_t i = 0; i < played; i++)
        channel_state_apply(&expected, &events.items[i]);
    EXPECT(memcmp(history->channels.channels, expected.channels, sizeof expected.channels) == 0);
    EXPECT(history->channels.parameter_count == expected.parameter_count);
    EXPECT(memcmp(history->channels.parameters, expected.parameters,
                  expected.parameter_count * sizeof *expected.parameters) == 0);
}

TEST_SEEDS(a_seek_from_a_snapshot_equals_a_replay_from_the_start, 2)
{
    const struct song *song =
        song_from(random_song_source(random, (struct song_shape){"96", 3, 25000}));
    const struct event_list events = reference_events(song);
    struct history history;

    ck_assert(history_open(&history, song));
    for (int i = 0; i < 12; i++) {
        const uint64_t tick = random_below(random, song->end_tick);
        struct history fresh;

        while (i == 6 && !history_is_prepared(&history))
            history_prepare(&history);
        history_seek(&history, tick);
        expect_as_if_replayed(&history, events, tick);
        ck_assert(history_open(&fresh, song));
        history_seek(&fresh, tick);
        ck_assert_uint_eq(count_held(&history), count_held(&fresh));
        history_close(&fresh);
    }
    ck_assert_uint_ge(history.snapshots.count, 2);
    history_close(&history);
}

TEST_SEEDS(it_knows_each_note_and_how_many_are_held, 10)
{
    const struct song *song =
        song_from(random_song_source(random, (struct song_shape){NULL, 3, 200}));
    const struct note_list notes = reference_notes(song);
    struct history history;

    ck_assert(history_open(&history, song));
    for (int i = 0; i < 40; i++) {
        const struct note *expected = &notes.items[random_below(random, notes.count)];
        uint32_t held = 0;
        struct event start;

        EXPECT(song_event_at(song, expected->offset, &start));
        const struct note note = history_note(&history, &start);

        EXPECT(same_note(&note, expected));
        for (size_t j = 0; j < notes.count; j++)
            held += notes.items[j].tick < note.tick && notes.items[j].end_tick >= note.tick;
        history_seek(&history, note.tick);
        EXPECT(count_held(&history) == held);
    }
    history_close(&history);
}

enum {
    CROWD_TRACKS = 48
};

/* So many notes are held that few snapshots are worth their memory. */
static struct history *crowded_history(void)
{
    struct text *source = test_text();
    struct history *history = test_memory(sizeof *history);

    text_add(source, "header 1 96; track; 1 repeat 250000 1 control 1 7 0..127;");
    for (int track = 0; track < CROWD_TRACKS; track++)
        text_add(source, "track; 0 repeat 128 0 on 1 0..127 80; 250000 end;");
    ck_assert(history_open(history, song_from(text_string(source))));
    while (!history_is_prepared(history)) {
        history_prepare(history);
        ck_assert_uint_eq(ARRAY_LAST(&history->snapshots)->event_index, history->cursor.index);
        history_seek(history, 0);
    }
    return history;
}

TEST(a_tick_far_between_snapshots_is_approached_despite_other_seeks)
{
    struct history *history = crowded_history();
    int slices = 0;

    ck_assert_uint_eq(history->snapshots.count, 2);
    for (; !history_reaches(history, 185000) && slices < 9; slices++) {
        history_approach(history, 185000);
        history_seek(history, 0);
    }
    ck_assert_int_eq(slices, 2);
    history_seek(history, 185000);
    ck_assert_uint_eq(count_held(history), CROWD_TRACKS * MIDI_KEYS);
    history_close(history);
}

TEST(very_many_tracks_are_replayed_rightly)
{
    const struct song *song = crowded_song();
    const struct event_list events = reference_events(song);
    struct history history;

    ck_assert(history_open(&history, song));
    history_seek(&history, 21);
    expect_as_if_replayed(&history, events, 21);
    ck_assert_uint_eq(count_held(&history), 9 * song->track_count);
    history_seek(&history, 20);
    expect_as_if_replayed(&history, events, 20);
    history_close(&history);
}
