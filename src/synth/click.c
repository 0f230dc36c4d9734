#include "synth/click.h"

#include <math.h>

#define LENGTH_SECONDS 0.08

static const struct {
    double hertz;
    double level;
    double decay_seconds;
} voices[] = {[false] = {1050, 0.3, 0.008}, [true] = {1600, 0.55, 0.012}};

void click_strike(struct click_sound *click, bool is_accented, unsigned delay_frames)
{
    *click = (struct click_sound){-(int64_t)delay_frames, true, is_accented};
}

void click_mix(struct click_sound *click, uint32_t frames_per_second, float *left, float *right,
               size_t count)
{
    const bool which = click->is_accented;

    for (size_t i = 0; i < count && click->is_sounding; i++) {
        const double seconds = fmax((double)click->age_frames++ / frames_per_second, 0);
        const float value =
            (float)(voices[which].level * exp(-seconds / voices[which].decay_seconds) *
                    sin(2 * M_PI * voices[which].hertz * seconds));

        left[i] += value;
        right[i] += value;
        click->is_sounding = seconds < LENGTH_SECONDS;
    }
}
