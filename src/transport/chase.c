#include "transport/chase.h"

#include <string.h>

#include "base/array.h"

/* One channel on its way to the target. `device` follows what has been sent. */
struct channel_chase {
    struct channel_state *device;
    const struct channel_state *target;
    const struct message_sink *sink;
    const struct channel *is;
    const struct channel *wanted;
    uint8_t channel;
};

static void send(const struct channel_chase *chase, uint8_t kind, uint8_t first, uint8_t second)
{
    const uint8_t status = kind | chase->channel;

    channel_state_receive(chase->device, status, first, second);
    message_send(chase->sink, message_of(status, first, second));
}

static uint8_t or_default(uint8_t value, uint8_t fallback)
{
    return value == UNSET ? fallback : value;
}

/* What the song sets is sent to a device not yet told, even if it is the default. */
static bool differs(uint8_t is, uint8_t wanted, uint8_t fallback)
{
    return is != wanted && is != or_default(wanted, fallback);
}

static void set_controller(const struct channel_chase *chase, uint8_t controller, uint8_t wanted)
{
    const uint8_t fallback = controller_default(controller);

    if (differs(chase->is->controllers[controller], wanted, fallback))
        send(chase, STATUS_CONTROL, controller, or_default(wanted, fallback));
}

/* Devices clear the fine half of a controller when its coarse half arrives. */
static void set_both_halves(const struct channel_chase *chase, uint8_t controller, uint8_t coarse,
                            uint8_t fine)
{
    const uint8_t fine_controller = controller + CONTROLLER_BANK_FINE;
    const uint8_t before = chase->is->controllers[controller];

    set_controller(chase, controller, coarse);
    if (chase->is->controllers[controller] != before && fine != UNSET)
        send(chase, STATUS_CONTROL, fine_controller, fine);
    set_controller(chase, fine_controller, fine);
}

static void chase_program(const struct channel_chase *chase)
{
    const struct channel *is = chase->is;
    const struct channel *wanted = chase->wanted;

    if (!differs(is->program, wanted->program, 0) &&
        !differs(is->program_bank[0], wanted->program_bank[0], 0) &&
        !differs(is->program_bank[1], wanted->program_bank[1], 0))
        return;
    set_both_halves(chase, CONTROLLER_BANK, wanted->program_bank[0], wanted->program_bank[1]);
    send(chase, STATUS_PROGRAM, or_default(wanted->program, 0), 0);
}

static void select_parameter(const struct channel_chase *chase, uint8_t selector, uint8_t coarse,
                             uint8_t fine)
{
    send(chase, STATUS_CONTROL, selector, or_default(coarse, MIDI_DATA_MAX));
    send(chase, STATUS_CONTROL, selector - 1, or_default(fine, MIDI_DATA_MAX));
}

/* Both halves of a registered parameter's default; UNSET where none is defined. */
static const uint8_t *parameter_default(const struct parameter *parameter)
{
    static const uint8_t unknown[2] = {UNSET, UNSET};
    static const uint8_t registered[][2] = {
        {2, 0},  /* bend range */
        {64, 0}, /* fine tuning */
        {64, 0}, /* coarse tuning */
        {0, 0},  /* tuning program */
        {0, 0},  /* tuning bank */
        {0, 64}, /* modulation range */
    };

    if (parameter->selector != CONTROLLER_RPN || parameter->number[0] != 0 ||
        parameter->number[1] >= COUNT_OF(registered))
        return unknown;
    return registered[parameter->number[1]];
}

static void chase_parameter(const struct channel_chase *chase, struct parameter which)
{
    const struct parameter *is = channel_state_parameter(chase->device, &which);
    const struct parameter *wanted = channel_state_parameter(chase->target, &which);
    const uint8_t *fallback = parameter_default(&which);
    uint8_t sent[2];
    bool is_needed = false;

    for (size_t half = 0; half < 2; half++) {
        const uint8_t is_value = is ? is->value[half] : UNSET;
        const uint8_t wanted_value = wanted ? wanted->value[half] : UNSET;

        sent[half] = is_value == UNSET ? wanted_value : or_default(wanted_value, fallback[half]);
        is_needed |= sent[half] != UNSET && sent[half] != is_value;
    }
    if (!is_needed)
        return;
    select_parameter(chase, which.selector, which.number[0], which.number[1]);
    if (sent[0] != UNSET)
        send(chase, STATUS_CONTROL, CONTROLLER_DATA, sent[0]);
    if (sent[1] != UNSET)
        send(chase, STATUS_CONTROL, CONTROLLER_DATA_FINE, sent[1]);
}

static void chase_parameters_of(const struct channel_chase *chase,
                                const struct channel_state *state)
{
    for (size_t i = 0; i < state->parameter_count; i++) {
        if (state->parameters[i].channel == chase->channel)
            chase_parameter(chase, state->parameters[i]);
    }
}

/* Later Data Entry must reach the parameter that the song left selected, so that kind goes last. */
static void chase_selection(const struct channel_chase *chase)
{
    const uint8_t *wanted = chase->wanted->controllers;
    const uint8_t last = or_default(chase->wanted->selector, CONTROLLER_RPN);
    const uint8_t other = last == CONTROLLER_RPN ? CONTROLLER_NRPN : CONTROLLER_RPN;

    set_controller(chase, other, wanted[other]);
    set_controller(chase, other - 1, wanted[other - 1]);
    set_controller(chase, last, wanted[last]);
    set_controller(chase, last - 1, wanted[last - 1]);
    if (chase->is->selector == other)
        select_parameter(chase, last, wanted[last], wanted[last - 1]);
}

static void chase_controllers(const struct channel_chase *chase)
{
    const uint8_t *wanted = chase->wanted->controllers;

    for (uint8_t controller = 0; controller < CONTROLLER_BANK_FINE; controller++)
        set_both_halves(chase, controller, wanted[controller],
                        wanted[controller + CONTROLLER_BANK_FINE]);
    for (uint8_t controller = CONTROLLER_SUSTAIN; controller < CONTROLLER_ALL_SOUND_OFF;
         controller++) {
        if (controller < CONTROLLER_NRPN_FINE || controller > CONTROLLER_RPN)
            set_controller(chase, controller, wanted[controller]);
    }
}

static void chase_channel(const struct channel_chase *chase)
{
    const struct channel *is = chase->is;
    const struct channel *wanted = chase->wanted;
    const uint8_t centre = MIDI_BEND_CENTRE >> 7;

    chase_program(chase);
    chase_controllers(chase);
    chase_parameters_of(chase, chase->device);
    chase_parameters_of(chase, chase->target);
    chase_selection(chase);
    if (differs(is->bend[0], wanted->bend[0], 0) || differs(is->bend[1], wanted->bend[1], centre))
        send(chase, STATUS_PITCH_BEND, or_default(wanted->bend[0], 0),
             or_default(wanted->bend[1], centre));
    if (differs(is->pressure, wanted->pressure, 0))
        send(chase, STATUS_CHANNEL_PRESSURE, or_default(wanted->pressure, 0), 0);
}

void chase(const struct channel_state *device, const struct channel_state *target,
           const struct message_sink *sink)
{
    struct channel_state moving = *device;

    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++)
        chase_channel(&(struct channel_chase){&moving, target, sink, &moving.channels[channel],
                                              &target->channels[channel], channel});
}
