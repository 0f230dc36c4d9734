#include "time/position_parser.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

#include "base/number.h"
#include "base/spelling.h"
#include "time/duration_parser.h"

enum {
    LONGEST_INPUT = 100
};

struct parse;

struct unit {
    const char *name;
    const char *other_name;
    const char *examples;
    bool (*parse)(const struct parse *parse, const char *value);
};

struct parse {
    const struct unit *unit;
    struct place *place;
    struct failure *failure;
};

static bool fail_syntax(const struct parse *parse, const char *value)
{
    const size_t digits = strspn(value, "0123456789");

    if (value[0] == '-')
        return FAIL(parse->failure, "a position cannot be negative");
    if (digits > NUMBER_MAX_DIGITS)
        return FAIL(parse->failure, "a number can have %d digits at most", NUMBER_MAX_DIGITS);
    return FAIL(parse->failure, "write it as %s", parse->unit->examples);
}

/* A decimal number of units, each `scale` of what `kind` counts. */
static bool parse_scaled(const struct parse *parse, const char *value, enum place_kind kind,
                         unsigned scale)
{
    struct text typed = TEXT_ON_STACK(LONGEST_INPUT + 1);
    struct ratio number;

    if (!add_with_decimal_point(&typed, value, parse->failure))
        return false;

    const char *rest = text_string(&typed);

    if (!number_read_decimal(&rest, &number) || *rest != '\0')
        return fail_syntax(parse, value);
    parse->place->kind = kind;
    parse->place->amount = ratio_reduce(ratio_times(number, scale));
    return true;
}

static bool parse_tick(const struct parse *parse, const char *value)
{
    return parse_scaled(parse, value, PLACE_TICK, 1);
}

static bool parse_clock(const struct parse *parse, const char *value)
{
    return parse_scaled(parse, value, PLACE_CLOCK, 1);
}

static bool parse_spp(const struct parse *parse, const char *value)
{
    return parse_scaled(parse, value, PLACE_CLOCK, CLOCKS_PER_SONG_POSITION);
}

static bool parse_quarter(const struct parse *parse, const char *value)
{
    return parse_scaled(parse, value, PLACE_QUARTER, 1);
}

static bool parse_sample(const struct parse *parse, const char *value)
{
    return parse_scaled(parse, value, PLACE_SAMPLE, 1);
}

static bool parse_time(const struct parse *parse, const char *value)
{
    struct ratio seconds;

    if (!duration_parse(value, &seconds, parse->failure))
        return false;
    parse->place->kind = PLACE_SECONDS;
    parse->place->amount = ratio_reduce(seconds);
    return true;
}

/* Moves past the next character if it is one of `separators`. */
static bool skip_one_of(const char **input, const char *separators)
{
    if (**input == '\0' || !strchr(separators, **input))
        return false;
    (*input)++;
    return true;
}

/* Sequencers divide the fields by colons, points or bars, and some pad them with blanks. */
static bool skip_bar_separator(const char **input, char separator)
{
    const char *next = *input + strspn(*input, " ");

    if (separator == '\0' || *next != separator)
        return false;
    *input = next + 1 + strspn(next + 1, " ");
    return true;
}

static bool read_bar_place(const struct parse *parse, const char *value, struct bar_place *place)
{
    const char separator = value[strcspn(value, ":.|")];
    const char *rest = value;

    *place =
        (struct bar_place){.beat = 1, .ticks = ratio_whole(0), .names_beat = separator != '\0'};
    if (!number_read_integer(&rest, &place->bar) ||
        (skip_bar_separator(&rest, separator) && !number_read_integer(&rest, &place->beat)))
        return fail_syntax(parse, value);
    if (separator == '.' && *rest == '\0')
        return FAIL(parse->failure,
                    "that may be a beat or a part of a bar: for a beat, write bar=%" PRIu64
                    ":%" PRIu64,
                    place->bar, MAX(place->beat, 1));
    if (separator == '.' && *rest == '.' && strchr(rest + 1, '.'))
        return FAIL(parse->failure, "give a bar, a beat and ticks, with no sixteenths");
    if ((skip_bar_separator(&rest, separator) && !number_read_decimal(&rest, &place->ticks)) ||
        *rest != '\0')
        return fail_syntax(parse, value);
    return (place->bar > 0 && place->beat > 0) ||
           FAIL(parse->failure, "bars and beats count from 1");
}

static bool parse_bar(const struct parse *parse, const char *value)
{
    parse->place->kind = PLACE_BAR;
    return read_bar_place(parse, value, &parse->place->bar);
}

static bool parse_timecode(const struct parse *parse, const char *value)
{
    const char *rest = value;
    uint64_t fields[4];

    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if ((i > 0 && !skip_one_of(&rest, ":;")) || !number_read_integer(&rest, &fields[i]))
            return fail_syntax(parse, value);
    }
    if (*rest != '\0')
        return fail_syntax(parse, value);
    parse->place->kind = strchr(value, ';') ? PLACE_DROP_TIMECODE : PLACE_TIMECODE;
    parse->place->timecode = (struct timecode){
        .hours = fields[0],
        .minutes = (uint8_t)MIN(fields[1], UINT8_MAX),
        .seconds = (uint8_t)MIN(fields[2], UINT8_MAX),
        .frames = (uint8_t)MIN(fields[3], UINT8_MAX),
    };
    return true;
}

static const struct unit units[] = {
    {"tick", "pulse", "tick=1152", parse_tick},
    {"clock", NULL, "clock=288", parse_clock},
    {"spp", NULL, "spp=48", parse_spp},
    {"quarter", NULL, "quarter=12.5", parse_quarter},
    {"bar", "measure", "bar=4, bar=4:2 or bar=4:2:48", parse_bar},
    {"time", "second", "time=6.5 or time=1:23.5", parse_time},
    {"sample", NULL, "sample=48000", parse_sample},
    {"timecode", "smpte", "timecode=00:00:06:16", parse_timecode},
};

static bool is_word_or_plural(const char *typed, const char *word)
{
    const size_t length = word ? strlen(word) : 0;

    return word && strncasecmp(typed, word, length) == 0 &&
           (typed[length] == '\0' || strcasecmp(typed + length, "s") == 0);
}

static const struct unit *unit_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (is_word_or_plural(name, units[i].name) || is_word_or_plural(name, units[i].other_name))
            return &units[i];
    }
    return NULL;
}

static bool fail_unit(const char *name, struct failure *failure)
{
    struct spelling spelling = {.typed = name};

    for (size_t i = 0; i < COUNT_OF(units); i++) {
        spelling_offer(&spelling, units[i].name);
        if (units[i].other_name)
            spelling_offer(&spelling, units[i].other_name);
    }
    if (spelling.closest)
        return FAIL(failure, "unknown unit '%s'; did you mean '%s'?", name, spelling.closest);
    return FAIL(failure, "give a unit: tick=, clock=, spp=, quarter=, bar=, time=, sample=, "
                         "timecode=, or end");
}

static bool parse_as(struct parse parse, const char *unit_name, const char *value)
{
    parse.unit = unit_named(unit_name);
    return parse.unit->parse(&parse, value);
}

/* A clock gives its seconds two digits, and a beat has no leading zero and no fraction. */
static bool parse_time_or_bar(struct parse parse, const char *value)
{
    const char *second = strchr(value, ':') + 1;
    const char *third = strchr(second, ':');

    /* No clock has three digits of seconds, but some put a colon before the milliseconds. */
    if (third && strspn(third + 1, "0123456789") >= 3)
        return FAIL(parse.failure, "give a unit: bar=%s or time=%.*s.%s", value,
                    (int)(third - value), value, third + 1);

    const bool fits_clock = strspn(second, "0123456789") == 2;
    const bool fits_bar = second[0] != '0' && parse_as(parse, "bar", value);

    if (fits_clock && !fits_bar)
        return parse_as(parse, "time", value);
    if (fits_bar && !parse_as(parse, "time", value))
        return parse_as(parse, "bar", value);
    parse.place->kind = PLACE_SECONDS_OR_BAR;
    return fits_clock || FAIL(parse.failure, "give a unit: bar=%s or time=%s", value, value);
}

/* With no unit before it, a value may still show one by its form. */
static bool parse_bare(struct parse parse, char *value)
{
    char *word = value + strspn(value, "0123456789.,");
    const struct unit *unit = unit_named(word + strspn(word, " "));

    if (*word == '\0' && string_count_of(value, ".") < 2)
        return FAIL(parse.failure, "give a unit: bar=%s, time=%s, tick=%s or clock=%s", value,
                    value, value, value);
    if (unit && unit->parse == parse_bar)
        return FAIL(parse.failure, "bars count from 1: write bar=N for the start of bar N");
    if (unit) {
        *word = '\0';
        return parse_as(parse, unit->name, value);
    }
    if (*word == '\0' || strchr(value, '|'))
        return parse_as(parse, "bar", value);
    if (string_count_of(value, ":;") >= 3)
        return parse_as(parse, "timecode", value);
    return strchr(value, ':') ? parse_time_or_bar(parse, value) : parse_as(parse, "time", value);
}

bool bar_place_parse(const char *input, struct bar_place *place, struct failure *failure)
{
    return read_bar_place(&(struct parse){.unit = unit_named("bar"), .failure = failure}, input,
                          place);
}

bool place_parse(const char *input, struct place *place, struct failure *failure)
{
    const struct parse parse = {.place = place, .failure = failure};
    char name[LONGEST_INPUT + 1];
    size_t length = 0;

    *place = (struct place){0};
    input += strspn(input, " \t");
    if (strlen(input) > LONGEST_INPUT)
        return FAIL(failure, "too long for a position");
    for (length = strlen(input); length > 0 && isspace((unsigned char)input[length - 1]);)
        length--;
    memcpy(name, input, length);
    name[length] = '\0';
    if (strcasecmp(name, "end") == 0 || strcasecmp(name, "start") == 0) {
        place->kind = strcasecmp(name, "end") == 0 ? PLACE_END : PLACE_START;
        return true;
    }
    if (isdigit((unsigned char)name[name[0] == '.']))
        return parse_bare(parse, name);

    /* A space serves for the equals sign, so that "bar 2:1:16" can be pasted from the screen. */
    char *name_end = name + strcspn(name, "= \t");
    const char *value = name_end + strspn(name_end, "= \t");

    *name_end = '\0';
    return unit_named(name) ? parse_as(parse, name, value) : fail_unit(name, failure);
}

bool position_parse(const struct time_map *map, uint64_t end_tick, const char *input,
                    struct position *position, struct failure *failure)
{
    struct place place;

    return place_parse(input, &place, failure) &&
           place_locate(&place, map, end_tick, position, failure);
}
