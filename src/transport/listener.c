#include "transport/listener.h"

static void take_message(struct listener *listener, struct message message)
{
    const uint8_t status = message.bytes[0];
    const uint8_t kind = status & 0xF0;

    held_receive(&listener->held, message);
    if (kind == STATUS_NOTE_ON && message.bytes[2] != 0)
        listener->ever_held.notes[status & 0x0F][message.bytes[1]] = 1;
    else if (kind == STATUS_CONTROL && message.bytes[2] != 0)
        held_receive(&listener->ever_held, message);
    else if (status >= STATUS_START && status <= STATUS_STOP)
        listener->is_running = status != STATUS_STOP;
}

void listener_receive(struct listener *listener, const uint8_t *bytes, size_t size)
{
    const uint8_t *end = bytes + size;
    struct wire_message message;

    listener->parser.skips_sysex = true;
    while (wire_parse(&listener->parser, &bytes, end, &message))
        take_message(listener, wire_short_message(&message));
}
