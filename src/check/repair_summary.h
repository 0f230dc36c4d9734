/* repair_summary.h - what a repair changes, counted and put into words. */
#pragma once

#include "check/retiming.h"

/* The damage that writing the song again mends, and the changes to its wrapper and header. */
void repair_summary_begin(struct repair *repair, const struct song *song, uint16_t new_format,
                          uint16_t new_division);

void repair_summary_add_retiming(struct repair *repair, const struct song *song,
                                 const struct retiming *retiming, bool names_sequence);

/* Words the extras. */
void repair_summary_end(struct repair *repair, const struct song *song);
