/* The packets of a MIDI 2.0 clip. */
#include "fuzz/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct text clip = {0};

    text_add(&clip, "SMF2CLIP");
    text_add_bytes(&clip, (const char *)bytes, size);
    exercise((const uint8_t *)clip.bytes, clip.length);
    text_free(&clip);
    return 0;
}
