/* hearing.h - which keys a synthesizer sounds. The one model of what is heard.
 *
 * A synthesizer knows ports and channels, and no tracks. A key sounds until it is released, by any
 * track or by All Notes Off, and then for as long as a pedal holds it. All Sound Off and a reset
 * end it at once. Notes of one key end together, so sets of keys are all the state there is.
 */
#pragma once

#include "timeline/song.h"

typedef uint128 key_set;

#define KEY_BIT(key) ((key_set)1 << (key))

/* A plain value. Zero is silent. */
struct heard_channel {
    key_set down;
    key_set ringing; /* released, and held by a pedal */
    key_set latched; /* down when the sostenuto pedal was pressed */
    bool has_sustain;
    bool has_sostenuto;
};

/* First the notes of `released` go from down to ringing, and then the ringing ones of `ended` stop.
 */
struct key_change {
    key_set released;
    key_set ended;
};

/* Removes the lowest key from a set that is not empty. */
static inline uint8_t key_set_take(key_set *keys)
{
    const uint64_t low = (uint64_t)*keys;

    /* With no branch, since music lies on both sides of key 64. */
    const uint64_t is_high = low == 0;
    const int key =
        (int)(64 * is_high) + __builtin_ctzll(low | ((uint64_t)(*keys >> 64) & -is_high));

    *keys &= *keys - 1;
    return (uint8_t)key;
}

/* An index over the channels of all the song's ports. */
static inline size_t song_channel_of(const struct song *song, const struct event *event)
{
    return (size_t)song->file_tracks[event->track].port_index * MIDI_CHANNELS +
           event_channel(event);
}

static inline size_t song_channel_count(const struct song *song)
{
    return (size_t)song->port_count * MIDI_CHANNELS;
}

static inline struct key_change heard_release(struct heard_channel *channel, key_set keys)
{
    const key_set released = channel->down & keys;
    const key_set ringing = channel->ringing | released;

    channel->down &= ~keys;
    channel->ringing = channel->has_sustain ? ringing : ringing & channel->latched;
    return (struct key_change){released, ringing & ~channel->ringing};
}

struct key_change heard_control(struct heard_channel *channel, uint8_t controller, uint8_t value);
struct key_change heard_reset(struct heard_channel *channel);

/* Takes any message of the channel. */
static inline struct key_change heard_take(struct heard_channel *channel, const struct event *event)
{
    if (event_ends_note(event))
        return heard_release(channel, KEY_BIT(event->values[0]));
    if (event->type == EVENT_NOTE_ON)
        channel->down |= KEY_BIT(event->values[0]);
    else if (event->type == EVENT_CONTROL && event->values[0] >= CONTROLLER_SUSTAIN)
        return heard_control(channel, event->values[0], event->values[1]);
    return (struct key_change){0};
}

/* Takes any event of a song, for `channels` that hold song_channel_count. */
void heard_apply(struct heard_channel *channels, const struct song *song,
                 const struct event *event);
