#include "support/device.h"

#include "support/suite.h"

static void reset_controllers(struct device_settings *settings)
{
    settings->controllers[1] = 0;
    settings->controllers[11] = 127;
    memset(&settings->controllers[64], 0, 4);
    memset(&settings->controllers[98], 127, 4);
    settings->bend[0] = 0;
    settings->bend[1] = 64;
    settings->pressure = 0;
    settings->enters_non_registered = false;
}

void device_init(struct device *device)
{
    struct device_settings initial = {.controllers = {[7] = 100, [8] = 64, [10] = 64, [91] = 40},
                                      .registered = {{2, 0}, {64, 0}, {64, 0}}};

    memset(&initial.controllers[70], 64, 10);
    reset_controllers(&initial);
    *device = (struct device){0};
    for (size_t channel = 0; channel < MIDI_CHANNELS; channel++)
        device->settings[channel] = initial;
}

static void enter_data(struct device_settings *settings, size_t half, uint8_t value)
{
    const uint8_t number = settings->controllers[100];

    if (!settings->enters_non_registered && settings->controllers[101] == 0 &&
        number < DEVICE_REGISTERED_PARAMETERS)
        settings->registered[number][half] = value;
}

static void control(struct device *device, size_t channel, uint8_t controller, uint8_t value)
{
    struct device_settings *settings = &device->settings[channel];

    if (controller == 6 || controller == 38)
        enter_data(settings, controller == 38, value);
    else if (controller < 120)
        settings->controllers[controller] = value;
    else if (controller == 121)
        reset_controllers(settings);
    else if (controller != 122)
        memset(device->sounding[channel], 0, sizeof device->sounding[channel]);
    if (controller >= 98 && controller <= 101)
        settings->enters_non_registered = controller < 100;
}

void device_receive(void *device, struct message message)
{
    const size_t channel = message.bytes[0] % 16;
    const unsigned kind = message.bytes[0] / 16;
    struct device_settings *settings = &((struct device *)device)->settings[channel];
    unsigned *sounding = &((struct device *)device)->sounding[channel][message.bytes[1] % 128];

    EXPECT(message.bytes[1] < 128 && message.bytes[2] < 128);
    if (kind == 0x9 && message.bytes[2] > 0)
        ++*sounding;
    else if (kind <= 0x9)
        *sounding -= *sounding > 0;
    else if (kind == 0xB)
        control(device, channel, message.bytes[1], message.bytes[2]);
    else if (kind == 0xC)
        memcpy(settings->voice,
               (uint8_t[]){settings->controllers[0], settings->controllers[32], message.bytes[1]},
               3);
    else if (kind == 0xD)
        settings->pressure = message.bytes[1];
    else if (kind == 0xE)
        memcpy(settings->bend, &message.bytes[1], 2);
}

void device_play(void *device, const struct event *event)
{
    if (event->status < 0xF0)
        device_receive(device, message_of(event->status, event->values[0], event->values[1]));
    else if (event->status == 0xF0 && event->data_size == 5 &&
             memcmp(event->data, "\x7E\x7F\x09\x01\xF7", 5) == 0)
        device_init(device);
}

bool device_is_silent(const struct device *device)
{
    static const struct device silent;

    return memcmp(device->sounding, silent.sounding, sizeof silent.sounding) == 0;
}

void expect_same_settings(const struct device *actual, const struct device *expected)
{
    for (size_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        const uint8_t *is = (const uint8_t *)&actual->settings[channel];
        const uint8_t *wanted = (const uint8_t *)&expected->settings[channel];

        for (size_t i = 0; i < sizeof(struct device_settings); i++)
            EXPECT_THAT(is[i] == wanted[i], "channel %zu: byte %zu of the settings is %u, not %u",
                        channel + 1, i, is[i], wanted[i]);
    }
}
