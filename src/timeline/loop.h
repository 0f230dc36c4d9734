/* loop.h - the part of a song that is marked to repeat, by the conventions of games. */
#pragma once

#include <stdint.h>

enum loop_convention {
    LOOP_NONE,
    LOOP_MARKERS, /* loopStart and loopEnd */
    LOOP_CC116,   /* with CC117 */
    LOOP_CC111,   /* to the end of the song */
    LOOP_CONVENTION_COUNT
};

/* For scripts: "markers", "cc116" and "cc111". */
extern const char *const loop_convention_names[LOOP_CONVENTION_COUNT];

struct loop {
    enum loop_convention convention;
    uint64_t start_tick;
    uint64_t end_tick; /* after the start */
};

struct song;

/* The first convention that marks one counts. */
struct loop loop_find(const struct song *song);
