/* nmf_style.h - when an NMF record sounds and for how long, by the rules of Infrared. */
#pragma once

#include "score/nmf_layout.h"
#include "score/nmf_options.h"

/* The options in the ticks of one file. */
struct nmf_style {
    uint16_t ticks_per_quarter;
    int64_t ticks_per_quantum;
    int64_t grace_slot;
    int64_t grace_gap;
    int64_t scale_eighths;
    int64_t bumper;
    int64_t gap;
};

/* In ticks from the start of the piece, which a grace note may lie before. */
struct nmf_performance {
    int64_t start;
    int64_t length; /* 0 for a cue */
};

struct nmf_style nmf_style_of(const struct nmf_options *options, enum nmf_basis basis);
struct nmf_performance nmf_perform(const struct nmf_style *style, const struct nmf_record *record);
