#include "time/signature.h"

#include "base/array.h"

struct signature signature_read(const uint8_t *data, uint32_t size)
{
    struct signature signature = DEFAULT_SIGNATURE;

    if (size < 2)
        return (struct signature){0};
    memcpy(&signature, data, MIN(size, sizeof signature));
    return signature;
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
