/* help.h - help pages, made from the commands' own definitions. */
#pragma once

#include "cli/command.h"

/* The screen's page is the overview, and lists `all_commands` too. */
void write_help(struct output *output, const struct command *command,
                const struct command *const *all_commands);
