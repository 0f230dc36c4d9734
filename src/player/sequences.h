/* sequences.h - the sequences of a format 2 file, played one after another.
 *
 * Each starts at the default tempo, as it does alone.
 */
#pragma once

#include "player/player.h"

struct sequence_times {
    struct ratio start_seconds;  /* of the song's own sequence */
    struct ratio length_seconds; /* of them all, where the player ends the last */
};

static inline bool plays_several_sequences(const struct player *player, const struct song *song)
{
    return player->span.plays_sequences_in_turn && song->track_count < song->file_track_count;
}

/* This takes a pass over the file. False if it is stopped. */
bool sequence_times_find(struct sequence_times *times, const struct song *song,
                         const struct player *player, const struct progress *progress);
