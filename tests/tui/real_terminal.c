#include <signal.h>

#include "support/scratch.h"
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
static pid_t start_midiscope(void)
{
    const char *id_path = scratch_path("pid");

    tmux_start();
    tmux("send-keys",
         test_format("sh -c 'echo $$ >%s; exec " MIDISCOPE " " WORKED_EXAMPLE "'", id_path),
         "Enter");
    tmux_await("tick 0  clock 0");
    return (pid_t)strtol(file_contents(id_path, NULL), NULL, 10);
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

static const int endings[] = {SIGINT, SIGTERM, SIGHUP};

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
