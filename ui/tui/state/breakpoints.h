/* breakpoints.h - the places and events where playing stops, and the search for the next. */
#pragma once

#include "check/finding.h"
#include "timeline/filter.h"
#include "tui/document/same_place.h"
#include "tui/state/prompt.h"

enum breakpoint_kind {
    BREAK_AT_TICK,
    BREAK_ON_EVENTS,
    BREAK_ON_FINDINGS,
    BREAK_NOWHERE /* its words no longer fit the song */
};

struct breakpoint {
    unsigned number;
    enum breakpoint_kind kind;
    char words[PROMPT_MAX_BYTES]; /* as typed; "" for one that `b` has set */
    uint64_t tick;
    struct filter filter;
    bool codes[FINDING_CODE_COUNT];
};

struct hit {
    const struct breakpoint *breakpoint; /* NULL for no hit */
    uint64_t tick;
    const struct finding *finding; /* these two by the breakpoint's kind */
    struct event event;
};

/* A run to the next breakpoint, which goes on between keys. */
struct hunt {
    int64_t times; /* how many more to reach, below 0 going back; 0 when none is under way */
    uint64_t first_tick;
    uint64_t end_tick;
    uint32_t start_index;
    uint32_t index; /* the events from the start up to here have been looked at */
};

struct breakpoints {
    ARRAY(struct breakpoint) list;
    unsigned last_number;
    struct hunt hunt;
};

void breakpoints_toggle_at_selection(struct app *app);

/* Sets one, or with no words lists them. */
bool breakpoints_command(struct app *app, const char *words, struct failure *failure);

/* By their numbers, or with none all. */
bool breakpoints_delete(struct app *app, const char *words, struct failure *failure);

/* For when the song has been replaced. Those that were typed are read again. */
void breakpoints_carry_over(struct app *app, struct versions versions);

/* The first from one tick up to, and not including, another. */
struct hit breakpoints_first(struct app *app, uint64_t first_tick, uint64_t end_tick);

/* Says which one the playhead has stopped at, and selects its event. */
void breakpoints_tell(struct app *app, const struct hit *hit);

/* Whether one is set at a position or a finding in these ticks; whether one picks this event. */
bool breakpoints_lie_within(const struct app *app, uint64_t first_tick, uint64_t end_tick);
bool breakpoints_pick(const struct app *app, const struct event *event);

/* Back for a negative count. */
void hunt_start(struct app *app, int64_t times);
bool hunt_awaits_findings(const struct app *app);
void hunt_continue(struct app *app);
unsigned hunt_percent(struct app *app);
