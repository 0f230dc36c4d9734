/* help.h - help pages, made from the commands' own definitions. */
#pragma once

#include "cli/arguments/command.h"

/* What a value's name stands for, shown by the commands that take one. */
struct glossary_entry {
    const char *name;
    const char *meaning;
};

extern const struct glossary_entry glossary[];
extern const size_t glossary_size;

/* "-o, --output OUT", and its help with any choices. */
void describe_option(struct text *term, struct text *meaning, const struct option *option);

/* The screen's page is the overview, and lists `all_commands` too. */
void write_help(struct output *output, const struct command *command,
                const struct command *const *all_commands);
