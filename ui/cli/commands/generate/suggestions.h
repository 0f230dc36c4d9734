/* suggestions.h - what a shell can offer for an option's value or a command's operands. */
#pragma once

#include "cli/arguments/command.h"

struct suggestions {
    struct text words; /* each followed by a space; none needs quoting. The caller frees it */
    bool has_files;
};

struct suggestions suggestions_for_option(const struct option *option);

/* The screen's first operand may also be the name of a command. */
struct suggestions suggestions_for_operands(const struct command *command,
                                            const struct command *const *all_commands);
