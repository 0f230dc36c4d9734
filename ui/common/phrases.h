/* phrases.h - places, amounts and speeds as they are said in a sentence. */
#pragma once

#include "timeline/song.h"

/* "bar 9", "bar 9:2" or "bar 9:2:48", as briefly as is exact. */
void phrase_position(struct text *text, const struct position *position);
void phrase_tick(struct text *text, const struct song *song, uint64_t tick);

/* The size of a difference, without its sign: "0.48 ms", "12.5 ms" or "2.345 s". */
void phrase_amount(struct text *text, struct ratio seconds);

/* "12.5 ms late" or "2.345 s early". */
void phrase_drift(struct text *text, struct ratio seconds);

/* Of what takes `stretch` times as long as it should, which must be above 0: "1.4 times too fast",
 * "0.05% too slow". */
void phrase_speed(struct text *text, struct ratio stretch);

/* "90.48" */
void phrase_qpm(struct text *text, uint32_t us_per_quarter);

/* "1 note" or "12 notes". */
void phrase_count(struct text *text, uint64_t count, const char *noun);

/* What comes before an item in "a, b and c". */
const char *list_separator(size_t index, size_t count);
