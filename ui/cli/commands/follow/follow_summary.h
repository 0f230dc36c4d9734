/* follow_summary.h - what `follow` has seen, in a few lines at its end. */
#pragma once

#include "cli/output/output.h"
#include "port/port.h"
#include "transport/follower.h"

void write_follow_summary(struct output *output, const struct follower *follower,
                          const struct port *in);
