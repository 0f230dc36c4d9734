/* report.h - messages on standard error, with any control characters spelled out. */
#pragma once

#include "base/text.h"

/* "midiscope: " and the message. */
void report(const char *format, ...) PRINTF_LIKE(1);
void report_list(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

/* Returns false, for `return report_no_memory()`. */
bool report_no_memory(void);
