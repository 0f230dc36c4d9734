#include <math.h>
#include <unistd.h>

#include "support/commands.h"
#include "support/sound.h"

#define SMALL_FONT "--soundfont", "/usr/share/sounds/sf2/TimGM6mb.sf2"
#define render(song, ...)                                                                          \
    rendered(run("render", scratch_song("song.mid", song), "-o", scratch_path("out.wav"),          \
                 SMALL_FONT, __VA_ARGS__))

#ifdef HAVE_FLUIDSYNTH

/* Wood blocks at 0, 0.6 and 1.2 s, and after the change of tempo at 1.6 and 2.004167 s. */
#define BLOCKS                                                                                     \
    "header 0 96; track; 0 tempo 600000; 0 control 10 91 0; 0 note 10 76 120 9; 96 note 10 76 "    \
    "120 9;"                                                                                       \
    "192 tempo 400000; 192 note 10 76 120 9; 288 note 10 76 120 9; 385 note 10 76 120 9; 480 end"

static struct recorded rendered(struct outcome outcome)
{
    EXPECT_CONTAINS(quiet_output(outcome), "16-bit stereo");
    return read_wav(scratch_path("out.wav"));
}

static void expect_onsets(struct recorded sound, const double *expected, size_t count)
{
    double seconds[32];

    ck_assert_uint_eq(find_onsets(&sound, seconds, COUNT_OF(seconds)), count);
    for (size_t i = 0; i < count; i++)
        EXPECT_THAT(fabs(seconds[i] - expected[i]) < 0.002, "%f for %f", seconds[i], expected[i]);
}

#define EXPECT_ONSETS(sound, ...)                                                                  \
    expect_onsets(sound, (const double[]){__VA_ARGS__}, COUNT_OF(((const double[]){__VA_ARGS__})))

static const char *const rates[] = {"22050", "48000", "96000"};

TEST_EACH(each_note_is_heard_within_2_ms, rates)
{
    const struct recorded sound = render(BLOCKS, "--sample-rate", *row);

    ck_assert_str_eq(test_format("%u", sound.rate), *row);
    ck_assert_uint_eq(sound.count, sound.rate * 44 / 10);
    EXPECT_ONSETS(sound, 0, 0.6, 1.2, 1.6, 2.004167);
}

TEST(a_faulty_player_is_heard_at_its_own_times)
{
    EXPECT_ONSETS(render(BLOCKS, "--player", "ignores-tempo"), 0, 0.5, 1, 1.5, 2.005208);
}

TEST(a_part_starts_where_it_is_asked_to)
{
    EXPECT_ONSETS(render(BLOCKS, "--from", "tick=95", "--to", "tick=300"), 0.00625, 0.60625,
                  1.00625);
}

TEST(the_click_is_accented_and_no_event_silences_it)
{
    const struct recorded sound =
        render("header 0 96; track; 0 signature 3/4; 0 control 10 7 0; 480 end", "--click");

    EXPECT_ONSETS(sound, 0, 0.5, 1, 1.5, 2);
    ck_assert_int_gt(loudest(&sound, 1.5, 1.6), loudest(&sound, 1, 1.1) * 3 / 2);
}

TEST(standard_output_gets_the_same_bytes)
{
    const struct recorded sound = render(BLOCKS, "--click");
    const struct outcome piped =
        run("render", scratch_path("song.mid"), "-o", "-", SMALL_FONT, "--click");

    ck_assert_uint_eq(piped.out_size, 44 + 4 * sound.count);
    ck_assert_mem_eq(piped.out, file_contents(scratch_path("out.wav"), NULL), piped.out_size);
}

TEST(what_cannot_be_rendered_is_said_and_writes_nothing)
{
    const char *song = scratch_song("song.mid", "header 0 1; track; 0 on 1 C4 80; 99999 end");
    const char *out = scratch_path("out.wav");

    EXPECT_CONTAINS(run("render", song, "-o", out).err, "holds 372 minutes; choose a part");
    EXPECT_CONTAINS(run("render", WORKED_EXAMPLE, "-o", out, "--soundfont", song).err,
                    "is not a sound font");
    EXPECT_CONTAINS(run("render", WORKED_EXAMPLE, "-o", out, "--soundfont", out).err,
                    "No such file");
    EXPECT_CONTAINS(run("render", WORKED_EXAMPLE, "-o", out, "--sample-rate", "8000").err,
                    "not 8000");
    EXPECT(access(out, F_OK) != 0);
}

#else

TEST(a_build_without_the_synthesizer_says_so)
{
    EXPECT_CONTAINS(run("render", WORKED_EXAMPLE, "-o", scratch_path("out.wav")).err,
                    "install libfluidsynth-dev");
}

#endif

TEST(nothing_is_written_over)
{
    const char *song = scratch_song("song.mid", "header 0 96; track");

    EXPECT_CONTAINS(run("render", song, "-o", song, "--force").err, "is the input");
    EXPECT_CONTAINS(run("render", WORKED_EXAMPLE, "-o", song).err, "--force replaces it");
    EXPECT_CONTAINS(run("render", song).err, "needs -o");
}
