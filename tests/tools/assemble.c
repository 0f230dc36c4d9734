/* assemble SOURCE OUT - makes a MIDI file from the text language of fixtures/README.md. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "support/smf_source.h"

static bool accept_any(const struct buffer *start, struct failure *failure)
{
    (void)start;
    (void)failure;
    return true;
}

static bool write_file(const char *path, const struct text *bytes, struct failure *failure)
{
    FILE *file = fopen(path, "wb");

    if (!file)
        return FAIL(failure, "cannot write %s: %s", path, strerror(errno));
    const bool is_written = bytes->length == 0 || fwrite(bytes->bytes, bytes->length, 1, file) == 1;

    return (fclose(file) == 0 && is_written) ||
           FAIL(failure, "cannot write %s: %s", path, strerror(errno));
}

int main(int argc, char **argv)
{
    struct buffer source = {0};
    struct text bytes = {0};
    struct failure failure;

    if (argc != 3) {
        fputs("usage: assemble SOURCE OUT\n", stderr);
        return EXIT_FAILURE;
    }
    /* A buffer's padding ends the string. */
    const bool is_done = buffer_load(&source, argv[1], accept_any, &failure) &&
                         smf_source_assemble((const char *)source.bytes, &bytes, &failure) &&
                         write_file(argv[2], &bytes, &failure);

    if (!is_done)
        fprintf(stderr, "%s: %s\n", argv[1], failure.message);
    buffer_free(&source);
    text_free(&bytes);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}
