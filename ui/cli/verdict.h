/* verdict.h - what `why` and `diff` share: --within, and answers in sentences. */
#pragma once

#include "cli/common.h"
#include "compare/rendition.h"

/* Leaves `seconds` alone when the option is not given. A failure has been reported. */
bool option_seconds(const struct invocation *invocation, const struct option *option,
                    struct ratio *seconds);

/* Writes the text as a wrapped paragraph, unless it is empty, and frees it. */
void say(struct output *output, enum style style, struct text *sentences);

/* As `say`, after a blank line. */
void say_next(struct output *output, enum style style, struct text *sentences);

/* "A player that ignores every tempo event" */
void add_player_that(struct text *text, const struct player *player);

/* "`midiscope explain NAME` gives the cure." */
void add_pointer_to_cure(struct text *text, const struct player *player);

/* What comes before an item in "a, b and c". */
const char *list_separator(size_t index, size_t count);
