#include <ctype.h>

#include "base/number.h"
#include "import/ratioscore/values.h"

enum {
    MILLIBEATS_PER_BEAT = 1000,
    BEATS_PER_WHOLE_NOTE = 4,
    MOST_DOTS = 30
};

/* Spreadsheets write more decimals than number_read_decimal takes. Past the 18th none matters. */
enum reading value_take_decimal(const char **input, struct ratio *value)
{
    const char *next = *input;
    uint64_t whole = 0;

    if (!isdigit((unsigned char)next[*next == '.']))
        return READING_NONSENSE;
    if (*next != '.' && !number_read_integer(&next, &whole))
        return READING_TOO_LARGE;
    *value = ratio_whole(whole);
    if (*next == '.') {
        for (int decimals = 0; isdigit((unsigned char)*++next); decimals++) {
            if (decimals < NUMBER_MAX_DIGITS)
                *value = ratio_of(value->numerator * 10 + (*next - '0'), value->denominator * 10);
        }
    }
    *input = next;
    return READING_GOOD;
}

/* A decimal, over another if `divider` follows it. */
static enum reading take_fraction(const char **input, char divider, struct ratio *value)
{
    struct ratio denominator;
    enum reading reading = value_take_decimal(input, value);

    if (reading != READING_GOOD || **input != divider)
        return reading;
    ++*input;
    reading = value_take_decimal(input, &denominator);
    if (reading != READING_GOOD)
        return reading;
    if (denominator.numerator == 0)
        return READING_ZERO_DENOMINATOR;
    *value = ratio_divide(*value, denominator);
    return READING_GOOD;
}

enum reading value_read_number(const char *token, struct ratio *value)
{
    const bool is_negative = *token == '-';
    struct ratio whole = ratio_whole(0);
    enum reading reading = READING_GOOD;

    token += is_negative;
    if (strchr(token, '+')) {
        reading = value_take_decimal(&token, &whole);
        if (reading == READING_GOOD && (*token++ != '+' || !strchr(token, '/')))
            return READING_NONSENSE;
    }
    if (reading == READING_GOOD)
        reading = take_fraction(&token, '/', value);
    if (reading != READING_GOOD)
        return reading;
    if (*token != '\0')
        return READING_NONSENSE;
    *value = ratio_bound_denominator(ratio_add(whole, *value));
    return is_negative && value->numerator != 0 ? READING_NEGATIVE : READING_GOOD;
}

static enum reading take_integer(const char **input, uint64_t *value)
{
    if (!isdigit((unsigned char)**input))
        return READING_NONSENSE;
    return number_read_integer(input, value) ? READING_GOOD : READING_TOO_LARGE;
}

/* "4", "3%2", or "0" for a breve and "00" for twice that. */
static enum reading take_note_value(const char **input, struct ratio *beats)
{
    const size_t zeros = strspn(*input, "0");
    uint64_t parts = 0;
    uint64_t wholes = 1;
    enum reading reading = take_integer(input, &parts);

    if (reading == READING_GOOD && **input == '%') {
        ++*input;
        reading = take_integer(input, &wholes);
        if (reading == READING_GOOD && (parts == 0 || wholes == 0))
            return READING_ZERO_DENOMINATOR;
    }
    if (reading == READING_GOOD)
        *beats = parts == 0 ? ratio_whole((int128)BEATS_PER_WHOLE_NOTE << zeros)
                            : ratio_of((int128)BEATS_PER_WHOLE_NOTE * wholes, parts);
    return reading;
}

static enum reading read_rhythm(const char *token, struct ratio *beats)
{
    *beats = ratio_whole(0);

    const enum reading reading = *token == 'q' ? READING_GOOD : take_note_value(&token, beats);
    const size_t dots = strspn(token, ".");

    if (reading != READING_GOOD)
        return reading;
    if (dots > MOST_DOTS)
        return READING_TOO_LARGE;
    token += dots;
    if (strcmp(token, "q") == 0)
        *beats = ratio_whole(0);
    else if (*token != '\0')
        return READING_NONSENSE;
    *beats = ratio_multiply(*beats, ratio_of(((int128)2 << dots) - 1, (int128)1 << dots));
    return READING_GOOD;
}

enum reading value_read_beats(const char *token, enum spine_kind timeline, struct ratio *beats)
{
    if (timeline == SPINE_RECIP)
        return read_rhythm(token, beats);

    const enum reading reading = value_read_number(token, beats);

    if (reading == READING_GOOD && (timeline == SPINE_MS || timeline == SPINE_DMS))
        *beats = ratio_divide(*beats, ratio_whole(MILLIBEATS_PER_BEAT));
    return reading;
}
