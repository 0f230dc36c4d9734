/* mistake.h - what was wrong with a score, recorded while reading on past it.
 *
 * As with damage, every instance is counted and only the first few of a kind are kept.
 */
#pragma once

#include "base/array.h"
#include "base/failure.h"

enum {
    MISTAKES_KEPT_PER_KIND = 100
};

enum mistake_kind {
    MISTAKE_CUT_RECORD,
    MISTAKE_BAD_FIELD,
    MISTAKE_AFTER_LAST_RECORD,
    MISTAKE_NUMBER_TOO_LARGE,
    MISTAKE_TIME_BACKWARDS,
    MISTAKE_TOKEN_COUNT,
    MISTAKE_NOT_TAB_SEPARATED,
    MISTAKE_BAD_TOKEN,
    MISTAKE_DECIMAL_COMMA,
    MISTAKE_ZERO_DENOMINATOR,
    MISTAKE_NESTED_TOO_DEEP,
    MISTAKE_KEY_OUT_OF_RANGE,
    MISTAKE_TEMPO_IN_TWO_SEGMENTS,
    MISTAKE_MISPLACED_TEMPO,
    MISTAKE_TWO_GRACES,
    MISTAKE_UNAPPLIED_FILTER,
    MISTAKE_MISSPELLED_SPINE,
    MISTAKE_SPINE_CHANGE,
    MISTAKE_OUTSIDE_SEGMENT,
    MISTAKE_UNENDED_SEGMENT,
    MISTAKE_KIND_COUNT
};

/* Bytes of the score as it was saved. */
struct source_span {
    uint32_t offset;
    uint32_t size;
};

/* The numbers count from 1, and are 0 where they do not apply. */
struct source_place {
    struct source_span span;
    uint32_t record;
    uint32_t line;
    uint32_t column; /* in characters, of which a tab is one */
};

struct mistake {
    enum mistake_kind kind;
    struct source_place place;
    char message[256]; /* what is wrong and how it was read; safe to show */
};

struct mistake_log {
    ARRAY(struct mistake) kept;
    uint32_t counts[MISTAKE_KIND_COUNT];
    bool is_out_of_memory;
};

void mistake_record(struct mistake_log *log, enum mistake_kind kind, struct source_place place,
                    const char *format, ...) PRINTF_LIKE(4);

/* Into the order of the file. */
void mistake_log_sort(struct mistake_log *log);
