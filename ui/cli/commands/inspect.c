#include <errno.h>
#include <unistd.h>

#include "cli/arguments/connection.h"
#include "cli/arguments/evidence_options.h"
#include "cli/arguments/player_option.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/report.h"
#include "cli/output/status_line.h"
#include "common/edit_options.h"
#include "common/hints.h"
#include "common/signals.h"
#include "tui/loop.h"
#include "tui/panels/panels.h"
#include "tui/terminal.h"

#define QUIET_NS (NANOSECONDS_PER_SECOND / 3)

static const struct option option_silent = {.name = "silent",
                                            .help = "Start with the built-in synthesizer off"};

static void offer_sound(const struct invocation *invocation, struct app *app)
{
    const char *named = option_value(invocation, &option_out);
    const struct port_request request = {
        .name = named ? named : SYNTH_PORT_NAME,
        .host = {.wait = signals_wait, .wants_to_stop = signals_ask_to_quit},
        .soundfont = option_value(invocation, &option_soundfont),
    };

    sound_offer(app, request,
                !output_is_synth(invocation) || !option_is_given(invocation, &option_silent));
}

static bool run_on_terminal(const struct invocation *invocation, struct app *app, FILE *keys)
{
    const enum color_choice color =
        (enum color_choice)option_choice(invocation, &option_color, COLOR_AUTO);
    struct terminal terminal;
    struct failure failure;

    terminal_catch_signals();
    if (!terminal_open(&terminal, NULL, keys, stdout, color_is_wanted(color), &failure)) {
        report("%s", failure.message);
        return false;
    }
    loop_run(app, fileno(keys), STDOUT_FILENO);
    terminal_close(&terminal);
    return true;
}

static bool run_connected(const struct invocation *invocation, struct app *app,
                          const struct position *start, FILE *keys)
{
    struct connection connection;

    if (!connection_open(&connection, invocation, CONNECTION_FOR_SCREEN))
        return false;
    remote_connect(app, connection.in, connection.out, read_follow_options(invocation));
    offer_sound(invocation, app);
    if (start)
        motion_go_to(app, start, option_value(invocation, &option_from));

    const bool has_run = run_on_terminal(invocation, app, keys);

    playback_pause(app);
    remote_connect(app, NULL, NULL, (struct follow_options){0});
    return connection_close(&connection) && has_run;
}

static bool run_app(const struct invocation *invocation, struct app *app)
{
    const char *from = option_value(invocation, &option_from);
    struct position start;

    if (from && !read_position(app_song(app), from, &start))
        return false;

    /* The song itself may have come down standard input. */
    FILE *keys = isatty(STDIN_FILENO) ? stdin : fopen("/dev/tty", "re");

    if (!keys) {
        report("no terminal to read keys from: %s", strerror(errno));
        return false;
    }

    const bool has_run = run_connected(invocation, app, from ? &start : NULL, keys);

    if (keys != stdin)
        fclose(keys);
    return has_run;
}

static enum exit_status run_without_screen(const struct invocation *invocation)
{
    if (option_is_given(invocation, &option_in) || option_is_given(invocation, &option_out))
        report("warning: without the screen no port is used; see `play` and `follow`");
    if (option_is_given(invocation, &option_player))
        report("warning: without the screen no player is shown; see `why` and `at`");
    return invocation->operands.count > 1 ? command_diff.run(invocation)
                                          : command_info.run(invocation);
}

/* A sequence is left out, since it is one of the edits. */
static void add_reading_words(struct text *out, const struct invocation *invocation)
{
    for (const struct option *const *option = OPTION_LIST(SONG_OPTIONS); *option; option++) {
        if (*option != &option_sequence && option_is_given(invocation, *option)) {
            text_format(out, " --%s ", (*option)->name);
            add_shell_word(out, option_value(invocation, *option));
        }
    }
}

/* It stays on the terminal, so that even a signal loses none of the user's work. */
static void leave_command(const struct app *app)
{
    struct text recipe = {0};

    if (app->versions.current == 0)
        return;
    writing_add_recipe(&recipe, app);

    const char *words = text_string(&recipe);
    const int sentence_length = (int)strcspn(words, "\n");

    report("your changes were %swritten. %.*s",
           versions_are_unwritten(&app->versions) ? "not " : "", sentence_length, words);
    fprintf(stderr, "%s\n", words + sentence_length + (words[sentence_length] != '\0'));
    text_free(&recipe);
}

static bool open_other(const struct invocation *invocation, struct app *app,
                       const struct evidence_options *options)
{
    struct failure failure;

    if (invocation->operands.count < 2)
        return true;

    const char *path = invocation->operands.items[1];

    if (strcmp(path, "-") == 0 && strcmp(app->path, "-") == 0) {
        report_misuse(invocation->command, "only one of A and B can be standard input");
        return false;
    }

    struct status_line status = status_line_start(STDERR_FILENO, QUIET_NS);
    const struct progress progress = status_line_progress(&status, "comparing");
    const bool is_open = other_open(app, path, options, &progress, &failure);

    status_line_clear(&status);
    if (!is_open) {
        report("%s: %s", path, with_hint(&failure));
        return false;
    }
    warn_about_evidence(path, app->other.evidence);
    return true;
}

/* It is loaded only when first heard, but a wrong name is best told at once. */
static bool finds_soundfont(const struct invocation *invocation)
{
    const char *path = option_value(invocation, &option_soundfont);

    if (!path || access(path, R_OK) == 0)
        return true;
    report("cannot read the sound font %s: %s", path, strerror(errno));
    return false;
}

static enum exit_status run(const struct invocation *invocation)
{
    const char *path = invocation->operands.items[0];
    struct text reading_words = {0};
    struct evidence_options options;
    struct player_choice choice;
    struct failure failure;
    struct app app;

    if (!isatty(STDOUT_FILENO) || chosen_format(invocation) != FORMAT_TEXT)
        return run_without_screen(invocation);
    if (!read_evidence_options(invocation, &options) || !read_player(invocation, &choice) ||
        !finds_soundfont(invocation))
        return EXIT_TROUBLE;
    if (!app_open(&app, path, &options.song, all_panels, &failure)) {
        report("%s: %s", path, failure.message);
        return EXIT_TROUBLE;
    }

    add_reading_words(&reading_words, invocation);
    app.writing.reading_words = text_string(&reading_words);
    app.overhead_seconds = choice.overhead_seconds;
    if (choice.player)
        app_choose_player(&app, choice.player);

    const bool has_run = open_other(invocation, &app, &options) && run_app(invocation, &app);

    worker_close(&app);
    leave_command(&app);
    app_close(&app);
    text_free(&reading_words);
    signals_finish();
    return has_run ? EXIT_DONE : EXIT_TROUBLE;
}

const struct command command_inspect = {
    .operands = "FILE [B]",
    .least_operands = 1,
    .most_operands = 2,
    .summary = "Inspect a file on the screen",
    .description =
        "Inspects the timing of a MIDI file: its timeline, tempo map and stepper on one\n"
        "screen, where Space plays it aloud and ? lists the keys. With B, which may be\n"
        "anything that `diff` takes, it compares the two. With --csv or --json, or if the\n"
        "output is not a terminal, no screen opens: it runs `info`, or with B `diff`.",
    .example = "midiscope song.mid --from bar=17",
    .options = OPTION_LIST(&option_from, &option_player, &option_silent, &option_soundfont,
                           &option_out, &option_in, FOLLOW_OPTIONS, &option_force_out, &option_unit,
                           FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
