#include "transport/wire.h"

static bool give(struct wire_message *message, const void *bytes, size_t size, bool is_cut)
{
    *message = (struct wire_message){.bytes = bytes, .size = size, .is_cut = is_cut};
    return true;
}

static void add_to_sysex(struct wire_parser *parser, uint8_t byte)
{
    if (parser->skips_sysex)
        return;
    if (parser->sysex.length < WIRE_LONGEST_SYSEX && !parser->sysex.is_cut)
        text_add_char(&parser->sysex, (char)byte);
    else
        parser->stray_bytes++;
}

static bool end_sysex(struct wire_parser *parser, struct wire_message *message)
{
    const struct text *sysex = &parser->sysex;

    parser->is_in_sysex = false;
    return sysex->length > 0 && give(message, sysex->bytes, sysex->length,
                                     (uint8_t)sysex->bytes[sysex->length - 1] != STATUS_SYSEX_END);
}

/* Only a channel message leaves a running status. */
static bool give_if_whole(struct wire_parser *parser, struct wire_message *message)
{
    struct message *partial = &parser->partial;
    const size_t size = partial->size;

    if (size < 1 + midi_data_bytes(partial->bytes[0]))
        return false;
    partial->size = 0;
    parser->has_running_status = partial->bytes[0] < STATUS_SYSEX;
    return give(message, partial->bytes, size, false);
}

static bool take_status(struct wire_parser *parser, uint8_t status, struct wire_message *message)
{
    parser->stray_bytes += parser->partial.size;
    parser->partial.size = 0;
    parser->has_running_status = false;
    if (status == STATUS_SYSEX) {
        parser->is_in_sysex = true;
        text_clear(&parser->sysex);
        add_to_sysex(parser, status);
        return false;
    }
    if (status == STATUS_SYSEX_END) {
        parser->stray_bytes++;
        return false;
    }
    parser->partial = (struct message){{status}, 1};
    return give_if_whole(parser, message);
}

static bool take_data(struct wire_parser *parser, uint8_t byte, struct wire_message *message)
{
    struct message *partial = &parser->partial;

    if (partial->size == 0 && !parser->has_running_status) {
        parser->stray_bytes++;
        return false;
    }
    if (partial->size == 0)
        partial->size = 1;
    partial->bytes[partial->size++] = byte;
    return give_if_whole(parser, message);
}

static bool take_byte(struct wire_parser *parser, uint8_t byte, struct wire_message *message)
{
    if (byte >= STATUS_CLOCK) {
        parser->real_time = byte;
        return give(message, &parser->real_time, 1, false);
    }
    if (parser->is_in_sysex) {
        add_to_sysex(parser, byte);
        return byte == STATUS_SYSEX_END && end_sysex(parser, message);
    }
    return midi_is_status(byte) ? take_status(parser, byte, message)
                                : take_data(parser, byte, message);
}

static bool cuts_sysex(uint8_t byte)
{
    return midi_is_status(byte) && byte < STATUS_SYSEX_END;
}

bool wire_parse(struct wire_parser *parser, const uint8_t **bytes, const uint8_t *end,
                struct wire_message *message)
{
    while (*bytes < end) {
        /* The status that cuts a SysEx short begins a message too, so it waits its turn. */
        if ((parser->is_in_sysex && cuts_sysex(**bytes) && end_sysex(parser, message)) ||
            take_byte(parser, *(*bytes)++, message)) {
            message->follows_gap = parser->has_gap;
            parser->has_gap = false;
            return true;
        }
    }
    return false;
}

void wire_parser_skip_gap(struct wire_parser *parser)
{
    parser->stray_bytes += parser->partial.size + (parser->is_in_sysex ? parser->sysex.length : 0);
    parser->partial.size = 0;
    parser->has_running_status = false;
    parser->is_in_sysex = false;
    parser->has_gap = true;
}

void wire_parser_free(struct wire_parser *parser)
{
    text_free(&parser->sysex);
}

struct message wire_short_message(const struct wire_message *message)
{
    return message_of(message->bytes[0], message->size > 1 ? message->bytes[1] : 0,
                      message->size > 2 ? message->bytes[2] : 0);
}

void wire_send_event(const struct wire_sink *sink, int64_t at_ns, const struct event *event)
{
    if (event_is_channel(event))
        wire_send(sink, at_ns, message_of(event->status, event->values[0], event->values[1]));
    if (event->type == EVENT_SYSEX)
        wire_send(sink, at_ns, message_of(STATUS_SYSEX, 0, 0));
    if ((event->type == EVENT_SYSEX || event->type == EVENT_SYSEX_PACKET) && event->data_size > 0)
        sink->send(sink->context, at_ns, event->data, event->data_size);
}
