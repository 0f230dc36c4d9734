#include "player/track_spot.h"

struct spot_search {
    const struct track_place *checkpoints;
    struct track_spot spot;
};

static bool is_passed(const void *context, size_t index)
{
    const struct spot_search *search = context;
    const struct track_place *place = &search->checkpoints[index];

    return place->tick < search->spot.tick ||
           (place->tick == search->spot.tick && place->offset <= search->spot.offset);
}

size_t spot_block(const struct song *song, struct track_spot spot)
{
    const struct track *track = &song->file_tracks[spot.track];

    return bisect(track_checkpoint_count(track), is_passed,
                  &(struct spot_search){track->checkpoints, spot});
}

size_t *song_first_blocks(const struct song *song)
{
    size_t *firsts = calloc(song->track_count + 1, sizeof *firsts);

    for (size_t i = 0; firsts && i < song->track_count; i++)
        firsts[i + 1] = firsts[i] + track_checkpoint_count(&song->tracks[i]) + 2;
    return firsts;
}
