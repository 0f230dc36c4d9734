/* note_csv.h - the CSV rows of `notes`, as its table would write them, but quicker. */
#pragma once

#include "timeline/notes.h"

/* Whether every term of the song's times fits in 64 bits. */
static inline bool note_csv_suits(const struct song *song)
{
    return !song->time.tempo.division.is_smpte && song->end_tick <= UINT32_MAX;
}

void note_csv_add(struct text *text, const struct time_map *time, const struct note *notes,
                  size_t count);
