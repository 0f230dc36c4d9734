/* completion.h - what Tab does in the prompt, and the words that it knows. */
#pragma once

#include "base/array.h"
#include "tui/state/prompt.h"

struct completion {
    const char *command;  /* the line's first word; "" while that is the one being typed */
    const char *previous; /* the word before this one */
    const char *word;     /* up to the caret, without its quotes */

    size_t count;
    char common[PROMPT_MAX_BYTES]; /* what all that match begin with */
    ARRAY(char *) names;
};

/* Extends the word as far as it is sure, and lists the choices if there are several. */
void completion_run(struct app *app);

/* Takes the two together, if they begin with the word. */
void completion_offer(struct completion *completion, const char *start, const char *name);

/* Whether a word begins with the name of a position's unit. */
bool names_a_unit(const char *word);

void complete_position(struct completion *completion);
void complete_filter(struct completion *completion);
void complete_breakpoint(struct completion *completion);
void complete_fix(struct completion *completion);
void complete_path(struct completion *completion);
