/* stretch_fit.h - the one number that best stretches a song's notes onto the attacks of audio.
 *
 * A note is expected at its `seconds` plus the number times its `lever`. The search starts from the
 * first attack and a few seconds of notes, and takes in more as the number firms up.
 */
#pragma once

#include "evidence/attacks.h"

struct stretch {
    const double *seconds; /* both ascend */
    const double *levers;
    size_t count;
    double least;
    double most;
};

double stretch_fit(const struct attacks *attacks, const struct stretch *stretch);
