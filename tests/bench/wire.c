/* wire MIDISCOPE - measures timing on the wire, and exits 1 if a target is missed.
 *
 * Ideal times come from this file's own list of tempos, and JACK's from jack_midi_dump, so that no
 * mistake in the engine or the ports can cancel itself out. It takes about a minute and a half.
 */
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/array.h"
#include "port/port.h"
#include "smf/writer.h"
#include "support/random.h"
#include "transport/clock_loop.h"

#define COMMAND(...) ((const char *const[]){__VA_ARGS__, NULL})
#define MS 1e6

enum {
    DIVISION = 100, /* so that clocks fall between ticks */
    TICKS_PER_TEMPO = 130,
    JACK_QUARTERS = 40,
    PIPE_QUARTERS = 130,
    MOST_CLOCKS = PIPE_QUARTERS * 24 + 1,
    SAMPLE_RATE = 48000,
    SEEDS = 1000,
    MOST_TRIES = 200
};

static const uint32_t tempos[] = {500000, 663130, 400000, 333333, 517241, 428571, 600001};

static double ideal_ns(size_t clock)
{
    uint64_t left = clock * DIVISION; /* in 24ths of a tick */
    uint64_t sum = 0;

    for (size_t i = 0; left > 0; i++) {
        const uint64_t part = MIN(left, TICKS_PER_TEMPO * 24);

        sum += part * tempos[i % COUNT_OF(tempos)];
        left -= part;
    }
    return (double)sum * 1000 / (24 * DIVISION);
}

/* A file with no name, as a path that children can open. */
static bool write_song(unsigned quarters, char path[static 32])
{
    struct smf_writer writer = smf_writer_start(0, DIVISION, true);
    const uint64_t end_tick = (uint64_t)quarters * DIVISION;
    struct failure failure;
    FILE *file = tmpfile();

    smf_begin_track(&writer);
    for (uint64_t tick = 0; tick < end_tick; tick += 10) {
        if (tick % TICKS_PER_TEMPO == 0)
            smf_write_tempo(&writer, tick, tempos[tick / TICKS_PER_TEMPO % COUNT_OF(tempos)]);
        smf_write_channel(&writer, tick, STATUS_NOTE_ON, 60, tick % 20 == 0 ? 80 : 0);
    }
    smf_end_track(&writer, end_tick);

    const bool is_written = file && smf_writer_finish(&writer, &failure) &&
                            fwrite(writer.bytes.bytes, writer.bytes.length, 1, file) == 1;

    snprintf(path, 32, "/dev/fd/%d", file ? dup(fileno(file)) : -1);
    text_free(&writer.bytes);
    return file && fclose(file) == 0 && is_written;
}

/* Only one that writes to our own output keeps its standard error; -1 is for no output. */
static pid_t start(const char *const *words, int output)
{
    const pid_t child = fork();

    if (child != 0)
        return child;
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(output >= 0 ? output : open("/dev/null", O_WRONLY), STDOUT_FILENO);
    if (output != STDOUT_FILENO)
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    execvp(words[0], (char *const *)words);
    _exit(127);
}

static bool finish(pid_t child, int signal_number)
{
    int status = 1;

    return child > 0 && kill(child, signal_number) == 0 && waitpid(child, &status, 0) == child &&
           status == 0;
}

static bool succeeds_in_the_end(const char *const *words)
{
    for (int attempt = 0; attempt < MOST_TRIES; attempt++) {
        if (finish(start(words, -1), 0))
            return true;
        usleep(50000);
    }
    return false;
}

static bool judge(const char *what, double value, const char *unit, double limit)
{
    printf("  %-52s %8.4f %-7s %s %g\n", what, value, unit, value < limit ? "under" : "MISSES",
           limit);
    return value < limit;
}

static bool has_every_clock(size_t count, size_t quarters)
{
    if (count != quarters * 24 + 1)
        printf("  MISSES: %zu clocks came, of %zu\n", count, quarters * 24 + 1);
    return count == quarters * 24 + 1;
}

/* Its lines are "FRAME: f8". */
static bool judge_dump(FILE *dump)
{
    double first_frame = 0;
    double worst_samples = 0;
    size_t count = 0;
    char line[256];

    rewind(dump);
    while (fgets(line, sizeof line, dump)) {
        char *rest = NULL;
        const double frame = strtod(line, &rest);

        if (strncmp(rest, ": f8", 4) != 0)
            continue;
        first_frame = count == 0 ? frame : first_frame;
        worst_samples =
            fmax(worst_samples, fabs(frame - first_frame - ideal_ns(count++) * SAMPLE_RATE / 1e9));
    }
    return has_every_clock(count, JACK_QUARTERS) &&
           judge("worst clock", worst_samples, "samples", 1);
}

static bool play_to_dump(const char *program, const char *song, FILE *dump)
{
    const pid_t monitor = start(COMMAND("jack_midi_dump", "-a"), fileno(dump));
    const char *port = "jack:midi-monitor:input";
    const bool has_played =
        succeeds_in_the_end(
            COMMAND(program, "play", song, "--out", port, "--no-clock", "--to", "start")) &&
        finish(start(COMMAND(program, "play", song, "--out", port), STDOUT_FILENO), 0);

    finish(monitor, SIGINT);
    return has_played;
}

static bool measure_jack(const char *program)
{
    FILE *dump = tmpfile();
    char song[32];
    char name[64];

    printf("JACK, 48 kHz, %d quarters with a tempo change every 1.3\n", JACK_QUARTERS);
    snprintf(name, sizeof name, "midiscope-bench-%d", (int)getpid());
    setenv("JACK_DEFAULT_SERVER", name, true);
    setenv("JACK_NO_START_SERVER", "1", true);
    setenv("JACK_NO_AUDIO_RESERVATION", "1", true);

    const pid_t server = start(COMMAND("jackd", "-n", name, "--no-realtime", "-S", "-d", "dummy",
                                       "-r", "48000", "-p", "1024"),
                               -1);
    const bool has_played = dump && write_song(JACK_QUARTERS, song) &&
                            succeeds_in_the_end(COMMAND("jack_lsp")) &&
                            play_to_dump(program, song, dump);

    finish(server, SIGTERM);
    if (!has_played)
        puts("  MISSES: could not play; this needs jackd2, and a build with JACK");

    const bool is_met = has_played && judge_dump(dump);

    if (dump)
        fclose(dump);
    return is_met;
}

static int compare_doubles(const void *a, const void *b)
{
    return ORDER_OF(*(const double *)a, *(const double *)b);
}

static double least(const double *values, size_t count)
{
    double found = values[0];

    for (size_t i = 1; i < count; i++)
        found = fmin(found, values[i]);
    return found;
}

static size_t read_lateness(int input, double lateness_ns[static MOST_CLOCKS])
{
    int64_t first_ns = 0;
    size_t count = 0;
    uint8_t bytes[256];

    for (ssize_t size; (size = read(input, bytes, sizeof bytes)) > 0;) {
        const int64_t now_ns = monotonic_ns();

        for (ssize_t i = 0; i < size; i++) {
            if (bytes[i] != STATUS_CLOCK)
                continue;
            first_ns = count == 0 ? now_ns : first_ns;
            if (count < MOST_CLOCKS)
                lateness_ns[count] = (double)(now_ns - first_ns) - ideal_ns(count);
            count++;
        }
    }
    return count;
}

/* A clock can be late and never early, so the promptest shows where the sender's time lies. */
static bool measure_pipe(const char *program)
{
    static double lateness_ns[MOST_CLOCKS];
    const size_t bar = 96;
    char song[32];
    int ends[2];

    printf("A pipe, %.1f s with the same changes\n", ideal_ns(MOST_CLOCKS - 1) / 1e9);
    if (!write_song(PIPE_QUARTERS, song) || pipe2(ends, O_CLOEXEC) != 0)
        return false;

    const pid_t player = start(COMMAND(program, "play", song, "--out", "-"), ends[1]);

    close(ends[1]);

    const size_t count = read_lateness(ends[0], lateness_ns);

    close(ends[0]);
    finish(player, 0);
    if (!has_every_clock(count, PIPE_QUARTERS))
        return false;

    const double drift_ns = least(lateness_ns + count - bar, bar) - least(lateness_ns, bar);
    const bool holds_time = judge("drift, first bar to last", fabs(drift_ns) / MS, "ms", 1);

    qsort(lateness_ns, count, sizeof *lateness_ns, compare_doubles);
    return judge("median error", (lateness_ns[count / 2] - lateness_ns[0]) / MS, "ms", 0.3) &&
           holds_time;
}

/* Returns the smoothed tempo after so many more clocks, each up to 1 ms early or late. */
static double simulate(struct clock_loop *loop, struct random *random, double *time_ns, double qpm,
                       unsigned clocks)
{
    const double minute_ns_per_clock = 60e9 / 24;

    for (unsigned i = 0; i < clocks; i++) {
        *time_ns += minute_ns_per_clock / qpm;
        clock_loop_tick(loop, llround(*time_ns - MS) + random_between(random, 0, 2000000));
    }
    return minute_ns_per_clock / loop->period_ns;
}

static bool measure_loop(void)
{
    static const double jumps[] = {40, 60, 90, 110, 118, 122, 130, 150, 180, 240};
    double steady_miss = 0;
    double jump_miss = 0;

    printf("Simulated clocks with 1 ms of jitter either way, worst of %d runs\n", SEEDS);
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const double qpm = jumps[seed % COUNT_OF(jumps)];
        struct random random = {seed};
        struct clock_loop loop = {0};
        double time_ns = 0;

        steady_miss = fmax(steady_miss, fabs(simulate(&loop, &random, &time_ns, 120, 384) - 120));
        jump_miss = fmax(jump_miss, fabs(simulate(&loop, &random, &time_ns, qpm, 48) / qpm - 1));
    }

    const bool settles = judge("after four bars at 120", steady_miss, "qpm", 0.05);

    return judge("two beats after a jump to between 40 and 240", jump_miss * 100, "%", 1) &&
           settles;
}

int main(int argc, char **argv)
{
    unsigned miss_count = 0;

    if (argc != 2) {
        fputs("usage: wire PATH-OF-MIDISCOPE\n", stderr);
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    miss_count += !measure_loop();
    miss_count += !measure_jack(argv[1]);
    miss_count += !measure_pipe(argv[1]);
    return miss_count > 0;
}
