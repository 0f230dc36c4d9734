/* message.h - short MIDI messages, as the wire carries them. */
#pragma once

#include <stddef.h>

#include "smf/midi.h"

struct message {
    uint8_t bytes[3];
    uint8_t size;
};

/* Where messages go. With no `send`, nowhere. */
struct message_sink {
    void (*send)(void *context, struct message message);
    void *context;
};

/* Keeps as many of the data bytes as the status takes. */
static inline struct message message_of(uint8_t status, uint8_t first, uint8_t second)
{
    const unsigned data_bytes = midi_data_bytes(status);

    return (struct message){{status, data_bytes > 0 ? first : 0, data_bytes > 1 ? second : 0},
                            (uint8_t)(1 + data_bytes)};
}

static inline struct message message_song_position(uint16_t spp)
{
    return message_of(STATUS_SONG_POSITION, spp & MIDI_DATA_MAX, spp >> 7 & MIDI_DATA_MAX);
}

/* Whether it moves a follower: Start, Stop, Continue, Song Position or Timing Clock. */
static inline bool message_is_transport(uint8_t status)
{
    return status == STATUS_CLOCK || status == STATUS_SONG_POSITION ||
           (status >= STATUS_START && status <= STATUS_STOP);
}

static inline void message_send(const struct message_sink *sink, struct message message)
{
    if (sink->send)
        sink->send(sink->context, message);
}
