/* click.h - the sound of the metronome. A zeroed click is silent. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct click_sound {
    int64_t age_frames; /* below 0 until it starts */
    bool is_sounding;
    bool is_accented;
};

void click_strike(struct click_sound *click, bool is_accented, unsigned delay_frames);

/* Adds the next frames of it to both sides. */
void click_mix(struct click_sound *click, uint32_t frames_per_second, float *left, float *right,
               size_t count);
