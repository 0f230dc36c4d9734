/* prompt.h - a line being typed at the foot of the screen. */
#pragma once

#include "tui/drawing/pen.h"

enum {
    PROMPT_MAX_BYTES = 256
};

struct app;

struct prompt_kind {
    const char *label;
    const char *hint; /* shown while the line is empty */
    bool (*accept)(struct app *app, const char *line, struct failure *failure);
};

struct prompt {
    const struct prompt_kind *kind; /* NULL when none is open */
    char line[PROMPT_MAX_BYTES];
    size_t caret;
    const struct prompt_kind *last_kind; /* Up brings the last line back, to mend a mistake */
    char last_line[PROMPT_MAX_BYTES];
};

void prompt_open(struct prompt *prompt, const struct prompt_kind *kind);
void prompt_handle_key(struct app *app, int32_t key);

/* Returns the screen column of the caret. */
int prompt_draw(const struct prompt *prompt, struct pen *pen);
