#include "base/buffer.h"
#include "support/scratch.h"
#include "support/suite.h"

static bool accept_any(const struct buffer *start, struct failure *failure)
{
    (void)failure;
    return start->size == BUFFER_PREVIEW_BYTES;
}

static bool refuse_any(const struct buffer *start, struct failure *failure)
{
    return FAIL(failure, "refused after %u bytes", start->size);
}

static const size_t sizes[] = {0, 1, BUFFER_PREVIEW_BYTES - 1, BUFFER_PREVIEW_BYTES,
                               3 * BUFFER_PREVIEW_BYTES + 1};

TEST_EACH(a_file_is_read_whole_and_padded_with_zeros, sizes)
{
    uint8_t *bytes = test_memory(*row + BUFFER_PADDING);
    struct buffer buffer;

    for (size_t i = 0; i < *row; i++)
        bytes[i] = 1 + i % 251;
    ck_assert(
        buffer_load(&buffer, scratch_file("data", bytes, *row), accept_any, &(struct failure){0}));
    ck_assert_uint_eq(buffer.size, *row);
    ck_assert_int_eq(memcmp(buffer.bytes, bytes, *row + BUFFER_PADDING), 0);
    buffer_free(&buffer);
}

static const struct {
    const char *path;
    const char *reason;
} unreadable[] = {
    {"fixtures/absent.mid", "cannot open"},
    {"fixtures", "is a directory"},
    {"/dev/zero", "refused after 1048576 bytes"},
};

TEST_EACH(a_failure_says_why, unreadable)
{
    struct buffer buffer;
    struct failure failure;

    ck_assert(!buffer_load(&buffer, row->path, refuse_any, &failure));
    EXPECT_CONTAINS(failure.message, row->reason);
}

static bool accept_anything(const struct buffer *start, struct failure *failure)
{
    (void)failure;
    return start->size > 0;
}

TEST(a_file_large_enough_for_threads_arrives_whole)
{
    const size_t size = (13 << 20) + 5;
    uint8_t *bytes = test_memory(size);
    struct buffer buffer;
    struct failure failure;

    for (size_t i = 0; i < size; i += 251)
        bytes[i] = (uint8_t)(i / 251 % 255 + 1);
    bytes[size - 1] = 7;
    ck_assert(buffer_load(&buffer, scratch_file("large", bytes, size), accept_anything, &failure));
    ck_assert_uint_eq(buffer.size, size);
    ck_assert_int_eq(memcmp(buffer.bytes, bytes, size), 0);
    buffer_free(&buffer);
}
