#include "support/numbers.h"
#include "support/random_song.h"
#include "support/reference.h"
#include "support/songs.h"

TEST_SEEDS(each_track_is_summed_up_as_its_notes_are, 20)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    const struct note_list notes = reference_notes(song);

    ck_assert_uint_eq(song->note_count, notes.count);
    ck_assert_uint_eq(song->damage.kept.count, 0);
    for (size_t index = 0; index < song->track_count; index++) {
        struct track expected = {0};

        for (const struct note *note = notes.items; note < notes.items + notes.count; note++) {
            if (note->track != index)
                continue;
            if (expected.note_count++ == 0)
                expected.first_note_tick = note->tick;
            expected.last_note_end_tick = MAX(expected.last_note_end_tick, note->end_tick);
        }
        ck_assert_uint_eq(song->tracks[index].note_count, expected.note_count);
        ck_assert_uint_eq(song->tracks[index].first_note_tick, expected.first_note_tick);
        ck_assert_uint_eq(song->tracks[index].last_note_end_tick, expected.last_note_end_tick);
    }
}

/* The padding makes the file large enough to be shared among threads. */
TEST(a_parallel_scan_keeps_the_order_of_tracks)
{
    enum {
        TRACKS = 40,
        NOTES = 2000,
        FAULTS = 7
    };
    struct text *source = test_text();

    text_add(source, "header 1 96");
    for (unsigned track = 1; track <= TRACKS; track++)
        text_format(source,
                    "; track running; 0 tempo %u; 0 smpte-offset %02X 00*4; 0 text 20*100000;"
                    "0 repeat %d 1 hex F8; 0 repeat %d 3 note 1 60 80 %u",
                    track * 25000, track, FAULTS, NOTES, track);
    const struct song *song = song_from(text_string(source));

    ck_assert_uint_eq(song->note_count, TRACKS * NOTES);
    for (size_t i = 0; i < TRACKS; i++)
        ck_assert_uint_eq(song->tracks[i].last_note_end_tick, 3 * (NOTES - 1) + i + 1);
    EXPECT_RATIO(song_seconds(song, 96), ratio_whole(1));
    ck_assert_int_eq(song->time.timecode_offset.start.hours, 1);
    ck_assert_uint_eq(song->damage.counts[DAMAGE_SYSTEM_MESSAGE], TRACKS * FAULTS);
    ck_assert_uint_eq(song->damage.kept.count, DAMAGE_KEPT_PER_KIND);
    for (size_t i = 0; i < DAMAGE_KEPT_PER_KIND; i++)
        ck_assert_uint_eq(song->damage.kept.items[i].track_number, i / FAULTS + 1);
}
