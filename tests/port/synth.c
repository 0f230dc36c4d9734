#include <math.h>
#include <signal.h>

#include "support/commands.h"
#include "support/jack_server.h"
#include "support/sound.h"
#include "tui/tmux.h"

#define SMALL_FONT "/usr/share/sounds/sf2/TimGM6mb.sf2"

#ifdef HAVE_FLUIDSYNTH

/* A lap has a gap of 0.2 s and one of 0.3 s. */
#define LAP                                                                                        \
    "header 0 100; track; 0 control 10 91 0; 0 note 10 76 120 9; 40 note 10 76 120 9; 100 end"
#define LEFT_SIDE "midiscope-synth:left"

TEST(with_no_device_it_says_so_in_one_line)
{
    name_private_server();
    setenv("MIDISCOPE_AUDIO", "jack", true);

    const struct outcome outcome = run("play", WORKED_EXAMPLE);

    ck_assert_int_eq(outcome.status, 2);
    ck_assert_uint_eq(count_lines(outcome.err), 1);
    EXPECT_CONTAINS(outcome.err, "no audio device was found through jack; --out names");
    EXPECT_CONTAINS(run("play", WORKED_EXAMPLE, "--out", "synth:oss").err,
                    "try jack, pulseaudio or alsa");
    EXPECT_CONTAINS(run("ports", "--csv").out, "\nsynth:,synth,false,true,");
    EXPECT_CONTAINS(run("follow", "--in", "synth:").err, "one for --out");
}

/* The first onset may be the rest of a note that had begun. */
static size_t record_gaps(double gaps[16])
{
    const char *path = scratch_path("heard.wav");
    double seconds[16];

    run_command(&(struct launch){0},
                COMMAND("jack_rec", "-f", path, "-d", "2", "-b", "16", LEFT_SIDE));

    const struct recorded sound = read_wav(path);
    const size_t count = find_onsets(&sound, seconds, COUNT_OF(seconds));

    for (size_t i = 2; i < count; i++)
        gaps[i - 2] = seconds[i] - seconds[i - 1];
    return MAX(count, 2) - 2;
}

static bool keeps_the_rhythm(void)
{
    double gaps[16];
    const size_t count = record_gaps(gaps);
    bool is_right = count >= 4;

    for (size_t i = 0; i < count; i++)
        is_right &= fabs(gaps[i] - ((gaps[0] < 0.25) == (i % 2 == 0) ? 0.2 : 0.3)) < 0.002;
    return is_right;
}

/* A busy machine can make any one recording late, but cannot make a wrong one right. */
static void expect_the_rhythm(void)
{
    await_port(LEFT_SIDE);
    for (int tries = 1; !keeps_the_rhythm(); tries++)
        ck_assert_int_lt(tries, 8);
}

TEST(play_needs_no_port_and_keeps_time_on_a_real_server)
{
    start_server();
    setenv("MIDISCOPE_AUDIO", "jack", true);

    struct background *play = background(MIDISCOPE, "play", scratch_song("song.mid", LAP), "--loop",
                                         "--soundfont", SMALL_FONT);

    expect_the_rhythm();
    ck_assert_int_eq(background_finish(play, SIGINT).status, 128 + SIGINT);
}

static bool has_audio_port(void)
{
    return strstr(run_command(&(struct launch){0}, COMMAND("jack_lsp")).out, LEFT_SIDE) != NULL;
}

TEST(space_is_heard_and_a_pause_gives_the_device_back)
{
    start_server();
    setenv("MIDISCOPE_AUDIO", "jack", true);
    tmux_start();
    tmux("send-keys",
         test_format(MIDISCOPE " %s --soundfont " SMALL_FONT, scratch_song("song.mid", LAP)),
         "Enter");
    tmux_await("PAUSED");
    EXPECT(!has_audio_port());
    tmux("send-keys", ":loop start end", "Enter", "Space");
    expect_the_rhythm();
    tmux("send-keys", "Space");
    AWAIT(!has_audio_port());
    tmux("send-keys", "Space");
    AWAIT(has_audio_port());
    tmux("send-keys", "q");
    tmux_await("ready>");
}

/* The playhead goes by the device's clock, which would stop with it. */
TEST(the_device_stays_through_a_long_rest_and_goes_after_a_step)
{
    start_server();
    setenv("MIDISCOPE_AUDIO", "jack", true);
    tmux_start();
    tmux("send-keys",
         test_format(MIDISCOPE " %s --soundfont " SMALL_FONT,
                     scratch_song("song.mid", "header 0 100; track; 600 end")),
         "Enter");
    tmux_await("PAUSED");
    tmux("send-keys", "Space");
    tmux_await(" END ");
    AWAIT(!has_audio_port());
    tmux("send-keys", "g", ".");
    AWAIT(has_audio_port());
    AWAIT(!has_audio_port());
    tmux("send-keys", "q");
    tmux_await("ready>");
}

#else

TEST(a_build_without_the_synthesizer_says_so)
{
    EXPECT_CONTAINS(run("play", WORKED_EXAMPLE).err, "install libfluidsynth-dev");
}

#endif
