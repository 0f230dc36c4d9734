#include "tui/document/roll_image.h"
#include "support/random_song.h"
#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

enum {
    COLUMNS = 40
};

static struct ratio edge_tick(const struct song *song, struct roll_page page, int column)
{
    return tempo_map_tick_at_quarter(&song->time.tempo,
                                     ratio_times(page.column_quarters, page.first_column + column));
}

static void expect_column(const struct roll_image *image, const struct song *song,
                          struct note_list notes, int column)
{
    const struct ratio left = edge_tick(song, image->page, column);
    const int128 first_tick = ratio_ceiling(left);
    const int128 end_tick = ratio_ceiling(edge_tick(song, image->page, column + 1));
    uint8_t marks[MIDI_KEYS] = {0};
    uint16_t written[MIDI_KEYS] = {0}; /* a bit for each channel */
    uint16_t heard[MIDI_KEYS] = {0};

    for (const struct note *note = notes.items; note < notes.items + notes.count; note++) {
        if (note->channel == MIDI_DRUM_CHANNEL)
            continue;
        if (note->tick >= first_tick && note->tick < end_tick)
            marks[note->key] = ROLL_ONSET;
        if (note->tick > ratio_floor(left))
            continue;
        written[note->key] |= (note->end_tick > ratio_floor(left)) << note->channel;
        heard[note->key] |= (note->heard_end_tick > ratio_floor(left)) << note->channel;
    }
    for (unsigned key = 0; key < MIDI_KEYS; key++) {
        if (marks[key] == ROLL_EMPTY && heard[key] != 0)
            marks[key] = heard[key] & written[key] ? ROLL_HELD : ROLL_TAIL;
        else if (marks[key] == ROLL_EMPTY && written[key] != 0)
            marks[key] = ROLL_CUT;
        EXPECT_THAT(image->cells[column][key].mark == marks[key], "column %d, key %u", column, key);
    }
}

/* Returns how many slices it took. */
static int expect_page(const struct song *song, struct note_list notes, struct roll_page page)
{
    static const struct filter everything;
    struct roll_image *image = test_memory(sizeof *image);
    struct history history;
    int slices = 1;

    ck_assert(history_open(&history, song));
    while (!history_is_prepared(&history))
        history_prepare(&history);
    roll_image_show(image, page, &history, &everything);
    for (; !roll_image_is_painted(image); slices++)
        roll_image_extend(image);
    for (int column = 0; column < page.columns; column++)
        expect_column(image, song, notes, column);
    roll_image_free(image);
    history_close(&history);
    return slices;
}

TEST_SEEDS(a_page_shows_just_the_notes_that_start_or_sound_in_it, 30)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    const struct ratio column_quarters = ratio_of(1, 1 << random_below(random, 7));

    expect_page(song, reference_heard_notes(song),
                (struct roll_page){column_quarters, random_below(random, 30), COLUMNS});
}

TEST(a_crowded_page_is_painted_in_slices)
{
    const struct song *song =
        song_from("header 0 9600; track; 0 repeat 30000 3 note 1 0..127 80 2");
    const struct note_list notes = reference_notes(song);

    for (size_t i = 0; i < notes.count; i++)
        notes.items[i].heard_end_tick = notes.items[i].end_tick;
    ck_assert_int_gt(expect_page(song, notes, (struct roll_page){ratio_of(1, 4), 1, COLUMNS}), 1);
}
