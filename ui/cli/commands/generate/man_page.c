#include "cli/commands/generate/man_page.h"

#include "cli/arguments/arguments.h"
#include "cli/commands/help.h"
#include "tui/state/actions.h"

/* One line of roff from plain text. The leading \& keeps a first "." from being a request. */
static void write_line(struct text *out, const char *font, const char *plain)
{
    text_format(out, "\\&%s", font);
    for (; *plain != '\0'; plain++) {
        if (*plain == '-')
            text_add(out, "\\-");
        else if (*plain == '\\')
            text_add(out, "\\e");
        else if (*plain == '`' || *plain == '\'')
            text_add(out, "\\(aq");
        else
            text_add_char(out, (char)(*plain == '\n' ? ' ' : *plain));
    }
    text_add(out, font[0] != '\0' ? "\\fR\n" : "\n");
}

static void write_entry(struct text *out, const char *term, const char *meaning)
{
    text_add(out, ".TP\n");
    write_line(out, "\\fB", term);
    write_line(out, "", meaning);
}

static void write_options(struct text *out, const struct option *const *options)
{
    for (; *options; options++) {
        struct text term = TEXT_ON_STACK(64);
        struct text meaning = TEXT_ON_STACK(1024);

        describe_option(&term, &meaning, *options);
        write_entry(out, text_string(&term), text_string(&meaning));
    }
}

static void write_command(struct text *out, const struct command *command)
{
    write_line(out, "", command->description);
    write_options(out, command->options);
    text_add(out, ".PP\nFor example:\n.IP\n");
    write_line(out, "\\fB", command->example);
}

static void write_keys(struct text *out)
{
    text_add(out, ".SH KEYS\n");
    for (size_t i = 0; i < action_count; i++) {
        struct text keys = TEXT_ON_STACK(64);

        action_add_keys(&keys, &actions[i]);
        if (actions[i].heading)
            text_format(out, ".SS \"%s\"\n", actions[i].heading);
        else
            write_entry(out, text_string(&keys), actions[i].help);
    }
}

void write_man_page(struct text *out, const struct command *const *commands)
{
    text_add(out, ".\\\" Made by `midiscope generate man`.\n"
                  ".TH MIDISCOPE 1 \"\" \"midiscope " MIDISCOPE_VERSION "\"\n"
                  ".nh\n.ad l\n"
                  ".SH NAME\nmidiscope \\- inspect and debug the timing of MIDI files\n"
                  ".SH SYNOPSIS\n\\fBmidiscope\\fR FILE [B] [OPTION]...\n.br\n"
                  "\\fBmidiscope\\fR COMMAND ...\n"
                  ".SH DESCRIPTION\n");
    write_command(out, find_command(commands, NULL));
    text_add(out, ".PP\nEvery command also takes:\n");
    write_options(out, universal_options);
    write_keys(out);
    text_add(out, ".SH COMMANDS\n");
    for (; *commands; commands++) {
        if ((*commands)->name) {
            text_format(out, ".SS \"%s %s\"\n", (*commands)->name, (*commands)->operands);
            write_command(out, *commands);
        }
    }
    text_add(out, ".SH VALUES\n");
    for (size_t i = 0; i < glossary_size; i++)
        write_entry(out, glossary[i].name, glossary[i].meaning);
    text_add(out, ".SH EXIT STATUS\n");
    write_entry(out, "0", "Done.");
    write_entry(out, "1",
                "check found a warning or an error, diff found a difference, probe found a fault, "
                "or no player fits why --saw.");
    write_entry(out, "2", "Unreadable input, failed output or misuse.");
    text_add(out, ".SH ENVIRONMENT\n");
    write_entry(out, "NO_COLOR", "If not empty, turns colour off.");
    write_entry(out, "ESCDELAY", "How many milliseconds Esc waits; the default is 25.");
    write_entry(out, "MIDISCOPE_AUDIO",
                "The synthesizer's audio system: jack, pulseaudio, alsa, coreaudio, oss or none.");
    write_entry(out, "MIDISCOPE_POSIX", "If 1, only what every POSIX system has is used.");
    write_entry(out, "JACK_DEFAULT_SERVER", "The JACK server to use.");
    text_add(out,
             ".SH SEE ALSO\n\\fBmidicsv\\fR(1). The manual is installed in share/doc/midiscope.\n");
}
