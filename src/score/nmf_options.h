/* nmf_options.h - how long grace notes and measured notes are played. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    NMF_DEFAULT_GRACE_SLOT = 48,
    NMF_LONGEST_GRACE_SLOT = 3072,
    NMF_DEFAULT_BUMPER = 8,
    NMF_FULL_SCALE_EIGHTHS = 8
};

/* Lengths are in Infrared's ticks of 1/1536 s, whatever the basis. Zero means the default. */
struct nmf_options {
    uint32_t grace_slot;
    uint32_t grace_gap; /* both gaps are how much shorter a note is */
    uint32_t scale_eighths;
    uint32_t bumper;
    uint32_t gap;
    bool has_bumper;
};
