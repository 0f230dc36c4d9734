#include "cli/commands.h"
#include "cli/common.h"

static enum exit_status run(const struct invocation *invocation)
{
    return command_info.run(invocation);
}

const struct command command_inspect = {
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Inspect a file on the screen",
    .description =
        "Inspects the timing of a MIDI file: its timeline, tempo map and stepper on one\n"
        "screen, where ? lists the keys. When the output is no terminal, this is `info`.",
    .example = "midiscope song.mid --from bar=17",
    .options = OPTION_LIST(&option_from, FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
