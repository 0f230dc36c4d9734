#include "diagnose/observation.h"

#include <ctype.h>

#include "base/estimate.h"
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

/* Any ticks are the program's own, at a resolution that is not known. */
static bool parse_bar(const char *input, struct observation *observation, struct failure *failure)
{
    struct bar_place place;

    if (!bar_place_parse(input, &place, failure))
        return FAIL(failure, "after the @, a bar is written bar=9 or bar=9:2, counting from 1");
    observation->is_of_bar = true;
    observation->bar = place.bar;
    observation->beat = place.names_beat ? place.beat : 0;
    return true;
}

/* A display shows a frame for as long as it lasts. */
static bool parse_timecode(const struct song *song, const char *input,
                           struct observation *observation, struct failure *failure)
{
    struct position frame;

    if (!position_parse(&song->time, song->end_tick, input, &frame, failure))
        return false;
    observation->seconds = frame.seconds;
    observation->within_seconds =
        ratio_divide(ratio_whole(1), frame_rate_per_second(song->time.frame_rate));
    return true;
}

static struct ratio within_for_digits(struct ratio step_seconds)
{
    return ratio_multiply(ratio_max(step_seconds, NOTICEABLE_SECONDS), ratio_of(1, 2));
}

static bool parse_time(const char *input, struct observation *observation, struct failure *failure)
{
    const char *point = strchr(input, '.');
    struct text digits = TEXT_ON_STACK(64);

    /* A program that prints a double gives more decimals than mean anything. */
    skip_prefix(&input, "time=");
    if (point && point[1 + strspn(point + 1, "0123456789")] == '\0')
        text_add_bytes(&digits, input,
                       MIN(strlen(input), (size_t)(point - input) + 1 + NUMBER_MAX_DECIMALS));
    else
        text_add(&digits, input);
    if (!duration_parse(text_string(&digits), &observation->seconds, failure))
        return strchr(input, ',') ? false
                                  : FAIL(failure, "after the @ comes a time, such as 41.5 or 3:12, "
                                                  "or a bar, such as bar=9:2");
    observation->within_seconds = within_for_digits(ratio_of(1, observation->seconds.denominator));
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
    if (string_count_of(seen, ":;") >= 3)
        return parse_timecode(song, seen, observation, failure);
    return skip_prefix(&seen, "bar=") || skip_prefix(&seen, "measure=") || strchr(seen, '|') ||
                   string_count_of(seen, ".") == 2
               ? parse_bar(seen, observation, failure)
               : parse_time(seen, observation, failure);
}

static struct ratio bar_miss(const struct observation *observation, struct rendition *rendition)
{
    const struct position *right = &observation->position;
    struct counted_beat counted = {
        .bar = right->bar, .beat = right->beat, .meter = meter_of(right->signature)};

    if (rendition->rules->errs & ERRS_IN_BARS)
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

    for (size_t i = 0; player_splits_tracks(rendition->rules) && i < song->track_count; i++) {
        const struct ratio seconds = rendition_seconds(rendition, song->tracks[i].index, tick);

        miss = ratio_min(miss, time_miss(observation, seconds));
    }
    return miss;
}

static struct ratio seconds_there(const struct observation *seen, struct rendition *rendition)
{
    return seen->is_length ? rendition_length_seconds(rendition)
                           : rendition_seconds(rendition, WORST_TRACK, seen->position.tick);
}

/* Least squares, then moved if need be to a value that every observation allows. */
void observations_fit(const struct observation *observations, size_t count,
                      struct rendition *rendition)
{
    const bool is_tail = rendition->rules->span.adds_tail;
    const struct ratio limit = is_tail ? MOST_TAIL_SECONDS : MOST_OVERHEAD_SECONDS;
    struct ratio *number =
        is_tail ? &rendition->combination.tail_seconds : &rendition->combination.overhead_seconds;
    const struct ratio usual = *number;
    struct ratio least = ratio_whole(0);
    struct ratio most = limit;
    double weighted_lateness = 0;
    double weight = 0;

    if (!player_is_fitted(rendition->rules))
        return;
    *number = ratio_whole(0);
    for (const struct observation *seen = observations; seen < observations + count; seen++) {
        const size_t times =
            is_tail ? seen->is_length : rendition_gap_count(rendition, seen->position.tick);

        if (seen->is_of_bar || times == 0)
            continue;

        const struct ratio late = ratio_subtract(seen->seconds, seconds_there(seen, rendition));

        least = ratio_max(
            least, ratio_divide(ratio_subtract(late, seen->within_seconds), ratio_whole(times)));
        most = ratio_min(most,
                         ratio_divide(ratio_add(late, seen->within_seconds), ratio_whole(times)));
        weighted_lateness += (double)times * ratio_approximate(late);
        weight += (double)times * (double)times;
    }
    if (ratio_compare(least, most) > 0) {
        least = ratio_whole(0);
        most = limit;
    }
    *number = weight == 0 ? usual
                          : ratio_reduce(ratio_max(
                                least, ratio_min(ratio_near(weighted_lateness / weight), most)));
}
