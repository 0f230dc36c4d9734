/* arguments.h - the command line, read GNU style. Whatever fails here has been reported. */
#pragma once

#include "base/ratio.h"
#include "cli/arguments/command.h"

/* Every command takes these. */
extern const struct option option_help;
extern const struct option option_version;
extern const struct option option_color;
extern const struct option *const universal_options[];

/* NULL if there is none of that name. No name finds the screen. */
const struct command *find_command(const struct command *const *commands, const char *name);

/* Chooses the command from `invocation->all_commands`, and fills in its operands and options. */
bool arguments_parse(struct invocation *invocation, int count, char *const *words);

bool arguments_check_operands(const struct invocation *invocation);
void arguments_free(struct invocation *invocation);

/* The value last given, or NULL. */
const char *option_value(const struct invocation *invocation, const struct option *option);

static inline bool option_is_given(const struct invocation *invocation, const struct option *option)
{
    return option_value(invocation, option) != NULL;
}

/* The place of the value among the option's choices. */
size_t option_choice(const struct invocation *invocation, const struct option *option,
                     size_t fallback);

/* These leave the value alone when the option is not given. */
bool option_integer(const struct invocation *invocation, const struct option *option,
                    uint64_t least, uint64_t most, uint64_t *value);
bool option_seconds(const struct invocation *invocation, const struct option *option,
                    struct ratio *seconds);

/* False when both are given. */
bool options_are_apart(const struct invocation *invocation, const struct option *first,
                       const struct option *second);

/* As `report`, and points to the command's help; `command` may be NULL. */
void report_misuse(const struct command *command, const char *format, ...) PRINTF_LIKE(2);
