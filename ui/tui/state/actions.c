#include "tui/state/actions.h"

#include <ctype.h>

#include "base/spelling.h"
#include "time/position_parser.h"
#include "tui/state/app.h"
#include "tui/state/completion.h"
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

static const struct action *find_command(const char *name)
{
    for (const struct action *action = actions; action < actions + action_count; action++) {
        if ((action->command && strcmp(name, action->command) == 0) ||
            (action->alias && strcmp(name, action->alias) == 0))
            return action;
    }
    return NULL;
}

static bool fail_as_unknown(const char *name, struct failure *failure)
{
    struct spelling spelling = {.typed = name};

    for (const struct action *action = actions; action < actions + action_count; action++) {
        if (action->command)
            spelling_offer(&spelling, action->command);
    }
    if (spelling.closest)
        failure_set(failure, "no command or position '%.100s'; did you mean :%s?", name,
                    spelling.closest);
    return false;
}

static bool go_to(struct app *app, const char *line, struct failure *failure)
{
    const struct song *song = app_song(app);
    struct position target;

    if (!position_parse(&song->time, song->end_tick, line, &target, failure))
        return false;
    motion_go_to(app, &target, line);
    return true;
}

static bool accept_command(struct app *app, const char *line, struct failure *failure)
{
    struct text name = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    struct text words = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    const char *rest = line + strspn(line, " ");

    text_add_bytes(&name, rest, strcspn(rest, " "));
    rest += name.length;
    text_add(&words, rest + strspn(rest, " "));
    while (words.length > 0 && words.bytes[words.length - 1] == ' ')
        words.length--;

    const struct action *action = find_command(text_string(&name));

    if (action)
        return action->obey(app, text_string(&words), failure);
    return name.length == 0 || go_to(app, line, failure) ||
           (isalpha((unsigned char)name.bytes[0]) && !strchr(line, '=') &&
            fail_as_unknown(text_string(&name), failure));
}

static void complete_command(struct completion *completion)
{
    const struct action *named = find_command(completion->command);

    if (named && named->complete)
        named->complete(completion);
    if (completion->command[0] != '\0')
        return;
    for (const struct action *action = actions; action < actions + action_count; action++) {
        if (action->command)
            completion_offer(completion, "", action->command);
    }
    complete_position(completion);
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
    PROMPT_COMMAND,
    PROMPT_SEARCH,
    PROMPT_FILTER
};

static void ask(struct app *app, struct gesture gesture)
{
    static const struct prompt_kind kinds[] = {
        [PROMPT_COMMAND] =
            {":", "bar=17:2  time=1:23.5  tick=960  end  break  loop  fix  saw  w  (Tab lists)",
             accept_command, complete_command},
        [PROMPT_SEARCH] = {"/", "words in a row, or hex such as FF 51 in Bytes", accept_search,
                           NULL},
        [PROMPT_FILTER] = {"filter: ",
                           "track=2,4-6  channel=10  type=note,tempo  key=38  (empty shows all)",
                           app_set_filter, complete_filter},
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
    const unsigned count = app_view_count(app);

    if (gesture.count > count)
        app_say(app, ROLE_NOTE, "There are %u views", count);
    else if (gesture.count > 0)
        app_show_view(app, (enum panel_id)(gesture.count - 1));
    else
        app_show_view(app, (enum panel_id)((app->view + count + gesture.times) % count));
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
    versions_reload(app);
    other_reload(app);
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

static bool quit_or_ask(struct app *app, struct job *job)
{
    const bool would_lose_work =
        versions_are_unwritten(&app->versions) || worker_has_sequence(&app->worker);

    (void)job;
    if (would_lose_work)
        app_say_in_full(app, ROLE_WARNING,
                        "Your changes are not written. Quit anyway? y quits, w writes, n stays");
    app->is_asking_to_quit = would_lose_work;
    app->wants_to_quit = !would_lose_work;
    return false;
}

/* It waits for a write, so that the user stays if that fails. */
static void ask_to_quit(struct app *app)
{
    static const struct job_ops quit_ops = {.begin = quit_or_ask};

    if (writing_is_under_way(app))
        worker_add(app, &quit_ops, sizeof(struct job), JOB_IN_SEQUENCE, "Quitting");
    else
        quit_or_ask(app, NULL);
}

static void answer_about_quitting(struct app *app, int32_t key)
{
    app->is_asking_to_quit = false;
    app->wants_to_quit = key == 'y' || key == 'Y';
    if (key == 'w') {
        ask(app, (struct gesture){.argument = PROMPT_COMMAND});
        prompt_insert(&app->prompt, "wq ");
    }
}

static void quit(struct app *app, struct gesture gesture)
{
    (void)gesture;
    if (!app->shows_help)
        ask_to_quit(app);
    app->shows_help = false;
}

static void toggle_sound(struct app *app, struct gesture gesture)
{
    (void)gesture;
    sound_toggle(app);
}

static void toggle_clicks(struct app *app, struct gesture gesture)
{
    (void)gesture;
    sound_toggle_clicks(app);
}

static void hear_another(struct app *app, struct gesture gesture)
{
    (void)gesture;
    sound_choose_next(app);
}

static void mute_or_solo(struct app *app, struct gesture gesture)
{
    mutes_toggle(app, gesture.times > 0 ? MUTE : SOLO);
}

static void mark_loop(struct app *app, struct gesture gesture)
{
    (void)gesture;
    repeat_mark(app);
}

static void toggle_breakpoint(struct app *app, struct gesture gesture)
{
    (void)gesture;
    breakpoints_toggle_at_selection(app);
}

static void run_to_breakpoint(struct app *app, struct gesture gesture)
{
    hunt_start(app, gesture.times);
}

static void cure(struct app *app, struct gesture gesture)
{
    (void)gesture;
    changes_cure_selected(app);
}

static void undo_or_redo(struct app *app, struct gesture gesture)
{
    versions_travel(app, gesture.argument * gesture.times);
}

static bool write_copy(struct app *app, const char *words, struct failure *failure)
{
    return writing_start(app, words, false, failure);
}

static bool write_over(struct app *app, const char *words, struct failure *failure)
{
    return writing_start(app, words, true, failure);
}

static bool write_and_quit(struct app *app, const char *words, struct failure *failure)
{
    if (!write_copy(app, words, failure))
        return false;
    ask_to_quit(app);
    return true;
}

static bool quit_if_written(struct app *app, const char *words, struct failure *failure)
{
    (void)words;
    (void)failure;
    ask_to_quit(app);
    return true;
}

static bool quit_anyway(struct app *app, const char *words, struct failure *failure)
{
    (void)words;
    (void)failure;
    app->wants_to_quit = true;
    return true;
}

static bool show_help(struct app *app, const char *words, struct failure *failure)
{
    (void)words;
    (void)failure;
    app->shows_help = true;
    return true;
}

static bool in_roll(struct app *app)
{
    return app_focus(app) == &app->panels[PANEL_ROLL];
}

static bool in_tracks(struct app *app)
{
    return app_focus(app) == &app->panels[PANEL_TRACKS];
}

static bool in_players(struct app *app)
{
    return app_focus(app) == &app->panels[PANEL_PLAYERS];
}

static bool in_list_of_places(struct app *app)
{
    return app_focus(app) == &app->panels[PANEL_FINDINGS] ||
           app_focus(app) == &app->panels[PANEL_DIFF];
}

static bool in_tempo_map(struct app *app)
{
    return app->tempo_has_focus;
}

static bool is_playing(struct app *app)
{
    return app->playback.is_playing;
}

static bool has_breakpoints(struct app *app)
{
    return app->breakpoints.list.count > 0;
}

static bool has_loop(struct app *app)
{
    return app->repeat.state != REPEAT_OFF || in_roll(app);
}

static bool has_more_to_hear(struct app *app)
{
    return app->other.path || app->player;
}

static bool has_changes(struct app *app)
{
    return versions_are_unwritten(&app->versions);
}

/* Outside its own view, a mere note is not worth the room. */
static bool has_cure(struct app *app)
{
    const struct finding *finding = changes_selected_finding(app);

    return finding && (app->view == PANEL_FINDINGS || finding_severity(finding) > SEVERITY_NOTE) &&
           changes_can_cure(app, finding);
}

// clang-format off
const struct action actions[] = {
    {.heading = "Step through it"},
    {.forward = {'.'}, .back = {','}, .run = step, .argument = STEP_CLOCK,
     .hint = "clock", .hint_rank = 3, .help = "One Timing Clock forward, back; a count repeats: 24."},
    {.forward = {'>'}, .back = {'<'}, .run = step, .argument = STEP_SPP,
     .hint = "SPP", .hint_rank = 6, .help = "Next, previous Song Position"},
    {.forward = {'l', SPECIAL(KEY_RIGHT)}, .back = {'h', SPECIAL(KEY_LEFT)}, .run = step,
     .argument = STEP_BEAT, .hint = "beat", .hint_rank = 7, .help = "Next, previous beat"},
    {.forward = {']'}, .back = {'['}, .run = step, .argument = STEP_BAR,
     .hint = "bar", .hint_rank = 5, .help = "Next, previous bar"},
    {.forward = {'e'}, .back = {'E'}, .run = step, .argument = STEP_EVENT,
     .hint = "event", .hint_rank = 12, .help = "Next, previous tick that has events"},
    {.forward = {'}'}, .back = {'{'}, .run = step, .argument = STEP_CHANGE, .hint = "change",
     .hint_rank = 13, .is_fitting = in_tempo_map, .help = "Next, previous tempo or signature change"},
    {.forward = {'g', SPECIAL(KEY_HOME)}, .back = {'G', SPECIAL(KEY_END)}, .run = go_to_either_end,
     .help = "Start, end", .keeps_help = true},
    {.forward = {':'}, .run = ask, .argument = PROMPT_COMMAND, .hint = "go to", .hint_rank = 4,
     .help = "A position (bar=17, time=1:23.5), or a command"},

    {.heading = "Hear it"},
    {.forward = {' '}, .run = play_or_pause, .hint = "play", .hint_rank = 1, .help = "Play or pause",
     .keeps_help = true},
    {.forward = {'t'}, .run = toggle_clicks, .hint = "click", .hint_rank = 9,
     .is_fitting = is_playing, .help = "Metronome on or off; it accents each bar line"},
    {.forward = {'a'}, .run = toggle_sound, .help = "Sound on or off"},
    {.forward = {'+', '='}, .back = {'-', '_'}, .run = change_speed, .hint = "speed",
     .hint_rank = 14, .help = "Faster, slower, down to one clock a second"},
    {.forward = {'m'}, .back = {'M'}, .run = mute_or_solo, .hint = "mute, solo",
     .is_fitting = in_tracks, .help = "Mute, solo the selected track"},
    {.forward = {'L'}, .run = mark_loop, .hint = "loop", .is_fitting = has_loop,
     .help = "Mark the start, then the end of a loop; again clears"},
    {.command = "loop", .operands = "FROM TO", .obey = repeat_command, .complete = complete_position,
     .help = "Loop between positions; alone, the file's own loop"},

    {.heading = "Stop on it"},
    {.forward = {'b'}, .run = toggle_breakpoint, .hint = "break", .hint_rank = 8,
     .help = "Set or clear a breakpoint at the selection"},
    {.command = "break", .alias = "b", .operands = "WHAT", .obey = breakpoints_command,
     .complete = complete_breakpoint, .help = "At bar=17; on type=tempo, channel=10 key=38, finding"},
    {.forward = {'c'}, .back = {'C'}, .run = run_to_breakpoint, .hint = "run",
     .is_fitting = has_breakpoints, .help = "Run forward, back to a breakpoint; Space stops too"},
    {.operands = ":break", .help = "List the breakpoints"},
    {.command = "delete", .alias = "d", .operands = "N", .obey = breakpoints_delete,
     .help = "Delete a breakpoint; alone, all of them"},

    {.heading = "Try a cure"},
    {.forward = {'x'}, .run = cure, .hint = "repair", .is_fitting = has_cure,
     .help = "Apply the selected finding's own repair, in memory"},
    {.command = "fix", .operands = "OPTIONS", .obey = changes_fix, .complete = complete_fix,
     .help = "Apply the options of fix: --signature start@3/4"},
    {.forward = {'u'}, .run = undo_or_redo, .argument = -1, .hint = "undo",
     .is_fitting = has_changes, .help = "Undo"},
    {.forward = {CONTROL('R')}, .run = undo_or_redo, .argument = 1, .help = "Redo"},
    {.command = "w", .alias = "write", .operands = "PATH", .obey = write_copy,
     .complete = complete_path, .hint = "write", .is_fitting = has_changes,
     .help = "Write a copy, and show the command that does the same"},
    {.command = "w!", .operands = "PATH", .obey = write_over, .complete = complete_path,
     .help = "Write over a file, but never over the input"},
    {.command = "wq", .operands = "PATH", .obey = write_and_quit, .complete = complete_path,
     .help = "Write a copy, and quit"},

    {.heading = "Find a player's bug, or compare two files"},
    {.command = "saw", .operands = "POS@SEEN", .obey = analysis_saw, .complete = complete_position,
     .hint = "rank", .is_fitting = in_players,
     .help = "Rank the Players by what you saw: end@3:12; alone, reset"},
    {.operands = "midiscope A B", .help = "Open the Diff view, and overlay B in the Roll"},
    {.forward = {'w'}, .run = hear_another, .hint = "hear other", .is_fitting = has_more_to_hear,
     .help = "Switch which is heard: A, B, or the chosen player"},

    {.heading = "Look around"},
    {.forward = {'j', SPECIAL(KEY_DOWN)}, .back = {'k', SPECIAL(KEY_UP)}, .run = move_selection,
     .hint = "select", .is_fitting = in_list_of_places,
     .help = "Move through the focused panel; also wheel and click", .keeps_help = true},
    {.forward = {SPECIAL(KEY_NPAGE)}, .back = {SPECIAL(KEY_PPAGE)}, .run = turn_page,
     .help = "Move by a page", .keeps_help = true},
    {.forward = {ENTER}, .run = enter_row, .hint = "go there", .is_fitting = in_list_of_places,
     .help = "Put the playhead there; also a second click"},
    {.forward = {'/'}, .run = ask, .argument = PROMPT_SEARCH,
     .hint = "search", .hint_rank = 10, .help = "Search the focused panel", .keeps_help = true},
    {.forward = {'n'}, .back = {'N'}, .run = search_again, .help = "Next, previous match",
     .keeps_help = true},
    {.forward = {'f'}, .run = ask, .argument = PROMPT_FILTER,
     .hint = "filter", .hint_rank = 11, .help = "Filter by track, channel, type, key or velocity"},
    {.forward = {'\t', SPECIAL(KEY_BTAB)}, .run = focus_next, .help = "Focus the next panel"},
    {.forward = {'v'}, .back = {'V'}, .run = change_view,
     .help = "Next, previous view; 3v is the third"},
    {.forward = {'o'}, .run = show_one_panel, .help = "Show only the focused panel, or all again"},
    {.forward = {'s'}, .run = toggle_stored_tempo, .hint = "stored", .is_fitting = in_tempo_map,
     .help = "Tempo map: every stored event, or what is in force"},
    {.forward = {'z'}, .back = {'Z'}, .run = zoom_roll, .hint = "zoom", .is_fitting = in_roll,
     .help = "Zoom the Roll in, out"},

    {.heading = "In a prompt"},
    {.operands = "Tab", .help = "Complete a command, an option or a path"},
    {.operands = "Up Down", .help = "Earlier, later lines"},
    {.operands = "Ctrl-A Ctrl-E", .help = "Start, end of the line; Alt-B and Alt-F move by words"},
    {.operands = "Ctrl-W Ctrl-Y", .help = "Cut a word, put it back; Ctrl-U and Ctrl-K cut to an end"},

    {.heading = "Other"},
    {.forward = {'r'}, .run = reload, .help = "Reload, as happens when the file changes on disk"},
    {.forward = {CONTROL('L')}, .run = repaint, .help = "Repaint the screen", .keeps_help = true},
    {.forward = {ESCAPE}, .run = cancel, .help = "Cancel a count, a prompt or slow work",
     .keeps_help = true},
    {.forward = {'?'}, .run = toggle_help, .command = "help", .obey = show_help, .hint = "help",
     .hint_rank = 1, .help = "This help", .keeps_help = true},
    {.forward = {'q'}, .run = quit, .command = "q", .alias = "quit", .obey = quit_if_written,
     .hint = "quit", .hint_rank = 1, .help = "Quit", .keeps_help = true},
    {.command = "q!", .obey = quit_anyway, .help = "Quit, and do not ask about unwritten changes"},
};
// clang-format on

const size_t action_count = COUNT_OF(actions);

_Static_assert(COUNT_OF(actions) <= MOST_ACTIONS, "the foot of the screen has a flag for each");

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
    if (action->command)
        text_format(out, "%s:%s ", action->run ? "  " : "", action->command);
    if (action->operands)
        text_add(out, action->operands);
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

/* Outside a prompt, what looks like Alt is a key that came quickly after Esc. */
static void run_after_escape(struct app *app, int32_t key, uint64_t count)
{
    run_action(app, ESCAPE, count);
    run_action(app, key, 0);
}

/* The message goes, but the finding that it was about stays selected for this one key. */
void actions_handle_key(struct app *app, int32_t key)
{
    const uint64_t count = app->count;
    const bool is_with_alt = key >= ALT('a') && key <= ALT('z');

    app->message[0] = '\0';
    app->count = 0;
    if (app->is_asking_to_quit)
        answer_about_quitting(app, key);
    else if (app->prompt.kind)
        prompt_handle_key(app, key);
    else if (key >= '0' && key <= '9')
        app->count = MIN(count * 10 + (uint64_t)(key - '0'), LARGEST_COUNT);
    else if (is_with_alt)
        run_after_escape(app, key - ALT(0), count);
    else
        run_action(app, key, count);
    if (app->message[0] == '\0')
        app->told_finding = NULL;
}
