#include "repair/order_guard.h"

enum {
    MOST_TICKS_MOVED = 2
};

enum effect {
    STRIKES,
    RELEASES,
    SUSTAINS,
    LATCHES,
    CHOOSES, /* a program, a bank or a parameter */
    ADJUSTS, /* any other controller, bend or pressure */
    RESETS,  /* a mode message or SysEx */
    EFFECT_COUNT
};

#define BIT(effect) (1U << (effect))

/* What each must stay behind, besides RESETS and the events of its own key or controller. */
static const unsigned follows[EFFECT_COUNT] = {
    [STRIKES] = BIT(LATCHES) | BIT(CHOOSES),
    [RELEASES] = BIT(SUSTAINS) | BIT(LATCHES),
    [SUSTAINS] = BIT(RELEASES) | BIT(LATCHES),
    [LATCHES] = BIT(STRIKES) | BIT(RELEASES) | BIT(SUSTAINS),
    [CHOOSES] = BIT(STRIKES) | BIT(CHOOSES),
    [RESETS] = BIT(EFFECT_COUNT) - 1,
};

struct strike {
    uint64_t old_tick;
    uint64_t new_end_tick; /* the new tick, plus 1; or 0 before the first */
};

/* The latest slot that each has taken. */
struct guarded_channel {
    struct slot effects[EFFECT_COUNT];
    struct slot keys[MIDI_KEYS];
    struct slot controllers[MIDI_KEYS];
    struct slot types[EVENT_SYSEX + 1];
    struct strike strikes[MIDI_KEYS];
    struct strike last_strike;
};

bool order_guard_open(struct order_guard *guard, const struct song *song, bool merges_ports)
{
    *guard = (struct order_guard){song, merges_ports,
                                  calloc(song_channel_count(song), sizeof *guard->channels)};
    return guard->channels != NULL;
}

void order_guard_close(struct order_guard *guard)
{
    free(guard->channels);
}

static enum effect effect_of_controller(uint8_t controller)
{
    if (controller >= CONTROLLER_ALL_SOUND_OFF)
        return RESETS;
    if (controller == CONTROLLER_SUSTAIN || controller == CONTROLLER_SOSTENUTO)
        return controller == CONTROLLER_SUSTAIN ? SUSTAINS : LATCHES;

    const bool chooses = controller == CONTROLLER_BANK || controller == CONTROLLER_BANK_FINE ||
                         controller == CONTROLLER_DATA || controller == CONTROLLER_DATA_FINE ||
                         controller == CONTROLLER_PORTAMENTO_KEY ||
                         (controller >= CONTROLLER_INCREMENT && controller <= CONTROLLER_RPN);

    return chooses ? CHOOSES : ADJUSTS;
}

static enum effect effect_of(const struct event *event)
{
    if (event->type <= EVENT_NOTE_ON)
        return event_starts_note(event) ? STRIKES : RELEASES;
    if (event->type == EVENT_CONTROL)
        return effect_of_controller(event->values[0]);
    if (event->type == EVENT_PROGRAM)
        return CHOOSES;
    return event_is_channel(event) ? ADJUSTS : RESETS;
}

static struct slot *own_slot(struct guarded_channel *channel, const struct event *event)
{
    if (event->type <= EVENT_NOTE_ON)
        return &channel->keys[event->values[0]];
    return event->type == EVENT_CONTROL ? &channel->controllers[event->values[0]]
                                        : &channel->types[MIN(event->type, EVENT_SYSEX)];
}

static struct slot later_of(struct slot a, struct slot b)
{
    return a.tick > b.tick || (a.tick == b.tick && a.track > b.track) ? a : b;
}

static struct slot last_to_follow(struct guarded_channel *channel, const struct event *event)
{
    struct slot last = later_of(*own_slot(channel, event), channel->effects[RESETS]);

    for (unsigned left = follows[effect_of(event)]; left != 0; left &= left - 1)
        last = later_of(last, channel->effects[__builtin_ctz(left)]);
    return last;
}

/* A note that had a length keeps one, and a program that came after a note does not join its tick.
 */
static uint64_t tick_apart(const struct guarded_channel *channel, const struct event *event)
{
    const struct strike *strike =
        event_ends_note(event) ? &channel->strikes[event->values[0]] : &channel->last_strike;

    return (event_ends_note(event) || event->type == EVENT_PROGRAM) &&
                   strike->old_tick < event->tick
               ? strike->new_end_tick
               : 0;
}

static void take_slot(struct guarded_channel *channel, const struct event *event, struct slot slot)
{
    struct slot *latest = &channel->effects[effect_of(event)];

    *latest = later_of(*latest, slot);
    *own_slot(channel, event) = slot;
    if (event_starts_note(event))
        channel->last_strike = channel->strikes[event->values[0]] =
            (struct strike){event->tick, slot.tick + 1};
}

/* The packets of one SysEx message must share a track. */
static bool may_change_track(const struct event *event)
{
    return event_is_channel(event) || (event->type == EVENT_SYSEX && event_ends_sysex(event));
}

struct slot order_guard_place(struct order_guard *guard, const struct event *event,
                              struct slot wanted)
{
    if (event->type > EVENT_SYSEX_PACKET)
        return wanted;

    const size_t port = guard->merges_ports ? 0 : guard->song->file_tracks[event->track].port_index;
    const size_t count = event_is_channel(event) ? 1 : MIDI_CHANNELS;
    struct guarded_channel *channels =
        &guard->channels[port * MIDI_CHANNELS + (count == 1 ? event_channel(event) : 0)];
    const uint64_t latest_tick = wanted.tick + MOST_TICKS_MOVED;
    const uint64_t apart_tick = tick_apart(channels, event);
    struct slot last = {0};
    struct slot slot = {CLAMP(apart_tick, wanted.tick, latest_tick), wanted.track};

    for (size_t i = 0; i < count; i++)
        last = later_of(last, last_to_follow(&channels[i], event));
    slot.tick = MAX(slot.tick, last.tick + (last.track > slot.track));
    if (slot.tick > latest_tick && may_change_track(event))
        slot = last;
    for (size_t i = 0; i < count; i++)
        take_slot(&channels[i], event, slot);
    return slot;
}
