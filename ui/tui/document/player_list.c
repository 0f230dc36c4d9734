#include "tui/document/player_list.h"

#include "common/shell_words.h"

bool player_list_want(struct player_list *list, const struct song *song,
                      struct ratio overhead_seconds)
{
    list->is_wanted = list->survey.reports || survey_start(&list->survey, song);
    for (size_t i = 0; list->is_wanted && i < player_count; i++)
        list->survey.reports[i].rendition.overhead_seconds = overhead_seconds;
    return list->is_wanted;
}

static void add_rows(struct player_list *list, bool is_wrong)
{
    for (size_t i = 1; i < player_count; i++) {
        if (list->survey.reports[i].is_wrong == is_wrong)
            list->rows[list->row_count++] = &list->survey.reports[i];
    }
}

void player_list_work(struct player_list *list)
{
    if (!survey_is_done(&list->survey))
        survey_work(&list->survey);
    if (!survey_is_done(&list->survey))
        return;
    list->rows[list->row_count++] = survey_report(&list->survey, CORRECT_PLAYER);
    add_rows(list, true);
    add_rows(list, false);
}

static void forget_ranking(struct player_list *list)
{
    if (list->observation_count == 0)
        return;
    diagnosis_free(&list->diagnosis);
    list->observation_count = list->row_count = 0;
}

bool player_list_rank(struct player_list *list, const struct song *song, const char *words,
                      struct failure *failure)
{
    struct observation seen[MOST_OBSERVATIONS];
    struct text word = TEXT_ON_STACK(256);
    struct failure reason;
    size_t count = 0;

    for (; shell_take_word(&words, &word); text_clear(&word)) {
        if (count == MOST_OBSERVATIONS)
            return FAIL(failure, "no more than %d observations can be weighed here",
                        MOST_OBSERVATIONS);
        if (!observation_parse(song, text_string(&word), &seen[count++], &reason))
            return FAIL(failure, "'%.100s': %.400s", text_string(&word), reason.message);
    }
    forget_ranking(list);
    if (count == 0)
        return true;
    memcpy(list->observations, seen, count * sizeof *seen);
    if (!diagnosis_make(&list->diagnosis, song, list->observations, count))
        return FAIL_NO_MEMORY(failure);
    list->observation_count = count;
    for (list->row_count = 0; list->row_count < list->diagnosis.suspect_count; list->row_count++)
        list->rows[list->row_count] = list->diagnosis.suspects[list->row_count].report;
    return true;
}

struct player_report *player_list_report(const struct player_list *list,
                                         const struct player *player)
{
    for (size_t row = 0; row < list->row_count; row++) {
        if (list->rows[row]->rendition.player == player &&
            list->rows[row]->rendition.account.count == 1)
            return list->rows[row];
    }
    return NULL;
}

void player_list_close(struct player_list *list)
{
    forget_ranking(list);
    survey_close(&list->survey);
    list->row_count = 0;
}
