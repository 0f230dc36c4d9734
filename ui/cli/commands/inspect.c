#include <errno.h>
#include <unistd.h>

#include "cli/arguments/connection.h"
#include "cli/arguments/player_option.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/report.h"
#include "tui/loop.h"
#include "tui/panels/panels.h"
#include "tui/signals.h"
#include "tui/terminal.h"

static bool run_on_terminal(const struct invocation *invocation, struct app *app, FILE *keys)
{
    const enum color_choice color =
        (enum color_choice)option_choice(invocation, &option_color, COLOR_AUTO);
    struct terminal terminal;
    struct failure failure;

    signals_catch();
    if (!terminal_open(&terminal, NULL, keys, stdout, color_is_wanted(color), &failure)) {
        report("%s", failure.message);
        return false;
    }
    loop_run(app, fileno(keys));
    terminal_close(&terminal);
    return true;
}

static bool run_connected(const struct invocation *invocation, struct app *app,
                          const struct position *start, FILE *keys)
{
    struct connection connection;

    if (!connection_open(&connection, invocation, true))
        return false;
    remote_connect(app, connection.in, connection.out, read_follow_options(invocation));
    if (start)
        motion_go_to(app, start, option_value(invocation, &option_from));

    const bool has_run = run_on_terminal(invocation, app, keys);

    if (connection.out)
        port_begin_closing(connection.out);
    remote_silence(app);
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
    return command_info.run(invocation);
}

static enum exit_status run(const struct invocation *invocation)
{
    const char *path = invocation->operands.items[0];
    struct song_options options;
    struct player_choice choice;
    struct failure failure;
    struct app app;

    if (!isatty(STDOUT_FILENO) || chosen_format(invocation) != FORMAT_TEXT)
        return run_without_screen(invocation);
    if (!read_song_options(invocation, &options) || !read_player(invocation, &choice))
        return EXIT_TROUBLE;
    if (!app_open(&app, path, &options, all_panels, &failure)) {
        report("%s: %s", path, failure.message);
        return EXIT_TROUBLE;
    }

    app.overhead_seconds = choice.overhead_seconds;
    if (choice.player)
        app_choose_player(&app, choice.player);

    const bool has_run = run_app(invocation, &app);

    app_close(&app);
    signals_finish();
    return has_run ? EXIT_DONE : EXIT_TROUBLE;
}

const struct command command_inspect = {
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Inspect a file on the screen",
    .description =
        "Inspects the timing of a MIDI file: its timeline, tempo map and stepper on one\n"
        "screen, where ? lists the keys. If the output is not a terminal, this is `info`.",
    .example = "midiscope song.mid --from bar=17",
    .options = OPTION_LIST(&option_from, &option_player, &option_out, &option_in, FOLLOW_OPTIONS,
                           &option_force_out, FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
