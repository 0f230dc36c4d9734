/* replay.h - any state of a long chain, each made from the one before, in bounded memory.
 *
 * States are worked out when first asked for. Recent ones are kept, and so are evenly spaced
 * anchors, which thin out as the chain grows.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct replay_plan {
    size_t state_size;
    size_t most_steps;
    size_t most_recent; /* a power of two */
    const void *first_state;

    /* Turns the state after `index` steps into the next. */
    void (*step)(void *context, void *state, size_t index);
    void *context;
};

struct replay {
    struct replay_plan plan;
    unsigned char *anchors;
    size_t anchor_count;
    size_t steps_per_anchor; /* a power of two */
    unsigned char *recent;
    size_t *recent_numbers; /* the steps behind each, plus 1; or 0 */
    size_t recent_count;    /* a power of two */
};

/* False when memory runs out. A zeroed replay may be closed. */
bool replay_open(struct replay *replay, const struct replay_plan *plan);
void replay_close(struct replay *replay);

/* Valid until the next call. */
const void *replay_state(struct replay *replay, size_t steps);
