#include "smf/writer.h"

#include "base/array.h"
#include "base/buffer.h"

static void add_big_endian(struct text *bytes, uint32_t value, unsigned count)
{
    while (count-- > 0)
        text_add_char(bytes, (char)(value >> 8 * count));
}

static void patch_big_endian(struct text *bytes, size_t offset, uint32_t value, unsigned count)
{
    for (; count-- > 0 && !bytes->is_cut; value >>= 8)
        bytes->bytes[offset + count] = (char)value;
}

static void add_quantity(struct text *bytes, uint32_t value)
{
    for (unsigned shift = 21; shift > 0; shift -= 7) {
        if (value >> shift != 0)
            text_add_char(bytes, (char)(0x80 | (value >> shift & 0x7F)));
    }
    text_add_char(bytes, (char)(value & 0x7F));
}

struct smf_writer smf_writer_start(uint16_t format, uint16_t division, bool uses_running_status)
{
    struct smf_writer writer = {.uses_running_status = uses_running_status};

    text_add(&writer.bytes, "MThd");
    add_big_endian(&writer.bytes, 6, 4);
    add_big_endian(&writer.bytes, format, 2);
    add_big_endian(&writer.bytes, 0, 2);
    add_big_endian(&writer.bytes, division, 2);
    return writer;
}

void smf_writer_set_division(struct smf_writer *writer, uint16_t division)
{
    if (writer->bytes.length >= SMF_HEADER_BYTES)
        patch_big_endian(&writer->bytes, SMF_HEADER_BYTES - 2, division, 2);
}

void smf_begin_track(struct smf_writer *writer)
{
    text_add(&writer->bytes, "MTrk");
    add_big_endian(&writer->bytes, 0, 4);
    writer->track_count++;
    writer->track_start = writer->bytes.length;
    writer->tick = 0;
    writer->running_status = 0;
}

void smf_add_track(struct smf_writer *writer, const void *events, size_t size)
{
    text_add(&writer->bytes, "MTrk");
    add_big_endian(&writer->bytes, (uint32_t)size, 4);
    if (size > 0)
        text_add_bytes(&writer->bytes, events, size);
    writer->track_count++;
}

static bool is_writable(const struct smf_writer *writer)
{
    return !writer->bytes.is_cut && writer->bytes.length <= BUFFER_MAX_BYTES;
}

/* Returns the offset of the delta. */
static size_t add_delta(struct smf_writer *writer, uint64_t tick)
{
    static const char empty_text[] = {'\xFF', META_TEXT, 0};
    uint64_t delta = MAX(tick, writer->tick) - writer->tick;

    writer->tick += delta;
    for (; delta > SMF_LONGEST_DELTA && is_writable(writer); delta -= SMF_LONGEST_DELTA) {
        add_quantity(&writer->bytes, SMF_LONGEST_DELTA);
        text_add_bytes(&writer->bytes, empty_text, sizeof empty_text);
        writer->running_status = 0;
    }

    const size_t offset = writer->bytes.length;

    add_quantity(&writer->bytes, (uint32_t)delta);
    return offset;
}

size_t smf_write_channel(struct smf_writer *writer, uint64_t tick, uint8_t status, uint8_t first,
                         uint8_t second)
{
    const size_t offset = add_delta(writer, tick);

    if (!writer->uses_running_status || status != writer->running_status)
        text_add_char(&writer->bytes, (char)status);
    writer->running_status = status;
    text_add_char(&writer->bytes, (char)first);
    if (midi_data_bytes(status) == 2)
        text_add_char(&writer->bytes, (char)second);
    return offset;
}

static void add_counted_data(struct smf_writer *writer, const void *data, uint32_t size)
{
    add_quantity(&writer->bytes, size);
    if (size > 0)
        text_add_bytes(&writer->bytes, data, size);
    writer->running_status = 0;
}

size_t smf_write_meta(struct smf_writer *writer, uint64_t tick, uint8_t meta_type, const void *data,
                      uint32_t size)
{
    const size_t offset = add_delta(writer, tick);

    add_big_endian(&writer->bytes, (uint32_t)STATUS_META << 8 | meta_type, 2);
    add_counted_data(writer, data, size);
    return offset;
}

size_t smf_write_tempo(struct smf_writer *writer, uint64_t tick, uint32_t us_per_quarter)
{
    const uint8_t data[] = {(uint8_t)(us_per_quarter >> 16), (uint8_t)(us_per_quarter >> 8),
                            (uint8_t)us_per_quarter};

    return smf_write_meta(writer, tick, META_TEMPO, data, sizeof data);
}

size_t smf_write_sysex(struct smf_writer *writer, uint64_t tick, uint8_t status, const void *data,
                       uint32_t size)
{
    const size_t offset = add_delta(writer, tick);

    text_add_char(&writer->bytes, (char)status);
    add_counted_data(writer, data, size);
    return offset;
}

void smf_end_track(struct smf_writer *writer, uint64_t tick)
{
    smf_write_meta(writer, tick, META_END_OF_TRACK, NULL, 0);
    patch_big_endian(&writer->bytes, writer->track_start - 4,
                     (uint32_t)(writer->bytes.length - writer->track_start), 4);
}

bool smf_writer_finish(struct smf_writer *writer, struct failure *failure)
{
    if (writer->bytes.is_cut)
        return FAIL_NO_MEMORY(failure);
    if (!is_writable(writer))
        return FAIL(failure, "the file would be too large: the limit is 4 GiB");
    if (writer->track_count > SMF_MAX_TRACKS)
        return FAIL(failure, "a file holds at most %d tracks", SMF_MAX_TRACKS);
    patch_big_endian(&writer->bytes, SMF_TRACK_COUNT_OFFSET, writer->track_count, 2);
    return true;
}
