#include "base/library.h"

#ifdef HAVE_FLUIDSYNTH

#include "base/array.h"
#include "synth/fluid_library.h"

#define FLUID_FILE "libfluidsynth.so.3"
#define FLUID_ENTRY(name) {#name, offsetof(struct fluid_library, name)},

static void ignore_line(const char *line)
{
    (void)line;
}

/* A build of FluidSynth has only some of them, so a missing one is no failure. */
static void silence_audio_systems(void)
{
    void (*set_for_jack)(void (*)(const char *));
    int (*set_for_alsa)(void (*)(const char *, int, const char *, int, const char *, ...));
    struct failure absent;

    if (library_load(FLUID_FILE, &(struct library_function){"jack_set_error_function", 0}, 1,
                     (void *)&set_for_jack, &absent))
        set_for_jack(ignore_line);
    if (library_load(FLUID_FILE, &(struct library_function){"jack_set_info_function", 0}, 1,
                     (void *)&set_for_jack, &absent))
        set_for_jack(ignore_line);
    if (library_load(FLUID_FILE, &(struct library_function){"snd_lib_error_set_handler", 0}, 1,
                     (void *)&set_for_alsa, &absent))
        set_for_alsa(library_ignore_alsa_report);
}

bool fluid_library_load(struct fluid_library *fluid, struct failure *failure)
{
    static const struct library_function functions[] = {FLUID_FUNCTIONS(FLUID_ENTRY)};

    if (!library_load(FLUID_FILE, functions, COUNT_OF(functions), fluid, failure))
        return false;
    for (int level = 0; level < LAST_LOG_LEVEL; level++)
        fluid->fluid_set_log_function(level, NULL, NULL);
    silence_audio_systems();
    return true;
}

#endif
