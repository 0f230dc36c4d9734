#include "timeline/track.h"

static size_t checkpoint_count(const struct track *track)
{
    return track->event_count / TRACK_CHECKPOINT_EVENTS;
}

/* The reader that has passed so many checkpoints, and no event since. */
static struct track_reader after_checkpoints(const struct track *track, size_t passed)
{
    if (passed == 0)
        return track_start(track);
    return (struct track_reader){track->checkpoints[passed - 1],
                                 (uint32_t)passed * TRACK_CHECKPOINT_EVENTS};
}

void track_skip_to_tick(const struct track *track, struct track_reader *reader, uint64_t tick)
{
    struct event event;

    if (tick > track->end_tick) {
        *reader = (struct track_reader){
            .place = {.tick = track->end_tick, .offset = track->events_end_offset},
            .index = track->event_count,
        };
        return;
    }

    const size_t passed = array_count_before(track->checkpoints, checkpoint_count(track),
                                             sizeof *track->checkpoints, tick);

    if (passed * TRACK_CHECKPOINT_EVENTS > reader->index)
        *reader = after_checkpoints(track, passed);
    while (track_has_more(track, reader) && track_next_tick(track, reader) < tick)
        track_read(track, reader, &event);
}

struct track_reader track_seek_index(const struct track *track, uint32_t index)
{
    struct track_reader reader =
        after_checkpoints(track, MIN(index, track->event_count) / TRACK_CHECKPOINT_EVENTS);
    struct event event;

    while (reader.index < index && track_has_more(track, &reader))
        track_read(track, &reader, &event);
    return reader;
}

struct offset_search {
    const struct track_place *checkpoints;
    uint32_t offset;
};

static bool checkpoint_is_reached(const void *context, size_t index)
{
    const struct offset_search *search = context;

    return search->checkpoints[index].offset <= search->offset;
}

struct track_reader track_seek_offset(const struct track *track, uint32_t offset)
{
    const struct offset_search search = {track->checkpoints, offset};
    struct track_reader reader =
        after_checkpoints(track, bisect(checkpoint_count(track), checkpoint_is_reached, &search));
    struct track_reader ahead = reader;
    struct event event;

    while (track_read(track, &ahead, &event) && ahead.place.offset <= offset)
        reader = ahead;
    return reader;
}
