#include "transport/held.h"

#include "base/array.h"

static const uint8_t pedals[HELD_PEDALS] = {CONTROLLER_SUSTAIN, CONTROLLER_SOSTENUTO,
                                            CONTROLLER_SOFT, CONTROLLER_HOLD_2};

void held_receive(struct held *held, struct message message)
{
    const uint8_t kind = message.bytes[0] & 0xF0;
    const uint8_t channel = message.bytes[0] & 0x0F;
    const uint8_t number = message.bytes[1] & MIDI_DATA_MAX;
    const bool is_down = message.bytes[2] != 0;
    uint8_t *count = &held->notes[channel][number];

    if (kind == STATUS_NOTE_ON && is_down)
        *count = (uint8_t)MIN(*count + 1, UINT8_MAX);
    else if (kind == STATUS_NOTE_ON || kind == STATUS_NOTE_OFF)
        *count = (uint8_t)MAX(*count - 1, 0);
    for (unsigned i = 0; kind == STATUS_CONTROL && i < COUNT_OF(pedals); i++) {
        if (number == pedals[i])
            held->pedals[channel][i] = message.bytes[2];
    }
}

uint32_t held_note_count(const struct held *held)
{
    uint32_t count = 0;

    for (unsigned channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (unsigned key = 0; key < MIDI_KEYS; key++)
            count += held->notes[channel][key];
    }
    return count;
}

void held_release(struct held *held, const struct message_sink *sink)
{
    const struct held down = *held;

    *held = (struct held){0};
    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (unsigned key = 0; key < MIDI_KEYS; key++) {
            for (unsigned i = 0; i < down.notes[channel][key]; i++)
                message_send(sink, message_of(STATUS_NOTE_OFF | channel, (uint8_t)key, 0));
        }
        for (unsigned i = 0; i < COUNT_OF(pedals); i++) {
            if (down.pedals[channel][i] != 0)
                message_send(sink, message_of(STATUS_CONTROL | channel, pedals[i], 0));
        }
    }
}

void held_press_pedals(const struct held *held, const struct message_sink *sink)
{
    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (unsigned i = 0; i < COUNT_OF(pedals); i++) {
            if (held->pedals[channel][i] != 0)
                message_send(sink, message_of(STATUS_CONTROL | channel, pedals[i],
                                              held->pedals[channel][i]));
        }
    }
}
