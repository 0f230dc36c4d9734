#include "tui/state/actions.h"

#include "time/position_parser.h"
#include "tui/state/app.h"
#include "tui/state/keys.h"

enum {
    LARGEST_COUNT = 999999999,
    ROLL_ZOOM_LIMIT = 4
};

static void step(struct app *app, struct gesture gesture)
{
    motion_step(app, (enum step_unit)gesture.argument, gesture.times);
}

static void go_to_either_end(struct app *app, struct gesture gesture)
{
    const struct song *song = app_song(app);
    const struct position end =
        position_at_tick(&song->time, gesture.times > 0 ? 0 : song->end_tick);

    if (app->shows_help)
        panel_move(app, app_focus(app), (int64_t)action_count * (gesture.times > 0 ? -1 : 1));
    else
        motion_jump(app, &end);
}

static bool accept_position(struct app *app, const char *line, struct failure *failure)
{
    const struct song *song = app_song(app);
    struct position target;

    if (line[strspn(line, " ")] == '\0')
        return true;
    if (!position_parse(&song->time, song->end_tick, line, &target, failure))
        return false;
    motion_go_to(app, &target, line);
    return true;
}

static bool accept_search(struct app *app, const char *line, struct failure *failure)
{
    (void)failure;
    if (line[0] != '\0')
        search_set_query(&app->search, line);
    search_start(app, true);
    return true;
}

enum prompt_id {
    PROMPT_GO_TO,
    PROMPT_SEARCH,
    PROMPT_FILTER
};

static void ask(struct app *app, struct gesture gesture)
{
    static const struct prompt_kind kinds[] = {
        [PROMPT_GO_TO] = {":", "bar=17:2  time=1:23.5  tick=960  clock=48  spp=8  quarter=2.5  end",
                          accept_position},
        [PROMPT_SEARCH] = {"/", "words in a row, or hex such as FF 51 in Bytes", accept_search},
        [PROMPT_FILTER] = {"filter: ",
                           "track=2,4-6  channel=10  type=note,tempo  (empty shows all)",
                           app_set_filter},
    };

    prompt_open(&app->prompt, &kinds[gesture.argument]);
}

static void play_or_pause(struct app *app, struct gesture gesture)
{
    (void)gesture;
    if (app->shows_help)
        panel_page(app, app_focus(app), 1);
    else if (app->playback.is_playing)
        playback_pause(app);
    else
        playback_start(app);
}

static void change_speed(struct app *app, struct gesture gesture)
{
    playback_change_speed(app, gesture.times);
}

static void move_selection(struct app *app, struct gesture gesture)
{
    panel_move(app, app_focus(app), gesture.times);
}

static void turn_page(struct app *app, struct gesture gesture)
{
    panel_page(app, app_focus(app), gesture.times);
}

static void enter_row(struct app *app, struct gesture gesture)
{
    (void)gesture;
    app_enter_row(app);
}

static void search_again(struct app *app, struct gesture gesture)
{
    search_start(app, gesture.times > 0);
}

static void focus_next(struct app *app, struct gesture gesture)
{
    (void)gesture;
    app->tempo_has_focus = !app->tempo_has_focus;
}

static void change_view(struct app *app, struct gesture gesture)
{
    if (gesture.count > VIEW_COUNT)
        app_say(app, ROLE_NOTE, "There are %d views", VIEW_COUNT);
    else if (gesture.count > 0)
        app_show_view(app, (enum panel_id)(gesture.count - 1));
    else
        app_show_view(app, (enum panel_id)((app->view + VIEW_COUNT + gesture.times) % VIEW_COUNT));
}

static void show_one_panel(struct app *app, struct gesture gesture)
{
    (void)gesture;
    app->shows_one_panel = !app->shows_one_panel;
}

static void toggle_stored_tempo(struct app *app, struct gesture gesture)
{
    struct panel *panel = &app->panels[PANEL_TEMPO];

    (void)gesture;
    app->shows_stored_tempo = !app->shows_stored_tempo;
    panel_show(app, panel, panel->ops->playhead_row(app));
}

static void zoom_roll(struct app *app, struct gesture gesture)
{
    app->roll_zoom = (int)CLAMP(app->roll_zoom + gesture.times, -ROLL_ZOOM_LIMIT, ROLL_ZOOM_LIMIT);
    app->panels[PANEL_ROLL].wants_centring = true;
    app_show_view(app, PANEL_ROLL);
}

static void reload(struct app *app, struct gesture gesture)
{
    (void)gesture;
    app_reload(app);
}

static void repaint(struct app *app, struct gesture gesture)
{
    (void)app;
    (void)gesture;
    clearok(curscr, TRUE);
}

static void toggle_help(struct app *app, struct gesture gesture)
{
    (void)gesture;
    app->shows_help = !app->shows_help;
}

static void cancel(struct app *app, struct gesture gesture)
{
    if (gesture.count == 0 && !work_cancel(app))
        app->shows_help = false;
}

static void quit(struct app *app, struct gesture gesture)
{
    (void)gesture;
    app->wants_to_quit = !app->shows_help;
    app->shows_help = false;
}

// clang-format off
const struct action actions[] = {
    {.section = "Step", .forward = {'.'}, .back = {','}, .run = step, .argument = STEP_CLOCK,
     .hint = "clock", .hint_rank = 2, .help = "One Timing Clock forward, back; a count repeats: 24."},
    {.forward = {'>'}, .back = {'<'}, .run = step, .argument = STEP_SPP,
     .hint = "SPP", .hint_rank = 3, .help = "Next, previous Song Position"},
    {.forward = {'l', SPECIAL(KEY_RIGHT)}, .back = {'h', SPECIAL(KEY_LEFT)}, .run = step,
     .argument = STEP_BEAT, .hint = "beat", .hint_rank = 4, .help = "Next, previous beat"},
    {.forward = {']'}, .back = {'['}, .run = step, .argument = STEP_BAR,
     .hint = "bar", .hint_rank = 3, .help = "Next, previous bar"},
    {.forward = {'e'}, .back = {'E'}, .run = step, .argument = STEP_EVENT,
     .hint = "event", .hint_rank = 7, .help = "Next, previous tick that has events"},
    {.forward = {'}'}, .back = {'{'}, .run = step, .argument = STEP_CHANGE,
     .hint = "change", .hint_rank = 8, .help = "Next, previous tempo or signature change"},
    {.forward = {'g', SPECIAL(KEY_HOME)}, .back = {'G', SPECIAL(KEY_END)}, .run = go_to_either_end,
     .help = "Start, end", .keeps_help = true},
    {.forward = {':'}, .run = ask, .argument = PROMPT_GO_TO,
     .hint = "go to", .hint_rank = 3, .help = "Go to a position in any unit: bar=17, time=1:23.5"},
    {.forward = {' '}, .run = play_or_pause, .hint = "play", .hint_rank = 2, .help = "Play or pause",
     .keeps_help = true},
    {.forward = {'+', '='}, .back = {'-', '_'}, .run = change_speed,
     .hint = "speed", .hint_rank = 9, .help = "Faster, slower, down to one clock a second"},

    {.section = "Look", .forward = {'j', SPECIAL(KEY_DOWN)}, .back = {'k', SPECIAL(KEY_UP)},
     .run = move_selection, .help = "Move through the focused panel; also wheel and click",
     .keeps_help = true},
    {.forward = {SPECIAL(KEY_NPAGE)}, .back = {SPECIAL(KEY_PPAGE)}, .run = turn_page,
     .help = "Move by a page", .keeps_help = true},
    {.forward = {ENTER}, .run = enter_row, .help = "Put the playhead there; also a second click"},
    {.forward = {'/'}, .run = ask, .argument = PROMPT_SEARCH,
     .hint = "search", .hint_rank = 5, .help = "Search the focused panel", .keeps_help = true},
    {.forward = {'n'}, .back = {'N'}, .run = search_again, .help = "Next, previous match",
     .keeps_help = true},
    {.forward = {'f'}, .run = ask, .argument = PROMPT_FILTER,
     .hint = "filter", .hint_rank = 6, .help = "Filter by track, channel or type"},
    {.forward = {'\t', SPECIAL(KEY_BTAB)}, .run = focus_next, .help = "Focus the next panel"},
    {.forward = {'v'}, .back = {'V'}, .run = change_view,
     .help = "Next, previous view; 3v is the third"},
    {.forward = {'o'}, .run = show_one_panel, .help = "Show only the focused panel, or all again"},
    {.forward = {'s'}, .run = toggle_stored_tempo,
     .help = "Tempo map: every stored event, or what is in force"},
    {.forward = {'z'}, .back = {'Z'}, .run = zoom_roll, .help = "Zoom the Roll in, out"},

    {.section = "Other", .forward = {'r'}, .run = reload,
     .help = "Reload, as happens when the file changes on disk"},
    {.forward = {CONTROL('L')}, .run = repaint, .help = "Repaint the screen", .keeps_help = true},
    {.forward = {ESCAPE}, .run = cancel, .help = "Cancel a count, a prompt or slow work",
     .keeps_help = true},
    {.forward = {'?'}, .run = toggle_help, .hint = "help", .hint_rank = 1, .help = "This help",
     .keeps_help = true},
    {.forward = {'q'}, .run = quit, .hint = "quit", .hint_rank = 1, .help = "Quit", .keeps_help = true},
};
// clang-format on

const size_t action_count = COUNT_OF(actions);

void action_add_keys(struct text *out, const struct action *action)
{
    for (size_t i = 0; i < KEYS_PER_DIRECTION && action->forward[i] != NO_KEY; i++) {
        text_add(out, i > 0 ? "  " : "");
        key_add_name(out, action->forward[i]);
        if (action->back[i] != NO_KEY) {
            text_add_char(out, ' ');
            key_add_name(out, action->back[i]);
        }
    }
}

static bool is_among(const int32_t *keys, int32_t key)
{
    for (size_t i = 0; i < KEYS_PER_DIRECTION; i++) {
        if (keys[i] == key)
            return true;
    }
    return false;
}

static void run_action(struct app *app, int32_t key, uint64_t count)
{
    const int64_t times = count > 0 ? (int64_t)count : 1;

    for (const struct action *action = actions; action < actions + action_count; action++) {
        const bool is_forward = is_among(action->forward, key);

        if (is_forward || is_among(action->back, key)) {
            app->shows_help &= action->keeps_help;
            action->run(app,
                        (struct gesture){action->argument, is_forward ? times : -times, count});
            return;
        }
    }
    app_say(app, ROLE_NOTE, "That key does nothing; ? lists the keys");
}

void actions_handle_key(struct app *app, int32_t key)
{
    const uint64_t count = app->count;

    app->message[0] = '\0';
    app->count = 0;
    if (app->prompt.kind)
        prompt_handle_key(app, key);
    else if (key >= '0' && key <= '9')
        app->count = MIN(count * 10 + (uint64_t)(key - '0'), LARGEST_COUNT);
    else
        run_action(app, key, count);
}
