#include "bench/screen.h"

#include <poll.h>
#include <pty.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/array.h"
#include "support/random.h"

enum {
    PLACES = 60,
    VIEWS = 4,
    ROLL_VIEW = 3,
    SCROLLING_MOVES = 4,
    MOST_RUNS = 16,
    PATIENCE_MS = 60000,
    QUIET_MS = 3
};

struct session {
    pid_t child;
    int terminal;
};

static struct session start(const char *program, const char *path)
{
    struct session session;

    session.child = forkpty(&session.terminal, NULL, NULL, &(struct winsize){24, 80});
    if (session.child < 0)
        give_up("forkpty");
    if (session.child == 0) {
        setenv("TERM", "xterm-256color", 1);
        setenv("LC_ALL", "C.UTF-8", 1);
        setenv("MIDISCOPE_AUDIO", "none", 1);
        execl(program, program, path, NULL);
        _exit(127);
    }
    return session;
}

/* An empty string if nothing came in time, or the program has gone. */
static const char *read_within(const struct session *session, int milliseconds)
{
    static char bytes[1 << 16];
    ssize_t size = 0;

    if (poll(&(struct pollfd){session->terminal, POLLIN}, 1, milliseconds) > 0)
        size = read(session->terminal, bytes, sizeof bytes - 1);
    bytes[MAX(size, 0)] = '\0';
    return bytes;
}

/* It is the last word of the screen, and two reads may divide it. */
static void await_first_screen(const struct session *session)
{
    static const char word[] = "quit";

    for (size_t matched = 0; word[matched] != '\0';) {
        const char *next = read_within(session, PATIENCE_MS);

        if (*next == '\0')
            give_up("the first screen");
        for (; *next != '\0' && word[matched] != '\0'; next++)
            matched = *next == word[matched] ? matched + 1 : *next == word[0];
    }
}

/* Returns the milliseconds until the answer began. A frame is worked out before it is sent. */
static double press(const struct session *session, const char *keys)
{
    while (read_within(session, QUIET_MS)[0] != '\0')
        continue;

    const double pressed = now_milliseconds();

    if (write(session->terminal, keys, strlen(keys)) < 0 || !read_within(session, PATIENCE_MS)[0])
        give_up("a key");
    return now_milliseconds() - pressed;
}

static double finish(const struct session *session)
{
    press(session, "q");

    const double peak = await_peak_mebibytes(session->child, "the screen");

    close(session->terminal);
    return peak;
}

struct cost measure_first_screen(const char *program, const char *path, size_t runs)
{
    double times[MOST_RUNS];
    struct cost cost = {0};

    runs = CLAMP(runs, 1, MOST_RUNS);
    for (size_t run = 0; run < runs; run++) {
        const double started = now_milliseconds();
        const struct session session = start(program, path);

        await_first_screen(&session);
        times[run] = now_milliseconds() - started;

        const double peak = finish(&session);

        cost.peak_mebibytes = MAX(cost.peak_mebibytes, peak);
    }
    cost.milliseconds = quantile(times, runs, 0.5);
    return cost;
}

struct key_costs measure_keys(const char *program, const char *path, uint64_t song_ticks)
{
    /* Each of these changes the screen, but the Roll has no rows for the last few to scroll. */
    static const char *const moves[] = {"\r", ".",       ",",       "]", "[",
                                        "<",  "\033[6~", "\033[5~", "j", "k"};
    const struct session session = start(program, path);
    struct random random = {.state = 7};
    double times[PLACES * COUNT_OF(moves)];
    size_t count = 0;

    await_first_screen(&session);
    for (int place = 0; place < PLACES; place++) {
        const uint64_t thousandths = place == 0 ? 980 : 20 + random_below(&random, 960);
        const int view = 1 + place % VIEWS;
        char go_to[64];

        snprintf(go_to, sizeof go_to, "%dv:tick=%llu", view,
                 (unsigned long long)(song_ticks * thousandths / 1000));
        press(&session, go_to);
        for (size_t i = 0; i < COUNT_OF(moves) - (view == ROLL_VIEW ? SCROLLING_MOVES : 0); i++)
            times[count++] = press(&session, moves[i]);
    }
    return (struct key_costs){quantile(times, count, 0.5), quantile(times, count, 1),
                              finish(&session)};
}
