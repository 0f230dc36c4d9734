/* beat_checks.h - the maps of a song, held against its notes. */
#pragma once

#include "beats/beats.h"
#include "check/finding_log.h"

void check_beats(struct finding_log *log, const struct song *song, const struct beats *beats);

enum {
    MOST_SECTION_FINDINGS = 2
};

/* Returns how many it has. */
size_t findings_of_section(struct finding findings[MOST_SECTION_FINDINGS], const struct song *song,
                           const struct beats *beats, size_t index);
struct finding finding_of_drift(const struct drift *drift);

/* What the findings about bars hold. */
struct found_bars {
    struct signature signature;
    uint64_t line_tick; /* of the first bar line */
    bool is_whole_song;
};

struct found_bars bars_of_finding(const struct finding *finding);

/* Of track-drift: how many ticks the track takes for one of the others. */
struct ratio slowness_of_finding(const struct finding *finding);
