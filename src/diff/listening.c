#include "diff/listening.h"

#include "diff/diff_steps.h"
#include "evidence/stretch_fit.h"

/* Of a song that is longer than the audio, this much is searched for the part that was recorded. */
#define LONGEST_SECONDS 3600.0

/* A rival must gain this much of its score on the notes that it puts elsewhere. */
#define MARGIN 0.25
#define LEAST_SHARE_MOVED 0.04

/* Of the steady speeds that are searched. */
#define LEAST_RATIO 0.4
#define MOST_RATIO 2.5

bool listening_open(struct listening *listening, struct diff *diff, struct failure *failure)
{
    const struct attacks *attacks = &diff->evidence->attacks;
    const size_t count = diff->a.count;

    *listening = (struct listening){
        .diff = diff,
        .attacks = attacks,
        .loudness = calloc(count, sizeof(float)),
        .room = calloc(count, sizeof(double)),
        .best.seconds = calloc(count, sizeof(double)),
        .rival.seconds = calloc(count, sizeof(double)),
    };
    if (!listening->loudness || !listening->room || !listening->best.seconds ||
        !listening->rival.seconds)
        return FAIL_NO_MEMORY(failure);
    for (size_t i = 0; i < count; i++)
        listening->loudness[i] = sqrtf((float)diff->a.notes[i].velocity / MIDI_DATA_MAX);
    return overlay_open(
        &listening->overlay, attacks,
        fmax(attacks->seconds, fmin(diff->a.spans[count - 1].start, LONGEST_SECONDS)) + 1, failure);
}

void listening_close(struct listening *listening)
{
    overlay_close(&listening->overlay);
    free(listening->loudness);
    free(listening->room);
    free(listening->best.seconds);
    free(listening->rival.seconds);
    *listening = (struct listening){0};
}

void listening_play(const struct listening *listening, struct note_times *times,
                    struct rendition *rendition)
{
    const struct note_list *a = &listening->diff->a;

    times->rendition = rendition;
    for (uint32_t i = 0; i < a->count; i++)
        times->seconds[i] = played_start(rendition, &a->notes[i]);
}

static struct spread apart(const struct listening *listening)
{
    struct spread spread = EMPTY_SPREAD;

    for (uint32_t i = 0; i < listening->diff->a.count; i++)
        spread_add(&spread, listening->rival.seconds[i] - listening->best.seconds[i]);
    return spread;
}

/* A rival that moves few notes can gain little, and needs to gain little. */
static bool rival_does_clearly_better(const struct listening *listening)
{
    const struct diff *diff = listening->diff;
    const double gain = listening->rival.match.score - listening->best.match.score;
    uint32_t moved = 0;

    for (uint32_t i = 0; i < diff->a.count; i++)
        moved += fabs(heard_at(&listening->rival, i) - heard_at(&listening->best, i)) >
                 diff->tolerance_seconds / 4;
    if (2 * spread_radius(apart(listening)) <= diff->tolerance_seconds)
        return false;

    /* It need gain nothing much if it alone starts when the audio does. */
    if (heard_at(&listening->best, 0) < -diff->tolerance_seconds &&
        fabs(listening->rival.match.delay_seconds) <= diff->tolerance_seconds / 2)
        return gain > 0;
    return gain > listening->rival.match.score * MARGIN *
                      fmax(LEAST_SHARE_MOVED, (double)moved / diff->a.count);
}

static void challenge(struct listening *listening)
{
    if (rival_does_clearly_better(listening)) {
        const struct note_times beaten = listening->best;

        listening->best = listening->rival;
        listening->rival = beaten;
    }
}

static struct match match_rival(struct listening *listening)
{
    return overlay_match(&listening->overlay, notes_at(listening, listening->rival.seconds));
}

static void take_fit(const struct listening *listening, struct note_times *times,
                     const struct fit *fit)
{
    listening_play(listening, times, &fit->report->rendition);
    times->match = match_of(fit);
}

static void lay_ratio(struct listening *listening, double ratio)
{
    listening->rival.rendition = NULL;
    for (uint32_t i = 0; i < listening->diff->a.count; i++)
        listening->rival.seconds[i] = ratio * listening->diff->a.spans[i].start;
}

static void fit_overhead(struct listening *listening, struct rendition *rendition)
{
    const struct note_list *a = &listening->diff->a;
    const struct stretch stretch = {listening->rival.seconds, listening->room, a->count, 0,
                                    ratio_approximate(MOST_OVERHEAD_SECONDS)};

    lay_ratio(listening, 1);
    for (uint32_t i = 0; i < a->count; i++)
        listening->room[i] = (double)rendition_gap_count(rendition, ratio_whole(a->notes[i].tick));
    rendition->combination.overhead_seconds =
        ratio_reduce(ratio_near(stretch_fit(listening->attacks, &stretch)));
}

static bool admits(const struct player_search *search, const struct combination *tried)
{
    const struct listening *listening = search->context;

    return !tried->takes_other_forms && diff_suspects(listening->diff, tried->parts[0]);
}

/* Audio rules no player out: it only matches some better than others. */
static bool measure(const struct player_search *search, struct fit *fit)
{
    struct listening *listening = search->context;

    if (fit_player(fit)->clock.oversleeps)
        fit_overhead(listening, &fit->report->rendition);
    listening_play(listening, &listening->rival, &fit->report->rendition);

    const struct match match = match_rival(listening);

    fit->closeness = FITS_CLOSELY;
    fit->miss = ratio_near(1 - match.score);
    fit->lead_in_seconds = match.delay_seconds;
    return true;
}

static void try_steady_speed(struct listening *listening)
{
    const struct stretch stretch = {listening->rival.seconds, listening->rival.seconds,
                                    listening->diff->a.count, LEAST_RATIO - 1, MOST_RATIO - 1};

    lay_ratio(listening, 1);
    lay_ratio(listening, 1 + stretch_fit(listening->attacks, &stretch));
    listening->rival.match = match_rival(listening);
    challenge(listening);
}

static void try_best_player(struct listening *listening, bool is_fitted)
{
    const struct player_search *search = &listening->diff->search;

    for (const struct fit *fit = search->fits + 1; fit < search->fits + search->count; fit++) {
        if (player_is_fitted(fit_player(fit)) == is_fitted) {
            take_fit(listening, &listening->rival, fit);
            challenge(listening);
            return;
        }
    }
}

/* A steady speed supposes less than oversleeping does, and in steady music they sound alike. */
bool listening_choose(struct listening *listening)
{
    struct diff *diff = listening->diff;

    diff->search = (struct player_search){.survey = &diff->survey,
                                          .most_mistakes = 1,
                                          .admits = admits,
                                          .measure = measure,
                                          .context = listening};
    if (!player_search_run(&diff->search, &diff->progress))
        return false;
    take_fit(listening, &listening->best, diff->search.fits);
    try_best_player(listening, false);
    try_steady_speed(listening);
    try_best_player(listening, true);
    return true;
}

double listening_miss_of(struct listening *listening, struct rendition *rendition)
{
    listening_play(listening, &listening->rival, rendition);
    return spread_radius(apart(listening));
}
