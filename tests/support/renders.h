/* renders.h - audio made by real synthesizers, in files that last until the test ends. */
#pragma once

#define SOUND_FONT "/usr/share/sounds/sf2/TimGM6mb.sf2"
#define PATCH_SET "/etc/timidity/freepats.cfg"

enum synthesizer {
    FLUIDSYNTH,
    TIMIDITY,
    WILDMIDI,
    SYNTHESIZER_COUNT
};

/* Returns the path of a WAV file. */
const char *render_of(const char *song_path, enum synthesizer synthesizer);
