#include "base/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/array.h"
#include "base/parallel.h"
#include "system/machine.h"

enum {
    PIECE_BYTES = 4 << 20,
    FIRST_STREAM_BYTES = 1 << 16
};

static bool fail_too_large(struct failure *failure)
{
    return FAIL(failure, "too large: the limit is 4 GiB");
}

static bool resize(struct buffer *buffer, size_t capacity, struct failure *failure)
{
    uint8_t *bytes = realloc(buffer->bytes, capacity + BUFFER_PADDING);

    if (!bytes)
        return FAIL(failure, "out of memory: %zu MiB are needed to read it", (capacity >> 20) + 1);
    buffer->bytes = bytes;
    return true;
}

/* Reads until the buffer holds `wanted` bytes or the input ends. */
static bool fill(struct buffer *buffer, int descriptor, size_t wanted, struct failure *failure)
{
    while (buffer->size < wanted) {
        const ssize_t got = read(descriptor, buffer->bytes + buffer->size, wanted - buffer->size);

        if (got == 0)
            break;
        if (got < 0 && errno != EINTR)
            return FAIL(failure, "cannot read: %s", strerror(errno));
        buffer->size += got < 0 ? 0 : (uint32_t)got;
    }
    memset(buffer->bytes + buffer->size, 0, BUFFER_PADDING);
    return true;
}

struct shared_read {
    uint8_t *bytes;
    int descriptor;
    size_t size;
    atomic_size_t next_offset;
    atomic_bool has_fallen_short;
};

static void read_pieces(void *context, size_t worker)
{
    struct shared_read *shared = context;
    size_t offset;

    (void)worker;
    while ((offset = atomic_fetch_add(&shared->next_offset, PIECE_BYTES)) < shared->size) {
        const size_t size = MIN(PIECE_BYTES, shared->size - offset);

        if (pread(shared->descriptor, shared->bytes + offset, size, (off_t)offset) != (ssize_t)size)
            shared->has_fallen_short = true;
    }
}

/* Clearing and filling fresh pages is half the cost of opening a large file, and threads share it
 * well. If anything is amiss this reads nothing, and leaves the plain way to find out what. */
static void fill_in_parallel(struct buffer *buffer, int descriptor, size_t size)
{
    struct shared_read shared = {buffer->bytes, descriptor, size, buffer->size, false};

    if (size < 2 * PIECE_BYTES || lseek(descriptor, 0, SEEK_CUR) != buffer->size)
        return;
    parallel_run(size / PIECE_BYTES, read_pieces, &shared);
    if (!shared.has_fallen_short && lseek(descriptor, (off_t)size, SEEK_SET) >= 0)
        buffer->size = (uint32_t)size;
}

static bool read_all(struct buffer *buffer, int descriptor, buffer_preview *is_worth_reading,
                     struct failure *failure)
{
    struct stat status;

    if (fstat(descriptor, &status) != 0)
        return FAIL(failure, "cannot read: %s", strerror(errno));
    if (S_ISDIR(status.st_mode))
        return FAIL(failure, "is a directory, not a file");
    if (S_ISREG(status.st_mode) && status.st_size > BUFFER_MAX_BYTES)
        return fail_too_large(failure);

    /* One spare byte shows that the end has come without growing the buffer. */
    const size_t expected = S_ISREG(status.st_mode) ? (size_t)status.st_size + 1 : 0;
    size_t capacity = expected > 0 ? MIN(expected, BUFFER_PREVIEW_BYTES) : FIRST_STREAM_BYTES;

    while (resize(buffer, capacity, failure)) {
        /* The advice splits the mapping, so that a later realloc would have to copy it. */
        if (capacity == expected) {
            machine_prefer_huge_pages(buffer->bytes, capacity);
            fill_in_parallel(buffer, descriptor, expected - 1);
        }
        if (!fill(buffer, descriptor, capacity, failure))
            return false;
        if (buffer->size < capacity)
            return true;
        if (buffer->size > BUFFER_MAX_BYTES)
            return fail_too_large(failure);
        if (capacity == BUFFER_PREVIEW_BYTES && !is_worth_reading(buffer, failure))
            return false;
        if (capacity < BUFFER_PREVIEW_BYTES)
            capacity = MIN(2 * capacity, BUFFER_PREVIEW_BYTES);
        else if (capacity < expected)
            capacity = expected;
        else
            capacity = MIN(capacity + capacity / 4, (size_t)BUFFER_MAX_BYTES + 1);
    }
    return false;
}

bool buffer_load(struct buffer *buffer, const char *path, buffer_preview *is_worth_reading,
                 struct failure *failure)
{
    const bool is_standard_input = strcmp(path, "-") == 0;
    const int descriptor =
        is_standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);

    *buffer = (struct buffer){0};
    if (descriptor < 0)
        return FAIL(failure, "cannot open: %s", strerror(errno));

    const bool loaded = read_all(buffer, descriptor, is_worth_reading, failure);

    if (!is_standard_input)
        close(descriptor);
    if (!loaded)
        buffer_free(buffer);
    return loaded;
}

bool buffer_copy(struct buffer *buffer, const void *bytes, size_t size, struct failure *failure)
{
    *buffer = (struct buffer){0};
    if (size > BUFFER_MAX_BYTES)
        return fail_too_large(failure);
    if (!resize(buffer, size, failure))
        return false;
    if (size > 0)
        memcpy(buffer->bytes, bytes, size);
    memset(buffer->bytes + size, 0, BUFFER_PADDING);
    buffer->size = (uint32_t)size;
    return true;
}

bool buffer_take(struct buffer *buffer, struct text *text, struct failure *failure)
{
    if (text->length > BUFFER_MAX_BYTES)
        return fail_too_large(failure);
    if (!text_reserve(text, BUFFER_PADDING))
        return FAIL_NO_MEMORY(failure);
    memset(text->bytes + text->length, 0, BUFFER_PADDING);
    buffer_free(buffer);
    *buffer = (struct buffer){(uint8_t *)text->bytes, (uint32_t)text->length};
    *text = (struct text){0};
    return true;
}

bool buffer_equals(const struct buffer *buffer, const struct buffer *other)
{
    return buffer->size == other->size &&
           (buffer->size == 0 || memcmp(buffer->bytes, other->bytes, buffer->size) == 0);
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (struct buffer){0};
}
