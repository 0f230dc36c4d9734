#include "common/phrases.h"

#include "base/number.h"

void phrase_position(struct text *text, const struct position *position)
{
    text_add(text, "bar ");
    position_add_briefly(text, position);
}

void phrase_tick(struct text *text, const struct song *song, uint64_t tick)
{
    const struct position position = position_at_tick(&song->time, tick);

    phrase_position(text, &position);
}

void phrase_amount(struct text *text, struct ratio seconds)
{
    const struct ratio size = ratio_absolute(seconds);

    if (ratio_compare(size, ratio_of(1, 10)) >= 0) {
        number_add_trimmed(text, size, 3);
        text_add(text, " s");
    } else {
        number_add_trimmed(text, ratio_times(size, 1000),
                           ratio_compare(size, ratio_of(1, 100)) < 0 ? 3 : 1);
        text_add(text, " ms");
    }
}

void phrase_drift(struct text *text, struct ratio seconds)
{
    phrase_amount(text, seconds);
    text_add(text, seconds.numerator < 0 ? " early" : " late");
}

void phrase_speed(struct text *text, struct ratio stretch)
{
    const bool is_fast = ratio_compare(stretch, ratio_whole(1)) < 0;
    const struct ratio factor = is_fast ? ratio_divide(ratio_whole(1), stretch) : stretch;

    if (ratio_compare(factor, ratio_of(105, 100)) >= 0) {
        number_add_trimmed(text, factor, 3);
        text_add(text, " times");
    } else {
        number_add_trimmed(text, ratio_times(ratio_subtract(factor, ratio_whole(1)), 100), 4);
        text_add_char(text, '%');
    }
    text_add(text, is_fast ? " too fast" : " too slow");
}

void phrase_qpm(struct text *text, uint32_t us_per_quarter)
{
    number_add_trimmed(text, quarters_per_minute(us_per_quarter), 3);
}

void phrase_count(struct text *text, uint64_t count, const char *noun)
{
    number_add_integer(text, count);
    text_format(text, " %s%s", noun, PLURAL(count));
}

const char *list_separator(size_t index, size_t count)
{
    if (index == 0)
        return "";
    return index + 1 == count ? " and " : ", ";
}
