/* evidence_options.h - how to read what a program made of a song. Whatever fails has been reported.
 */
#pragma once

#include "cli/arguments/song_options.h"
#include "evidence/evidence.h"

extern const struct option option_unit;

bool read_evidence_options(const struct invocation *invocation, struct evidence_options *options);

/* Of a song's damage, or of what was left out or assumed in a list. */
void warn_about_evidence(const char *path, const struct evidence *evidence);
