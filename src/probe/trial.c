#include "probe/trial.h"

#include <math.h>

/* A synthesizer ends its tail with a whole buffer, so that no two are quite alike. */
#define TAIL_SLACK_SECONDS 0.06

/* Of all that a real program oversleeps, this much may be uneven. */
#define SLEEP_SLACK 0.05

void trial_open(struct trial *trial, const struct answer *answers, size_t count)
{
    *trial = (struct trial){.answers = answers, .answer_count = count};
    for (size_t i = 0; i < count; i++) {
        trial->passes[i].song = &answers[i].file->song;
        trial->passes[i].export_ticks_per_quarter = answers[i].export_ticks_per_quarter;
    }
}

void trial_close(struct trial *trial)
{
    for (size_t i = 0; i < trial->answer_count; i++)
        song_passes_free(&trial->passes[i]);
}

struct theory theory_of(struct account account)
{
    return (struct theory){account, USUAL_OVERHEAD_SECONDS, USUAL_TAIL_SECONDS};
}

static bool open_rendition(struct trial *trial, const struct theory *theory, size_t answer,
                           struct rendition *rendition)
{
    if (!rendition_open_account(rendition, &theory->account, &trial->passes[answer], NULL)) {
        trial->is_out_of_memory = true;
        return false;
    }
    rendition->overhead_seconds = theory->overhead_seconds;
    rendition->tail_seconds = theory->tail_seconds;
    return true;
}

struct theory trial_fit(struct trial *trial, struct account account, answer_set answers)
{
    struct theory theory = theory_of(account);
    struct rendition rendition;
    bool is_settled = !account_is_fitted(&account);

    for (size_t i = 0; i < trial->answer_count && !is_settled; i++) {
        if (!(answers >> i & 1) || !open_rendition(trial, &theory, i, &rendition))
            continue;
        is_settled = answer_fit(&trial->answers[i], &rendition);
        theory.overhead_seconds = rendition.overhead_seconds;
        theory.tail_seconds = rendition.tail_seconds;
        rendition_close(&rendition);
    }
    return theory;
}

struct answer_miss trial_miss(struct trial *trial, const struct theory *theory, size_t answer)
{
    struct answer_miss miss = {.seconds = INFINITY};
    struct rendition rendition;

    if (open_rendition(trial, theory, answer, &rendition)) {
        miss = answer_miss(&trial->answers[answer], &rendition);
        rendition_close(&rendition);
    }
    return miss;
}

static enum closeness closeness_to(const struct answer *answer, struct rendition *rendition)
{
    const struct answer_miss miss = answer_miss(answer, rendition);
    double allowed = answer->within_seconds + 1e-9;

    if (answer->is_length && rendition->rules->span.adds_tail)
        allowed += fmin(TAIL_SLACK_SECONDS, ratio_approximate(rendition->tail_seconds) / 8);
    if (miss.is_in_bars)
        return DOES_NOT_FIT;
    if (miss.seconds <= allowed)
        return FITS_CLOSELY;
    if (rendition->rules->clock.oversleeps)
        allowed += SLEEP_SLACK * ratio_approximate(rendition->overhead_seconds) *
                   (double)rendition_gap_count(rendition, ratio_whole(rendition->song->end_tick));
    return miss.seconds <= allowed + answer->coarseness_seconds ? FITS_COARSELY : DOES_NOT_FIT;
}

enum closeness trial_closeness(struct trial *trial, const struct theory *theory, answer_set answers)
{
    enum closeness worst = FITS_CLOSELY;
    struct rendition rendition;

    /* The later files are the shorter, and rule most theories out. */
    for (size_t i = trial->answer_count; i-- > 0 && worst != DOES_NOT_FIT;) {
        if (!(answers >> i & 1))
            continue;
        if (!open_rendition(trial, theory, i, &rendition))
            return DOES_NOT_FIT;

        const enum closeness closeness = closeness_to(&trial->answers[i], &rendition);

        worst = MAX(worst, closeness);
        rendition_close(&rendition);
    }
    return worst;
}

struct answer trial_answer_of(struct trial *trial, const struct theory *theory, size_t answer)
{
    struct answer played = trial->answers[answer];
    struct rendition rendition;

    if (open_rendition(trial, theory, answer, &rendition)) {
        answer_as_played(&played, &rendition);
        rendition_close(&rendition);
    }
    return played;
}
