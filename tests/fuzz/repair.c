/* The checks and the repair of a MIDI file. They are too slow to share a target with its reader. */
#include "fuzz/exercise.h"
#include "import/score_reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (score_recognise(bytes, size) == SCORE_NONE)
        exercise(bytes, size);
    return 0;
}
