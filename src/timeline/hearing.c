#include "timeline/hearing.h"

#include "smf/sysex.h"

#define ALL_KEYS (~(key_set)0)

static struct key_change end_all(struct heard_channel *channel)
{
    const struct key_change change = {channel->down, channel->down | channel->ringing};

    channel->down = channel->ringing = channel->latched = 0;
    return change;
}

static void set_sostenuto(struct heard_channel *channel, bool is_down)
{
    if (is_down != channel->has_sostenuto)
        channel->latched = is_down ? channel->down : 0;
    channel->has_sostenuto = is_down;
}

struct key_change heard_control(struct heard_channel *channel, uint8_t controller, uint8_t value)
{
    if (controller == CONTROLLER_ALL_SOUND_OFF)
        return end_all(channel);
    if (controller == CONTROLLER_SUSTAIN)
        channel->has_sustain = value >= MIDI_PEDAL_DOWN;
    if (controller == CONTROLLER_SOSTENUTO)
        set_sostenuto(channel, value >= MIDI_PEDAL_DOWN);
    if (controller == CONTROLLER_RESET_ALL) {
        channel->has_sustain = false;
        set_sostenuto(channel, false);
    }
    return heard_release(channel, controller >= CONTROLLER_ALL_NOTES_OFF ? ALL_KEYS : 0);
}

struct key_change heard_reset(struct heard_channel *channel)
{
    channel->has_sustain = channel->has_sostenuto = false;
    return end_all(channel);
}

void heard_apply(struct heard_channel *channels, const struct song *song, const struct event *event)
{
    if (event_is_channel(event)) {
        heard_take(&channels[song_channel_of(song, event)], event);
    } else if (event_is_reset(event)) {
        for (size_t i = 0; i < MIDI_CHANNELS; i++)
            heard_reset(&channels[song_channel_of(song, event) + i]);
    }
}
