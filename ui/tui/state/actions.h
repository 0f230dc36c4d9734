/* actions.h - the one table of keys. Dispatch, the help and the foot of the screen all read it. */
#pragma once

#include "base/text.h"

enum {
    KEYS_PER_DIRECTION = 2
};

struct app;

struct gesture {
    int argument;   /* the action's own */
    int64_t times;  /* the count or else 1; negative for a key that goes back */
    uint64_t count; /* as typed; 0 if none was */
};

struct action {
    const char *section; /* set on the first action of each */
    int32_t forward[KEYS_PER_DIRECTION];
    int32_t back[KEYS_PER_DIRECTION];
    void (*run)(struct app *app, struct gesture gesture);
    int argument;
    int hint_rank;    /* hints are kept from rank 1 up, as far as there is room */
    const char *hint; /* for the foot of the screen */
    const char *help;
    bool keeps_help; /* any other leaves the help first, so that nothing happens unseen */
};

extern const struct action actions[];
extern const size_t action_count;

/* "j k  Down Up" */
void action_add_keys(struct text *out, const struct action *action);

void actions_handle_key(struct app *app, int32_t key);
