/* diagnosis.h - the players, ranked against what a user saw. It must not move once made. */
#pragma once

#include "diagnose/observation.h"
#include "player/survey.h"

struct suspect {
    struct player_report *report;
    struct ratio error; /* its worst miss */
    bool is_error_in_bars;
    bool fits;
};

struct diagnosis {
    struct survey survey;
    const struct observation *observations;
    size_t observation_count;

    /* Every player. Those that fit come first: `correct`, the others by their error, and last the
     * one that had to be fitted. Without observations they keep the table's order. */
    struct suspect *suspects;
};

/* The observations must outlive it. False when memory runs out. */
bool diagnosis_make(struct diagnosis *diagnosis, const struct song *song,
                    const struct observation *observations, size_t count);
void diagnosis_free(struct diagnosis *diagnosis);

static inline const struct player *suspect_player(const struct suspect *suspect)
{
    return suspect->report->rendition.player;
}

/* Whether it fits and is worth naming. Beside `correct`, that takes a fault somewhere in the
 * song, of the kind that was looked for: in times, or in bars. */
bool diagnosis_names(const struct diagnosis *diagnosis, const struct suspect *suspect);

/* The straight line nearest the times seen: seen = ratio x right + offset. */
struct trend {
    size_t count;  /* of the times seen */
    bool has_line; /* or else they are all of one place, and either the ratio or the offset will do
                    */
    bool is_close; /* the line allows every one */
    struct ratio ratio; /* 0 if none can be told */
    struct ratio offset_seconds;
};

struct trend diagnosis_trend(const struct diagnosis *diagnosis);
