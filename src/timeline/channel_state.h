/* channel_state.h - what the events so far have set on each channel, notes aside.
 *
 * A plain value with no pointers. A setting is UNSET until an event gives it one.
 */
#pragma once

#include "smf/event.h"

enum {
    UNSET = 0xFF,
    STATE_MAX_PARAMETERS = 1024 /* over all channels; further ones are not remembered */
};

/* A registered or non-registered parameter, reached through Data Entry. */
struct parameter {
    uint8_t channel;
    uint8_t selector;  /* CONTROLLER_RPN or CONTROLLER_NRPN */
    uint8_t number[2]; /* coarse, fine */
    uint8_t value[2];
};

struct channel {
    uint8_t controllers[CONTROLLER_ALL_SOUND_OFF];
    uint8_t program;
    uint8_t program_bank[2]; /* Bank Select as it stood when the program was chosen */
    uint8_t bend[2];         /* as on the wire: fine, coarse */
    uint8_t pressure;
    uint8_t selector; /* the kind of parameter that Data Entry now reaches */
};

struct channel_state {
    struct channel channels[MIDI_CHANNELS];
    struct parameter parameters[STATE_MAX_PARAMETERS];
    uint16_t parameter_count;
};

void channel_state_init(struct channel_state *state);
void channel_state_apply(struct channel_state *state, const struct event *event);

/* A channel message as the wire carries it; `second` is ignored where there is none. */
void channel_state_receive(struct channel_state *state, uint8_t status, uint8_t first,
                           uint8_t second);

/* The parameter with the same channel, kind and number as `like`, or NULL. */
const struct parameter *channel_state_parameter(const struct channel_state *state,
                                                const struct parameter *like);

/* The value of a controller that no event has set, by General MIDI 2. */
uint8_t controller_default(uint8_t controller);
