/* trial.h - players, tried against a program's answers. It must not move once open. */
#pragma once

#include "player/player_search.h"
#include "probe/answer.h"

enum {
    MOST_ANSWERS = 12
};

/* A bit for each answer. */
typedef unsigned answer_set;

struct trial {
    const struct answer *answers;
    size_t answer_count;
    struct song_passes passes[MOST_ANSWERS];
    bool is_out_of_memory;
};

void trial_open(struct trial *trial, const struct answer *answers, size_t count);
void trial_close(struct trial *trial);

struct answer_miss trial_miss(struct trial *trial, const struct combination *combination,
                              size_t answer);

/* To the worst of these answers. */
enum closeness trial_closeness(struct trial *trial, const struct combination *combination,
                               answer_set answers);

/* What a combination would answer, in the form of one that was given. */
struct answer trial_answer_of(struct trial *trial, const struct combination *combination,
                              size_t answer);

/* Finds what fits every answer, and returns those that it does fit: none, all, or all but those on
 * the SMPTE file, which shows mistakes of its own. */
answer_set trial_search_all(struct trial *trial, struct player_search *search);

/* Finds what fits one answer by itself, among the players and pairs that a diff would try. */
void trial_search_one(struct trial *trial, size_t answer, struct player_search *search);
