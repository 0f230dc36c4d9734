#include "diagnose/telling_position.h"

#include "base/estimate.h"
#include "time/grid.h"

enum {
    MOMENTS_TRIED = 256
};

/* About what a person can time. A gap of this much between two players is worth a half. */
#define TIMEABLE_SECONDS 0.5

/* A place between bar lines is harder to find, so it must do clearly better. */
#define WORTH_BETWEEN_BAR_LINES 0.8

/* So must one where the mistake does not show yet. */
#define WORTH_ON_TIME 0.1

struct position telling_position_reading(const struct telling_position *place,
                                         struct player_report *report)
{
    struct position reading = rendition_position(&report->rendition, WORST_TRACK, &place->position);

    if (place->is_length)
        reading.seconds = report->seconds;
    return reading;
}

struct choice {
    const struct diagnosis *diagnosis;
    double (*worth_of)(const struct diagnosis *diagnosis, struct telling_position *place);
    struct telling_position best;
    double best_worth;
};

/* Each player is worth what parts it from the nearest of those before it. */
static double worth_for_parting(const struct diagnosis *diagnosis, struct telling_position *place)
{
    struct {
        int128 bar;
        double seconds;
        uint32_t beat;
    } readings[MOST_RANKED];
    size_t count = 0;
    double worth = 0;

    for (size_t i = 0; i < diagnosis->search.count; i++) {
        if (!diagnosis_names(diagnosis, &diagnosis->search.fits[i]))
            continue;

        const struct position reading =
            telling_position_reading(place, diagnosis->search.fits[i].report);
        const double seconds = ratio_approximate(reading.seconds);
        double nearest = INFINITY;

        for (size_t j = 0; j < count; j++) {
            const double gap = fabs(seconds - readings[j].seconds);
            const bool is_same_beat =
                reading.bar == readings[j].bar && reading.beat == readings[j].beat;
            const bool is_same_time = gap <= ratio_approximate(NOTICEABLE_SECONDS);

            place->parts_bars |= !is_same_beat;
            place->parts_seconds |= !is_same_time;
            nearest = fmin(nearest, (is_same_beat ? 0 : 1) +
                                        (is_same_time ? 0 : gap / (gap + TIMEABLE_SECONDS)));
        }
        worth += count > 0 ? nearest : 0;
        readings[count].seconds = seconds;
        readings[count].bar = reading.bar;
        readings[count++].beat = reading.beat;
    }
    return worth;
}

static double worth_for_confirming(const struct diagnosis *diagnosis,
                                   struct telling_position *place)
{
    const struct fit *best = diagnosis->search.fits;
    const bool is_known = diagnosis->certainty != CAUSE_UNKNOWN;
    const bool wants_bar =
        is_known ? fit_player(best)->errs == ERRS_IN_BARS : diagnosis->trend.kind == TREND_NO_TIMES;
    const double seconds = ratio_approximate(place->position.seconds);
    double nearest = seconds;

    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        const struct observation *seen = &diagnosis->observations[i];

        if (seen->is_of_bar == wants_bar)
            nearest = fmin(nearest, fabs(seconds - ratio_approximate(seen->position.seconds)));
    }
    place->parts_bars = wants_bar;
    place->parts_seconds = !wants_bar;
    if (nearest == 0 || !is_known)
        return nearest;

    /* An ending is shown by a late place that is still on time, and a mistake where it is off. */
    if (combination_mistake_count(&best->combination) == 0)
        return position_is_on_bar_line(&place->position) ? seconds : 0;
    return position_next_tick(&place->position) >= best->report->first_tick
               ? nearest
               : WORTH_ON_TIME * nearest;
}

static void consider(struct choice *choice, struct telling_position place)
{
    const bool is_easy = place.is_length || position_is_on_bar_line(&place.position);
    const double worth =
        choice->worth_of(choice->diagnosis, &place) * (is_easy ? 1 : WORTH_BETWEEN_BAR_LINES);

    if (worth > choice->best_worth + 1e-9) {
        choice->best = place;
        choice->best_worth = worth;
    }
}

static void consider_line(struct choice *choice, enum grid grid, const struct position *near)
{
    const struct time_map *map = &choice->diagnosis->survey.song->time;

    consider(choice, (struct telling_position){
                         .position = grid_line(map, grid, grid_floor(map, grid, near))});
}

static struct telling_position choose(struct choice choice)
{
    const struct diagnosis *diagnosis = choice.diagnosis;
    const struct song *song = diagnosis->survey.song;

    choice.best.position = song_end(song);
    for (size_t i = 0; i < MOMENTS_TRIED; i++) {
        const struct position moment = song_moment(song, i, MOMENTS_TRIED);

        /* What is seen at the end is a length, which some players get otherwise. */
        if (position_next_tick(&moment) < song->end_tick) {
            consider_line(&choice, GRID_BAR, &moment);
            consider_line(&choice, GRID_BEAT, &moment);
        }
    }
    consider(&choice, (struct telling_position){.position = song_end(song), .is_length = true});
    for (size_t i = 0; i < diagnosis->search.count; i++) {
        const struct fit *fit = &diagnosis->search.fits[i];

        if (diagnosis_names(diagnosis, fit) && fit->report->first_tick != UINT64_MAX)
            consider(&choice, (struct telling_position){.position = position_at_tick(
                                                            &song->time, fit->report->first_tick)});
    }
    return choice.best;
}

struct telling_position telling_position_find(const struct diagnosis *diagnosis)
{
    return choose((struct choice){.diagnosis = diagnosis, .worth_of = worth_for_parting});
}

struct telling_position telling_position_to_confirm(const struct diagnosis *diagnosis)
{
    return choose((struct choice){.diagnosis = diagnosis, .worth_of = worth_for_confirming});
}
