#include "support/random_song.h"
#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"
#include "timeline/note_reader.h"

static const struct {
    const char *events;
    const char *spans;
} pairings[] = {
    {"0 on 1 60 80; 10 on 1 60 0", "0-10 "},
    {"0 on 1 60 80; 5 on 1 60 80; 10 off 1 60 0; 20 off 1 60 0", "0-10 5-20 "},
    {"0 off 1 60 0; 0 on 1 60 80; 0 off 1 60 0", "0-0 "},
    {"0 on 1 60 80; 5 off 2 60 0; 5 off 1 61 0; 30 end", "0-30 "},
    {"0 on 1 60 80; 30 end; track; 5 off 1 60 0; 99 end", "0-30 "},
};

TEST_EACH(a_release_ends_the_oldest_note_of_its_track_channel_and_key, pairings)
{
    struct text *spans = test_text();
    struct note_reader reader;
    struct note note;

    ck_assert(
        note_reader_open(&reader, song_from(test_format("header 1 96; track; %s", row->events))));
    while (note_reader_next(&reader, &note))
        text_format(spans, "%u-%u ", (unsigned)note.tick, (unsigned)note.end_tick);
    ck_assert_str_eq(text_string(spans), row->spans);
    note_reader_close(&reader);
}

static void expect_reference_notes(const struct song *song)
{
    const struct note_list notes = reference_notes(song);
    struct note_reader reader;
    struct note note;

    ck_assert(note_reader_open(&reader, song));
    for (size_t i = 0; i < notes.count; i++)
        EXPECT(note_reader_next(&reader, &note) && same_note(&note, &notes.items[i]));
    ck_assert(!note_reader_next(&reader, &note));
    note_reader_close(&reader);
}

TEST_SEEDS(notes_pair_as_a_queue_pairs_them, 20)
{
    expect_reference_notes(song_from(random_song_source(random, (struct song_shape){0})));
}

TEST(notes_pair_in_a_later_sequence)
{
    expect_reference_notes(
        song_with_options("header 2 96; track; track; 0 repeat 9 5 note 1 60 80 12",
                          (struct song_options){.sequence = 2}));
}

TEST(overlaps_survive_the_sweep_of_old_searches)
{
    struct text *source = test_text();

    text_add(source, "header 1 96");
    for (int track = 0; track < 5; track++) {
        text_add(source, "; track");
        for (int channel = 1; channel <= MIDI_CHANNELS; channel++)
            text_format(source,
                        "; 0 repeat 128 4 note %d 0..127 80 9; 5 repeat 128 4 note %d 0..127 80 9",
                        channel, channel);
    }
    expect_reference_notes(song_from(text_string(source)));
}

TEST_SEEDS(notes_are_heard_as_a_listener_to_each_hears_them, 20)
{
    const struct song *song =
        song_from(random_song_source(random, (struct song_shape){.has_ports = true}));
    const struct note_list notes = reference_heard_notes(song);
    struct note_reader reader;
    struct note note;

    ck_assert(note_reader_open(&reader, song));
    for (const struct note *expected = notes.items; note_reader_next(&reader, &note); expected++)
        EXPECT(note.heard_end_tick == expected->heard_end_tick &&
               note.heard_ending == expected->heard_ending && note.program == expected->program);
    ck_assert_uint_eq(reader.given_count, notes.count);
    note_reader_close(&reader);
}
