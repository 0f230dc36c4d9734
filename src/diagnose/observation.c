#include "diagnose/observation.h"

#include <ctype.h>

#include "base/number.h"
#include "time/duration_parser.h"
#include "time/position_parser.h"

static bool skip_prefix(const char **input, const char *prefix)
{
    if (strncmp(*input, prefix, strlen(prefix)) != 0)
        return false;
    *input += strlen(prefix);
    return true;
}

static bool parse_bar(const char *input, struct observation *observation, struct failure *failure)
{
    bool is_read = number_read_integer(&input, &observation->bar) && observation->bar > 0;

    if (is_read && skip_prefix(&input, ":"))
        is_read = number_read_integer(&input, &observation->beat) && observation->beat > 0;
    observation->is_of_bar = true;
    return (is_read && *input == '\0') ||
           FAIL(failure, "after the @, a bar is written bar=9 or bar=9:2, counting from 1");
}

static bool parse_time(const char *input, struct observation *observation, struct failure *failure)
{
    skip_prefix(&input, "time=");
    if (!duration_parse(input, &observation->seconds, failure))
        return strchr(input, ',') ? false
                                  : FAIL(failure, "after the @ comes a time, such as 41.5 or 3:12, "
                                                  "or a bar, such as bar=9:2");
    observation->within_seconds = ratio_of(1, 2 * observation->seconds.denominator);
    return true;
}

bool observation_parse(const struct song *song, const char *input, struct observation *observation,
                       struct failure *failure)
{
    const char *seen = strchr(input, '@');
    struct text place = TEXT_ON_STACK(256);

    if (!seen && !isdigit((unsigned char)input[0]))
        return FAIL(
            failure,
            "give a position, an @ and what was seen there, as in end@3:12.5 or tick=1920@bar=2:2");

    /* A time alone is the length. */
    text_add_bytes(&place, seen ? input : "end", seen ? (size_t)(seen - input) : strlen("end"));
    seen = seen ? seen + 1 : input;
    if (place.is_cut)
        return FAIL(failure, "the position is too long");
    *observation = (struct observation){
        .is_length = strcmp(text_string(&place), "end") == 0,
        .seconds = ratio_whole(0),
        .within_seconds = ratio_whole(0),
    };
    if (!position_parse(&song->time, song->end_tick, text_string(&place), &observation->position,
                        failure))
        return false;
    return skip_prefix(&seen, "bar=") || skip_prefix(&seen, "measure=")
               ? parse_bar(seen, observation, failure)
               : parse_time(seen, observation, failure);
}

static struct ratio bar_miss(const struct observation *observation, struct rendition *rendition)
{
    const struct position *right = &observation->position;
    struct counted_beat counted = {
        .bar = right->bar, .beat = right->beat, .meter = meter_of(right->signature)};

    if (rendition->rules->errs == ERRS_IN_BARS)
        counted = bar_counter_locate(&rendition->bar_counter, right);

    const int128 beats = observation->beat == 0 ? 0 : (int128)observation->beat - counted.beat;
    const int128 bars = observation->bar - counted.bar;

    /* A program that gives a song's length names its last bar, not the one that would follow. */
    if (observation->is_length && observation->beat == 0 &&
        observation->bar == rendition_bar_count(rendition))
        return ratio_whole(0);

    /* Beat 5 of a bar of four is not beat 1 of the next. */
    const int128 miss = bars * counted.meter.numerator + beats;

    return ratio_absolute(ratio_of(miss == 0 ? beats : miss, counted.meter.numerator));
}

static struct ratio time_miss(const struct observation *observation, struct ratio seconds)
{
    return ratio_absolute(ratio_subtract(seconds, observation->seconds));
}

struct ratio observation_miss(const struct observation *observation, struct rendition *rendition)
{
    const struct song *song = rendition->song;
    const struct ratio tick = observation->position.tick;

    if (observation->is_of_bar)
        return bar_miss(observation, rendition);
    if (observation->is_length)
        return time_miss(observation, rendition_length_seconds(rendition));

    struct ratio miss = time_miss(observation, rendition_seconds(rendition, WORST_TRACK, tick));

    for (size_t i = 0; player_splits_tracks(rendition->rules) && i < song->track_count; i++)
        miss =
            ratio_min(miss, time_miss(observation,
                                      rendition_seconds(rendition, song->tracks[i].index, tick)));
    return miss;
}
