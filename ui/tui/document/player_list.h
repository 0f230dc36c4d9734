/* player_list.h - the players as rows, those that get the song wrong first, or else
 * ranked against what the user saw. */
#pragma once

#include "diagnose/diagnosis.h"

enum {
    MOST_OBSERVATIONS = 16
};

/* A zeroed list is closed. The survey is costly on a large song, so it waits to be wanted. */
struct player_list {
    struct survey survey;
    bool is_wanted;
    struct player_report *rows[MOST_SUSPECTS];
    size_t row_count; /* 0 until the survey is done */

    /* With any observations, the rows are the suspects of the diagnosis, in their order. */
    struct observation observations[MOST_OBSERVATIONS];
    size_t observation_count;
    struct diagnosis diagnosis;
};

/* False when memory runs out. */
bool player_list_want(struct player_list *list, const struct song *song,
                      struct ratio overhead_seconds);
void player_list_work(struct player_list *list);

static inline bool player_list_is_due(const struct player_list *list)
{
    return list->is_wanted && list->row_count == 0;
}

/* Ranks them against words such as "end@3:12 bar=9@0:20", and waits for that; "" forgets the
 * ranking. After a mistake in the words the list is as it was. */
bool player_list_rank(struct player_list *list, const struct song *song, const char *words,
                      struct failure *failure);

/* NULL until there are rows. */
struct player_report *player_list_report(const struct player_list *list,
                                         const struct player *player);

void player_list_close(struct player_list *list);
