#include "cli/report.h"

#include <stdio.h>

#include "base/unicode.h"

enum {
    LONGEST_MESSAGE = 8192
};

__attribute__((format(printf, 1, 0))) static void report_list(const char *format, va_list arguments)
{
    struct text message = TEXT_ON_STACK(LONGEST_MESSAGE);
    struct text visible = TEXT_ON_STACK(LONGEST_MESSAGE);

    text_format_list(&message, format, arguments);
    unicode_add_visible(&visible, message.bytes, message.length);
    fprintf(stderr, "midiscope: %s\n", text_string(&visible));
}

void report(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    report_list(format, arguments);
    va_end(arguments);
}

void report_misuse(const struct command *command, const char *format, ...)
{
    const char *name = command ? command->name : NULL;
    va_list arguments;

    va_start(arguments, format);
    report_list(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'midiscope %s%s--help'.\n", name ? name : "", name ? " " : "");
}

bool report_no_memory(void)
{
    report("out of memory");
    return false;
}
