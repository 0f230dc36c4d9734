/* search.h - finding a row in any panel, a slice at a time so that keys still answer. */
#pragma once

#include "tui/state/prompt.h"

struct query {
    char typed[PROMPT_MAX_BYTES];
    char words[PROMPT_MAX_BYTES];    /* folded as query_is_in folds a row */
    uint8_t bytes[PROMPT_MAX_BYTES]; /* as hex if it reads so, and else as typed */
    size_t byte_count;
};

struct search {
    struct query query;
    struct panel *panel;
    bool is_running;
    bool is_forward;
    size_t start_row;
    size_t rows_done;
};

/* Ignores the case of ASCII letters, and how many spaces stand together. It changes `row`. */
bool query_is_in(const struct query *query, struct text *row);

void search_set_query(struct search *search, const char *typed);

/* Looks from the focused panel's selection, and wraps around. */
void search_start(struct app *app, bool is_forward);
void search_continue(struct app *app);

unsigned search_percent_done(struct app *app);
