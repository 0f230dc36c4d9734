/* nmf_options.h - the options that say how an NMF score is performed. */
#pragma once

#include "cli/arguments/arguments.h"
#include "score/nmf_options.h"

extern const struct option option_grace_slot;
extern const struct option option_grace_gap;
extern const struct option option_art_scale;
extern const struct option option_art_bumper;
extern const struct option option_art_gap;

#define NMF_OPTIONS                                                                                \
    &option_grace_slot, &option_grace_gap, &option_art_scale, &option_art_bumper, &option_art_gap

/* A failure has been reported. */
bool read_nmf_options(const struct invocation *invocation, struct nmf_options *options);
