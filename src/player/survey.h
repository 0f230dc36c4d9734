/* survey.h - what every player makes of one song, worked out in slices of a millisecond or two.
 *
 * A survey must not move once started.
 */
#pragma once

#include "player/rendition.h"

enum {
    SURVEY_MOMENTS = 256
};

/* The figures are final only when the survey is done. */
struct player_report {
    struct rendition rendition; /* quick to ask anywhere, once the survey is done */
    struct ratio seconds;       /* its length of the song */
    struct ratio drift_seconds; /* that less the right length */
    int128 bars;
    uint64_t first_tick;  /* of the first event that it has off; UINT64_MAX if there is none */
    uint16_t first_track; /* of that event, if it splits tracks; or else WORST_TRACK */
    bool is_wrong;        /* in any of the above */

    /* For plots: how far it is off at evenly spaced true times, from the start to the end. In
     * seconds, late being positive; or, if it errs in bars, in bars. */
    float drift[SURVEY_MOMENTS];

    uint64_t unchecked_tick;
};

enum survey_stage {
    SURVEY_PREPARING,
    SURVEY_WALKING_SONG,
    SURVEY_WALKING_TRACKS,
    SURVEY_SUMMING_UP,
    SURVEY_DONE
};

struct survey {
    const struct song *song;
    struct player_report *reports; /* one for each of `players`, or each account given, in order */
    size_t report_count;
    struct groundwork groundwork;

    enum survey_stage stage;
    size_t player;
    size_t block;
    size_t moment;
    uint64_t moment_tick;
    size_t track;
    struct track_reader reader;
};

/* False when memory runs out. A zeroed survey may be closed. */
bool survey_start(struct survey *survey, const struct song *song);

/* As survey_start. With no accounts it takes every player, and the division may be 0. */
bool survey_start_with(struct survey *survey, const struct song *song,
                       const struct account *accounts, size_t count,
                       uint32_t export_ticks_per_quarter);
void survey_close(struct survey *survey);

/* Does one slice. */
void survey_work(struct survey *survey);

/* Does all that is left. */
void survey_finish(struct survey *survey);

/* Makes one report of a finished survey again, after its fitted number has changed. Its player must
 * not split tracks. */
void survey_review(struct survey *survey, struct player_report *report);

static inline bool survey_is_done(const struct survey *survey)
{
    return survey->stage == SURVEY_DONE;
}

/* From 0 to 100, and never falling. */
unsigned survey_percent(const struct survey *survey);

static inline struct player_report *survey_report(const struct survey *survey,
                                                  const struct player *player)
{
    return &survey->reports[player - players];
}

/* Where `drift[moment]` was taken. */
struct position survey_moment(const struct song *song, size_t moment);
