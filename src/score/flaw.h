/* flaw.h - what was wrong with a score or a packing, recorded while reading on past it.
 *
 * As with damage, every instance is counted and only the first few of a kind are kept.
 */
#pragma once

#include "base/array.h"
#include "base/failure.h"

enum {
    FLAWS_KEPT_PER_KIND = 100
};

enum flaw_kind {
    FLAW_CUT_RECORD,
    FLAW_BAD_FIELD,
    FLAW_AFTER_LAST_RECORD,
    FLAW_NUMBER_TOO_LARGE,
    FLAW_TIME_BACKWARDS,
    FLAW_TOKEN_COUNT,
    FLAW_NOT_TAB_SEPARATED,
    FLAW_BAD_TOKEN,
    FLAW_DECIMAL_COMMA,
    FLAW_ZERO_DENOMINATOR,
    FLAW_NESTED_TOO_DEEP,
    FLAW_KEY_OUT_OF_RANGE,
    FLAW_TEMPO_IN_TWO_SEGMENTS,
    FLAW_MISPLACED_TEMPO,
    FLAW_TWO_GRACES,
    FLAW_UNAPPLIED_FILTER,
    FLAW_MISSPELLED_SPINE,
    FLAW_SPINE_CHANGE,
    FLAW_OUTSIDE_SEGMENT,
    FLAW_UNENDED_SEGMENT,
    FLAW_BAD_PACKING,
    FLAW_SECOND_SONG,
    FLAW_BAD_RECORD,
    FLAW_MISPLACED_RECORD,
    FLAW_MIDI_2_ONLY,
    FLAW_KIND_COUNT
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

struct flaw {
    enum flaw_kind kind;
    struct source_place place;
    char message[256]; /* what is wrong and how it was read; safe to show */
};

struct flaw_log {
    ARRAY(struct flaw) kept;
    uint32_t counts[FLAW_KIND_COUNT];
    bool is_out_of_memory;
};

void flaw_record(struct flaw_log *log, enum flaw_kind kind, struct source_place place,
                 const char *format, ...) PRINTF_LIKE(4);

/* Into the order of the file. */
void flaw_log_sort(struct flaw_log *log);
