/* filter.h - choosing events by track, channel, type, key and velocity.
 *
 * A zeroed filter passes everything. Values of one field add up; different fields must all hold.
 */
#pragma once

#include "timeline/song.h"

enum filter_field {
    FILTER_TRACK,
    FILTER_CHANNEL,
    FILTER_TYPE,
    FILTER_KEY,
    FILTER_VELOCITY,
    FILTER_FIELD_COUNT
};

struct filter {
    uint64_t tracks[(SMF_MAX_TRACKS + 1) / 64]; /* a bit for each */
    bool has_tracks;
    uint16_t channels;
    uint32_t types;
    uint128 keys;       /* of notes and key pressure */
    uint128 velocities; /* of Note On */
};

/* Adds a list such as "2,4-6", or "note,tempo" for types. */
bool filter_add(struct filter *filter, const struct song *song, enum filter_field field,
                const char *list, struct failure *failure);

/* Sets the whole filter from words such as "track=2 ch=10 type=note". A bare word is a type. */
bool filter_parse(struct filter *filter, const struct song *song, const char *words,
                  struct failure *failure);

static inline bool filter_is_empty(const struct filter *filter)
{
    return !filter->has_tracks && filter->channels == 0 && filter->types == 0 &&
           filter->keys == 0 && filter->velocities == 0;
}

static inline bool filter_passes_track(const struct filter *filter, uint16_t track)
{
    return !filter->has_tracks || (filter->tracks[track / 64] >> track % 64 & 1);
}

static inline bool filter_passes_channel(const struct filter *filter, uint8_t channel)
{
    return filter->channels == 0 || (filter->channels >> channel & 1);
}

static inline bool filter_passes_key(const struct filter *filter, uint8_t key)
{
    return filter->keys == 0 || (filter->keys >> key & 1);
}

static inline bool filter_passes_values(const struct filter *filter, const struct event *event)
{
    return (filter->keys == 0 ||
            (event->type <= EVENT_KEY_PRESSURE && filter_passes_key(filter, event->values[0]))) &&
           (filter->velocities == 0 ||
            (event->type == EVENT_NOTE_ON && (filter->velocities >> event->values[1] & 1)));
}

static inline bool filter_passes(const struct filter *filter, const struct event *event)
{
    return (filter->types == 0 || (filter->types >> event->type & 1)) &&
           (filter->channels == 0 || event_is_channel(event)) &&
           filter_passes_channel(filter, event_channel(event)) &&
           filter_passes_track(filter, event->track) && filter_passes_values(filter, event);
}
