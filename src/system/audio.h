/* audio.h - where each system keeps its sound. */
#pragma once

/* FluidSynth's names for them, in the order to try. A running JACK server holds the device, so it
 * comes first, and it serves on any system. PipeWire answers as PulseAudio. */
#if defined(__linux__)
#define AUDIO_SYSTEMS "jack", "pulseaudio", "alsa"
#define AUDIO_SYSTEMS_IN_WORDS "jack, pulseaudio or alsa"
#elif defined(__APPLE__)
#define AUDIO_SYSTEMS "jack", "coreaudio"
#define AUDIO_SYSTEMS_IN_WORDS "jack or coreaudio"
#else
#define AUDIO_SYSTEMS "jack", "pulseaudio", "oss"
#define AUDIO_SYSTEMS_IN_WORDS "jack, pulseaudio or oss"
#endif

/* Debian's, then Fedora's and Arch's, then FluidSynth's own default under other prefixes. A
 * compressed font can take seconds to load. */
#define SYSTEM_SOUND_FONTS                                                                         \
    "/usr/share/sounds/sf2/default-GM.sf2", "/usr/share/sounds/sf2/TimGM6mb.sf2",                  \
        "/usr/share/soundfonts/default.sf2", "/usr/share/soundfonts/FluidR3_GM.sf2",               \
        "/usr/local/share/soundfonts/default.sf2", "/opt/homebrew/share/soundfonts/default.sf2",   \
        "/usr/share/sounds/sf3/default-GM.sf3"
