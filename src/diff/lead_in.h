/* lead_in.h - a first guess, from a sample of notes, at the player and the delay that turn A into
 * B. */
#pragma once

#include "diff/note_list.h"
#include "player/survey.h"

struct lead_in {
    struct rendition *rendition;
    double seconds;
};

/* The survey is of A, and done. */
struct lead_in lead_in_guess(struct survey *survey, const struct note_list *a,
                             const struct note_list *b);

/* Fills in when each note of A would sound. */
void lead_in_forecast(struct lead_in lead_in, const struct note_list *a, struct span *forecast);

/* Whether notes could tell this player from `correct`, or it is `correct`. */
bool notes_could_show(const struct player_report *report);

static inline double played_start(struct rendition *rendition, const struct note *note)
{
    return ratio_approximate(rendition_seconds(rendition, note->track, ratio_whole(note->tick)));
}
