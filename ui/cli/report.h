/* report.h - messages on standard error, with any control characters spelled out. */
#pragma once

#include "cli/command.h"

/* "midiscope: " and the message. */
void report(const char *format, ...) PRINTF_LIKE(1);

/* Also points to the command's help; `command` may be NULL. */
void report_misuse(const struct command *command, const char *format, ...) PRINTF_LIKE(2);

/* Returns false, for `return report_no_memory()`. */
bool report_no_memory(void);
