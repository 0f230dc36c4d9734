#include "tui/state/breakpoints.h"

#include <ctype.h>
#include <stdio.h>

#include "base/number.h"
#include "common/phrases.h"
#include "time/position_parser.h"
#include "tui/state/completion.h"
#include "tui/state/finding_marks.h"

enum {
    EVENTS_PER_SLICE = 65536
};

static bool read_findings(struct breakpoint *breakpoint, struct failure *failure)
{
    const char *codes = strchr(breakpoint->words, '=');

    breakpoint->kind = BREAK_ON_FINDINGS;
    memset(breakpoint->codes, !codes, sizeof breakpoint->codes);
    return !codes || finding_codes_named(codes + 1, breakpoint->codes, failure);
}

/* Words that are neither a position nor a filter get the complaint of the one they look like. */
static bool read_words(struct breakpoint *breakpoint, const struct song *song,
                       struct failure *failure)
{
    const char *words = breakpoint->words;
    struct position position;

    if (strcmp(words, "finding") == 0 || strcmp(words, "findings") == 0 ||
        strncmp(words, "finding=", strlen("finding=")) == 0)
        return read_findings(breakpoint, failure);
    if (position_parse(&song->time, song->end_tick, words, &position, failure)) {
        breakpoint->kind = BREAK_AT_TICK;
        breakpoint->tick = position_next_tick(&position);
        return breakpoint->tick <= song->end_tick ||
               FAIL(failure, "the song ends before %.200s", words);
    }
    breakpoint->kind = BREAK_ON_EVENTS;
    return !isdigit((unsigned char)words[0]) && !names_a_unit(words) &&
           filter_parse(&breakpoint->filter, song, words, failure);
}

static void describe(struct text *out, const struct song *song, const struct breakpoint *breakpoint)
{
    if (breakpoint->words[0] == '\0')
        phrase_tick(out, song, breakpoint->tick);
    text_add(out, breakpoint->words);
    if (breakpoint->kind == BREAK_NOWHERE)
        text_add(out, " (not in this song)");
}

static void say(struct app *app, const char *before, const struct breakpoint *breakpoint,
                const char *after)
{
    struct text text = TEXT_ON_STACK(PROMPT_MAX_BYTES);

    describe(&text, app_song(app), breakpoint);
    app_say(app, ROLE_NOTE, "%s %u: %s%s", before, breakpoint->number, text_string(&text), after);
}

static bool add(struct app *app, struct breakpoint *breakpoint)
{
    breakpoint->number = app->breakpoints.last_number + 1;
    if (!ARRAY_PUSH(&app->breakpoints.list, *breakpoint))
        return false;
    app->breakpoints.last_number++;
    playback_replan(app);
    say(app, "Breakpoint", breakpoint, "; c runs to it, and :break lists them");
    return true;
}

static void delete_at(struct app *app, size_t index)
{
    struct breakpoint *breakpoint = &app->breakpoints.list.items[index];

    playback_replan(app);
    say(app, "Deleted breakpoint", breakpoint, "");
    memmove(breakpoint, breakpoint + 1,
            (--app->breakpoints.list.count - index) * sizeof *breakpoint);
}

void breakpoints_toggle_at_selection(struct app *app)
{
    const struct position place = app_selected_position(app);
    const uint64_t tick = MIN(position_next_tick(&place), app_song(app)->end_tick);

    for (size_t i = 0; i < app->breakpoints.list.count; i++) {
        const struct breakpoint *breakpoint = &app->breakpoints.list.items[i];

        if (breakpoint->kind == BREAK_AT_TICK && breakpoint->tick == tick) {
            delete_at(app, i);
            return;
        }
    }
    if (!add(app, &(struct breakpoint){.kind = BREAK_AT_TICK, .tick = tick}))
        app_say(app, ROLE_ERROR, "Out of memory");
}

static void list(struct app *app)
{
    struct text text = TEXT_ON_STACK(sizeof app->message);

    for (size_t i = 0; i < app->breakpoints.list.count; i++) {
        text_format(&text, "%2u  ", app->breakpoints.list.items[i].number);
        describe(&text, app_song(app), &app->breakpoints.list.items[i]);
        text_add_char(&text, '\n');
    }
    text_add(&text, text.length > 0 ? ":delete N deletes one, and :delete all of them"
                                    : "No breakpoints. Try b, :break bar=17, :break type=tempo or "
                                      ":break finding");
    app_say_in_full(app, ROLE_NOTE, text_string(&text));
}

bool breakpoints_command(struct app *app, const char *words, struct failure *failure)
{
    struct breakpoint breakpoint = {0};

    if (words[0] == '\0') {
        list(app);
        return true;
    }
    snprintf(breakpoint.words, sizeof breakpoint.words, "%s", words);
    return read_words(&breakpoint, app_song(app), failure) &&
           (add(app, &breakpoint) || FAIL_NO_MEMORY(failure));
}

bool breakpoints_delete(struct app *app, const char *words, struct failure *failure)
{
    struct breakpoints *all = &app->breakpoints;

    if (words[0] == '\0' || strcmp(words, "all") == 0) {
        app_say(app, ROLE_NOTE, "Deleted %zu breakpoint%s", all->list.count,
                PLURAL(all->list.count));
        all->list.count = all->last_number = 0;
        playback_replan(app);
        return true;
    }
    for (uint64_t number; *(words += strspn(words, " ,")) != '\0';) {
        const char *typed = words;
        size_t index = 0;

        if (!number_read_integer(&words, &number))
            number = 0;
        while (index < all->list.count && all->list.items[index].number != number)
            index++;
        if (index == all->list.count)
            return FAIL(failure, "no breakpoint has the number '%.*s'; :break lists them",
                        (int)MIN(strcspn(typed, " ,"), 100), typed);
        delete_at(app, index);
    }
    return true;
}

void breakpoints_carry_over(struct app *app, struct versions versions)
{
    struct failure failure;

    app->breakpoints.hunt.times = 0;
    for (size_t i = 0; i < app->breakpoints.list.count; i++) {
        struct breakpoint *breakpoint = &app->breakpoints.list.items[i];

        if (breakpoint->words[0] == '\0') {
            const struct position old = position_at_tick(&versions.from->time, breakpoint->tick);
            const struct position new = same_place(versions, &old);

            breakpoint->tick = position_next_tick(&new);
            breakpoint->kind =
                breakpoint->tick <= versions.to->end_tick ? BREAK_AT_TICK : BREAK_NOWHERE;
        } else if (!read_words(breakpoint, versions.to, &failure)) {
            breakpoint->kind = BREAK_NOWHERE;
        }
    }
}

static bool has_kind(const struct app *app, enum breakpoint_kind kind)
{
    for (size_t i = 0; i < app->breakpoints.list.count; i++) {
        if (app->breakpoints.list.items[i].kind == kind)
            return true;
    }
    return false;
}

static void keep_nearer(struct hit *nearest, struct hit hit, bool is_forward)
{
    if (hit.breakpoint && (!nearest->breakpoint ||
                           (is_forward ? hit.tick < nearest->tick : hit.tick > nearest->tick)))
        *nearest = hit;
}

/* Of those whose ticks are known without reading events. */
static struct hit nearest_fixed(const struct app *app, uint64_t first_tick, uint64_t end_tick,
                                bool is_forward)
{
    const struct checker *checker = &app->document->findings.checker;
    struct hit nearest = {0};

    for (size_t i = 0; i < app->breakpoints.list.count; i++) {
        const struct breakpoint *point = &app->breakpoints.list.items[i];

        if (point->kind == BREAK_AT_TICK && point->tick >= first_tick && point->tick < end_tick)
            keep_nearer(&nearest, (struct hit){.breakpoint = point, .tick = point->tick},
                        is_forward);
        for (size_t j = 0; point->kind == BREAK_ON_FINDINGS && j < checker->findings.count; j++) {
            const struct finding *finding = &checker->findings.items[j];

            if (point->codes[finding->code] && finding->has_tick && finding->tick >= first_tick &&
                finding->tick < end_tick && finding->tick <= app_song(app)->end_tick)
                keep_nearer(
                    &nearest,
                    (struct hit){.breakpoint = point, .tick = finding->tick, .finding = finding},
                    is_forward);
        }
    }
    return nearest;
}

static const struct breakpoint *picker_of(const struct app *app, const struct event *event)
{
    for (size_t i = 0; i < app->breakpoints.list.count; i++) {
        const struct breakpoint *breakpoint = &app->breakpoints.list.items[i];

        if (breakpoint->kind == BREAK_ON_EVENTS && filter_passes(&breakpoint->filter, event))
            return breakpoint;
    }
    return NULL;
}

bool breakpoints_lie_within(const struct app *app, uint64_t first_tick, uint64_t end_tick)
{
    return nearest_fixed(app, first_tick, end_tick, true).breakpoint != NULL;
}

bool breakpoints_pick(const struct app *app, const struct event *event)
{
    return picker_of(app, event) != NULL;
}

/* Events can only be read forward, so the nearest going back is the last that is met. */
static struct hit nearest_event(const struct app *app, struct cursor *scout, uint32_t end_index,
                                uint64_t end_tick, bool is_forward)
{
    struct hit nearest = {0};
    struct event event;

    while (!(is_forward && nearest.breakpoint) && scout->index < end_index &&
           cursor_next_before(scout, end_tick, &event)) {
        const struct breakpoint *picker = picker_of(app, &event);

        if (picker)
            keep_nearer(&nearest, (struct hit){picker, event.tick, NULL, event}, is_forward);
    }
    return nearest;
}

static struct cursor *scout_for_events(struct app *app)
{
    return has_kind(app, BREAK_ON_EVENTS) ? document_scout(app->document) : NULL;
}

struct hit breakpoints_first(struct app *app, uint64_t first_tick, uint64_t end_tick)
{
    struct hit nearest = nearest_fixed(app, first_tick, end_tick, true);
    struct cursor *scout = scout_for_events(app);

    if (scout) {
        cursor_seek_tick(scout, first_tick);
        keep_nearer(&nearest, nearest_event(app, scout, UINT32_MAX, end_tick, true), true);
    }
    return nearest;
}

void breakpoints_tell(struct app *app, const struct hit *hit)
{
    struct event_list *events = &app->document->events;
    struct panel *timeline = &app->panels[PANEL_TIMELINE];
    struct panel *bytes = &app->panels[PANEL_BYTES];

    if (hit->breakpoint->kind == BREAK_ON_EVENTS && filter_passes(&events->filter, &hit->event)) {
        panel_show(app, timeline, event_list_rows_before_event(events, &hit->event));
        panel_show(app, bytes, bytes->ops->playhead_row(app));
    }
    say(app, "Stopped at breakpoint", hit->breakpoint, "");
    tell_finding(app, hit->finding);
}

/* The playhead's own tick is left out, or a run could never leave a breakpoint. */
static void aim(struct app *app)
{
    struct hunt *hunt = &app->breakpoints.hunt;
    const struct position *playhead = app_playhead(app);
    struct cursor *scout = scout_for_events(app);
    const bool is_forward = hunt->times > 0;

    hunt->first_tick = is_forward ? tick_key(ratio_floor(playhead->tick)) + 1 : 0;
    hunt->end_tick = is_forward ? UINT64_MAX : position_next_tick(playhead);
    if (scout)
        cursor_seek_tick(scout, is_forward ? hunt->first_tick : hunt->end_tick);
    hunt->index = hunt->start_index = scout ? scout->index : 0;
}

void hunt_start(struct app *app, int64_t times)
{
    if (app->breakpoints.list.count == 0) {
        app_say(app, ROLE_NOTE, "There are no breakpoints; b or :break sets one");
        return;
    }
    motion_finish_step(app);
    if (app->playback.is_playing)
        playback_pause(app);
    app->breakpoints.hunt.times = times;
    aim(app);
    hunt_continue(app);
}

/* Looks at one slice of events. False if something nearer than `nearest` may lie beyond them. */
static bool hunt_among_events(struct app *app, struct cursor *scout, struct hit *nearest)
{
    struct hunt *hunt = &app->breakpoints.hunt;
    const bool is_forward = hunt->times > 0;
    const uint32_t left = is_forward ? app_song(app)->event_count - hunt->index : hunt->index;
    const uint32_t count = MIN(left, EVENTS_PER_SLICE);
    const uint32_t first = is_forward ? hunt->index : hunt->index - count;

    cursor_seek_index(scout, first);

    const uint64_t first_tick = cursor_next_tick(scout);

    keep_nearer(nearest, nearest_event(app, scout, first + count, UINT64_MAX, is_forward),
                is_forward);
    hunt->index = is_forward ? first + count : first;
    return count == left ||
           (nearest->breakpoint &&
            (is_forward ? nearest->tick <= cursor_next_tick(scout) : nearest->tick >= first_tick));
}

bool hunt_awaits_findings(const struct app *app)
{
    return app->breakpoints.hunt.times != 0 && has_kind(app, BREAK_ON_FINDINGS) &&
           !finding_list_is_checked(&app->document->findings);
}

void hunt_continue(struct app *app)
{
    struct hunt *hunt = &app->breakpoints.hunt;
    const int64_t times = hunt->times;
    struct hit nearest = nearest_fixed(app, hunt->first_tick, hunt->end_tick, times > 0);
    struct cursor *scout = scout_for_events(app);

    if (hunt_awaits_findings(app))
        return;
    if (scout && !hunt_among_events(app, scout, &nearest))
        return;
    if (!nearest.breakpoint) {
        hunt->times = 0;
        app_say(app, ROLE_NOTE,
                times > 0 ? "No breakpoint lies ahead; C runs back"
                          : "No breakpoint lies behind; c runs forward");
        return;
    }

    const struct position place = position_at_tick(&app_song(app)->time, nearest.tick);

    motion_jump(app, &place);
    hunt->times = times > 0 ? times - 1 : times + 1;
    if (hunt->times != 0)
        aim(app);
    else
        breakpoints_tell(app, &nearest);
}

unsigned hunt_percent(struct app *app)
{
    const struct hunt *hunt = &app->breakpoints.hunt;
    const uint64_t all =
        hunt->times > 0 ? app_song(app)->event_count - hunt->start_index : hunt->start_index;

    return (unsigned)(100 * (uint64_t)llabs((int64_t)hunt->index - hunt->start_index) /
                      MAX(all, 1));
}
