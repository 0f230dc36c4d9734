#include "tui/state/repeat.h"

#include "common/phrases.h"
#include "common/shell_words.h"
#include "time/position_parser.h"
#include "tui/state/app.h"

/* It may fill the last bar, though the song ends before that does. */
static bool set_loop(struct app *app, struct position start, struct position end)
{
    const struct song *song = app_song(app);
    const struct position song_ends = song_end(song);
    const struct position last =
        grid_line(&song->time, GRID_BAR, grid_ceiling(&song->time, GRID_BAR, &song_ends));

    if (position_compare(&end, &last) > 0)
        end = last;
    if (position_compare(&start, &end) >= 0 || position_compare(&start, &song_ends) > 0)
        return false;
    app->repeat = (struct repeat){REPEAT_ON, start, end};
    return true;
}

static void announce(struct app *app)
{
    struct text text = TEXT_ON_STACK(256);

    text_add(&text, "Looping from ");
    phrase_position(&text, &app->repeat.start);
    text_add(&text, " up to ");
    phrase_position(&text, &app->repeat.end);
    app_say(app, ROLE_NOTE, "%s; L clears it", text_string(&text));
    playback_enter_loop(app);
}

static void clear_loop(struct app *app)
{
    app->repeat.state = REPEAT_OFF;
    playback_replan(app);
    app_say(app, ROLE_NOTE, "The loop is cleared");
}

void repeat_mark(struct app *app)
{
    struct panel *panel = app_focus(app);
    const bool follows_playhead =
        !panel->ops->playhead_row || panel->selected == MIN(panel->ops->playhead_row(app),
                                                            MAX(panel->ops->row_count(app), 1) - 1);
    const struct position here = follows_playhead ? *app_playhead(app) : app_selected_position(app);
    const struct position marked = app->repeat.start;
    struct text place = TEXT_ON_STACK(128);

    if (app->repeat.state == REPEAT_OFF) {
        app->repeat = (struct repeat){REPEAT_STARTED, here, here};
        phrase_position(&place, &here);
        app_say(app, ROLE_NOTE, "The loop starts at %s; move on, and L marks its end",
                text_string(&place));
    } else if (app->repeat.state == REPEAT_STARTED &&
               (set_loop(app, marked, here) || set_loop(app, here, marked))) {
        announce(app);
    } else {
        clear_loop(app);
    }
}

static bool read_ends(const struct song *song, const char *words, struct position ends[2],
                      struct failure *failure)
{
    struct text word = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    size_t count = 0;

    ends[1] = song_end(song);
    for (; shell_take_word(&words, &word); text_clear(&word)) {
        if (count == 2)
            return FAIL(failure, "a loop has two ends, as in :loop bar=9 bar=13");
        if (!position_parse(&song->time, song->end_tick, text_string(&word), &ends[count++],
                            failure))
            return false;
    }
    if (count > 0)
        return true;
    ends[0] = position_at_tick(&song->time, song->loop.start_tick);
    ends[1] = position_at_tick(&song->time, song->loop.end_tick);
    return song->loop.convention != LOOP_NONE ||
           FAIL(failure, "the file marks no loop; name one, as in :loop bar=9 bar=13");
}

bool repeat_command(struct app *app, const char *words, struct failure *failure)
{
    struct position ends[2];

    if (strcmp(words, "off") == 0) {
        clear_loop(app);
        return true;
    }
    if (!read_ends(app_song(app), words, ends, failure))
        return false;
    if (!set_loop(app, ends[0], ends[1]))
        return FAIL(failure, "a loop must start within the song, and end after it starts");
    announce(app);
    return true;
}

void repeat_carry_over(struct app *app, struct versions versions)
{
    struct repeat *repeat = &app->repeat;

    if (repeat->state == REPEAT_OFF)
        return;
    repeat->start = same_place(versions, &repeat->start);
    repeat->end = same_place(versions, &repeat->end);
    if (repeat->state == REPEAT_ON && !set_loop(app, repeat->start, repeat->end))
        repeat->state = REPEAT_OFF;
}

void repeat_add_summary(struct text *out, const struct repeat *repeat)
{
    if (repeat->state == REPEAT_OFF)
        return;
    text_add(out, "loop ");
    position_add_briefly(out, &repeat->start);
    text_add_char(out, '-');
    if (repeat->state == REPEAT_ON)
        position_add_briefly(out, &repeat->end);
}
