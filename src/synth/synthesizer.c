#include "synth/synthesizer.h"

#ifdef HAVE_FLUIDSYNTH

#include <errno.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

#include "synth/click.h"
#include "synth/fluid_library.h"
#include "system/audio.h"
#include "transport/metronome.h"

#define GAIN 0.45
#define LOUDEST_UNBENT 0.75F

enum {
    PERIOD_FRAMES = 512,
    PERIOD_COUNT = 4
};

static const char *const audio_systems[] = {AUDIO_SYSTEMS};
static const char *const system_fonts[] = {SYSTEM_SOUND_FONTS};

struct synthesizer {
    struct fluid_library lib;
    fluid_settings_t *settings;
    fluid_synth_t *fluid;
    uint32_t frames_per_second;
    struct click_sound click;

    fluid_audio_driver_t *audio;
    audio_source *source;
    void *context;
};

static bool make_fluid(struct synthesizer *synth, struct failure *failure)
{
    const struct fluid_library *lib = &synth->lib;

    synth->settings = lib->new_fluid_settings();
    if (!synth->settings)
        return FAIL_NO_MEMORY(failure);
    lib->fluid_settings_setnum(synth->settings, "synth.sample-rate", synth->frames_per_second);
    lib->fluid_settings_setnum(synth->settings, "synth.gain", GAIN);
    lib->fluid_settings_setint(synth->settings, "synth.lock-memory", false);
    lib->fluid_settings_setint(synth->settings, "audio.period-size", PERIOD_FRAMES);
    lib->fluid_settings_setint(synth->settings, "audio.periods", PERIOD_COUNT);
    lib->fluid_settings_setint(synth->settings, "audio.jack.autoconnect", true);
    lib->fluid_settings_setstr(synth->settings, "audio.jack.id", "midiscope-synth");

    /* What General MIDI and GS files address their resets to. */
    lib->fluid_settings_setint(synth->settings, "synth.device-id", 0x10);
    synth->fluid = lib->new_fluid_synth(synth->settings);
    return synth->fluid || FAIL(failure, "FluidSynth cannot start");
}

struct synthesizer *synthesizer_open(uint32_t frames_per_second, struct failure *failure)
{
    struct synthesizer *synth = calloc(1, sizeof *synth);

    if (!synth) {
        (void)FAIL_NO_MEMORY(failure);
        return NULL;
    }
    synth->frames_per_second = frames_per_second;
    if (fluid_library_load(&synth->lib, failure) && make_fluid(synth, failure))
        return synth;
    synthesizer_close(synth);
    return NULL;
}

void synthesizer_close(struct synthesizer *synth)
{
    if (!synth)
        return;
    synthesizer_stop_audio(synth);
    if (synth->fluid)
        synth->lib.delete_fluid_synth(synth->fluid);
    if (synth->settings)
        synth->lib.delete_fluid_settings(synth->settings);
    free(synth);
}

static const char *system_font(void)
{
    for (size_t i = 0; i < COUNT_OF(system_fonts); i++) {
        if (access(system_fonts[i], R_OK) == 0)
            return system_fonts[i];
    }
    return NULL;
}

bool synthesizer_finds_font(const char *path, struct failure *failure)
{
    struct stat status;

    if (!path)
        return system_font() || FAIL_FOR(failure, CAUSE_NO_SOUND_FONT,
                                         "no sound font was found; install timgm6mb-soundfont");
    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        return FAIL(failure, "cannot read the sound font %.300s: %s", path, strerror(errno));
    return S_ISREG(status.st_mode) || FAIL(failure, "%.300s is not a sound font", path);
}

bool synthesizer_load_font(struct synthesizer *synth, const char *path, struct failure *failure)
{
    if (!synthesizer_finds_font(path, failure))
        return false;
    path = path ? path : system_font();
    if (!synth->lib.fluid_is_soundfont(path))
        return FAIL(failure, "%.300s is not a sound font (SF2 or SF3)", path);
    return synth->lib.fluid_synth_sfload(synth->fluid, path, true) != FLUID_FAILED ||
           FAIL(failure, "the sound font %.300s is damaged", path);
}

static void receive_for_channel(struct synthesizer *synth, uint8_t status, int first, int second)
{
    const struct fluid_library *lib = &synth->lib;
    const int channel = status & 0x0F;

    switch (status & 0xF0) {
    case STATUS_NOTE_OFF:
        lib->fluid_synth_noteoff(synth->fluid, channel, first);
        break;
    case STATUS_NOTE_ON:
        lib->fluid_synth_noteon(synth->fluid, channel, first, second);
        break;
    case STATUS_KEY_PRESSURE:
        lib->fluid_synth_key_pressure(synth->fluid, channel, first, second);
        break;
    case STATUS_CONTROL:
        /* With Omni or Mono, FluidSynth would take channel 1 to speak for all, and disable 15. */
        lib->fluid_synth_cc(synth->fluid, channel, MIN(first, CONTROLLER_ALL_NOTES_OFF), second);
        break;
    case STATUS_PROGRAM:
        lib->fluid_synth_program_change(synth->fluid, channel, first);
        break;
    case STATUS_CHANNEL_PRESSURE:
        lib->fluid_synth_channel_pressure(synth->fluid, channel, first);
        break;
    default:
        lib->fluid_synth_pitch_bend(synth->fluid, channel, second << 7 | first);
    }
}

void synthesizer_receive(struct synthesizer *synth, const uint8_t *bytes, size_t size)
{
    if (bytes[0] < STATUS_SYSEX)
        receive_for_channel(synth, bytes[0], bytes[1], size > 2 ? bytes[2] : 0);
    else if (bytes[0] == STATUS_SYSEX && size > 2)
        synth->lib.fluid_synth_sysex(synth->fluid, (const char *)bytes + 1, (int)size - 2, NULL,
                                     NULL, NULL, false);
    else if (bytes[0] == STATUS_CLICK || bytes[0] == STATUS_ACCENTED_CLICK)
        click_strike(&synth->click, bytes[0] == STATUS_ACCENTED_CLICK, SYNTHESIZER_DELAY_FRAMES);
}

/* Bends the loudest values towards 1, which is kinder to the ear than cutting them. */
static float limit(float *values, size_t count)
{
    const float room = 1 - LOUDEST_UNBENT;
    float peak = 0;

    for (size_t i = 0; i < count; i++) {
        const float excess = fabsf(values[i]) - LOUDEST_UNBENT;

        if (excess > 0)
            values[i] = copysignf(LOUDEST_UNBENT + room * tanhf(excess / room), values[i]);
        peak = MAX(peak, fabsf(values[i]));
    }
    return peak;
}

float synthesizer_render(struct synthesizer *synth, float *left, float *right, size_t count)
{
    synth->lib.fluid_synth_write_float(synth->fluid, (int)count, left, 0, 1, right, 0, 1);
    click_mix(&synth->click, synth->frames_per_second, left, right, count);
    return fmaxf(limit(left, count), limit(right, count));
}

static int fill_period(void *context, int count, int effect_count, float **effects, int side_count,
                       float **sides)
{
    const struct synthesizer *synth = context;

    (void)effect_count;
    (void)effects;
    if (side_count >= 2)
        synth->source(synth->context, sides[0], sides[1], (size_t)count);
    return FLUID_OK;
}

bool synthesizer_start_audio(struct synthesizer *synth, const char *system, audio_source *source,
                             void *context, struct failure *failure)
{
    const struct fluid_library *lib = &synth->lib;
    bool is_known = false;
    double rate = synth->frames_per_second;

    synth->source = source;
    synth->context = context;
    for (size_t i = 0; i < COUNT_OF(audio_systems) && !synth->audio; i++) {
        if (system[0] != '\0' && strcmp(system, audio_systems[i]) != 0)
            continue;
        is_known = true;
        if (lib->fluid_settings_setstr(synth->settings, "audio.driver", audio_systems[i]) ==
            FLUID_OK)
            synth->audio = lib->new_fluid_audio_driver2(synth->settings, fill_period, synth);
    }
    if (!is_known)
        return FAIL(failure, "unknown audio system '%.100s'; try " AUDIO_SYSTEMS_IN_WORDS, system);
    if (!synth->audio)
        return FAIL_FOR(failure, CAUSE_NO_AUDIO, "no audio device was found%s%s",
                        system[0] != '\0' ? " through " : "", system);

    /* JACK has a rate of its own, and FluidSynth has now taken it over. */
    lib->fluid_settings_getnum(synth->settings, "synth.sample-rate", &rate);
    synth->frames_per_second = (uint32_t)rate;
    return true;
}

void synthesizer_stop_audio(struct synthesizer *synth)
{
    if (synth->audio)
        synth->lib.delete_fluid_audio_driver(synth->audio);
    synth->audio = NULL;
}

uint32_t synthesizer_rate(const struct synthesizer *synth)
{
    return synth->frames_per_second;
}

#endif
