#include "support/tunes.h"

#include <math.h>

#include "support/suite.h"

enum {
    BARS = 48,
    FIRST_OTHER_BAR = 16,
    MOST_BEATS = BARS * 7 + 1,
    TICKS_PER_SECOND = 960
};

struct writing {
    struct random *random;
    struct tune tune;
    double seconds[MOST_BEATS + 1];
    struct text *source;
    double slowness;
};

static double either_way(struct random *random, double most)
{
    return most * ((double)random_below(random, 2001) / 1000 - 1);
}

static long tick_of(const struct writing *writing, double beat)
{
    const double *seconds = &writing->seconds[(size_t)beat];

    return lround(writing->slowness * TICKS_PER_SECOND *
                  (*seconds + (beat - floor(beat)) * (seconds[1] - *seconds)));
}

static void add_note(const struct writing *writing, unsigned channel, unsigned key, double beat,
                     double beats)
{
    const long tick = tick_of(writing, beat);
    const long jitter =
        lround(TICKS_PER_SECOND * either_way(writing->random, writing->tune.jitter_seconds));

    text_format(writing->source, "%ld note %u %u 80 %ld\n", MAX(tick + jitter, 0), channel, key,
                tick_of(writing, beat + 0.8 * beats) - tick);
}

static unsigned beats_before(struct tune tune, unsigned bar)
{
    const unsigned others = bar > FIRST_OTHER_BAR ? MIN(bar - FIRST_OTHER_BAR, tune.other_bars) : 0;

    return (bar - others) * tune.beats + others * tune.other_beats;
}

const char *tune_source(struct random *random, struct tune tune)
{
    static const unsigned chords[][3] = {
        {0, 4, 7}, {5, 9, 12}, {7, 11, 14}, {9, 12, 16}, {2, 5, 9}};
    struct writing writing = {random, tune, {tune.lead_in_seconds}, test_text(), 1};
    const double off_beat = tune.swing > 0 ? tune.swing : 0.5;
    const unsigned *harmony[BARS];
    double slowness = 0;

    for (size_t beat = 0; beat < MOST_BEATS; beat++) {
        slowness = 0.9 * slowness + either_way(random, tune.rubato);
        writing.seconds[beat + 1] = writing.seconds[beat] + 60 / tune.qpm * exp(slowness);
    }
    text_format(writing.source, "header 1 480; track; 0 tempo 500000\n%s%s\ntrack\n",
                tune.stated ? "0 signature " : "", tune.stated ? tune.stated : "");
    for (unsigned bar = 0, chord = 0; bar < BARS; bar++, chord += random_between(random, 1, 4)) {
        const unsigned line = beats_before(tune, bar);
        const unsigned beats = beats_before(tune, bar + 1) - line;

        harmony[bar] = chords[chord % COUNT_OF(chords)];
        add_note(&writing, 1, 36 + harmony[bar][0], line, beats);
        for (unsigned beat = 1; beat < beats; beat++)
            add_note(&writing, 1, 48 + harmony[bar][1 + beat % 2], line + beat, 1);
    }
    text_add(writing.source, "track\n");
    writing.slowness = tune.melody_slowness > 0 ? tune.melody_slowness : 1;
    for (unsigned bar = 0; bar < BARS; bar++) {
        const unsigned line = beats_before(tune, bar);
        const unsigned beats = beats_before(tune, bar + 1) - line;

        add_note(&writing, 2, 72 + harmony[bar][random_below(random, 3)], line, 1);
        for (unsigned beat = 1; beat < beats; beat++) {
            add_note(&writing, 2, 72 + harmony[bar][random_below(random, 3)], line + beat,
                     off_beat);
            if (!random_one_in(random, 3))
                add_note(&writing, 2, 60 + harmony[bar][random_below(random, 3)],
                         line + beat + off_beat, 1 - off_beat);
        }
    }
    return text_string(writing.source);
}
