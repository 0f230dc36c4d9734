/* speed MIDISCOPE DIRECTORY: midiscope beside midicsv, on files made in DIRECTORY.
 * The exit status is 1 if a figure misses what it must reach. */
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/array.h"
#include "bench/big_song.h"
#include "bench/screen.h"

enum {
    QUICK_RUNS = 11,
    SLOW_RUNS = 3,
    TINY_RUNS = 201,
    LONGEST_KEY_MS = 16,
    MOST_TRACKS_FOR_QUICK_KEYS = 512
};

struct subject {
    char path[4096];
    uint64_t ticks;
    double mebibytes;
    double most_mebibytes;
    double midicsv_ms;
};

static const char *program;
static int misses;

static const char *verdict(bool is_reached)
{
    misses += !is_reached;
    return is_reached ? "" : "  MISSED";
}

/* In a child, or this process would grow, and every program it starts would seem as large. */
static uint64_t write_apart(const char *path, struct song_shape shape)
{
    uint64_t ticks = 0;
    int ends[2];

    fflush(stdout);
    if (pipe(ends) != 0)
        give_up("pipe");
    if (fork() == 0) {
        ticks = big_song_write(path, shape);
        _exit(write(ends[1], &ticks, sizeof ticks) < 0);
    }
    close(ends[1]);
    if (read(ends[0], &ticks, sizeof ticks) != sizeof ticks || ticks == 0)
        give_up(path);
    close(ends[0]);
    wait(NULL);
    return ticks;
}

static struct subject prepare(const char *directory, const char *name, struct song_shape shape,
                              size_t runs)
{
    struct subject subject = {0};
    struct stat status;

    snprintf(subject.path, sizeof subject.path, "%s/%s.mid", directory, name);
    subject.ticks = write_apart(subject.path, shape);
    if (stat(subject.path, &status) != 0)
        give_up(subject.path);
    subject.mebibytes = (double)status.st_size / (1 << 20);
    subject.most_mebibytes = 1.25 * subject.mebibytes + 16;
    printf("\n%s: %u events, %u tracks, %u tempos; %.1f MiB\n", name, shape.events,
           shape.tracks + 1, shape.tempos, subject.mebibytes);

    /* midicsv takes a greater count of tracks for a negative one, and reads none. */
    if (shape.tracks < INT16_MAX) {
        subject.midicsv_ms = measure_command(WORDS("midicsv", subject.path), runs).milliseconds;
        printf("  %-16s %9.1f ms\n", "midicsv(1)", subject.midicsv_ms);
    }
    return subject;
}

/* `least_ratio` is 0 where only memory has a limit. */
static double show(const struct subject *subject, const char *work, struct cost cost,
                   double least_ratio)
{
    const double ratio = subject->midicsv_ms / cost.milliseconds;

    printf("  %-16s %9.1f ms ", work, cost.milliseconds);
    if (ratio > 0)
        printf("%7.1f x ", ratio);
    printf("  file %+6.1f MiB%s\n", cost.peak_mebibytes - subject->mebibytes,
           verdict(ratio >= least_ratio && cost.peak_mebibytes <= subject->most_mebibytes));
    fflush(stdout);
    return cost.milliseconds;
}

static double show_command(const struct subject *subject, const char *command, size_t runs,
                           double least_ratio)
{
    return show(subject, command, measure_command(WORDS(program, command, subject->path), runs),
                least_ratio);
}

static void show_screen(const struct subject *subject, size_t runs, double least_ratio)
{
    show(subject, "first screen", measure_first_screen(program, subject->path, runs), least_ratio);

    const struct key_costs keys = measure_keys(program, subject->path, subject->ticks);

    printf("  %-16s %9.1f ms, worst %.1f ms; file %+.1f MiB%s\n", "a key", keys.median_milliseconds,
           keys.worst_milliseconds, keys.peak_mebibytes - subject->mebibytes,
           verdict(keys.worst_milliseconds <= LONGEST_KEY_MS &&
                   keys.peak_mebibytes <= subject->most_mebibytes));
}

struct scaling {
    double info_ms;
    double check_ms;
};

/* It holds the song, the new tracks and the new file. */
static void show_fixes(struct subject subject, const char *directory)
{
    char copy[sizeof subject.path];

    snprintf(copy, sizeof copy, "%s/fixed.mid", directory);

    const char *const *plain = WORDS(program, "fix", subject.path, "-o", copy, "--force");
    const char *const *with_tempo =
        WORDS(program, "fix", subject.path, "-o", copy, "--force", "--tempo", "bar=9@93");

    subject.most_mebibytes += 2 * subject.mebibytes;
    show(&subject, "fix", measure_command(plain, QUICK_RUNS), 2);
    show(&subject, "fix --tempo", measure_command(with_tempo, QUICK_RUNS), 2);
}

static struct scaling bench_big(const char *directory)
{
    const struct subject big =
        prepare(directory, "big", (struct song_shape){10000000, 16, 10000}, SLOW_RUNS);
    const char *const *one_bar =
        WORDS(program, "events", big.path, "--from", "bar=3800", "--to", "bar=3801");
    struct scaling scaling;

    scaling.info_ms = show_command(&big, "info", QUICK_RUNS, 20);
    show(&big, "events, one bar", measure_command(one_bar, QUICK_RUNS), 20);
    show_command(&big, "midicsv", QUICK_RUNS, 6);
    scaling.check_ms = show_command(&big, "check", QUICK_RUNS, 4);
    show_fixes(big, directory);
    show(&big, "events --json",
         measure_command(WORDS(program, "events", "--json", big.path), SLOW_RUNS), 0.5);
    show(&big, "notes --csv",
         measure_command(WORDS(program, "notes", "--csv", big.path), QUICK_RUNS), 3);
    show_command(&big, "why", QUICK_RUNS, 4);
    show_screen(&big, QUICK_RUNS, 20);
    return scaling;
}

static void bench_huge(const char *directory, struct scaling big)
{
    const struct subject huge =
        prepare(directory, "huge", (struct song_shape){100000000, 16, 10000}, 1);
    const double info = show_command(&huge, "info", SLOW_RUNS, 20) / big.info_ms;
    const double check = show_command(&huge, "check", SLOW_RUNS, 4) / big.check_ms;

    /* Linear, with a quarter to spare for a file that no cache holds. */
    printf("  ten times the events: info takes %.1f times as long, check %.1f%s\n", info, check,
           verdict(MAX(info, check) <= 12.5));
    unlink(huge.path);
}

static void bench_shape(const char *directory, const char *name, struct song_shape shape)
{
    const struct subject subject = prepare(directory, name, shape, SLOW_RUNS);

    show_command(&subject, "info", QUICK_RUNS, 0);
    show_command(&subject, "check", SLOW_RUNS, 0);
    if (shape.tracks <= MOST_TRACKS_FOR_QUICK_KEYS)
        show_screen(&subject, SLOW_RUNS, 0);
}

static void show_limited(const char *work, const char *const *words, double most_ms)
{
    const double milliseconds = measure_command(words, SLOW_RUNS).milliseconds;

    printf("  %-16s %9.1f ms%s\n", work, milliseconds, verdict(milliseconds <= most_ms));
}

/* Done simply, each of these costs the square of its size, or long division for every row. */
static void bench_awkward(const char *directory)
{
    const struct subject chord = prepare(
        directory, "chord", (struct song_shape){200000, 1, 1, .is_one_chord = true}, SLOW_RUNS);

    show_limited("notes", WORDS(program, "notes", chord.path), 500);
    show_limited("diff", WORDS(program, "diff", chord.path, chord.path), 500);

    const struct subject brief =
        prepare(directory, "short-tracks",
                (struct song_shape){160000, 40000, 1, .is_staggered = true}, SLOW_RUNS);

    show_limited("step --by event", WORDS(program, "step", "--by", "event", brief.path), 1000);

    const struct subject smpte = prepare(
        directory, "smpte", (struct song_shape){110000, 1, 110000, .is_smpte = true}, SLOW_RUNS);

    show_limited("events", WORDS(program, "events", smpte.path), 1000);
    show_limited("diff", WORDS(program, "diff", smpte.path, smpte.path), 1000);
}

static void bench_small(const char *directory)
{
    const struct subject small =
        prepare(directory, "small", (struct song_shape){4000, 8, 4}, TINY_RUNS);
    const double info_ms = show_command(&small, "info", TINY_RUNS, 0);
    const double midicsv_ms = show_command(&small, "midicsv", TINY_RUNS, 0);
    const double extra_ms = MAX(info_ms, midicsv_ms) - small.midicsv_ms;

    printf("  the slower takes %+.1f ms on midicsv%s\n", extra_ms, verdict(extra_ms <= 2));
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fprintf(stderr, "usage: speed MIDISCOPE DIRECTORY\n");
        return 2;
    }
    program = argv[1];
    printf("Each line: the median time, its speed against midicsv, and peak memory.\n");

    const struct scaling big = bench_big(argv[2]);

    bench_small(argv[2]);
    bench_shape(argv[2], "tempos", (struct song_shape){1000000, 16, 300000});
    bench_shape(argv[2], "tracks", (struct song_shape){10000000, 65534, 100});
    bench_awkward(argv[2]);
    bench_huge(argv[2], big);
    printf("\n%d missed\n", misses);
    return misses > 0;
}
