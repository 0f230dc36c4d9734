/* note_checks.h - notes that their track never strikes, strikes twice, or gives no length.
 *
 * Notes pair within a track, so the tracks are read one after another and never merged.
 */
#pragma once

#include "check/event_tally.h"
#include "check/finding_log.h"

/* "C4 (60) on channel 1", from a first detail of channel x MIDI_KEYS + key. */
void note_add_subject(struct text *out, const struct finding *finding);

void check_notes(struct finding_log *log, const struct song *song, struct event_tally *tally);
