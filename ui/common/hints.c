#include "common/hints.h"

#include <stdio.h>
#include <string.h>

static const char *const hints[CAUSE_COUNT] = {
    [CAUSE_OTHER] = "",
    [CAUSE_FILE_EXISTS] = "; --force replaces it",
    [CAUSE_SEVERAL_SEQUENCES] = "; choose one with --sequence",
    [CAUSE_NO_PULSE] = "; give the tempo with --regrid=QPM, or the beats with --beats",
    [CAUSE_UNKNOWN_FINDING] = "; `midiscope explain` lists them",
    [CAUSE_UNKNOWN_PORT] = "; `midiscope ports` lists them",
    [CAUSE_PORT_ONLY_TAKES] = ", so it is one for --out",
    [CAUSE_PORT_ONLY_SENDS] = ", so it is one for --in",
    [CAUSE_UNKNOWN_UNIT] = "; say which with --unit, or with a header such as time_ms",
    [CAUSE_UNKNOWN_RATE] = "; give it with --sample-rate",
    [CAUSE_NOT_A_LIST] = "",
    [CAUSE_TOO_SMOOTH] = "; try a piano or drum sound, or the clicks of `midiscope probe`",
    [CAUSE_NO_AUDIO] = "; --out names a MIDI port, and `midiscope render` writes a WAV file",
    [CAUSE_NO_SOUND_FONT] = ", or name one with --soundfont",
    [CAUSE_TOO_LONG] = "; choose a part with --from and --to",
    [CAUSE_STOPPED] = "",
};

const char *with_hint(struct failure *failure)
{
    const size_t length = strlen(failure->message);

    snprintf(failure->message + length, sizeof failure->message - length, "%s",
             hints[failure->cause]);
    failure->cause = CAUSE_OTHER;
    return failure->message;
}
