#include "cli/output/report.h"

#include <stdio.h>

#include "base/unicode.h"

enum {
    LONGEST_MESSAGE = 8192
};

void report_list(const char *format, va_list arguments)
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

bool report_no_memory(void)
{
    report("out of memory");
    return false;
}
