/* prompt.h - a line being typed at the foot of the screen. */
#pragma once

#include "tui/drawing/pen.h"

enum {
    PROMPT_MAX_BYTES = 1024,
    PROMPT_HISTORY_LINES = 64
};

struct app;
struct completion;

struct prompt_kind {
    const char *label;
    const char *hint; /* shown while the line is empty */
    bool (*accept)(struct app *app, const char *line, struct failure *failure);
    void (*complete)(struct completion *completion); /* or NULL */
};

struct past_line {
    const struct prompt_kind *kind;
    char line[PROMPT_MAX_BYTES];
};

struct prompt {
    const struct prompt_kind *kind; /* NULL when none is open */
    char line[PROMPT_MAX_BYTES];
    size_t caret;
    char killed[PROMPT_MAX_BYTES]; /* what Ctrl-Y puts back */

    struct past_line history[PROMPT_HISTORY_LINES]; /* the latest first */
    size_t recalled;                                /* counted from 1; 0 for the draft */
    char draft[PROMPT_MAX_BYTES];
};

void prompt_open(struct prompt *prompt, const struct prompt_kind *kind);

/* At the caret. Nothing, if the line has no room for it. */
void prompt_insert(struct prompt *prompt, const char *string);

void prompt_handle_key(struct app *app, int32_t key);

/* Returns the screen column of the caret. */
int prompt_draw(const struct prompt *prompt, struct pen *pen);
