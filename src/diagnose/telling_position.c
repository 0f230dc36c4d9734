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
    struct telling_position best;
    double best_worth;
};

/* Each player is worth what parts it from the nearest of those before it. */
static double worth_of(const struct diagnosis *diagnosis, struct telling_position *place)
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

static void consider(struct choice *choice, struct telling_position place)
{
    const bool is_easy = place.is_length || position_is_on_bar_line(&place.position);
    const double worth =
        worth_of(choice->diagnosis, &place) * (is_easy ? 1 : WORTH_BETWEEN_BAR_LINES);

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

struct telling_position telling_position_find(const struct diagnosis *diagnosis)
{
    const struct song *song = diagnosis->survey.song;
    struct choice choice = {.diagnosis = diagnosis, .best.position = song_end(song)};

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
