#include <fcntl.h>
#include <unistd.h>

#include "support/scratch.h"
#include "support/wire.h"
#include "tui/rig.h"
#include "tui/tmux.h"

/* A clock every 40 ms, with four ticks to a clock. */
#define SONG                                                                                       \
    "header 0 96; track; 0 tempo 960000; 0 program 1 5; 2 note 1 C4 80 6; 8 note 1 D4 80 400"

struct wired_rig {
    struct rig *rig;
    struct port in;
    struct port out;
    int leader;
    size_t seen; /* of the output's hex */
};

static void close_ports(void *thing)
{
    struct wired_rig *wired = thing;

    playback_pause(&wired->rig->app);
    remote_connect(&wired->rig->app, NULL, NULL, (struct follow_options){0});
    port_close(&wired->out);
    port_close(&wired->in);
}

static struct wired_rig *open_wired_to(const char *song, bool follows)
{
    struct wired_rig *wired = test_memory(sizeof *wired);

    wired->rig = rig_open(scratch_song("song.mid", song));
    EXPECT(port_open(&wired->in, &(struct port_request){scratch_fifo("in"), PORT_IN}));
    EXPECT(port_open(&wired->out, &(struct port_request){scratch_path("out"), PORT_OUT}));
    wired->leader = open(wired->in.name, O_WRONLY);
    remote_connect(&wired->rig->app, follows ? &wired->in : NULL, &wired->out,
                   (struct follow_options){.is_stepped = true});
    return until_test_ends(wired, close_ports);
}

static struct wired_rig *open_wired(bool follows)
{
    return open_wired_to(SONG, follows);
}

static const char *newly_sent(struct wired_rig *wired)
{
    const char *hex = hex_in_file(wired->out.name);
    const char *news = hex + wired->seen;

    wired->seen = strlen(hex);
    return news + (*news == ' ');
}

static const char *sent_for(struct wired_rig *wired, const char *keys)
{
    rig_type(wired->rig, keys);
    return newly_sent(wired);
}

static const char *sent_after(struct wired_rig *wired, int64_t milliseconds)
{
    rig_pass_ms(wired->rig, milliseconds);
    return newly_sent(wired);
}

static const char *sent_on_hearing(struct wired_rig *wired, const char *hex)
{
    const struct text *bytes = bytes_of(hex);

    EXPECT(write(wired->leader, bytes->bytes, bytes->length) == (ssize_t)bytes->length);
    return sent_after(wired, 20);
}

TEST(each_step_sends_its_clocks_and_events_and_each_jump_locates)
{
    struct wired_rig *wired = open_wired(false);

    ck_assert_str_eq(sent_for(wired, "."), "FA F8 C0 05 90 3C 50");
    ck_assert_str_eq(sent_for(wired, ">"), "F8 F8 80 3C 40 90 3E 50 F8 F8 F8");
    ck_assert_str_eq(sent_for(wired, "2,"), "80 3E 00 FC F2 00 00 FB F8 F8 F8 F8");
    ck_assert_str_eq(sent_for(wired, "g"), "C0 00 FC F2 00 00 FB");
}

TEST(a_follower_stays_level_after_a_jump_to_between_clocks)
{
    struct wired_rig *wired = open_wired(false);

    sent_for(wired, ":tick=26\r");
    sent_for(wired, "..");
    EXPECT_SHOWN(wired->rig, "clock 8 ");
    ck_assert_str_eq(hex_in_file(wired->out.name), "C0 05 FC F2 01 00 FB F8 F8");
}

TEST(playing_sends_each_event_at_its_time_and_a_pause_falls_silent)
{
    struct wired_rig *wired = open_wired(false);

    ck_assert_str_eq(sent_for(wired, " "), "FA");
    ck_assert_str_eq(sent_after(wired, 20), "F8 C0 05");
    ck_assert_str_eq(sent_after(wired, 1), "90 3C 50");
    ck_assert_str_eq(sent_after(wired, 19), "");
    ck_assert_str_eq(sent_after(wired, 1), "F8");
    ck_assert_str_eq(sent_for(wired, " "), "80 3C 00 FC");
    ck_assert_str_eq(sent_for(wired, "2."), "FB F8 80 3C 40 90 3E 50 F8");
    EXPECT_CONTAINS(sent_for(wired, "r"), "80 3E 00 FC");
    sent_for(wired, " ");
    sent_after(wired, 100000);
    EXPECT_SHOWN(wired->rig, " END ");
    expect_nothing_held(hex_in_file(wired->out.name));
}

TEST(the_input_moves_the_playhead_and_only_events_go_out)
{
    struct wired_rig *wired = open_wired(true);

    ck_assert_str_eq(sent_on_hearing(wired, "F8"), "");
    EXPECT_SHOWN(wired->rig, "WAITING raw - smooth - file 62.50");
    ck_assert_str_eq(sent_on_hearing(wired, "FA F8"), "C0 05 90 3C 50");
    EXPECT_SHOWN(wired->rig, "FOLLOWING");
    EXPECT_SHOWN(wired->rig, "tick 4 clock 1 ");
    EXPECT_SHOWN(wired->rig, "last: F8 in, played 3:");
    ck_assert_str_eq(sent_on_hearing(wired, "F2 04 00"), "80 3C 00");
    EXPECT_SHOWN(wired->rig, "last: F2 04 00 in, jumped: 1 note released");
    EXPECT_SHOWN(wired->rig, "On the input: Song Position while running");
    sent_for(wired, "r");
    sent_on_hearing(wired, "FB F8");
    EXPECT_SHOWN(wired->rig, "tick 100 clock 25 ");
    close(wired->leader);
    sent_after(wired, 20);
    EXPECT_SHOWN(wired->rig, "the input has ended");
}

static const char *const endings[] = {"q", "C-c", "C-z"};

TEST_EACH(on_a_real_terminal_it_follows_and_leaves_nothing_down, endings)
{
    const char *in = scratch_fifo("in");
    const char *out = scratch_path("out");

    tmux_start();
    tmux("send-keys",
         test_format(MIDISCOPE " %s --step --in %s --out %s", scratch_song("song.mid", SONG), in,
                     out),
         "Enter");
    tmux_await("WAITING");
    scratch_bytes("in", "FA F8");
    tmux_await("tick 4  clock 1");
    scratch_bytes("in", "F8 F8");
    tmux_await("tick 12  clock 3");
    tmux("send-keys", *row);
    AWAIT(strstr(hex_in_file(out), "90 3E 50 80 3E 00"));
    tmux_await("ready>");
}

TEST(play_shows_its_progress_on_a_terminal_and_will_not_write_to_one)
{
    tmux_start();
    tmux("send-keys", MIDISCOPE " play " WORKED_EXAMPLE " --out -", "Enter");
    tmux_await("that is the terminal");
    tmux("send-keys", MIDISCOPE " play " WORKED_EXAMPLE " --out /dev/null --tempo 1", "Enter");
    tmux_await("of 0:06.6  bar 1:1");
    tmux_await("1.000 qpm");
}

TEST(a_step_to_the_end_leaves_nothing_down)
{
    struct wired_rig *wired =
        open_wired_to("header 0 96; track; 0 control 1 64 127; 0 on 1 C4 80; 2 end", false);

    ck_assert_str_eq(sent_for(wired, "."), "FA F8 B0 40 7F 90 3C 50 80 3C 00 B0 40 00 FC");
}

TEST(an_output_that_fails_at_a_step_is_told_at_once_and_stays_marked)
{
    struct wired_rig *wired = open_wired(false);

    port_close(&wired->out);
    EXPECT(port_open(&wired->out, &(struct port_request){"/dev/full", PORT_OUT}));
    rig_type_hastily(wired->rig, ".");
    EXPECT_SHOWN(wired->rig, "/dev/full: ");
    rig_type(wired->rig, ".");
    EXPECT_SHOWN(wired->rig, "NO OUTPUT");
}

TEST(a_reload_undoes_what_only_the_old_song_had_set)
{
    struct wired_rig *wired = open_wired_to(
        "header 0 96; track; 0 program 1 5; 0 control 1 7 20; 0 control 1 64 127; 384 end", false);

    ck_assert_str_eq(sent_for(wired, "."), "FA F8 C0 05 B0 07 14 B0 40 7F");
    scratch_song("song.mid", "header 0 96; track; 0 program 1 5; 384 end");
    ck_assert_str_eq(sent_for(wired, "r"), "B0 40 00 FC B0 07 64 FC F2 00 00 FB F8");
}
