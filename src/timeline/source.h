/* source.h - the file as the user saved it, and where in it each event came from.
 *
 * A score is rendered to MIDI, and `song->file` and the events' offsets are of that rendering.
 * Whatever shows bytes or offsets to the user goes through these, which suit any song. Of a packed
 * file, the source is what came out of the packing.
 */
#pragma once

#include "score/columns.h"
#include "score/flaw.h"
#include "timeline/song.h"

static inline bool song_is_score(const struct song *song)
{
    return song->score != NULL;
}

/* "smf", "rmid", "nmf" or "hex"; one in another is "base64+gzip" or "gzip+rmid". */
void song_add_container_name(struct text *out, const struct song *song);

const struct buffer *song_source(const struct song *song);
const struct encoding *song_source_encoding(const struct song *song);

/* The record or token of the event at `event_offset`, or in a MIDI file the event itself. False
 * for one that the rendering added, such as End of Track. */
bool song_source_of(const struct song *song, uint32_t event_offset, struct source_place *place);

/* The event that a byte of the source stands for: of a record or token its Note On if it has one,
 * and of the rest of a line the first on that line. */
bool song_event_at_source(const struct song *song, uint32_t offset, struct event *event);

/* The packing's, and then the score's in the order of its source. A MIDI file has `damage`. */
size_t song_flaw_count(const struct song *song);
const struct flaw *song_flaw(const struct song *song, size_t index);

/* With those that were only counted. */
uint32_t song_flaw_total(const struct song *song, enum flaw_kind kind);

/* Whether the source gives a channel's notes no length, as Ratioscore does its drums. */
bool song_has_hits_on(const struct song *song, uint8_t channel);

/* How many columns of its own the song's format has: see score/columns.h. */
size_t song_column_count(const struct song *song);
