#include "import/packing/gzip.h"

#ifdef HAVE_ZLIB
#include <zlib.h>
#endif

#include "base/library.h"

bool gzip_has_magic(const uint8_t *bytes, size_t size)
{
    return size >= 3 && memcmp(bytes, "\x1F\x8B\x08", 3) == 0;
}

#ifdef HAVE_ZLIB

enum {
    GZIP_WINDOW_BITS = 16 + MAX_WBITS,
    STEP_BYTES = 1 << 16
};

struct zlib_calls {
    __typeof__(inflateInit2_) *start;
    __typeof__(inflate) *inflate;
    __typeof__(inflateReset) *restart;
    __typeof__(inflateEnd) *end;
};

static bool load_zlib(struct zlib_calls *calls, struct failure *failure)
{
    static const struct library_function functions[] = {
        {"inflateInit2_", offsetof(struct zlib_calls, start)},
        {"inflate", offsetof(struct zlib_calls, inflate)},
        {"inflateReset", offsetof(struct zlib_calls, restart)},
        {"inflateEnd", offsetof(struct zlib_calls, end)},
    };
    struct failure reason;

    return library_load("libz.so.1", functions, COUNT_OF(functions), calls, &reason) ||
           FAIL(failure, "gzip data needs zlib (%s); unpack it with gunzip", reason.message);
}

static bool report_damage(struct unpacking *unpacking, const z_stream *stream, int status,
                          uint32_t offset)
{
    const char *cause = status == Z_BUF_ERROR ? "it is cut short" : stream->msg;
    const size_t size = unpacking->out.length;

    if (status == Z_MEM_ERROR)
        return FAIL_NO_MEMORY(unpacking->failure);
    if (size == 0)
        return FAIL(unpacking->failure, "the gzip data is damaged at byte %u: %s", offset, cause);
    flaw_record(unpacking->flaws, FLAW_BAD_PACKING, (struct source_place){.span.offset = offset},
                "the gzip data is damaged (%s); the %zu byte%s that came out %s read%s", cause,
                size, PLURAL(size), size == 1 ? "is" : "are",
                status == Z_BUF_ERROR ? "" : ", and may be wrong");
    return true;
}

static bool inflate_all(struct unpacking *unpacking, const struct zlib_calls *zlib,
                        z_stream *stream, size_t most_bytes, buffer_preview *is_worth_reading)
{
    const uint32_t packed_size = stream->avail_in;
    struct text *out = &unpacking->out;
    int status = Z_OK;

    while (status == Z_OK) {
        const size_t before = out->length;

        if (!text_reserve(out, STEP_BYTES + BUFFER_PADDING))
            return FAIL_NO_MEMORY(unpacking->failure);
        stream->next_out = (uint8_t *)out->bytes + before;
        stream->avail_out = STEP_BYTES;
        status = zlib->inflate(stream, Z_NO_FLUSH);
        out->length += STEP_BYTES - stream->avail_out;
        memset(out->bytes + out->length, 0, BUFFER_PADDING);
        if (out->length > most_bytes)
            return FAIL(unpacking->failure, "too large once unpacked: the limit is 4 GiB");
        if (before < BUFFER_PREVIEW_BYTES && out->length >= BUFFER_PREVIEW_BYTES &&
            !is_worth_reading(&(struct buffer){(uint8_t *)out->bytes, BUFFER_PREVIEW_BYTES},
                              unpacking->failure))
            return false;

        /* Members that follow one another are one file, as to gunzip. */
        if (status == Z_STREAM_END && gzip_has_magic(stream->next_in, stream->avail_in))
            status = zlib->restart(stream);
    }
    return status == Z_STREAM_END ||
           report_damage(unpacking, stream, status, packed_size - stream->avail_in);
}

bool gzip_unpack(struct unpacking *unpacking, const struct buffer *file, size_t most_bytes,
                 buffer_preview *is_worth_reading)
{
    z_stream stream = {.next_in = file->bytes, .avail_in = file->size};
    struct zlib_calls zlib;

    if (!load_zlib(&zlib, unpacking->failure))
        return false;
    if (zlib.start(&stream, GZIP_WINDOW_BITS, ZLIB_VERSION, (int)sizeof stream) != Z_OK)
        return FAIL_NO_MEMORY(unpacking->failure);

    const bool is_unpacked = inflate_all(unpacking, &zlib, &stream, most_bytes, is_worth_reading);

    zlib.end(&stream);
    return is_unpacked;
}

#else

bool gzip_unpack(struct unpacking *unpacking, const struct buffer *file, size_t most_bytes,
                 buffer_preview *is_worth_reading)
{
    (void)file;
    (void)most_bytes;
    (void)is_worth_reading;
    return FAIL(unpacking->failure,
                "it is gzip data, and this build was made without zlib; unpack it with gunzip");
}

#endif
