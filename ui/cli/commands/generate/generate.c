#include "cli/arguments/arguments.h"
#include "cli/commands/commands.h"
#include "cli/commands/generate/completion.h"
#include "cli/commands/generate/man_page.h"
#include "cli/output/report.h"

static enum exit_status run(const struct invocation *invocation)
{
    /* In the order of the operand's choices. */
    static void (*const writers[])(struct text * out, const struct command *const *commands) = {
        write_bash_completion, write_zsh_completion, write_fish_completion, write_man_page};
    const char *wanted = invocation->operands.items[0];

    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        if (strcmp(wanted, command_generate.operand_choices[i]) == 0) {
            writers[i](&invocation->output->text, invocation->all_commands);
            return EXIT_DONE;
        }
    }
    report_misuse(invocation->command, "generate takes %s, not '%s'", command_generate.operands,
                  wanted);
    return EXIT_TROUBLE;
}

const struct command command_generate = {
    .name = "generate",
    .operands = "bash|zsh|fish|man",
    .operand_choices = CHOICE_LIST("bash", "zsh", "fish", "man"),
    .least_operands = 1,
    .most_operands = 1,
    .task = TASK_LEARN,
    .summary = "Write a shell's completions, or the man page",
    .description = "Writes the completions for a shell, or the man page. `make install` puts them\n"
                   "in place; this is for a copy that was not installed.",
    .example = "source <(midiscope generate bash)",
    .options = (const struct option *const[]){NULL},
    .run = run,
};
