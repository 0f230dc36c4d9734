#include "check/release_checks.h"

#include "base/number.h"
#include "check/note_checks.h"
#include "smf/names.h"
#include "smf/sysex.h"

enum {
    MOST_OPEN_NOTES = 64, /* of one key; past that, nobody can say which release is whose */
    MOST_UNCONFIRMED = 1 << 16
};

static void add_seconds_between(struct text *out, const struct song *song, uint64_t tick,
                                uint64_t later_tick)
{
    number_add_fixed(out, ratio_subtract(song_seconds(song, later_tick), song_seconds(song, tick)),
                     3);
    text_add(out, " s");
}

/* details: the key, and how many of its notes are down. */
static void word_stuck(struct text *out, const struct song *song, const struct finding *finding)
{
    note_add_subject(out, finding);
    if (finding->details[1] > 1)
        text_format(out, " is struck %u times and never released", (unsigned)finding->details[1]);
    else
        text_add(out, " is never released");
    text_add(out, "; it is held for the ");
    add_seconds_between(out, song, finding->tick, song->end_tick);
    text_add(out, " left of the song, and on some players for ever. Was a Note Off lost?");
}

/* details: the key, the offset of the event that ends the note, and the tick of its own release. */
static void word_cut(struct text *out, const struct song *song, const struct finding *finding)
{
    struct event cause = {0};

    song_event_at(song, (uint32_t)finding->details[1], &cause);
    note_add_subject(out, finding);
    text_add(out, " should last ");
    add_seconds_between(out, song, finding->tick, finding->details[2]);
    if (event_ends_note(&cause))
        text_add(out, ", but the release of another note");
    else
        text_format(out, ", but %s",
                    cause.type == EVENT_SYSEX ? sysex_name(cause.data, cause.data_size)
                                              : names_controller(cause.values[0]));
    if (cause.track + 1U != finding->track_number)
        text_format(out, " in track %u", cause.track + 1U);
    if (cause.tick == finding->tick) {
        text_add(out, " follows on the same tick and ends it at once.");
    } else {
        text_add(out, " ends it after ");
        add_seconds_between(out, song, finding->tick, cause.tick);
        text_add_char(out, '.');
    }
    if (finding->code == FINDING_SILENCED_NOTE)
        text_add(out, " Does the exporter sort Note On before Note Off?");
}

static void word_other_track(struct text *out, const struct song *song,
                             const struct finding *finding)
{
    struct event release = {0};

    song_event_at(song, (uint32_t)finding->details[1], &release);
    note_add_subject(out, finding);
    text_format(out, " is released by track %u, after ", release.track + 1U);
    add_seconds_between(out, song, finding->tick, release.tick);
    text_add(out, "; an editor may show it as never ending.");
}

/* details: the channel. */
static void word_pedal(struct text *out, const struct song *song, const struct finding *finding)
{
    text_format(out, "the pedal on channel %u stays down for the ",
                (unsigned)finding->details[0] + 1);
    add_seconds_between(out, song, finding->tick, song->end_tick);
    text_add(out, " left of the song, and its notes ring on after that.");
}

static struct finding about_note(enum finding_code code, finding_wording *wording,
                                 const struct open_note *note, uint8_t channel, uint8_t key)
{
    struct finding finding = finding_at_event(code, wording, note->tick, note->offset);

    finding.details[0] = (uint64_t)channel * MIDI_KEYS + key;
    finding.details[1] = note->cut_offset;
    return finding;
}

static void remove_note(struct key_check *state, size_t index)
{
    struct open_note *notes = state->notes.items;

    for (state->notes.count--; index < state->notes.count; index++)
        notes[index] = notes[index + 1];
}

/* The memory goes too, or every key would keep the most that it has ever needed. */
static void forget_unconfirmed(struct release_check *check, struct key_check *state)
{
    if (state->unconfirmed.count == 0)
        return;
    check->unconfirmed_count -= state->unconfirmed.count;
    ARRAY_FREE(&state->unconfirmed);
}

/* Notes that were ended in these ways often have no release of their own to come. */
static void give_up_waiting(struct release_check *check, struct finding_log *log, uint8_t channel,
                            uint8_t key)
{
    struct key_check *state = &check->keys[channel][key];

    for (size_t i = state->notes.count; i-- > 0;) {
        const struct open_note *note = &state->notes.items[i];

        if (note->fate == FATE_CUT_BY_STRAY)
            finding_log_add(log, about_note(FINDING_RELEASE_IN_OTHER_TRACK, word_other_track, note,
                                            channel, key));
        if (note->fate >= FATE_CUT_BY_TWIN)
            remove_note(state, i);
    }
}

static void start_note(struct release_check *check, struct finding_log *log,
                       const struct event *event)
{
    struct key_check *state = &check->keys[event_channel(event)][event->values[0]];
    const struct open_note note = {
        .tick = event->tick, .offset = event->offset, .track = event->track};

    if (state->notes.count > 0)
        give_up_waiting(check, log, event_channel(event), event->values[0]);
    if (state->notes.count == MOST_OPEN_NOTES) {
        state->notes.count = 0;
        forget_unconfirmed(check, state);
    }
    log->is_out_of_memory |= !ARRAY_PUSH(&state->notes, note);
    state->down_count++;
    state->last_start = (struct event_place){event->tick, event->offset, event->track};
}

/* `owner` is the note whose release the event is, or NULL. */
static void cut_notes(struct key_check *state, const struct event *event,
                      const struct open_note *owner, bool is_pedalled)
{
    for (size_t i = 0; i < state->notes.count; i++) {
        struct open_note *note = &state->notes.items[i];

        if (note->fate != FATE_DOWN)
            continue;
        if (owner)
            note->fate = is_pedalled                 ? FATE_PEDALLED
                         : owner->tick == note->tick ? FATE_CUT_BY_TWIN
                                                     : FATE_CUT;
        else
            note->fate = event_ends_note(event) ? FATE_CUT_BY_STRAY : FATE_CUT_BY_MESSAGE;
        note->cut_tick = is_pedalled ? UINT64_MAX : event->tick;
        note->cut_offset = event->offset;
    }
    state->down_count = 0;
}

static void suspect_cut(struct release_check *check, struct finding_log *log,
                        const struct open_note *note, const struct event *release)
{
    struct key_check *state = &check->keys[event_channel(release)][release->values[0]];
    const struct cut_note cut = {note->tick, release->tick, note->offset, note->cut_offset,
                                 note->fate == FATE_CUT && note->cut_tick == note->tick};

    if (check->unconfirmed_count == MOST_UNCONFIRMED)
        return;
    if (ARRAY_PUSH(&state->unconfirmed, cut))
        check->unconfirmed_count++;
    else
        log->is_out_of_memory = true;
}

static void confirm_cut(struct finding_log *log, const struct cut_note *cut, uint8_t channel,
                        uint8_t key)
{
    struct finding finding =
        about_note(cut->is_silenced ? FINDING_SILENCED_NOTE : FINDING_CUT_NOTE, word_cut,
                   &(struct open_note){
                       .tick = cut->tick, .offset = cut->offset, .cut_offset = cut->cut_offset},
                   channel, key);

    finding.details[2] = cut->release_tick;
    finding_log_add(log, finding);
}

static void release_note(struct release_check *check, struct finding_log *log,
                         const struct event *event, bool is_pedalled)
{
    struct key_check *state = &check->keys[event_channel(event)][event->values[0]];
    size_t index = 0;

    while (index < state->notes.count && state->notes.items[index].track != event->track)
        index++;
    if (index == state->notes.count) {
        cut_notes(state, event, NULL, is_pedalled);
        return;
    }

    const struct open_note owner = state->notes.items[index];

    check->last_release_tick = MAX(check->last_release_tick, event->tick);
    remove_note(state, index);
    cut_notes(state, event, &owner, is_pedalled);
    if (owner.fate != FATE_DOWN && owner.cut_tick < event->tick)
        suspect_cut(check, log, &owner, event);
    if (state->notes.count > 0)
        return;
    for (size_t i = 0; i < state->unconfirmed.count; i++)
        confirm_cut(log, &state->unconfirmed.items[i], event_channel(event), event->values[0]);
    forget_unconfirmed(check, state);
}

void release_check_take(struct release_check *check, struct finding_log *log,
                        const struct event *event, uint8_t channel,
                        const struct heard_channel *heard, key_set released)
{
    struct event_place *press = &check->pedal_presses[channel];

    if (channel == MIDI_DRUM_CHANNEL)
        return;
    if (event_starts_note(event)) {
        start_note(check, log, event);
    } else if (event_ends_note(event)) {
        release_note(check, log, event, heard->ringing >> event->values[0] & 1);
    } else {
        while (released) {
            const uint8_t key = key_set_take(&released);

            cut_notes(&check->keys[channel][key], event, NULL, heard->ringing >> key & 1);
        }
        if (!heard->has_sustain && !heard->has_sostenuto)
            press->offset = 0;
        else if (press->offset == 0)
            *press = (struct event_place){event->tick, event->offset, event->track};
    }
}

void release_check_end(struct release_check *check, struct finding_log *log, uint8_t channel,
                       const struct heard_channel *heard)
{
    const struct event_place press = check->pedal_presses[channel];
    struct finding pedal =
        finding_at_event(FINDING_STUCK_PEDAL, word_pedal, press.tick, press.offset);

    pedal.details[0] = channel;
    if (press.offset != 0 && heard->ringing)
        finding_log_add(log, pedal);
    check->pedal_presses[channel].offset = 0;
    for (unsigned key = 0; key < MIDI_KEYS; key++) {
        struct key_check *state = &check->keys[channel][key];
        struct finding stuck = finding_at_event(FINDING_STUCK_NOTE, word_stuck,
                                                state->last_start.tick, state->last_start.offset);

        stuck.details[0] = (uint64_t)channel * MIDI_KEYS + key;
        stuck.details[1] = state->down_count;
        if (state->down_count > 0) {
            finding_log_add(log, stuck);
            log->counts[FINDING_STUCK_NOTE] += state->down_count - 1;
        }
        give_up_waiting(check, log, channel, (uint8_t)key);
        forget_unconfirmed(check, state);
        state->notes.count = 0;
        state->down_count = 0;
    }
}

void release_check_close(struct release_check *check)
{
    for (size_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (size_t key = 0; key < MIDI_KEYS; key++) {
            ARRAY_FREE(&check->keys[channel][key].notes);
            ARRAY_FREE(&check->keys[channel][key].unconfirmed);
        }
    }
}
