/* wire.h - MIDI as a cable carries it: bytes to messages, and a song's events to bytes. */
#pragma once

#include "base/text.h"
#include "smf/event.h"
#include "transport/message.h"

/* A follower needs a moment between Start or Continue and the first clock. */
#define WIRE_START_GAP_NS INT64_C(1000000)

enum {
    WIRE_LONGEST_SYSEX = 1 << 24
};

/* One message, with its status even if the wire left that out. */
struct wire_message {
    const uint8_t *bytes; /* valid until the parser is next called */
    size_t size;
    bool is_cut;      /* a SysEx that lacks its F7, or was too long to keep whole */
    bool follows_gap; /* this computer missed input just before it */
};

/* A zeroed parser is ready. */
struct wire_parser {
    struct message partial; /* between messages it is empty, but keeps its status byte */
    bool has_running_status;
    uint8_t real_time;
    bool is_in_sysex;
    bool has_gap;
    bool skips_sysex; /* it gives none and keeps none, and so is a plain value */
    struct text sysex;
    uint64_t stray_bytes; /* those that were part of no whole message */
};

/* Moves `*bytes` past the next message and gives it. False once `end` is reached with none; the
 * parser then remembers any part of one. Any bytes at all are safe. */
bool wire_parse(struct wire_parser *parser, const uint8_t **bytes, const uint8_t *end,
                struct wire_message *message);

/* Bytes are missing here, so what follows finishes no message. */
void wire_parser_skip_gap(struct wire_parser *parser);

void wire_parser_free(struct wire_parser *parser);

/* Of a SysEx this keeps the status alone. */
struct message wire_short_message(const struct wire_message *message);

/* Whether bytes that start so are a later piece of a SysEx. */
static inline bool wire_continues_sysex(uint8_t first)
{
    return !midi_is_status(first) || first == STATUS_SYSEX_END;
}

/* Where timed bytes go. A SysEx may come in several pieces. */
struct wire_sink {
    void (*send)(void *context, int64_t at_ns, const uint8_t *bytes, size_t size);
    void *context;
};

static inline void wire_send(const struct wire_sink *sink, int64_t at_ns, struct message message)
{
    sink->send(sink->context, at_ns, message.bytes, message.size);
}

/* Sends a channel message, a SysEx or a packet. No other event is meant for a device. */
void wire_send_event(const struct wire_sink *sink, int64_t at_ns, const struct event *event);
