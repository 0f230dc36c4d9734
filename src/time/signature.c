#include "time/signature.h"

#include "base/array.h"
#include "base/number.h"

enum {
    EIGHTH_POWER = 3,
    CLOCKS_PER_WHOLE_NOTE = 4 * CLOCKS_PER_QUARTER
};

struct signature signature_read(const uint8_t *data, uint32_t size)
{
    struct signature signature = DEFAULT_SIGNATURE;

    if (size < 2)
        return (struct signature){0};
    memcpy(&signature, data, MIN(size, sizeof signature));
    return signature;
}

struct signature signature_of_sixteenths(unsigned count, struct signature next)
{
    uint8_t power = 4;

    for (; power > next.denominator_power && count % 2 == 0; power--)
        count /= 2;
    return signature_of((uint8_t)MIN(count, UINT8_MAX), power);
}

bool signature_is_usable(struct signature signature)
{
    return signature.numerator != 0 && signature.denominator_power <= SIGNATURE_MAX_POWER;
}

bool signature_same_meter(struct signature a, struct signature b)
{
    return a.numerator == b.numerator && a.denominator_power == b.denominator_power;
}

void signature_add(struct text *text, struct signature signature)
{
    if (signature.denominator_power <= SIGNATURE_MAX_POWER)
        text_format(text, "%u/%u", signature.numerator, 1U << signature.denominator_power);
    else
        text_format(text, "%u/2^%u", signature.numerator, signature.denominator_power);
}

bool signature_click_fits(struct signature signature)
{
    const struct ratio beats =
        ratio_divide(ratio_of(signature.clocks_per_click, CLOCKS_PER_QUARTER),
                     signature_beat_quarters(signature));

    return beats.numerator > 0 && ratio_is_whole(beats) &&
           ratio_is_whole(ratio_divide(ratio_whole(signature.numerator), beats));
}

struct ratio quarters_per_minute(uint32_t us_per_quarter)
{
    return ratio_of((int128)60 * MICROSECONDS_PER_SECOND, us_per_quarter);
}

struct ratio beats_per_minute(uint32_t us_per_quarter, struct signature signature)
{
    return ratio_divide(quarters_per_minute(us_per_quarter), signature_beat_quarters(signature));
}

struct ratio clicks_per_minute(uint32_t us_per_quarter, struct signature signature)
{
    const uint8_t clocks = signature.clocks_per_click;

    return ratio_multiply(quarters_per_minute(us_per_quarter),
                          ratio_of(CLOCKS_PER_QUARTER, clocks == 0 ? CLOCKS_PER_QUARTER : clocks));
}

/* The felt beat: dotted in 6/8, 9/8 and 12/8, and more beats where one is no whole clock. */
static uint8_t usual_click(unsigned numerator, unsigned power)
{
    const bool is_compound = power >= EIGHTH_POWER && numerator > 3 && numerator % 3 == 0;

    for (unsigned beats = is_compound ? 3 : 1; beats <= numerator; beats++) {
        const unsigned clocks = beats * CLOCKS_PER_WHOLE_NOTE >> power;

        if (numerator % beats == 0 && clocks << power == beats * CLOCKS_PER_WHOLE_NOTE &&
            clocks <= UINT8_MAX)
            return (uint8_t)clocks;
    }
    return CLOCKS_PER_QUARTER;
}

struct signature signature_of(uint8_t numerator, uint8_t denominator_power)
{
    struct signature signature = DEFAULT_SIGNATURE;

    signature.numerator = numerator;
    signature.denominator_power = denominator_power;
    signature.clocks_per_click = usual_click(numerator, denominator_power);
    return signature;
}

/* "3/8=" or "1/4=", as a number of quarters; a quarter if there is no such start. */
static struct ratio read_beat_unit(const char **typed)
{
    const char *rest = *typed;
    uint64_t numerator;
    uint64_t denominator;

    if (!number_read_integer(&rest, &numerator) || *rest++ != '/' ||
        !number_read_integer(&rest, &denominator) || *rest++ != '=' || denominator == 0)
        return ratio_whole(1);
    *typed = rest;
    return ratio_of(4 * (int128)numerator, denominator);
}

bool tempo_parse(const char *typed, uint32_t *us_per_quarter, struct failure *failure)
{
    const char *start = typed;
    const struct ratio beat_quarters = read_beat_unit(&typed);
    const bool has_unit = typed != start;
    struct ratio number;

    if (!number_read_decimal(&typed, &number) ||
        !(*typed == '\0' || strcasecmp(typed, "bpm") == 0 || strcasecmp(typed, "qpm") == 0 ||
          (strcmp(typed, "us") == 0 && !has_unit)))
        return FAIL(failure, "expected a tempo such as 93, 93.5, 500000us or 3/8=60");

    const struct ratio qpm = ratio_multiply(number, beat_quarters);
    int128 us = ratio_round(number);

    if (*typed != 'u')
        us = qpm.numerator == 0
                 ? 0
                 : ratio_round(ratio_divide(ratio_whole(MICROSECONDS_PER_MINUTE), qpm));
    if (us < 1 || us > LONGEST_US_PER_QUARTER)
        return FAIL(failure,
                    "MIDI holds 1 to %d microseconds a quarter, so the slowest tempo is 3.6 qpm",
                    LONGEST_US_PER_QUARTER);
    *us_per_quarter = (uint32_t)us;
    return true;
}

bool signature_parse(const char *typed, struct signature *signature, struct failure *failure)
{
    uint64_t numerator;
    uint64_t denominator;

    if (!number_read_integer(&typed, &numerator) || *typed++ != '/' ||
        !number_read_integer(&typed, &denominator) || *typed != '\0')
        return FAIL(failure, "expected a signature such as 3/4");
    if (numerator == 0 || numerator > UINT8_MAX)
        return FAIL(failure, "the numerator runs from 1 to %d", UINT8_MAX);
    if (__builtin_popcountll(denominator) != 1 || denominator > 1U << SIGNATURE_MAX_POWER)
        return FAIL(failure, "the denominator is 1, 2, 4, 8, 16, 32, 64 or 128");
    *signature = signature_of((uint8_t)numerator, (uint8_t)__builtin_ctzll(denominator));
    return true;
}
