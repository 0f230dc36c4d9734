#include <fcntl.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

#include "support/scratch.h"
#include "support/wire.h"
#include "tui/rig.h"
#include "tui/tmux.h"

static void expect_terminal_restored(void)
{
    tmux("send-keys", "stty -a | grep -o ' icanon .* echo ' >/dev/null && echo cooked$((1+1))",
         "Enter");
    tmux_await("cooked2");
    ck_assert_str_eq(tmux("display", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag}"),
                     "0 0 1\n");
}

/* Returns its process id. */
static pid_t start_with(const char *arguments)
{
    const char *id_path = scratch_path("pid");

    tmux_start();
    tmux("send-keys", test_format("sh -c 'echo $$ >%s; exec " MIDISCOPE " %s'", id_path, arguments),
         "Enter");
    tmux_await("tick 0  clock 0");
    return (pid_t)strtol(file_contents(id_path, NULL), NULL, 10);
}

static pid_t start_midiscope(void)
{
    return start_with(WORKED_EXAMPLE);
}

TEST(it_steps_resizes_suspends_and_quits)
{
    start_midiscope();
    tmux("send-keys", "100.");
    tmux_await("tick 400  clock 100  SPP 16 (F2 10 00) +4  bar 2:1:16  2.500000 s");
    tmux("resize-window", "-x", "170", "-y", "40");
    tmux_await("offset  delta");
    tmux("send-keys", "C-z");
    tmux_await("Stopped");
    expect_terminal_restored();
    tmux("send-keys", "clear; fg", "Enter");
    tmux_await("tick 400  clock 100");
    tmux("send-keys", "Right", "9+", "Space");
    tmux_await(" END ");
    tmux("send-keys", "q");
    tmux_await("ready>");
    tmux("send-keys", "echo status $?", "Enter");
    tmux_await("status 0");
}

static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGUSR1};

TEST_EACH(a_signal_restores_the_terminal, endings)
{
    kill(start_midiscope(), *row);
    tmux_await("ready>");
    tmux("send-keys", "echo status $?", "Enter");
    tmux_await(test_format("status %d", 128 + *row));
    expect_terminal_restored();
}

TEST(a_song_on_standard_input_takes_keys_from_the_terminal)
{
    tmux_start();
    tmux("send-keys", "cat " WORKED_EXAMPLE " | NO_COLOR=1 " MIDISCOPE " - --from bar=2", "Enter");
    tmux_await("tick 384  clock 96");
    tmux("send-keys", "]");
    tmux_await("tick 768  clock 192");
    EXPECT_LACKS(tmux("capture-pane", "-p", "-e"), "\033[36m");
}

TEST(a_player_named_at_the_start_has_its_column)
{
    tmux_start();
    tmux("send-keys", MIDISCOPE " " WORKED_EXAMPLE " --from end --player relative-sleep=0.004",
         "Enter");
    tmux_await("6.641998  6.693998");
}

/* With the signal ignored, only the failing reads say that the terminal has gone. */
TEST(a_terminal_that_hangs_up_ends_it)
{
    const char *ending = scratch_file("ending", "", 0);

    tmux_start();
    tmux("new-window",
         test_format("trap '' HUP; " MIDISCOPE " " DEMO "; echo ended $? >%s", ending));
    tmux_await("tick 0  clock 0");
    tmux("send-keys", "Space");
    tmux("kill-window");
    tmux("send-keys", test_format("clear; until grep . %s; do sleep 0.05; done", ending), "Enter");

    const long status = strtol(strstr(tmux_await("ended "), "ended ") + strlen("ended "), NULL, 10);

    EXPECT_THAT(status == 0 || status == 128 + SIGHUP, "status %ld", status);
}

TEST(ctrl_z_is_never_lost_or_taken_for_a_hang_up)
{
    start_midiscope();
    tmux("send-keys", "3-", "Space");
    tmux_await("PLAYING");
    for (int round = 0; round < 8; round++) {
        tmux("send-keys", "j", "k", "C-z");
        tmux_await("Stopped");
        tmux("send-keys", "clear; fg", "Enter");
        tmux_await("PLAYING");
    }
}

static pid_t start_drone(const char *out)
{
    const char *song = scratch_song("song.mid", "header 0 96; track; 0 note 1 C4 80 9999999");
    const pid_t id = start_with(test_format("%s --out %s", song, out));

    tmux("send-keys", "Space");
    AWAIT(strstr(hex_in_file(out), "90 3C 50"));
    return id;
}

TEST(a_terminal_that_stops_reading_holds_up_neither_the_clock_nor_a_signal)
{
    const char *out = scratch_path("out");
    const pid_t id = start_drone(out);
    const int terminal = open(line_of(tmux("display", "-p", "#{pane_tty}"), 0), O_RDWR | O_NOCTTY);

    tmux("send-keys", "C-s");
    tmux_await("That key does nothing");
    ck_assert_int_eq(tcflow(terminal, TCOOFF), 0);

    const size_t clocks = count_parts(hex_in_file(out), "F8");

    AWAIT(count_parts(hex_in_file(out), "F8") > clocks + 12);
    kill(id, SIGTERM);
#ifdef __SANITIZE_THREAD__
    puts("left out under ThreadSanitizer, which runs no signal handler during a write: quitting "
         "while the terminal does not read");
    fflush(stdout);
    ck_assert_int_eq(tcflow(terminal, TCOON), 0);
#endif
    AWAIT(kill(id, 0) != 0);
    expect_nothing_held(hex_in_file(out));
    close(terminal);
}

TEST(a_signal_leaves_the_command_for_unwritten_changes)
{
    const pid_t id = start_midiscope();

    tmux("send-keys", ":fix --division 48", "Enter");
    tmux_await("[1 change]");
    kill(id, SIGTERM);
    tmux_await("midiscope fix " WORKED_EXAMPLE " --division 48 -o");
}

/* A pipe that nobody writes to stands for a drive that hangs. */
TEST(a_job_that_never_ends_holds_up_neither_keys_nor_a_signal)
{
    const char *song = scratch_song("song.mid", "header 0 96; track; 999 end");
    const pid_t id = start_with(song);

    ck_assert_int_eq(rename(scratch_fifo("pipe"), song), 0);
    tmux("send-keys", "r", "]");
    EXPECT_CONTAINS(tmux_await("tick 384  clock 96"), "Reloading");
    kill(id, SIGTERM);
    tmux_await("ready>");
    expect_terminal_restored();
}

TEST(thousands_of_tracks_open_stay_right_and_answer_a_signal)
{
    struct text *source = test_text();

    text_add(source, "header 1 96");
    for (int track = 0; track < 4000; track++)
        text_format(source, "; track; %d repeat 20 4000 note 1 %d 80 1", track, track % 128);

    const pid_t id = start_with(scratch_song("crowd.mid", text_string(source)));

    tmux("send-keys", ":tick=43000", "Enter", "e");
    EXPECT_CONTAINS(tmux_await("sounding: ch1 G#3"), "tick 43001 ");
    tmux("send-keys", "6v", "G", "70000E");
    kill(id, SIGTERM);
    tmux_await("Terminated");
}

TEST(a_drum_note_can_be_stopped_on)
{
    start_with(DEMO);
    tmux("send-keys", ":br", "Tab", "ch", "Tab", "10 key=38", "Enter", "9+", "Space");
    EXPECT_CONTAINS(tmux_await("Stopped at breakpoint 1"), "tick 8640 ");
    tmux("send-keys", ".");
    tmux_await("ch10 Acoustic Snare");
}

TEST(two_exports_can_be_compared)
{
    const char *export = scratch_path("export.mid");

    ck_assert_int_eq(run("fix", DEMO, "-o", export, "--division", "24").status, 0);
    start_with(test_format(DEMO " %s", export));
    EXPECT_CONTAINS(tmux_await("B differs by rounding"), "[Diff]");
    tmux("send-keys", "j", "Enter", "w");
    EXPECT_LACKS(tmux_await("You hear B"), "tick 0 ");
}

TEST(a_waltz_marked_4_4_is_mended_without_leaving)
{
    const char *copy = scratch_path("waltz.fixed.mid");

    start_with("fixtures/waltz.mid");
    tmux_await("x repair meter-mismatch");
    tmux("send-keys", "t", "Space");
    EXPECT_CONTAINS(tmux_await("PLAYING"), "qpm  4/4");
    tmux("send-keys", "x");
    EXPECT_CONTAINS(tmux_await("[1 change]"), "PLAYING  1×  150.000 qpm  3/4");
    tmux("send-keys", test_format(":w %s", copy), "Enter");
    tmux_await("midiscope fix fixtures/waltz.mid --signature tick=0@3/4 -o");
    tmux("send-keys", "q");
    tmux_await("ready>");
    EXPECT_LACKS(run("check", copy).out, "meter-mismatch");
}
