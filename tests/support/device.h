/* device.h - a General MIDI 2 receiver that shares no code with the engine's channel state.
 *
 * It starts from the standard's defaults and has no notion of "not yet set", so two devices are
 * equal exactly when they would sound the same from here on.
 */
#pragma once

#include "smf/event.h"
#include "transport/message.h"

enum {
    DEVICE_REGISTERED_PARAMETERS = 3 /* bend range, fine tuning and coarse tuning */
};

struct device_settings {
    uint8_t controllers[120];
    uint8_t voice[3]; /* the bank's two halves as they stood, and the program */
    uint8_t bend[2];
    uint8_t pressure;
    uint8_t registered[DEVICE_REGISTERED_PARAMETERS][2];
    bool enters_non_registered;
};

struct device {
    struct device_settings settings[MIDI_CHANNELS];
    unsigned sounding[MIDI_CHANNELS][MIDI_KEYS];
};

void device_init(struct device *device);

/* In the shapes that a stepper's listener takes. */
void device_receive(void *device, struct message message);
void device_play(void *device, const struct event *event);

bool device_is_silent(const struct device *device);
void expect_same_settings(const struct device *actual, const struct device *expected);
