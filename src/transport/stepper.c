#include "transport/stepper.h"

#include "transport/chase.h"

/* The pedals that keep a note sounding after its release. */
static const uint8_t holding_pedals[] = {CONTROLLER_SUSTAIN, CONTROLLER_SOSTENUTO,
                                         CONTROLLER_HOLD_2};

bool stepper_open(struct stepper *stepper, const struct song *song,
                  struct stepper_listener listener)
{
    *stepper = (struct stepper){
        .song = song,
        .listener = listener,
        .position = position_at_tick(&song->time, 0),
    };
    channel_state_init(&stepper->channels);
    if (cursor_open(&stepper->cursor, song) && history_open(&stepper->history, song))
        return true;
    stepper_close(stepper);
    return false;
}

void stepper_close(struct stepper *stepper)
{
    cursor_close(&stepper->cursor);
    history_close(&stepper->history);
}

bool stepper_is_finished(const struct stepper *stepper)
{
    return position_next_tick(&stepper->position) > stepper->song->end_tick;
}

static struct message_sink sink_of(const struct stepper *stepper)
{
    return (struct message_sink){stepper->listener.send, stepper->listener.context};
}

static bool must_stop(const struct stepper *stepper)
{
    return stepper->listener.wants_to_stop && stepper->listener.wants_to_stop();
}

/* How many rows of the tempo map lie before `tick`. */
static size_t count_tempo_rows(const struct song *song, uint64_t tick)
{
    return tick > song->end_tick ? song_tempo_row_count(song)
                                 : time_map_changes_before(&song->time, tick);
}

static uint64_t tick_changes_ahead(const struct stepper *stepper, uint64_t count)
{
    const struct song *song = stepper->song;
    const size_t passed = count_tempo_rows(song, tick_key(ratio_floor(stepper->position.tick)) + 1);

    if (count > song_tempo_row_count(song) - passed)
        return song->end_tick + 1;
    return song_tempo_row_tick(song, passed + count - 1);
}

static uint64_t tick_changes_behind(const struct stepper *stepper, uint64_t count)
{
    const size_t passed = count_tempo_rows(stepper->song, position_next_tick(&stepper->position));

    return song_tempo_row_tick(stepper->song, passed - MIN(count, passed));
}

struct tick_count stepper_start_count(const struct stepper *stepper, uint64_t count,
                                      bool is_forward)
{
    return (struct tick_count){position_next_tick(&stepper->position), count, is_forward};
}

void stepper_count_on(struct stepper *stepper, struct tick_count *count, uint32_t events)
{
    tick_count_work(count, &stepper->cursor, events);
    cursor_seek_tick(&stepper->cursor, position_next_tick(&stepper->position));
}

static struct position count_ticks(struct stepper *stepper, uint64_t ticks, bool is_forward)
{
    struct tick_count count = stepper_start_count(stepper, ticks, is_forward);

    while (count.left > 0)
        stepper_count_on(stepper, &count, UINT32_MAX);
    return position_at_tick(&stepper->song->time, count.tick);
}

struct position stepper_ahead(struct stepper *stepper, enum step_unit unit, uint64_t count)
{
    const struct time_map *time = &stepper->song->time;

    if (stepper_is_finished(stepper))
        return stepper->position;
    if (unit == STEP_EVENT && count == 1)
        return position_at_tick(
            time, MIN(cursor_second_tick(&stepper->cursor), stepper->song->end_tick + 1));
    if (unit == STEP_EVENT)
        return count_ticks(stepper, count, true);
    if (unit == STEP_CHANGE)
        return position_at_tick(time, tick_changes_ahead(stepper, count));

    const enum grid grid = (enum grid)unit;
    const int128 line = grid_floor(time, grid, &stepper->position) + count;
    const struct position target = grid_line(time, grid, line);

    if (count == 1 || position_next_tick(&target) <= stepper->song->end_tick)
        return target;

    const struct position end = song_end(stepper->song);

    return grid_line(time, grid, grid_floor(time, grid, &end) + 1);
}

struct position stepper_behind(struct stepper *stepper, enum step_unit unit, uint64_t count)
{
    const struct time_map *time = &stepper->song->time;

    if (unit == STEP_EVENT)
        return count_ticks(stepper, count, false);
    if (unit == STEP_CHANGE)
        return position_at_tick(time, tick_changes_behind(stepper, count));

    const int128 line = grid_ceiling(time, (enum grid)unit, &stepper->position) - count;

    return grid_line(time, (enum grid)unit, MAX(line, 0));
}

static void track_sounding(struct stepper *stepper, const struct event *event)
{
    uint8_t *keys = stepper->sounding[event_channel(event)];
    const uint8_t number = event->values[0];

    if (event_starts_note(event))
        keys[number] = (uint8_t)MIN(keys[number] + 1, UINT8_MAX);
    else if (event_ends_note(event))
        keys[number] = (uint8_t)MAX(keys[number] - 1, 0);
    else if (event->type == EVENT_CONTROL &&
             (number == CONTROLLER_ALL_SOUND_OFF || number >= CONTROLLER_ALL_NOTES_OFF))
        memset(keys, 0, MIDI_KEYS);
}

static bool pedal_is_down(uint8_t value)
{
    return value != UNSET && value != 0;
}

/* Sends each pedal that the song holds down: as 0 to lift it, or else as it stands. */
static void send_pedals(struct stepper *stepper, bool lifted)
{
    const struct message_sink sink = sink_of(stepper);

    if (stepper->pedals_are_lifted == lifted)
        return;
    stepper->pedals_are_lifted = lifted;
    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (size_t i = 0; i < COUNT_OF(holding_pedals); i++) {
            const uint8_t value =
                stepper->channels.channels[channel].controllers[holding_pedals[i]];

            if (pedal_is_down(value))
                message_send(&sink, message_of(STATUS_CONTROL | channel, holding_pedals[i],
                                               lifted ? 0 : value));
        }
    }
}

bool stepper_play_towards(struct stepper *stepper, const struct position *target, uint32_t events)
{
    uint64_t end_tick = position_next_tick(target);
    struct event event;

    if (position_compare(target, &stepper->position) < 0)
        return true;
    send_pedals(stepper, false);
    while (cursor_next_before(&stepper->cursor, end_tick, &event)) {
        channel_state_apply(&stepper->channels, &event);
        track_sounding(stepper, &event);
        if (stepper->listener.play)
            stepper->listener.play(stepper->listener.context, &event);
        if (--events == 0)
            end_tick = event.tick + 1;
    }

    const bool has_arrived = cursor_next_tick(&stepper->cursor) >= position_next_tick(target);

    stepper->position = has_arrived ? *target : position_at_tick(&stepper->song->time, end_tick);
    return has_arrived;
}

void stepper_play_to(struct stepper *stepper, const struct position *target)
{
    stepper_play_towards(stepper, target, UINT32_MAX);
}

void stepper_release(struct stepper *stepper)
{
    const struct message_sink sink = sink_of(stepper);

    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (unsigned key = 0; key < MIDI_KEYS; key++) {
            for (uint8_t *count = &stepper->sounding[channel][key]; *count > 0; (*count)--)
                message_send(&sink, message_of(STATUS_NOTE_OFF | channel, (uint8_t)key, 0));
        }
    }
    send_pedals(stepper, true);
}

static void move_to(struct stepper *stepper, const struct position *target)
{
    stepper_release(stepper);

    /* The chase starts from what the device has, and there the pedals are now up. */
    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (size_t i = 0; i < COUNT_OF(holding_pedals); i++) {
            uint8_t *value = &stepper->channels.channels[channel].controllers[holding_pedals[i]];

            *value = pedal_is_down(*value) ? 0 : *value;
        }
    }
    stepper->pedals_are_lifted = false;
    stepper->owes_restoring = true;
    stepper->position = *target;
    cursor_seek_tick(&stepper->cursor, position_next_tick(target));
}

void stepper_restore(struct stepper *stepper)
{
    const uint64_t tick = position_next_tick(&stepper->position);
    const struct message_sink sink = sink_of(stepper);

    if (!stepper->owes_restoring)
        return;
    while (stepper->listener.wants_to_stop && !history_reaches(&stepper->history, tick)) {
        if (must_stop(stepper))
            return;
        history_approach(&stepper->history, tick);
    }
    history_seek(&stepper->history, tick);
    chase(&stepper->channels, &stepper->history.channels, &sink);
    stepper->channels = stepper->history.channels;
    stepper->owes_restoring = false;
}

void stepper_jump(struct stepper *stepper, const struct position *target)
{
    move_to(stepper, target);
    stepper_restore(stepper);
}

void stepper_jump_hastily(struct stepper *stepper, const struct position *target)
{
    move_to(stepper, target);
    if (history_reaches(&stepper->history, position_next_tick(target)))
        stepper_restore(stepper);
}

bool stepper_step(struct stepper *stepper, enum step_unit unit, uint64_t count)
{
    if (stepper_is_finished(stepper))
        return false;

    const struct position target = stepper_ahead(stepper, unit, count);

    stepper_play_to(stepper, &target);
    return true;
}

static void jump_to_line(struct stepper *stepper, enum grid grid, int128 line)
{
    const struct position target = grid_line(&stepper->song->time, grid, line);

    stepper_jump(stepper, &target);
}

void stepper_receive(struct stepper *stepper, struct message message)
{
    switch (message.bytes[0]) {
    case STATUS_START:
        jump_to_line(stepper, GRID_CLOCK, 0);
        stepper->is_running = true;
        break;
    case STATUS_CLOCK:
        if (stepper->is_running)
            stepper_step(stepper, STEP_CLOCK, 1);
        break;
    case STATUS_STOP:
        stepper_release(stepper);
        stepper->is_running = false;
        break;
    case STATUS_CONTINUE:
        stepper->is_running = true;
        break;
    case STATUS_SONG_POSITION:
        jump_to_line(stepper, GRID_SPP, message.bytes[2] << 7 | message.bytes[1]);
        stepper->is_running = false;
        break;
    default:
        break;
    }
}
