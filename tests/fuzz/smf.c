/* Standard MIDI Files, their wrappers, and what is refused. */
#include "fuzz/reading.h"
#include "import/score_reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct song song;

    if (score_recognise(bytes, size) == SCORE_NONE && exercise_reading(&song, bytes, size))
        song_close(&song);
    return 0;
}
