/* fluid_library.h - libfluidsynth, loaded when first needed. */
#pragma once

#include <fluidsynth.h>

#include "base/failure.h"

// clang-format off
#define FLUID_FUNCTIONS(X) \
    X(delete_fluid_audio_driver) X(delete_fluid_settings) X(delete_fluid_synth) \
    X(fluid_is_soundfont) X(fluid_set_log_function) X(fluid_settings_getnum) \
    X(fluid_settings_setint) X(fluid_settings_setnum) X(fluid_settings_setstr) X(fluid_synth_cc) \
    X(fluid_synth_channel_pressure) X(fluid_synth_key_pressure) X(fluid_synth_noteoff) \
    X(fluid_synth_noteon) X(fluid_synth_pitch_bend) X(fluid_synth_program_change) \
    X(fluid_synth_sfload) X(fluid_synth_sysex) X(fluid_synth_write_float) \
    X(new_fluid_audio_driver2) X(new_fluid_settings) X(new_fluid_synth)
// clang-format on

#define FLUID_POINTER(name) __typeof__(name) *(name);

struct fluid_library {
    FLUID_FUNCTIONS(FLUID_POINTER)
};

/* It also keeps the library, and those that it plays through, from printing. */
bool fluid_library_load(struct fluid_library *fluid, struct failure *failure);
