#include "support/commands.h"
#include "support/random_song.h"

static void expect_what_midicsv_prints(const char *path)
{
    const char *ours = output_of("midicsv", path);
    const char *theirs = quiet_output(run_command(&(struct launch){0}, COMMAND("midicsv", path)));
    size_t same = 0;

    while (ours[same] != '\0' && ours[same] == theirs[same])
        same++;
    EXPECT_THAT(ours[same] == theirs[same], "at byte %zu: \"%.60s\", not \"%.60s\"", same,
                ours + same, theirs + same);
}

static const char *const undamaged[] = {
    WORKED_EXAMPLE,
    EVERY_EVENT,
    "fixtures/demo.mid",
    "fixtures/drop-frame.mid",
    "fixtures/hostile-text.mid",
    "fixtures/two-sequences.mid",
};

TEST_EACH(a_fixture_prints_as_midicsv_prints_it, undamaged)
{
    expect_what_midicsv_prints(*row);
}

TEST_SEEDS(a_random_song_prints_as_midicsv_prints_it, 5)
{
    expect_what_midicsv_prints(
        scratch_song("song.mid", random_song_source(random, (struct song_shape){0})));
}

TEST(every_byte_of_text_prints_as_midicsv_prints_it)
{
    struct text *source = test_text();

    text_add(source, "header 0 96; track; 0 text");
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++)
        text_format(source, " %02X", byte);
    expect_what_midicsv_prints(scratch_song("song.mid", text_string(source)));
}

TEST(a_truncated_file_still_gives_whole_records)
{
    ck_assert_str_eq(run("midicsv", "fixtures/truncated.mid").out,
                     "0, 0, Header, 0, 1, 96\n1, 0, Start_track\n1, 0, Note_on_c, 0, 60, 80\n"
                     "1, 96, Note_off_c, 0, 60, 64\n1, 96, End_track\n0, 0, End_of_file\n");
}

TEST(a_track_long_enough_for_threads_prints_as_midicsv_prints_it)
{
    expect_what_midicsv_prints(scratch_song(
        "song.mid",
        "header 0 96; track; 0 repeat 40000 3 note 1 0..127 1..127 2; "
        "0 repeat 9 9000 lyric \"la\"; 50000 sysex 01*500 F7; 0 repeat 999 99 bend 2 0..16383"));
}
