/* A diff with audio. The player that matches it best is chosen, and what drift is left is
 * followed. B is then the notes of A, at the times where they are heard. */
#include "diff/diff_steps.h"

#include "diff/listening.h"

/* A delay within these is a synthesizer's latency, and a longer one a lead-in. */
#define LEAST_LATENCY_SECONDS (-0.025)
#define MOST_LATENCY_SECONDS 0.3

/* Smooth audio is judged only above the first score, and below the second nothing has matched. */
#define SURE_SCORE 0.35
#define LEAST_SCORE 0.15

/* Whether the notes are lost is judged this often. */
#define JUDGING_SECONDS 0.25

enum {
    LEAST_CHORDS_MOVED = 4
};

/* Where each note of A is heard, once the drift has been followed. */
struct tracking {
    double *seconds; /* not a number where it is not heard */
    double first_delay_seconds;
    double score;
    uint32_t unheard_count;
    uint32_t lost_count; /* of those, the ones where other attacks are heard */
    bool leaves_player;
};

static bool starts_chord(const struct note_list *list, uint32_t index)
{
    return index == 0 || list->notes[index].tick != list->notes[index - 1].tick;
}

/* Slow attacks can lead the path astray. Where it leaves the tolerance, it is believed only if far
 * more is heard on it than off it, and is otherwise straightened. */
static bool leaves_player(const struct listening *listening, const struct note_times *times,
                          double *delays)
{
    const struct diff *diff = listening->diff;
    const double steady = times->match.delay_seconds;
    struct spread spread = EMPTY_SPREAD;
    double on_path = 0;
    double off_path = 0;
    uint32_t moved = 0;

    for (uint32_t i = 0; i < diff->a.count; i++) {
        spread_add(&spread, delays[i]);
        if (starts_chord(&diff->a, i) && fabs(delays[i] - steady) > diff->tolerance_seconds / 2) {
            on_path += attacks_strength_at(listening->attacks, times->seconds[i] + delays[i]);
            off_path += attacks_strength_at(listening->attacks, heard_at(times, i));
            moved++;
        }
    }
    if (2 * spread_radius(spread) <= diff->tolerance_seconds)
        return false;
    if (moved >= LEAST_CHORDS_MOVED && on_path > 4 * off_path &&
        on_path - off_path > 0.12 * moved + 2)
        return true;
    for (uint32_t i = 0; i < diff->a.count; i++)
        delays[i] = steady;
    return false;
}

static void drop_unheard(const struct listening *listening, struct tracking *tracking)
{
    const double end_seconds = listening->attacks->seconds + listening->diff->tolerance_seconds;
    double judged_seconds = -INFINITY;
    bool is_lost = false;

    for (uint32_t i = 0; i < listening->diff->a.count; i++) {
        const double seconds = tracking->seconds[i];
        const bool is_inside = seconds >= 2 * LEAST_LATENCY_SECONDS && seconds <= end_seconds;

        if (is_inside && fabs(seconds - judged_seconds) > JUDGING_SECONDS) {
            judged_seconds = seconds;
            is_lost =
                tracking->score < LEAST_SCORE || overlay_is_lost_at(&listening->overlay, seconds);
        }
        if (is_inside && !is_lost)
            continue;
        tracking->seconds[i] = NAN;
        tracking->unheard_count++;
        tracking->lost_count += is_inside;
    }
}

/* `tracking` has its room. False when memory runs out. */
static bool hear(struct listening *listening, const struct note_times *times,
                 struct tracking *tracking)
{
    double *seconds = tracking->seconds;

    if (!overlay_follow(&listening->overlay, notes_at(listening, times->seconds),
                        times->match.delay_seconds, seconds))
        return false;
    tracking->leaves_player = leaves_player(listening, times, seconds);
    tracking->first_delay_seconds = seconds[0];
    for (uint32_t i = 0; i < listening->diff->a.count; i++)
        seconds[i] += times->seconds[i];
    tracking->score = overlay_match(&listening->overlay, notes_at(listening, seconds)).score;
    drop_unheard(listening, tracking);
    return true;
}

/* In music that repeats, a drift that no player has makes another repeat match best. So if notes
 * go unheard, the song is also followed from the first attack. */
static bool hear_from_the_start(struct listening *listening, struct tracking *tracking)
{
    const struct attacks *attacks = listening->attacks;
    struct note_times *times = &listening->rival;
    struct tracking other = {.seconds = calloc(listening->diff->a.count, sizeof(double))};

    listening_play(listening, times, listening->diff->suspects[0]);
    times->match.delay_seconds =
        attacks_seconds_of(attacks, (double)attacks_next_peak(attacks, 0)) - times->seconds[0];

    const bool has_memory = other.seconds && hear(listening, times, &other);
    const bool starts_rightly = has_memory && !isnan(other.seconds[0]) &&
                                isnan(tracking->seconds[0]) && tracking->score < 1.5 * other.score;

    if (has_memory && (other.unheard_count < tracking->unheard_count || starts_rightly)) {
        const struct note_times beaten = listening->best;

        listening->best = *times;
        *times = beaten;
        memcpy(tracking->seconds, other.seconds, listening->diff->a.count * sizeof(double));
        free(other.seconds);
        other.seconds = tracking->seconds;
        *tracking = other;
        return true;
    }
    free(other.seconds);
    return has_memory;
}

static bool make_b(struct diff *diff, const double *heard)
{
    struct time_list times = {.has_keys = true};

    if (!ARRAY_RESERVE(&times.notes, diff->a.count))
        return false;
    for (uint32_t i = 0; i < diff->a.count; i++) {
        diff->pairing.partners[i] = NO_PARTNER;
        if (isnan(heard[i]))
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

/* Some synthesizers leave out the silence before the first note. */
static bool is_latency(double seconds, double first_note_seconds)
{
    return (seconds >= LEAST_LATENCY_SECONDS && seconds <= MOST_LATENCY_SECONDS) ||
           fabs(seconds + first_note_seconds) <= -2 * LEAST_LATENCY_SECONDS;
}

/* Beside `correct`, only a player that explains its lead-in is worth naming. */
static bool is_worth_naming(const struct diff *diff, const struct listening *listening,
                            const struct fit *fit)
{
    const struct note_times *best = &listening->best;
    const struct match match = match_of(fit);

    if (best->rendition == diff->suspects[0])
        return fit_player(fit) == CORRECT_PLAYER ||
               (!diff->is_same && diff->latency_seconds == 0 &&
                match.score > 0.95 * best->match.score &&
                fabs(match.delay_seconds) <= diff->tolerance_seconds);
    return fit_player(fit) != CORRECT_PLAYER && match.score > 0.95 * best->match.score &&
           !fit_player(fit)->span.skips_lead_in;
}

/* The best, and those that the audio cannot tell from it. */
static void name_players(struct diff *diff, struct listening *listening)
{
    for (const struct fit *fit = diff->search.fits; fit < diff->search.fits + diff->search.count;
         fit++) {
        struct rendition *rendition = &fit->report->rendition;
        const double miss = is_worth_naming(diff, listening, fit)
                                ? listening_miss_of(listening, rendition)
                                : INFINITY;
        const double delay = rendition == listening->best.rendition
                                 ? listening->best.match.delay_seconds
                                 : fit->lead_in_seconds;

        if (miss <= diff->tolerance_seconds / 2)
            diff->explanations[diff->explanation_count++] =
                (struct explanation){rendition, delay - diff->latency_seconds, miss};
    }
    if (listening->best.rendition != diff->suspects[0])
        diff_sort_explanations(diff);
}

static bool judge(struct diff *diff, struct listening *listening, struct failure *failure)
{
    struct tracking tracking = {.seconds = listening->room};

    if (!listening_choose(listening) || !hear(listening, &listening->best, &tracking) ||
        (tracking.unheard_count > 0 && !hear_from_the_start(listening, &tracking)))
        return progress_fail(&diff->progress, failure);
    if (attacks_are_smooth(listening->attacks) &&
        (tracking.score < SURE_SCORE || tracking.lost_count > 0))
        return FAIL_FOR(failure, CAUSE_TOO_SMOOTH,
                        "the audio is too smooth to judge: its notes have no clear starts");

    if (is_latency(tracking.first_delay_seconds, listening->best.seconds[0]))
        diff->latency_seconds = tracking.first_delay_seconds;
    if (!make_b(diff, tracking.seconds) || !diff_pair_ends(diff) || !diff_measure(diff))
        return FAIL_NO_MEMORY(failure);
    diff->is_heard_same = diff->is_same;
    diff->lost_count = tracking.lost_count;
    if (!tracking.leaves_player && tracking.lost_count == 0)
        name_players(diff, listening);
    diff_classify(diff);
    return true;
}

bool diff_compare_audio(struct diff *diff, struct failure *failure)
{
    struct listening listening;

    if (diff->a.count == 0)
        return FAIL(failure, "the song has no notes to listen for in this audio");
    if (diff->evidence->attacks.is_silent)
        return FAIL(failure, "the audio is silent");
    if (!diff_survey(diff))
        return progress_fail(&diff->progress, failure);

    const bool is_judged =
        listening_open(&listening, diff, failure) && judge(diff, &listening, failure);

    listening_close(&listening);
    return is_judged;
}
