#include "timeline/channel_state.h"

#include <string.h>

#include "base/array.h"
#include "smf/sysex.h"

void channel_state_init(struct channel_state *state)
{
    memset(state->channels, UNSET, sizeof state->channels);
    state->parameter_count = 0;
}

uint8_t controller_default(uint8_t controller)
{
    switch (controller) {
    case CONTROLLER_VOLUME:
        return 100;
    case CONTROLLER_BALANCE:
    case CONTROLLER_PAN:
        return 64;
    case CONTROLLER_REVERB:
        return 40;
    case CONTROLLER_EXPRESSION:
    case CONTROLLER_NRPN_FINE:
    case CONTROLLER_NRPN:
    case CONTROLLER_RPN_FINE:
    case CONTROLLER_RPN:
        return MIDI_DATA_MAX;
    default:
        return controller >= CONTROLLER_SOUND_FIRST && controller <= CONTROLLER_SOUND_LAST ? 64 : 0;
    }
}

const struct parameter *channel_state_parameter(const struct channel_state *state,
                                                const struct parameter *like)
{
    for (size_t i = 0; i < state->parameter_count; i++) {
        if (memcmp(&state->parameters[i], like, offsetof(struct parameter, value)) == 0)
            return &state->parameters[i];
    }
    return NULL;
}

/* NULL when none is selected, or there is no room for another. */
static struct parameter *selected_parameter(struct channel_state *state, uint8_t channel_index,
                                            bool may_add)
{
    const struct channel *channel = &state->channels[channel_index];

    if (channel->selector == UNSET)
        return NULL;

    const struct parameter selected = {
        .channel = channel_index,
        .selector = channel->selector,
        .number = {MIN(channel->controllers[channel->selector], MIDI_DATA_MAX),
                   MIN(channel->controllers[channel->selector - 1], MIDI_DATA_MAX)},
        .value = {UNSET, UNSET},
    };
    const struct parameter *known = channel_state_parameter(state, &selected);
    const bool is_null = selected.number[0] == MIDI_DATA_MAX && selected.number[1] == MIDI_DATA_MAX;

    if (known)
        return &state->parameters[known - state->parameters];
    if (is_null || !may_add || state->parameter_count == STATE_MAX_PARAMETERS)
        return NULL;
    state->parameters[state->parameter_count] = selected;
    return &state->parameters[state->parameter_count++];
}

/* Steps the finest half that has been given; what a device started from cannot be known. */
static void nudge(struct parameter *parameter, int step)
{
    uint8_t *half = &parameter->value[parameter->value[1] != UNSET];

    *half = (uint8_t)CLAMP(*half + step, 0, MIDI_DATA_MAX);
}

static void enter_data(struct channel_state *state, uint8_t channel, uint8_t controller,
                       uint8_t value)
{
    const bool is_step = controller >= CONTROLLER_INCREMENT;
    struct parameter *parameter = selected_parameter(state, channel, !is_step);

    if (!parameter)
        return;
    if (is_step)
        nudge(parameter, controller == CONTROLLER_INCREMENT ? 1 : -1);
    else
        parameter->value[controller == CONTROLLER_DATA_FINE] = value;
}

/* What Reset All Controllers covers, by the MIDI Association's RP-015. */
static void reset_controllers(struct channel *channel)
{
    static const uint8_t covered[] = {
        CONTROLLER_MODULATION, CONTROLLER_EXPRESSION, CONTROLLER_SUSTAIN,   CONTROLLER_PORTAMENTO,
        CONTROLLER_SOSTENUTO,  CONTROLLER_SOFT,       CONTROLLER_NRPN_FINE, CONTROLLER_NRPN,
        CONTROLLER_RPN_FINE,   CONTROLLER_RPN,
    };

    for (size_t i = 0; i < COUNT_OF(covered); i++)
        channel->controllers[covered[i]] = UNSET;
    memset(channel->bend, UNSET, sizeof channel->bend);
    channel->pressure = UNSET;
    channel->selector = UNSET;
}

static void control(struct channel_state *state, uint8_t channel_index, uint8_t controller,
                    uint8_t value)
{
    struct channel *channel = &state->channels[channel_index];

    switch (controller) {
    case CONTROLLER_DATA:
    case CONTROLLER_DATA_FINE:
    case CONTROLLER_INCREMENT:
    case CONTROLLER_DECREMENT:
        enter_data(state, channel_index, controller, value);
        return;
    case CONTROLLER_PORTAMENTO_KEY: /* it acts on the next note, and is then forgotten */
        return;
    case CONTROLLER_RESET_ALL:
        reset_controllers(channel);
        return;
    case CONTROLLER_NRPN_FINE:
    case CONTROLLER_NRPN:
    case CONTROLLER_RPN_FINE:
    case CONTROLLER_RPN:
        channel->selector = controller | 1;
        break;
    default:
        break;
    }
    if (controller < CONTROLLER_ALL_SOUND_OFF)
        channel->controllers[controller] = value;
}

void channel_state_receive(struct channel_state *state, uint8_t status, uint8_t first,
                           uint8_t second)
{
    struct channel *channel = &state->channels[status & 0x0F];

    switch (status & 0xF0) {
    case STATUS_CONTROL:
        control(state, status & 0x0F, first, second);
        break;
    case STATUS_PROGRAM:
        channel->program = first;
        channel->program_bank[0] = channel->controllers[CONTROLLER_BANK];
        channel->program_bank[1] = channel->controllers[CONTROLLER_BANK_FINE];
        break;
    case STATUS_CHANNEL_PRESSURE:
        channel->pressure = first;
        break;
    case STATUS_PITCH_BEND:
        channel->bend[0] = first;
        channel->bend[1] = second;
        break;
    default:
        break;
    }
}

void channel_state_apply(struct channel_state *state, const struct event *event)
{
    if (event_is_channel(event))
        channel_state_receive(state, event->status, event->values[0], event->values[1]);
    else if (event_is_reset(event))
        channel_state_init(state);
}
