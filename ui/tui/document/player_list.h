/* player_list.h - the players as rows, those that get the song wrong first, or else
 * ranked against what the user saw. */
#pragma once

#include "diagnose/diagnosis.h"

enum {
    MOST_OBSERVATIONS = 16,
    PLAYER_DRIFT_POINTS = 256
};

struct player_row {
    const struct fit *fit;

    /* How far it is off at evenly spaced true times, from the start to the end. In seconds, late
     * being positive; or, if it errs in bars, in bars. */
    float drift[PLAYER_DRIFT_POINTS];
};

/* It never changes once made. */
struct player_list {
    struct observation observations[MOST_OBSERVATIONS];
    struct diagnosis diagnosis;
    struct player_row rows[MOST_RANKED];
    size_t row_count;
};

/* `seen_words` are such as "end@3:12 bar=9@0:20", or "". Only without any does a player oversleep
 * by `overhead_seconds`. NULL on failure. */
struct player_list *player_list_make(const struct song *song, const char *seen_words,
                                     struct ratio overhead_seconds, const struct progress *progress,
                                     struct failure *failure);
void player_list_free(struct player_list *list);

/* Finds a mistake in the words quickly. */
bool player_list_check_words(const struct song *song, const char *seen_words,
                             struct failure *failure);

/* NULL if the list or the player is. */
static inline struct player_report *player_list_report(const struct player_list *list,
                                                       const struct player *player)
{
    return list && player ? survey_report(&list->diagnosis.survey, player) : NULL;
}
