#include "smf/decoder.h"

#include "base/array.h"

/* The bounds-checked way through a track's bytes. */
struct byte_reader {
    const uint8_t *next;
    const uint8_t *end;
};

static size_t bytes_left(const struct byte_reader *reader)
{
    return (size_t)(reader->end - reader->next);
}

static bool read_byte(struct byte_reader *reader, uint8_t *byte)
{
    if (bytes_left(reader) == 0)
        return false;
    *byte = *reader->next++;
    return true;
}

/* One of over four bytes is read to its end and keeps its low 28 bits. */
static bool read_quantity(struct byte_reader *reader, uint32_t *value, uint8_t *flags)
{
    const uint8_t *start = reader->next;
    uint8_t byte = 0x80;

    for (*value = 0; byte & 0x80; *value = (*value << 7 | (byte & 0x7FU)) & SMF_QUANTITY_MAX) {
        if (!read_byte(reader, &byte))
            return false;
    }
    if (reader->next - start > 4)
        *flags |= EVENT_LONG_QUANTITY;
    return true;
}

static bool read_data(struct byte_reader *reader, uint32_t size, struct event *event)
{
    if (size > bytes_left(reader))
        return false;
    event->data = reader->next;
    event->data_size = size;
    reader->next += size;
    return true;
}

static bool read_counted_data(struct byte_reader *reader, struct event *event)
{
    uint32_t size;

    return read_quantity(reader, &size, &event->flags) && read_data(reader, size, event);
}

/* A byte above 127 is nearly always a value that overflowed in a message of the right length.
 * Masking it would turn velocity 128 into a Note Off, so it is read as 127. */
static bool read_channel_message(struct byte_reader *reader, struct event *event)
{
    event->type = (enum event_type)(event->status >> 4 & 7);
    if (!read_data(reader, midi_data_bytes(event->status), event))
        return false;
    for (uint32_t i = 0; i < event->data_size; i++) {
        event->values[i] = MIN(event->data[i], MIDI_DATA_MAX);
        if (midi_is_status(event->data[i]))
            event->flags |= EVENT_BAD_DATA;
    }
    return true;
}

/* Skips to the delta of the next event that has a status. */
static bool read_stray_data(struct byte_reader *reader, struct event *event)
{
    const uint8_t *high = reader->next;

    while (high < reader->end && !midi_is_status(*high))
        high++;

    /* As a status, 8x to Bx would need two data bytes. Before just one it begins a delta. */
    const bool begins_delta = reader->end - high > 2 && high[0] < STATUS_PROGRAM &&
                              !midi_is_status(high[1]) && midi_is_status(high[2]);
    const uint8_t *resume = high == reader->end || begins_delta ? high : high - 1;

    event->type = EVENT_INVALID;
    return read_data(reader, (uint32_t)(resume - reader->next), event);
}

static bool read_message(struct byte_reader *reader, uint8_t running_status, struct event *event)
{
    if (!read_byte(reader, &event->status))
        return false;
    if (!midi_is_status(event->status)) {
        reader->next--;
        event->status = running_status;
        if (running_status == 0)
            return read_stray_data(reader, event);
        event->flags |= EVENT_RUNNING_STATUS;
    }
    if (event->status < STATUS_SYSEX)
        return read_channel_message(reader, event);
    if (event->status == STATUS_META) {
        if (!read_byte(reader, &event->meta_type))
            return false;
        event->type = event_type_of_meta(event->meta_type);
        return read_counted_data(reader, event);
    }
    if (event->status == STATUS_SYSEX || event->status == STATUS_SYSEX_END) {
        event->type = event->status == STATUS_SYSEX ? EVENT_SYSEX : EVENT_SYSEX_PACKET;
        return read_counted_data(reader, event);
    }
    event->type = EVENT_SYSTEM;
    return read_data(reader, midi_data_bytes(event->status), event);
}

bool decode_any(const uint8_t *file, uint32_t end, struct track_place *place, struct event *event)
{
    struct byte_reader reader = {file + place->offset, file + end};

    *event = (struct event){.offset = place->offset};
    if (!read_quantity(&reader, &event->delta, &event->flags) ||
        !read_message(&reader, place->running_status, event))
        return false;
    event->size = (uint32_t)(reader.next - file) - event->offset;
    event->tick = place->tick + event->delta;
    place->tick = event->tick;
    place->offset += event->size;
    if (event_is_channel(event))
        place->running_status = event->status;
    return true;
}
