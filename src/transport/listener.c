#include "transport/listener.h"

#include "smf/sysex.h"
#include "time/position.h"

void listener_init(struct listener *listener)
{
    *listener = (struct listener){0};
    channel_state_init(&listener->channels);
}

static void take_channel_message(struct listener *listener, struct message message)
{
    const uint8_t status = message.bytes[0];
    const uint8_t kind = status & 0xF0;

    held_receive(&listener->held, message);
    channel_state_receive(&listener->channels, status, message.bytes[1], message.bytes[2]);
    if (kind == STATUS_NOTE_ON && message.bytes[2] != 0)
        listener->ever_held.notes[status & 0x0F][message.bytes[1]] = 1;
    else if (kind == STATUS_CONTROL && message.bytes[2] != 0)
        held_receive(&listener->ever_held, message);
}

static void take_message(struct listener *listener, struct message message)
{
    const uint8_t status = message.bytes[0];

    if (status < STATUS_SYSEX)
        take_channel_message(listener, message);
    else if (status == STATUS_CLOCK)
        listener->clock += listener->is_running;
    else if (status == STATUS_SONG_POSITION)
        listener->clock =
            (int64_t)(message.bytes[2] << 7 | message.bytes[1]) * CLOCKS_PER_SONG_POSITION;
    else if (status >= STATUS_START && status <= STATUS_STOP)
        listener->is_running = status != STATUS_STOP;
    if (status == STATUS_START)
        listener->clock = 0;
}

static void watch_for_reset(struct listener *listener, uint8_t byte)
{
    if (!listener->parser.is_in_sysex) {
        listener->sysex_start_size = 0;
        return;
    }
    if (byte < STATUS_CLOCK && listener->sysex_start_size < sizeof listener->sysex_start)
        listener->sysex_start[listener->sysex_start_size++] = byte;
    if (byte == STATUS_SYSEX_END &&
        sysex_is_reset(listener->sysex_start, listener->sysex_start_size))
        channel_state_init(&listener->channels);
}

void listener_receive(struct listener *listener, const uint8_t *bytes, size_t size)
{
    struct wire_message message;

    listener->parser.skips_sysex = true;
    for (const uint8_t *end = bytes + size; bytes < end;) {
        watch_for_reset(listener, *bytes);
        if (wire_parse(&listener->parser, &bytes, bytes + 1, &message))
            take_message(listener, wire_short_message(&message));
    }
}
