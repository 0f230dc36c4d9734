/* time_list.h - when a program says that it plays each note, read from the table that it wrote. */
#pragma once

#include "base/array.h"
#include "base/failure.h"
#include "table/time_unit.h"

/* "seconds", "ms", "us" and "samples", ended by NULL. */
extern const char *const time_unit_names[UNIT_UNSTATED + 1];

/* No time lies further from 0: about 116 days. */
#define LIST_MOST_US INT64_C(10000000000000)

/* Hardly any mistake makes the notes take this many times too long, and milliseconds do. */
#define LIST_MOST_STRETCH 300

/* Zero leaves all to the text. */
struct list_options {
    bool has_unit;
    enum time_unit unit;
    uint32_t samples_per_second;

    /* The length of the song. Times of no stated unit are taken for seconds only if that suits it.
     */
    double song_seconds;
};

struct listed_note {
    int64_t start_us;
    int64_t end_us;
    uint32_t line;
    uint32_t bar; /* these two count from 1 */
    uint32_t beat;
    uint8_t key;
    bool has_end;
};

struct time_list {
    ARRAY(struct listed_note) notes; /* by start */
    bool has_keys;
    bool has_ends;
    bool has_bars;
    bool has_beats;

    enum time_unit unit;
    uint32_t samples_per_second;
    bool is_unit_assumed;
    bool is_rate_assumed;

    /* The song's length, where the text gives one. */
    bool has_length;
    int64_t length_us;
    int64_t length_step_us; /* the worth of its last digit */

    uint32_t skipped_count; /* of rows that could not be read */
    uint32_t first_skipped_line;
};

/* It fails unless there is a note or a length. After a failure there is nothing to free. */
bool time_list_read(struct time_list *list, const uint8_t *bytes, size_t size,
                    const struct list_options *options, struct failure *failure);
void time_list_free(struct time_list *list);

/* For a list that was made otherwise. */
void time_list_sort(struct time_list *list);

/* The step of a coarse clock, up to 20 ms, that every start lies on; or 0. */
int64_t time_list_step_us(const struct time_list *list);
