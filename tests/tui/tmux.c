#include "tui/tmux.h"

#include <unistd.h>

#include "support/scratch.h"
#include "support/suite.h"

enum {
    MOST_WORDS = 32,
    MOST_LOOKS = 1000,
    LOOK_EVERY_US = 20000
};

const char *tmux_command(const char *const *words)
{
    const char *all[MOST_WORDS] = {"tmux", "-u", "-f", "/dev/null", "-S", scratch_path("tmux")};

    for (size_t count = 6; *words && count + 1 < MOST_WORDS;)
        all[count++] = *words++;

    const struct outcome outcome = run_command(&(struct launch){0}, all);

    ck_assert_msg(outcome.status == 0, "tmux: %s", outcome.err);
    return outcome.out;
}

void tmux_start(void)
{
    /* The server outlives the test, so it watches for this process to go. Its socket may be gone by
     * then, so it is ended by its own process id. */
    const char *guard =
        test_format("while kill -0 %d 2>/dev/null; do sleep 0.1; done; kill #{pid}", getpid());

    unsetenv("TMUX");

    /* The hang-up at a test's end can kill the leak checker's helper, which it then awaits forever.
     */
    setenv("LSAN_OPTIONS", "detect_leaks=0", 1);
    tmux("new-session", "-d", "-x", "80", "-y", "24", "env", "-u", "NO_COLOR", "-u", "LINES", "-u",
         "COLUMNS", "TERM=screen-256color", "LC_ALL=C.UTF-8", "PS1=ready>", "HISTFILE=", "bash",
         "--norc");
    tmux("run-shell", "-b", guard);
    tmux_await("ready>");
}

const char *tmux_await(const char *part)
{
    const char *shown = tmux("capture-pane", "-p");

    for (int look = 0; look < MOST_LOOKS && !strstr(shown, part); look++) {
        usleep(LOOK_EVERY_US);
        shown = tmux("capture-pane", "-p");
    }
    EXPECT_CONTAINS(shown, part);
    return shown;
}
