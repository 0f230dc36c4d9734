#include "tui/document/sounding.h"

#include "smf/names.h"

static void find_in_track(struct held_keys *held, const struct history *history, uint16_t track)
{
    const uint16_t channels = history->cursor.song->file_tracks[track].channels;

    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (unsigned key = 0; key < MIDI_KEYS && channels >> channel & 1; key++) {
            const uint32_t slot = slot_of(track, channel, (uint8_t)key);

            held->keys[channel][key] = history_holds(
                history, &(struct hash_slot){slot, hash_map_get(&history->held, slot)});
        }
    }
}

/* Thousands of tracks can hold one key, and only the first needs a look. */
static void find_in_all(struct held_keys *held, const struct history *history)
{
    for (uint32_t i = 0; i < history->held.capacity; i++) {
        const struct hash_slot *entry = &history->held.slots[i];
        const struct note note = note_of_slot(entry->key);

        if ((entry->value != 0) & !held->keys[note.channel][note.key])
            held->keys[note.channel][note.key] = history_holds(history, entry);
    }
}

void held_keys_find(struct held_keys *held, struct document *document, int track)
{
    struct history *history = &document->stepper.history;
    const uint64_t tick = position_next_tick(&document->stepper.position);

    memset(held, 0, sizeof *held);
    if (!history_reaches(history, tick))
        return;
    history_seek(history, tick);
    if (track == ANY_TRACK)
        find_in_all(held, history);
    else
        find_in_track(held, history, (uint16_t)track);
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
