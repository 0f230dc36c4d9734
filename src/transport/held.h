/* held.h - the notes and pedals that the messages so far have left down. Zeroed, it holds none. */
#pragma once

#include "transport/message.h"

enum {
    HELD_PEDALS = 4
};

struct held {
    uint8_t notes[MIDI_CHANNELS][MIDI_KEYS];
    uint8_t pedals[MIDI_CHANNELS][HELD_PEDALS];
};

/* All Notes Off does not count, since not every device obeys it. */
void held_receive(struct held *held, struct message message);

uint32_t held_note_count(const struct held *held);

/* Sends a Note Off for each Note On, and then lifts the pedals. `sink` may call held_receive. */
void held_release(struct held *held, const struct message_sink *sink);

/* Sends each pedal that is down, at its depth. */
void held_press_pedals(const struct held *held, const struct message_sink *sink);
