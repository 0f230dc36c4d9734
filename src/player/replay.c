#include "player/replay.h"

#include <string.h>

#include "base/array.h"

enum {
    MOST_ANCHORS = 2048,
    FIRST_STEPS_PER_ANCHOR = 16
};

bool replay_open(struct replay *replay, const struct replay_plan *plan)
{
    const size_t anchors = MIN(MOST_ANCHORS, plan->most_steps / FIRST_STEPS_PER_ANCHOR + 1);
    size_t recent = 2;

    while (recent <= plan->most_steps && recent < plan->most_recent)
        recent *= 2;
    *replay = (struct replay){
        .plan = *plan,
        .anchors = calloc(anchors, plan->state_size),
        .anchor_count = 1,
        .steps_per_anchor = FIRST_STEPS_PER_ANCHOR,
        .recent = calloc(recent, plan->state_size),
        .recent_numbers = calloc(recent, sizeof *replay->recent_numbers),
        .recent_count = recent,
    };
    if (!replay->anchors || !replay->recent || !replay->recent_numbers) {
        replay_close(replay);
        return false;
    }
    memcpy(replay->anchors, plan->first_state, plan->state_size);
    replay->plan.first_state = replay->anchors;
    return true;
}

void replay_close(struct replay *replay)
{
    free(replay->anchors);
    free(replay->recent);
    free(replay->recent_numbers);
    *replay = (struct replay){0};
}

static void *anchor_at(const struct replay *replay, size_t index)
{
    return replay->anchors + index * replay->plan.state_size;
}

static void keep_anchor(struct replay *replay, const void *state)
{
    if (replay->anchor_count == MOST_ANCHORS) {
        replay->anchor_count /= 2;
        replay->steps_per_anchor *= 2;
        for (size_t i = 1; i < replay->anchor_count; i++)
            memcpy(anchor_at(replay, i), anchor_at(replay, 2 * i), replay->plan.state_size);
    }
    memcpy(anchor_at(replay, replay->anchor_count++), state, replay->plan.state_size);
}

static size_t slot_of(const struct replay *replay, size_t steps)
{
    return steps & (replay->recent_count - 1);
}

static void *recent_at(const struct replay *replay, size_t steps)
{
    return replay->recent + slot_of(replay, steps) * replay->plan.state_size;
}

static bool is_recent(const struct replay *replay, size_t steps)
{
    return replay->recent_numbers[slot_of(replay, steps)] == steps + 1;
}

const void *replay_state(struct replay *replay, size_t steps)
{
    if (is_recent(replay, steps))
        return recent_at(replay, steps);

    const size_t anchor = MIN(steps / replay->steps_per_anchor, replay->anchor_count - 1);
    const size_t anchor_steps = anchor * replay->steps_per_anchor;
    size_t taken = MIN(steps, anchor_steps + replay->steps_per_anchor);

    while (taken > anchor_steps && !is_recent(replay, taken))
        taken--;

    const void *state = taken > anchor_steps ? recent_at(replay, taken) : anchor_at(replay, anchor);

    while (taken < steps) {
        void *next = memcpy(recent_at(replay, taken + 1), state, replay->plan.state_size);

        replay->plan.step(replay->plan.context, next, taken++);
        replay->recent_numbers[slot_of(replay, taken)] = taken + 1;
        if (taken == replay->anchor_count * replay->steps_per_anchor)
            keep_anchor(replay, next);
        state = next;
    }
    return state;
}
