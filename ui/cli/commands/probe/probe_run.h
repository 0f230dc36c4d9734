/* probe_run.h - answers got by running the user's program on each probe file. */
#pragma once

#include "cli/commands/probe/sitting.h"

/* The files lie in a temporary folder, which is removed. False, having reported why, if the
 * command cannot be run at all. */
bool probe_run(struct sitting *sitting, const char *command, struct ratio limit_seconds);
