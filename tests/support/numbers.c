#include "support/numbers.h"

#include "base/number.h"

const char *fraction_of(struct ratio value)
{
    struct text *text = test_text();

    number_add_integer(text, ratio_reduce(value).numerator);
    text_add_char(text, '/');
    number_add_integer(text, ratio_reduce(value).denominator);
    return text_string(text);
}

const char *decimal_of(struct ratio value)
{
    struct text *text = test_text();

    number_add_trimmed(text, value, TIME_DECIMALS);
    return text_string(text);
}

const char *bar_beat_of(struct position position)
{
    struct text *text = test_text();

    position_add_bar_beat(text, &position, TIME_DECIMALS);
    return text_string(text);
}

const char *label_of(struct timecode timecode)
{
    struct text *text = test_text();

    timecode_add(text, timecode);
    return text_string(text);
}
