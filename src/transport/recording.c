#include "transport/recording.h"

#include "smf/writer.h"
#include "transport/pacer.h"

static void move_origin(struct recording *recording, enum recording_origin origin, int64_t at_ns)
{
    recording->origin = origin;
    recording->origin_ns = at_ns;
}

static void take_transport(struct recording *recording, uint8_t status, int64_t at_ns)
{
    if (status == STATUS_STOP && recording->origin != ORIGIN_UNKNOWN)
        recording->end_ns = at_ns;
    if (recording->origin == ORIGIN_SETTLED)
        return;
    if (status == STATUS_START || status == STATUS_CONTINUE)
        move_origin(recording, ORIGIN_START, at_ns);
    else if (status == STATUS_CLOCK && recording->origin == ORIGIN_START)
        move_origin(recording, ORIGIN_SETTLED, at_ns);
}

bool recording_add(struct recording *recording, const struct wire_message *message, int64_t at_ns)
{
    const uint8_t status = message->bytes[0];

    if (status > STATUS_SYSEX) {
        take_transport(recording, status, at_ns);
        return true;
    }
    if (!ARRAY_RESERVE(&recording->bytes, message->size) ||
        !ARRAY_PUSH(&recording->messages,
                    (struct recorded_message){at_ns, (uint32_t)message->size}))
        return false;
    memcpy(recording->bytes.items + recording->bytes.count, message->bytes, message->size);
    recording->bytes.count += message->size;
    recording->end_ns = at_ns;
    held_receive(&recording->held, wire_short_message(message));
    if (recording->origin == ORIGIN_UNKNOWN)
        move_origin(recording, ORIGIN_FIRST_MESSAGE, at_ns);
    if ((status & 0xF0) == STATUS_NOTE_ON && message->bytes[2] != 0) {
        recording->note_count++;
        recording->origin = ORIGIN_SETTLED;
    }
    return true;
}

int64_t recording_length_ns(const struct recording *recording)
{
    return MAX(recording->end_ns - recording->origin_ns, 0);
}

static uint64_t tick_at(const struct recording *recording, int64_t at_ns)
{
    const struct ratio quarters =
        ratio_of(MAX(at_ns - recording->origin_ns, 0), (int128)DEFAULT_US_PER_QUARTER * 1000);

    return tick_key(ratio_round(ratio_times(quarters, RECORDING_DIVISION)));
}

bool recording_write(const struct recording *recording, struct text *file, struct failure *failure)
{
    struct smf_writer writer = smf_writer_start(0, RECORDING_DIVISION, false);
    const uint8_t *bytes = recording->bytes.items;

    smf_begin_track(&writer);
    smf_write_tempo(&writer, 0, DEFAULT_US_PER_QUARTER);
    for (size_t i = 0; i < recording->messages.count; i++) {
        const uint32_t size = recording->messages.items[i].size;
        const uint64_t tick = tick_at(recording, recording->messages.items[i].at_ns);

        if (bytes[0] == STATUS_SYSEX)
            smf_write_sysex(&writer, tick, STATUS_SYSEX, bytes + 1, size - 1);
        else
            smf_write_channel(&writer, tick, bytes[0], bytes[1], size > 2 ? bytes[2] : 0);
        bytes += size;
    }
    smf_end_track(&writer, tick_at(recording, recording->end_ns));

    const bool is_written = smf_writer_finish(&writer, failure);

    *file = writer.bytes;
    return is_written;
}

void recording_free(struct recording *recording)
{
    ARRAY_FREE(&recording->messages);
    ARRAY_FREE(&recording->bytes);
}
