#include "support/commands.h"
#include "support/random_song.h"

TEST(a_note_is_timed_across_a_tempo_change)
{
    const char *rows = output_of("notes", WORKED_EXAMPLE, "--json");

    ck_assert_uint_eq(count_lines(rows), 12);
    EXPECT_FIELDS(line_of(rows, 4),
                  "tick=384 bar=2 seconds=2.4 track=2 channel=1 key=76 velocity=80 "
                  "end_tick=480 end_seconds=3.052608 length_seconds=0.652608");
}

TEST(notes_before_the_range_still_take_their_releases)
{
    const char *path =
        scratch_song("song.mid", "header 0 96; track; 0 repeat 3 10 note 1 60 80 100");

    EXPECT_FIELDS(output_of("notes", path, "--json", "--from=tick=10", "--to=tick=20"),
                  "tick=10 end_tick=110");
}

TEST(a_note_never_released_says_so)
{
    const char *path =
        scratch_song("song.mid", "header 0 96; track; 0 on 2 60 80; 0 on 3 62 80; 96 end");
    const char *text = output_of("notes", path, "--channel", "2");

    ck_assert_uint_eq(count_lines(text), 2);
    ck_assert_str_eq(words_of(text, 1),
                     "0 0 1:1:0 0.000000 1 2 80 96 0.500000 0.500000 C4 (60), never released");
}

TEST(a_note_has_a_heard_end_too)
{
    const char *song = scratch_song(
        "a.mid", "header 0 96; track; 0 control 1 64 127; 0 note 1 C4 80 96; 768 control 1 64 0");

    EXPECT_FIELDS(output_of("notes", song, "--json"),
                  "end_tick=96 heard_end_tick=768 heard_end_seconds=4");
    EXPECT_CONTAINS(output_of("notes", song, "--csv"),
                    ",offset,heard_end_tick,heard_end_seconds\n");
    EXPECT_CONTAINS(output_of("notes", song), "C4 (60), heard until 4.000");
}

/* CSV has a quick way of its own to write a row. */
TEST_SEEDS(csv_and_json_agree, 8)
{
    const char *path = scratch_song(
        "song.mid", random_song_source(random, (struct song_shape){.events_per_track = 60}));
    const char *csv = run("notes", path, "--csv").out;
    const char *json = run("notes", path, "--json").out;

    ck_assert_uint_eq(count_lines(csv), count_lines(json) + 1);
    for (size_t row = 0; row < count_lines(json); row++) {
        const char *name = line_of(csv, 0);
        const char *cell = line_of(csv, row + 1);

        for (; *name != '\0'; name += strspn(name, ","), cell += strspn(cell, ",")) {
            const char *value =
                json_field(line_of(json, row), test_format("%.*s", (int)strcspn(name, ","), name));

            EXPECT_THAT(strcspn(cell, ",") == strlen(value) &&
                            strncmp(cell, value, strlen(value)) == 0,
                        "%s: %s", name, cell);
            name += strcspn(name, ",");
            cell += strcspn(cell, ",");
        }
    }
}
