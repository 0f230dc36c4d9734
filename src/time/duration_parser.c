#include "time/duration_parser.h"

#include <strings.h>

#include "base/array.h"
#include "base/number.h"

#define DIGITS "0123456789"

bool add_with_decimal_point(struct text *out, const char *input, struct failure *failure)
{
    const int whole = (int)strspn(input, DIGITS);
    const char *after = input + whole + 1;

    if (whole >= 1 && whole <= 3 && input[0] != '0' && input[whole] == ',' &&
        strspn(after, DIGITS) == 3 && after[3] != ',')
        return FAIL(failure, "that comma is ambiguous: write %.*s.%.3s or %.*s%.3s", whole, input,
                    after, whole, input, after);
    for (; *input != '\0'; input++)
        text_add_char(out, (char)(*input == ',' ? '.' : *input));
    return !out->is_cut || FAIL(failure, "it is too long");
}

/* From the largest. */
static const struct time_unit {
    const char *names[5];
    struct ratio seconds;
} units[] = {
    {{"h", "hr", "hour", "hours"}, {3600, 1}},
    {{"m", "min", "mins", "minute", "minutes"}, {60, 1}},
    {{"s", "sec", "secs", "second", "seconds"}, {1, 1}},
    {{"ms", "msec", "millisecond", "milliseconds"}, {1, 1000}},
    {{"us", "\u00B5s", "usec", "microseconds"}, {1, 1000000}},
};

/* Moves past a unit no larger than `*unit`, and makes that the one found. */
static bool read_unit(const char **input, const struct time_unit **unit)
{
    const char *name = *input + strspn(*input, " ");
    const size_t length = strcspn(name, DIGITS ". ");

    for (; *unit < units + COUNT_OF(units); (*unit)++) {
        for (size_t i = 0; i < COUNT_OF((*unit)->names) && (*unit)->names[i]; i++) {
            if (strlen((*unit)->names[i]) == length &&
                strncasecmp(name, (*unit)->names[i], length) == 0) {
                *input = name + length + strspn(name + length, " ");
                return true;
            }
        }
    }
    return false;
}

/* The seconds of "3m12" need no unit. */
static bool read_with_units(const char *input, struct ratio *seconds)
{
    const struct time_unit *unit = units;

    *seconds = ratio_whole(0);
    do {
        struct ratio count;

        if (!number_read_decimal(&input, &count))
            return false;
        if (!(*input == '\0' && unit == &units[2]) && !read_unit(&input, &unit))
            return false;
        *seconds = ratio_add(*seconds, ratio_multiply(count, unit++->seconds));
    } while (*input != '\0');
    return true;
}

bool duration_parse(const char *input, struct ratio *seconds, struct failure *failure)
{
    struct text typed = TEXT_ON_STACK(128);

    input += strspn(input, " ");
    if (input[0] == '-')
        return FAIL(failure, "a time cannot be negative");
    if (!add_with_decimal_point(&typed, input, failure))
        return false;

    const char *rest = text_string(&typed);

    return (number_read_duration(&rest, seconds) && rest[strspn(rest, " ")] == '\0') ||
           read_with_units(text_string(&typed), seconds) ||
           FAIL(failure, "write a time as 6.5, 1:23.5, 1500ms or 3m12s");
}
