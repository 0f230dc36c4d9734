/* player_list.h - the players as rows, those that get the song wrong first. */
#pragma once

#include "player/survey.h"

/* A zeroed list is closed. The survey is costly on a large song, so it waits to be wanted. */
struct player_list {
    struct survey survey;
    bool is_wanted;
    struct player_report *rows[MOST_PLAYERS];
    size_t row_count; /* 0 until the survey is done */
};

/* False when memory runs out. */
bool player_list_want(struct player_list *list, const struct song *song,
                      struct ratio overhead_seconds);
void player_list_work(struct player_list *list);
void player_list_close(struct player_list *list);
