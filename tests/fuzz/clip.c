/* The packets of a MIDI 2.0 clip. */
#include "fuzz/reading.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct text clip = {0};
    struct song song;

    text_add(&clip, "SMF2CLIP");
    text_add_bytes(&clip, (const char *)bytes, size);
    if (exercise_reading(&song, clip.bytes, clip.length))
        song_close(&song);
    text_free(&clip);
    return 0;
}
