/* actions.h - the one table of keys and commands. Dispatch, completion, the help and the foot of
 * the screen all read it. */
#pragma once

#include "base/text.h"

enum {
    KEYS_PER_DIRECTION = 2,
    MOST_ACTIONS = 128
};

struct app;
struct completion;

struct gesture {
    int argument;   /* the action's own */
    int64_t times;  /* the count or else 1; negative for a key that goes back */
    uint64_t count; /* as typed; 0 if none was */
};

/* A row is a heading, a key, a command, or only a line of the help. */
struct action {
    const char *heading;
    const char *help;

    int32_t forward[KEYS_PER_DIRECTION];
    int32_t back[KEYS_PER_DIRECTION];
    void (*run)(struct app *app, struct gesture gesture);
    int argument;
    bool keeps_help; /* any other leaves the help first, so that nothing happens unseen */

    const char *command; /* after a colon */
    const char *alias;
    const char *operands; /* for the help; with no command, all that it shows as the keys */
    bool (*obey)(struct app *app, const char *words, struct failure *failure);
    void (*complete)(struct completion *completion);

    const char *hint; /* for the foot of the screen */
    int hint_rank;    /* hints are kept from rank 1 up, as far as there is room */
    bool (*is_fitting)(struct app *app); /* if it is, the hint has rank 2; may be NULL */
};

extern const struct action actions[];
extern const size_t action_count;

/* "j k  Down Up", or ":break WHAT" */
void action_add_keys(struct text *out, const struct action *action);

void actions_handle_key(struct app *app, int32_t key);
