#include <locale.h>
#include <signal.h>
#include <unistd.h>

#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/commands/help.h"

static const struct command *const commands[] = {
    &command_inspect, &command_check,    &command_beats, &command_fix,
    &command_probe,   &command_why,      &command_diff,  &command_info,
    &command_events,  &command_notes,    &command_tempo, &command_at,
    &command_step,    &command_midicsv,  &command_play,  &command_render,
    &command_follow,  &command_record,   &command_ports, &command_explain,
    &command_help,    &command_generate, NULL,
};

static enum exit_status run(const struct invocation *invocation)
{
    const bool is_bare = !invocation->command->name && invocation->operands.count == 0;

    if (option_is_given(invocation, &option_version)) {
        text_add(&invocation->output->text, "midiscope " MIDISCOPE_VERSION "\n");
        return EXIT_DONE;
    }
    if (option_is_given(invocation, &option_help)) {
        write_help(invocation->output, invocation->command, commands);
        return EXIT_DONE;
    }
    if (is_bare) {
        *invocation->output = output_open(STDERR_FILENO, COLOR_AUTO);
        write_help(invocation->output, invocation->command, commands);
        return EXIT_TROUBLE;
    }
    if (!arguments_check_operands(invocation) ||
        !options_are_apart(invocation, &option_csv, &option_json))
        return EXIT_TROUBLE;
    return invocation->command->run(invocation);
}

int main(int argc, char **argv)
{
    struct invocation invocation = {.all_commands = commands};
    enum exit_status status = EXIT_TROUBLE;

    setlocale(LC_CTYPE, "");

    /* A closed pipe or a file size limit then fails a write, and is handled as any other. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (arguments_parse(&invocation, argc, argv)) {
        struct output output =
            output_open(STDOUT_FILENO,
                        (enum color_choice)option_choice(&invocation, &option_color, COLOR_AUTO));

        invocation.output = &output;
        status = run(&invocation);
        if (!output_close(&output))
            status = EXIT_TROUBLE;
    }
    arguments_free(&invocation);
    return (int)status;
}
