#include "support/renders.h"

#include "support/commands.h"

const char *render_of(const char *song_path, enum synthesizer synthesizer)
{
    const char *path = scratch_path("render.wav");
    const char *const *commands[SYNTHESIZER_COUNT] = {
        [FLUIDSYNTH] =
            COMMAND("fluidsynth", "-niq", "-r", "22050", "-F", path, SOUND_FONT, song_path),
        [TIMIDITY] =
            COMMAND("timidity", "-c", PATCH_SET, "-s", "32000", "-Ow", "-o", path, song_path),
        [WILDMIDI] = COMMAND("wildmidi", "-c", PATCH_SET, "-o", path, song_path),
    };
    const struct outcome outcome = run_command(&(struct launch){0}, commands[synthesizer]);

    EXPECT_THAT(outcome.status == 0, "%s: %s", commands[synthesizer][0], outcome.err);
    return path;
}
