/* paragraph.h - prose wrapped for an 80-column terminal. */
#pragma once

#include "cli/output/output.h"

/* Writes `lead`, then `words` up to their end or a newline, and ends the line. Later lines are
 * indented as far as the lead reaches. What is `quoted` or (bracketed) is not broken. */
void write_paragraph(struct output *output, const char *lead, const char *words);

/* As write_paragraph, for each line of `lines`. */
void write_paragraphs(struct output *output, const char *lead, const char *lines);

/* Writes the text as a wrapped paragraph, unless it is empty, and frees it. */
void say(struct output *output, enum style style, struct text *sentences);

/* As `say`, after a blank line. */
void say_next(struct output *output, enum style style, struct text *sentences);
