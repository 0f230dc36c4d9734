/* A diff with audio. Each player's times are laid over the attacks, and the best is kept. What
 * drift is left is then followed, and B is the notes of A at the times where they are heard. */
#include "diff/diff_steps.h"

#include "evidence/overlay.h"
#include "evidence/stretch_fit.h"

/* A delay within these is a synthesizer's latency, and a longer one a lead-in. */
#define LEAST_LATENCY_SECONDS (-0.03)
#define MOST_LATENCY_SECONDS 0.3

#define LONGEST_SECONDS 3600.0

/* Below this score nothing has been matched. */
#define LEAST_SCORE 0.25

/* A rival must gain this much of its score on the notes that it puts elsewhere. */
#define MARGIN 0.25

enum {
    LEAST_CHORDS_MOVED = 4,
    CHORDS_AROUND = 12 /* either way: those that say whether the audio is still followed */
};

/* When each note of A is heard, by one account. */
struct timing {
    double *seconds;
    struct rendition *rendition; /* NULL if no player gives it */
    struct match match;
};

struct listening {
    struct diff *diff;
    const struct attacks *attacks;
    struct overlay overlay;
    float *loudness;
    double *room; /* for a number for each note */
    struct timing best;
    struct timing rival;
    struct match matches[MOST_PLAYERS];
};

static struct expected_notes notes_at(const struct listening *listening, const double *seconds)
{
    return (struct expected_notes){seconds, listening->loudness, listening->diff->a.count};
}

static void play(const struct listening *listening, struct timing *timing,
                 struct rendition *rendition)
{
    const struct note_list *a = &listening->diff->a;

    timing->rendition = rendition;
    for (uint32_t i = 0; i < a->count; i++)
        timing->seconds[i] = played_start(rendition, &a->notes[i]);
}

static double heard_at(const struct timing *timing, uint32_t index)
{
    return timing->seconds[index] + timing->match.delay_seconds;
}

static bool starts_chord(const struct note_list *list, uint32_t index)
{
    return index == 0 || list->notes[index].tick != list->notes[index - 1].tick;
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
    return 2 * spread_radius(apart(listening)) > diff->tolerance_seconds &&
           gain > listening->rival.match.score * MARGIN * fmax(0.04, (double)moved / diff->a.count);
}

static void challenge(struct listening *listening)
{
    listening->rival.match =
        overlay_match(&listening->overlay, notes_at(listening, listening->rival.seconds));
    if (rival_does_clearly_better(listening)) {
        const struct timing beaten = listening->best;

        listening->best = listening->rival;
        listening->rival = beaten;
    }
}

static bool is_tried_plainly(const struct player_report *report)
{
    return notes_could_show(report) && !player_is_fitted(report->rendition.player);
}

static void try_players(struct listening *listening)
{
    struct player_report *reports = listening->diff->survey.reports;
    size_t best = 0;

    for (size_t i = 0; i < player_count; i++) {
        if (!is_tried_plainly(&reports[i]))
            continue;
        play(listening, &listening->rival, &reports[i].rendition);
        listening->matches[i] =
            overlay_match(&listening->overlay, notes_at(listening, listening->rival.seconds));
        best = listening->matches[i].score > listening->matches[best].score ? i : best;
    }
    play(listening, &listening->best, &reports[0].rendition);
    listening->best.match = listening->matches[0];
    play(listening, &listening->rival, &reports[best].rendition);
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
    play(listening, &listening->rival, rendition);
    listening->matches[rendition->player - players] =
        overlay_match(&listening->overlay, notes_at(listening, listening->rival.seconds));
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
    struct diff *diff = listening->diff;
    struct rendition *sleeper =
        &survey_report(&diff->survey, player_find("relative-sleep"))->rendition;
    const struct stretch stretch = {listening->rival.seconds, listening->rival.seconds,
                                    diff->a.count, -0.6, 1.5};

    lay_ratio(listening, 1);
    lay_ratio(listening, 1 + stretch_fit(listening->attacks, &stretch));
    challenge(listening);
    try_oversleeping(listening, sleeper);
    challenge(listening);
}

static int compare_explanations(const void *first, const void *second)
{
    const struct explanation *a = first;
    const struct explanation *b = second;
    const int by_kind =
        player_is_fitted(a->rendition->player) - player_is_fitted(b->rendition->player);

    if (by_kind != 0)
        return by_kind;
    return a->miss_seconds != b->miss_seconds
               ? ORDER_OF(a->miss_seconds, b->miss_seconds)
               : ORDER_OF(a->rendition->player, b->rendition->player);
}

/* The best, and those that the audio cannot tell from it. */
static void name_players(struct listening *listening)
{
    struct diff *diff = listening->diff;
    const struct timing *best = &listening->best;
    const size_t count =
        best->rendition && best->rendition->player == CORRECT_PLAYER ? 1 : player_count;

    for (size_t i = count > 1; i < count; i++) {
        if (listening->matches[i].score < 0.95 * best->match.score ||
            (player_is_fitted(&players[i]) && diff->explanation_count > 0))
            continue;
        play(listening, &listening->rival, &diff->survey.reports[i].rendition);

        const double miss = spread_radius(apart(listening));

        if (miss <= diff->tolerance_seconds / 2)
            diff->explanations[diff->explanation_count++] = (struct explanation){
                listening->rival.rendition,
                listening->matches[i].delay_seconds - diff->latency_seconds, miss};
    }
    qsort(diff->explanations, diff->explanation_count, sizeof *diff->explanations,
          compare_explanations);
}

/* Slow attacks can lead the path astray. It is believed, where it leaves the tolerance, only if far
 * more is heard on it than off it. */
static bool leaves_the_best(const struct listening *listening, double *delays)
{
    const struct diff *diff = listening->diff;
    const double steady = listening->best.match.delay_seconds;
    struct spread spread = EMPTY_SPREAD;
    double on_path = 0;
    double off_path = 0;
    uint32_t moved = 0;

    for (uint32_t i = 0; i < diff->a.count; i++) {
        spread_add(&spread, delays[i]);
        if (starts_chord(&diff->a, i) && fabs(delays[i] - steady) > diff->tolerance_seconds / 2) {
            on_path +=
                overlay_strength_at(listening->attacks, listening->best.seconds[i] + delays[i]);
            off_path += overlay_strength_at(listening->attacks, heard_at(&listening->best, i));
            moved++;
        }
    }
    if (2 * spread_radius(spread) <= diff->tolerance_seconds)
        return false;
    if (moved >= LEAST_CHORDS_MOVED && on_path > 4 * off_path &&
        on_path - off_path > 0.3 * moved + 2)
        return true;
    for (uint32_t i = 0; i < diff->a.count; i++)
        delays[i] = steady;
    return false;
}

/* Whether clear attacks are heard around a note, and yet not on the notes. */
static bool is_lost(const struct listening *listening, const double *heard, uint32_t index)
{
    const struct note_list *a = &listening->diff->a;
    const struct attacks *attacks = listening->attacks;
    struct spread span = EMPTY_SPREAD;
    double strength = 0;
    uint32_t chords = 0;
    uint32_t peaks = 0;
    uint32_t first = index;

    for (uint32_t passed = 0; first > 0 && passed < CHORDS_AROUND; first--)
        passed += starts_chord(a, first) && heard[first] > heard[first - 1] + 0.05;
    for (uint32_t i = first; i < a->count && chords <= 2 * CHORDS_AROUND; i++) {
        if (i > first && heard[i] <= heard[i - 1] + 0.05)
            continue;
        chords++;
        spread_add(&span, heard[i]);
        strength += fmax(overlay_strength_at(attacks, heard[i] - 0.006),
                         overlay_strength_at(attacks, heard[i] + 0.006));
    }
    for (size_t frame =
             (size_t)CLAMP(attacks_frame_of(attacks, span.low), 0, (double)attacks->count);
         frame < attacks->count && attacks_seconds_of(attacks, (double)frame) < span.high; frame++)
        peaks += attacks->strengths[frame] > 0.6F && attacks_next_peak(attacks, frame) == frame;
    return chords > CHORDS_AROUND && peaks > chords / 3 && strength < 0.17 * chords;
}

static bool make_b(struct listening *listening, const double *heard)
{
    struct diff *diff = listening->diff;
    struct time_list times = {.has_keys = true};
    bool is_here_lost = false;
    double judged_seconds = -INFINITY;

    if (!ARRAY_RESERVE(&times.notes, diff->a.count))
        return false;
    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (fabs(heard[i] - judged_seconds) > 0.25) {
            judged_seconds = heard[i];
            is_here_lost = is_lost(listening, heard, i);
        }
        diff->pairing.partners[i] = NO_PARTNER;
        if (is_here_lost || heard[i] < 2 * LEAST_LATENCY_SECONDS ||
            heard[i] > listening->attacks->seconds + diff->tolerance_seconds)
            continue;

        const int64_t us = llround((heard[i] - diff->latency_seconds) * MICROSECONDS_PER_SECOND);

        times.notes.items[times.notes.count++] = (struct listed_note){
            .start_us = us, .end_us = us, .line = i, .key = diff->a.notes[i].key};
    }
    time_list_sort(&times);

    const bool has_memory = note_list_of_times(&diff->b, &diff->evidence->song, &times);

    for (uint32_t i = 0; has_memory && i < diff->b.count; i++) {
        diff->pairing.partners[diff->b.notes[i].offset] = i;
        diff->b.notes[i].offset = 0;
    }
    diff->pairing.count = diff->b.count;
    time_list_free(&times);
    return has_memory;
}

static bool is_latency(double seconds)
{
    return seconds >= LEAST_LATENCY_SECONDS && seconds <= MOST_LATENCY_SECONDS;
}

/* Some synthesizers leave out the silence before the first note. */
static double latency_of(const struct listening *listening, double first_delay_seconds)
{
    return is_latency(first_delay_seconds) ||
                   is_latency(first_delay_seconds + listening->best.seconds[0])
               ? first_delay_seconds
               : 0;
}

static bool judge(struct listening *listening, struct failure *failure)
{
    struct diff *diff = listening->diff;
    double *heard = listening->room;

    for (uint32_t i = 0; i < diff->a.count; i++)
        listening->loudness[i] = sqrtf((float)diff->a.notes[i].velocity / MIDI_DATA_MAX);
    try_players(listening);
    try_fitted(listening);
    if (!overlay_follow(&listening->overlay, notes_at(listening, listening->best.seconds),
                        listening->best.match.delay_seconds, heard))
        return FAIL_NO_MEMORY(failure);

    const bool has_own_drift = leaves_the_best(listening, heard);

    diff->latency_seconds = latency_of(listening, heard[0]);
    for (uint32_t i = 0; i < diff->a.count; i++)
        heard[i] += listening->best.seconds[i];

    const double score = overlay_match(&listening->overlay, notes_at(listening, heard)).score;

    if (score < LEAST_SCORE)
        return FAIL_FOR(failure, CAUSE_TOO_SMOOTH,
                        "the audio is too smooth to judge, or is not of this song: few of its "
                        "attacks lie on the notes");
    if (!make_b(listening, heard) || !diff_pair_ends(diff) || !diff_measure(diff))
        return FAIL_NO_MEMORY(failure);
    diff->is_heard_same = diff->is_same;
    if (!has_own_drift)
        name_players(listening);
    diff_classify(diff);
    return true;
}

bool diff_compare_audio(struct diff *diff, struct failure *failure)
{
    const struct attacks *attacks = &diff->evidence->attacks;
    const size_t count = diff->a.count;

    if (count == 0)
        return FAIL(failure, "the song has no notes to listen for in this audio");
    if (attacks->is_silent)
        return FAIL(failure, "the audio is silent");

    struct listening listening = {.diff = diff, .attacks = attacks};
    const double longest =
        fmax(attacks->seconds, fmin(diff->a.spans[count - 1].start, LONGEST_SECONDS)) + 1;

    if (!overlay_open(&listening.overlay, attacks, longest, failure))
        return false;

    double *room = calloc(3 * count, sizeof *room);

    listening.loudness = calloc(count, sizeof *listening.loudness);

    bool is_judged = (room && listening.loudness && diff_survey(diff)) || FAIL_NO_MEMORY(failure);

    if (is_judged) {
        listening.room = room;
        listening.best.seconds = room + count;
        listening.rival.seconds = room + 2 * count;
        is_judged = judge(&listening, failure);
    }
    free(room);
    free(listening.loudness);
    overlay_close(&listening.overlay);
    return is_judged;
}
