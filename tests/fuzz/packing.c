/* Hex, base64 and midicsv text, gzip data and clips. What comes out is for the other targets. */
#include <assert.h>

#include "base/unicode.h"
#include "import/packing.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct failure failure = {""};
    struct packing packing = {0};
    struct buffer file;

    if (!buffer_copy(&file, bytes, size, &failure))
        abort();
    if (!packing_remove(&packing, &file, &failure))
        assert(failure.message[0] != '\0');
    for (size_t i = 0; i < packing.flaws.kept.count; i++) {
        const char *message = packing.flaws.kept.items[i].message;

        assert(message[0] != '\0');
        for (size_t index = 0; message[index] != '\0';) {
            const uint32_t character = unicode_read(message, strlen(message), &index);

            assert(character != UNICODE_INVALID && !unicode_is_control(character));
        }
    }
    for (size_t i = 0; i < BUFFER_PADDING; i++)
        assert(file.bytes[file.size + i] == 0);
    packing_free(&packing);
    buffer_free(&file);
    return 0;
}
