/* commands.h - shorthand for the tests of the commands. */
#pragma once

#include "support/json.h"
#include "support/program.h"
#include "support/scratch.h"
#include "support/suite.h"

#define WORKED_EXAMPLE "fixtures/worked-example.mid"
#define EVERY_EVENT "fixtures/every-event.mid"

/* What a run writes, which must end with status 0 and say nothing on standard error. */
#define output_of(...) quiet_output(run(__VA_ARGS__))

static inline const char *quiet_output(struct outcome outcome)
{
    EXPECT_THAT(outcome.status == 0 && outcome.err[0] == '\0', "status %d: %s", outcome.status,
                outcome.err);
    return outcome.out;
}

/* A line of aligned text with one space between its words. */
static inline const char *words_of(const char *text, size_t line_index)
{
    struct text *words = test_text();

    for (const char *next = line_of(text, line_index); *next; next++) {
        if (*next != ' ' || (words->length > 0 && next[-1] != ' '))
            text_add_char(words, *next);
    }
    return text_string(words);
}
