#include "tui/document/player_list.h"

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
    survey_work(&list->survey);
    if (!survey_is_done(&list->survey))
        return;
    list->rows[list->row_count++] = survey_report(&list->survey, CORRECT_PLAYER);
    add_rows(list, true);
    add_rows(list, false);
}

void player_list_close(struct player_list *list)
{
    survey_close(&list->survey);
    list->row_count = 0;
}
