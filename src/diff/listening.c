#include "diff/listening.h"

#include "diff/lead_in.h"
#include "evidence/stretch_fit.h"

/* Of a song that is longer than the audio, this much is searched for the part that was recorded. */
#define LONGEST_SECONDS 3600.0

/* A rival must gain this much of its score on the notes that it puts elsewhere. */
#define MARGIN 0.25
#define LEAST_SHARE_MOVED 0.04

/* Of the steady speeds that are searched. */
#define LEAST_RATIO 0.4
#define MOST_RATIO 2.5

bool listening_open(struct listening *listening, const struct diff *diff, struct failure *failure)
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

void listening_play(const struct listening *listening, struct timing *timing,
                    struct rendition *rendition)
{
    const struct note_list *a = &listening->diff->a;

    timing->rendition = rendition;
    for (uint32_t i = 0; i < a->count; i++)
        timing->seconds[i] = played_start(rendition, &a->notes[i]);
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

/* Returns the rival's match, win or lose. */
static struct match challenge(struct listening *listening)
{
    const struct match match =
        overlay_match(&listening->overlay, notes_at(listening, listening->rival.seconds));

    listening->rival.match = match;
    if (rival_does_clearly_better(listening)) {
        const struct timing beaten = listening->best;

        listening->best = listening->rival;
        listening->rival = beaten;
    }
    return match;
}

static void try_players(struct listening *listening)
{
    const struct diff *diff = listening->diff;
    size_t best = 0;

    for (size_t i = 0; i < diff->suspect_count; i++) {
        if (player_is_fitted(diff->suspects[i]->player) ||
            diff->suspects[i]->account.takes_other_forms)
            continue;
        listening_play(listening, &listening->rival, diff->suspects[i]);
        listening->matches[i] =
            overlay_match(&listening->overlay, notes_at(listening, listening->rival.seconds));
        best = listening->matches[i].score > listening->matches[best].score ? i : best;
    }
    listening_play(listening, &listening->best, diff->suspects[0]);
    listening->best.match = listening->matches[0];
    listening_play(listening, &listening->rival, diff->suspects[best]);
    challenge(listening);
}

static void try_oversleeping(struct listening *listening, struct rendition *rendition)
{
    const struct note_list *a = &listening->diff->a;
    const struct stretch stretch = {listening->rival.seconds, listening->room, a->count, 0,
                                    ratio_approximate(MOST_OVERHEAD_SECONDS)};

    for (uint32_t i = 0; i < a->count; i++) {
        listening->rival.seconds[i] = a->spans[i].start;
        listening->room[i] = (double)rendition_gap_count(rendition, ratio_whole(a->notes[i].tick));
    }
    rendition->overhead_seconds =
        ratio_reduce(ratio_near(stretch_fit(listening->attacks, &stretch)));
    listening_play(listening, &listening->rival, rendition);
}

static void lay_ratio(struct listening *listening, double ratio)
{
    listening->rival.rendition = NULL;
    for (uint32_t i = 0; i < listening->diff->a.count; i++)
        listening->rival.seconds[i] = ratio * listening->diff->a.spans[i].start;
}

/* A steady speed supposes less than oversleeping does, and in steady music they sound alike. */
static void try_fitted(struct listening *listening)
{
    const struct diff *diff = listening->diff;
    const struct stretch stretch = {listening->rival.seconds, listening->rival.seconds,
                                    diff->a.count, LEAST_RATIO - 1, MOST_RATIO - 1};

    lay_ratio(listening, 1);
    lay_ratio(listening, 1 + stretch_fit(listening->attacks, &stretch));
    challenge(listening);
    for (size_t i = 0; i < diff->suspect_count; i++) {
        if (diff->suspects[i]->rules->clock.oversleeps) {
            try_oversleeping(listening, diff->suspects[i]);
            listening->matches[i] = challenge(listening);
        }
    }
}

void listening_choose(struct listening *listening)
{
    try_players(listening);
    try_fitted(listening);
}

double listening_miss_of(struct listening *listening, struct rendition *rendition)
{
    listening_play(listening, &listening->rival, rendition);
    return spread_radius(apart(listening));
}
