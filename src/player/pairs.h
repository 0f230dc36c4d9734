/* pairs.h - the pairs of mistakes worth trying on a song, one after another.
 *
 * There are about a thousand, and each may take a pass over the song. So the cheap ones come first,
 * and on a huge song the rest are left out.
 */
#pragma once

#include "player/survey.h"

/* Start with `{.survey = done}`. */
struct pair_walk {
    const struct survey *survey;
    size_t number;
    uint64_t work;
    bool has_left_some_out;
};

/* Both parts get the song wrong by themselves. An ending or a fitted player comes second. False
 * after the last. */
bool pair_walk_next(struct pair_walk *walk, struct account *pair);
