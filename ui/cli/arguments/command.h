/* command.h - what a command is: its options, its help, and the function that runs it.
 *
 * Each command's file defines one `struct command`, and main.c lists them. The parser and the help
 * both read these, so they cannot drift apart.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/array.h"
#include "cli/output/output.h"
#include "common/option.h"

enum exit_status {
    EXIT_DONE = 0,
    EXIT_FOUND = 1,  /* the command found what it looks for: a fault, or a difference */
    EXIT_TROUBLE = 2 /* unreadable input, failed output or misuse */
};

struct given_option {
    const struct option *option;
    const char *value; /* "" for a flag */
};

struct invocation {
    const struct command *command;
    const struct command *const *all_commands; /* ended by NULL */
    ARRAY(const char *) operands;
    ARRAY(struct given_option) options; /* in the order given */
    struct output *output;
};

/* What a user has come to do. Help lists the commands under these. */
enum task {
    TASK_JUDGE_FILE,
    TASK_JUDGE_PLAYER,
    TASK_READ,
    TASK_PLAY,
    TASK_LEARN,
    TASK_COUNT
};

struct command {
    const char *name; /* NULL for the screen, which has none */
    const char *operands;
    const char *const *operand_choices; /* for completion, ended by NULL; or NULL */
    size_t least_operands;
    size_t most_operands;
    enum task task;
    const char *summary; /* one line */
    const char *description;
    const char *example;
    const struct option *const *options; /* ended by NULL */
    enum exit_status (*run)(const struct invocation *invocation);
};

#define OPTION_LIST(...) ((const struct option *const[]){__VA_ARGS__, NULL})
