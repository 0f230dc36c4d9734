/* smf_words.h - the words of a MIDI source: numbers, keys, bytes and quoted text.
 *
 * The first flaw is kept in `failure`. After it every statement looks empty and every number is
 * the lowest allowed, so callers need not check each step.
 */
#pragma once

#include "base/text.h"

struct words {
    const char *next;
    unsigned line;
    bool has_failed;
    struct failure *failure;

    /* Within `repeat`: a number written FIRST..LAST moves as `pass` goes from 0 to `last_pass`. */
    int64_t pass;
    int64_t last_pass;
};

void words_fail(struct words *words, const char *expected);

/* Whether the statement has more. */
bool words_remain(struct words *words);

/* Moves past the end of the statement, which must have no more. False after the last. */
bool words_next_statement(struct words *words);

/* Each moves past a whole word, or a mark such as "/" or "length=", if it comes next. */
bool words_take(struct words *words, const char *word);
bool words_take_mark(struct words *words, const char *mark);

int64_t words_number(struct words *words, int64_t low, int64_t high);

/* "60", "C4", "F#3" or "Bb2". */
uint8_t words_key(struct words *words);

/* The rest of the statement: hex bytes, each perhaps repeated as in 00*64, and "quoted text". */
void words_bytes(struct words *words, struct text *out);
