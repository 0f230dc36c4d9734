/* survey.h - what every player makes of one song. It must not move once made. */
#pragma once

#include "player/rendition.h"

struct player_report {
    struct rendition rendition;
    struct ratio seconds;       /* its length of the song */
    struct ratio drift_seconds; /* that less the right length */
    int128 bars;
    uint64_t first_tick; /* of the first event that it has off; UINT64_MAX if there is none */
    bool is_wrong;       /* in any of the above */
};

struct survey {
    const struct song *song;
    struct player_report *reports; /* one for each of `players`, in order */
    struct song_passes passes;
};

/* The exporter's division may be 0. False when memory runs out, or it is stopped. A zeroed survey
 * may be freed. */
bool survey_make(struct survey *survey, const struct song *song, uint32_t export_ticks_per_quarter,
                 const struct progress *progress);
void survey_free(struct survey *survey);

/* Works out the figures of a report whose rendition is open on a survey's passes, as is needed
 * again after a fitted number has changed. False if it is stopped. */
bool player_report_measure(struct player_report *report, const struct progress *progress);

static inline struct player_report *survey_report(const struct survey *survey,
                                                  const struct player *player)
{
    return &survey->reports[player - players];
}

/* One of `count` positions at evenly spaced true times, from the start to the end. */
struct position song_moment(const struct song *song, size_t moment, size_t count);
