/* Files of beat times. */
#include <assert.h>

#include "repair/taps.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct tap_list taps = {0};
    struct failure failure;
    struct buffer file;

    if (!buffer_copy(&file, bytes, size, &failure))
        return 0;
    taps_from_labels(&taps, &file, 48000, &failure);
    for (size_t i = 1; i < taps.count; i++)
        assert(taps.items[i].seconds > taps.items[i - 1].seconds);
    ARRAY_FREE(&taps);
    buffer_free(&file);
    return 0;
}
