#include "tui/document/sounding.h"

#include "smf/names.h"

void held_keys_find(struct held_keys *held, struct document *document, int track)
{
    struct history *history = &document->stepper.history;
    const uint64_t tick = position_next_tick(&document->stepper.position);

    memset(held, 0, sizeof *held);
    if (!history_reaches(history, tick))
        return;
    history_seek(history, tick);
    for (uint32_t i = 0; i < history->held.capacity; i++) {
        const struct note note = note_of_slot(history->held.slots[i].key);

        if (history_holds(history, &history->held.slots[i]) &&
            (track == ANY_TRACK || note.track == track))
            held->keys[note.channel][note.key] = true;
    }
}

void sounding_add(struct text *out, const struct stepper *stepper, const struct held_keys *held,
                  uint8_t channel, bool held_only)
{
    for (unsigned key = 0; key < MIDI_KEYS; key++) {
        const bool is_sounding = stepper->sounding[channel][key] > 0;
        const char *drum = channel == MIDI_DRUM_CHANNEL ? names_drum((uint8_t)key) : NULL;

        if (!held->keys[channel][key] && (held_only || !is_sounding))
            continue;
        if (out->length > 0)
            text_add(out, drum ? ", " : " ");
        text_add(out, is_sounding ? "" : "(");
        if (drum)
            text_add(out, drum);
        else
            names_add_key(out, (uint8_t)key);
        text_add(out, is_sounding ? "" : ")");
    }
}
