#include "tui/document/player_list.h"

#include "common/shell_words.h"

static bool parse_words(const struct song *song, const char *words,
                        struct observation seen[MOST_OBSERVATIONS], size_t *count,
                        struct failure *failure)
{
    struct text word = TEXT_ON_STACK(256);
    struct failure reason;

    for (*count = 0; shell_take_word(&words, &word); text_clear(&word)) {
        if (*count == MOST_OBSERVATIONS)
            return FAIL(failure, "no more than %d observations can be weighed here",
                        MOST_OBSERVATIONS);
        if (!observation_parse(song, text_string(&word), &seen[(*count)++], &reason))
            return FAIL(failure, "'%.100s': %.400s", text_string(&word), reason.message);
    }
    return true;
}

bool player_list_check_words(const struct song *song, const char *seen_words,
                             struct failure *failure)
{
    struct observation seen[MOST_OBSERVATIONS];
    size_t count;

    return parse_words(song, seen_words, seen, &count, failure);
}

/* Whole bars, and the part of one that its beats make. */
static double bars_into(int128 bar, uint32_t beat, uint8_t beats_per_bar)
{
    return (double)bar + (double)(beat - 1) / beats_per_bar;
}

static double drift_at(const struct rendition *rendition, const struct position *right)
{
    if (rendition->rules->errs != ERRS_IN_BARS)
        return ratio_approximate(
            ratio_subtract(rendition_seconds(rendition, WORST_TRACK, right->tick), right->seconds));

    const struct counted_beat beat = bar_counter_locate(&rendition->bar_counter, right);

    if (beat.bar == right->bar && beat.beat == right->beat)
        return 0;
    return bars_into(beat.bar, beat.beat, beat.meter.numerator) -
           bars_into(right->bar, right->beat, right->signature.numerator);
}

static bool plot_rows(struct player_list *list, const struct progress *progress)
{
    for (size_t point = 0; point < PLAYER_DRIFT_POINTS; point++) {
        const struct position right =
            song_moment(list->diagnosis.survey.song, point, PLAYER_DRIFT_POINTS);

        for (struct player_row *row = list->rows; row < list->rows + list->row_count; row++)
            row->drift[point] = (float)drift_at(&row->fit->report->rendition, &right);
        if (!progress_report(progress, point, PLAYER_DRIFT_POINTS))
            return false;
    }
    return true;
}

static void add_rows(struct player_list *list, bool leading)
{
    const struct diagnosis *diagnosis = &list->diagnosis;

    for (size_t i = 0; i < diagnosis->search.count; i++) {
        const struct fit *fit = &diagnosis->search.fits[i];

        if (leading == (diagnosis->observation_count > 0 || i == 0 || fit->report->is_wrong))
            list->rows[list->row_count++].fit = fit;
    }
}

static bool fill(struct player_list *list, const struct song *song, size_t observation_count,
                 struct ratio overhead_seconds, const struct progress *progress)
{
    const struct progress diagnosing = progress_part(progress, 0, 9, 10);
    const struct progress plotting = progress_part(progress, 9, 10, 10);

    if (!diagnosis_make(&list->diagnosis, song, list->observations, observation_count, &diagnosing))
        return false;
    for (size_t i = 0; i < player_count && observation_count == 0; i++) {
        struct player_report *report = &list->diagnosis.survey.reports[i];

        report->rendition.combination.overhead_seconds = overhead_seconds;
        if (players[i].clock.oversleeps && !player_report_measure(report, &plotting))
            return false;
    }
    add_rows(list, true);
    add_rows(list, false);
    return plot_rows(list, &plotting);
}

struct player_list *player_list_make(const struct song *song, const char *seen_words,
                                     struct ratio overhead_seconds, const struct progress *progress,
                                     struct failure *failure)
{
    struct player_list *list = calloc(1, sizeof *list);
    size_t count = 0;

    if ((list || FAIL_NO_MEMORY(failure)) &&
        parse_words(song, seen_words, list->observations, &count, failure) &&
        (fill(list, song, count, overhead_seconds, progress) || progress_fail(progress, failure)))
        return list;
    player_list_free(list);
    return NULL;
}

void player_list_free(struct player_list *list)
{
    if (list)
        diagnosis_free(&list->diagnosis);
    free(list);
}
