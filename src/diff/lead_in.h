/* lead_in.h - a first guess, from a sample of notes, at the player and the delay that turn A into
 * B. */
#pragma once

#include "diff/note_list.h"
#include "player/rendition.h"

struct lead_in {
    struct rendition *rendition;
    double seconds;
};

/* The suspects are renditions of A. */
struct lead_in lead_in_guess(struct rendition *const *suspects, size_t count,
                             const struct note_list *a, const struct note_list *b);

/* Fills in when each note of A would sound, unless it is stopped. */
void lead_in_forecast(struct lead_in lead_in, const struct note_list *a, struct span *forecast,
                      const struct progress *progress);

static inline double played_start(struct rendition *rendition, const struct note *note)
{
    return ratio_approximate(rendition_note_seconds(rendition, note));
}
