#include "cli/commands/help.h"

#include "cli/arguments/arguments.h"
#include "cli/commands/commands.h"
#include "cli/output/paragraph.h"
#include "cli/output/report.h"

enum {
    TERM_COLUMNS = 19
};

const struct glossary_entry glossary[] = {
    {"POS", "tick=1152, clock=288, spp=48, quarter=12.5, bar=4, bar=4:2:48, 1:23.5, "
            "83.5s, sample=48000, timecode=00:00:06:16, or end"},
    {"QPM", "Quarter notes per minute, which a DAW calls BPM"},
    {"PORT",
     "jack:CLIENT:PORT or alsa:CLIENT:PORT (jack: or alsa: alone connects to nothing), or the "
     "path of a MIDI device, serial line, FIFO or file, or -"},
    {"FILE",
     "A MIDI file, also as gzip, hex, base64 or midicsv text; a MIDI 2.0 clip; or an NMF or "
     "Ratioscore score. It is known by its content; - is standard input"},
};

const size_t glossary_size = COUNT_OF(glossary);

static void write_heading(struct output *output, const char *heading)
{
    output_end_line(output);
    output_styled(output, STYLE_STRONG, heading);
    output_end_line(output);
}

static void write_entry(struct output *output, const char *term, const char *meaning)
{
    struct text lead = TEXT_ON_STACK(96);

    text_format(&lead, "  %-*s  ", TERM_COLUMNS, term);
    write_paragraph(output, text_string(&lead), meaning);
}

void describe_option(struct text *term, struct text *meaning, const struct option *option)
{
    if (option->letter)
        text_format(term, "-%c, ", option->letter);
    text_format(term, "--%s", option->name);
    if (option->value_name)
        text_format(term, option->is_value_optional ? "[=%s]" : " %s", option->value_name);
    text_add(meaning, option->help);
    for (size_t i = 0; option->choices && option->choices[i]; i++)
        text_format(meaning, "%s%s", i == 0 ? ": " : ", ", option->choices[i]);
}

static void write_options(struct output *output, const struct option *const *options)
{
    for (; *options; options++) {
        struct text term = TEXT_ON_STACK(64);
        struct text meaning = TEXT_ON_STACK(1024);

        describe_option(&term, &meaning, *options);
        write_entry(output, text_string(&term), text_string(&meaning));
    }
}

static bool takes_value(const struct command *command, const char *name)
{
    for (const struct option *const *option = command->options; *option; option++) {
        if ((*option)->value_name && strstr((*option)->value_name, name))
            return true;
    }
    return strstr(command->operands, name) != NULL;
}

static void write_glossary(struct output *output, const struct command *command)
{
    bool has_heading = false;

    for (size_t i = 0; i < COUNT_OF(glossary); i++) {
        if (!takes_value(command, glossary[i].name))
            continue;
        if (!has_heading)
            write_heading(output, "Values:");
        has_heading = true;
        write_entry(output, glossary[i].name, glossary[i].meaning);
    }
}

static void write_commands(struct output *output, const struct command *const *all_commands)
{
    static const char *const headings[TASK_COUNT] = {
        [TASK_JUDGE_FILE] = "Is the file at fault?",
        [TASK_JUDGE_PLAYER] = "Is a program at fault?",
        [TASK_READ] = "Read a file:",
        [TASK_PLAY] = "Play, record and measure:",
        [TASK_LEARN] = "Learn more:",
    };

    for (enum task task = 0; task < TASK_COUNT; task++) {
        write_heading(output, headings[task]);
        for (const struct command *const *command = all_commands; *command; command++) {
            if ((*command)->name && (*command)->task == task)
                write_entry(output, (*command)->name, (*command)->summary);
        }
    }
}

void write_help(struct output *output, const struct command *command,
                const struct command *const *all_commands)
{
    output_styled(output, STYLE_STRONG, "Usage:");
    if (command->name)
        text_format(&output->text, " midiscope %s %s%s[OPTION]...\n", command->name,
                    command->operands, command->most_operands > 0 ? " " : "");
    else
        text_add(&output->text, " midiscope FILE [B] [OPTION]...\n       midiscope COMMAND ...\n");
    text_format(&output->text, "\n%s\n", command->description);
    if (!command->name)
        write_commands(output, all_commands);
    write_heading(output, command->name ? "Options:" : "Options when no command is named:");
    write_options(output, command->options);
    write_options(output, universal_options);
    write_glossary(output, command);
    write_heading(output, "Example:");
    text_format(&output->text, "  %s\n", command->example);
}

static enum exit_status run(const struct invocation *invocation)
{
    const char *name = invocation->operands.count > 0 ? invocation->operands.items[0] : NULL;
    const struct command *command = find_command(invocation->all_commands, name);

    if (!command) {
        report_misuse(NULL, "no command '%s'", name);
        return EXIT_TROUBLE;
    }
    write_help(invocation->output, command, invocation->all_commands);
    return EXIT_DONE;
}

const struct command command_help = {
    .name = "help",
    .operands = "[COMMAND]",
    .most_operands = 1,
    .task = TASK_LEARN,
    .summary = "Show a command's options, and an example",
    .description = "Shows the same as a command's --help.",
    .example = "midiscope help events",
    .options = (const struct option *const[]){NULL},
    .run = run,
};
