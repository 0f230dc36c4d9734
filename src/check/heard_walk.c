#include "check/heard_walk.h"

static size_t first_channel_of(const struct track *track)
{
    return (size_t)track->port_index * MIDI_CHANNELS + (size_t)__builtin_ctz(track->channels);
}

static void join_channels(uint16_t *groups, const struct track *track)
{
    uint16_t *port = &groups[(size_t)track->port_index * MIDI_CHANNELS];
    const uint16_t joined = groups[first_channel_of(track)];

    for (size_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        const uint16_t old = port[channel];

        for (size_t i = 0; track->channels >> channel & 1 && old != joined && i < MIDI_CHANNELS;
             i++)
            port[i] = port[i] == old ? joined : port[i];
    }
}

static uint16_t group_of(const struct heard_walk *walk, uint16_t track)
{
    return walk->groups[first_channel_of(&walk->song->tracks[track])];
}

static int compare_keys(const void *first, const void *second)
{
    return ORDER_OF(*(const uint32_t *)first, *(const uint32_t *)second);
}

static bool sort_by_group(struct heard_walk *walk)
{
    uint32_t *keys = calloc(walk->track_count + 1, sizeof *keys);

    if (!keys)
        return false;
    for (size_t i = 0; i < walk->track_count; i++)
        keys[i] = (uint32_t)group_of(walk, walk->tracks[i]) << 16 | walk->tracks[i];
    array_sort(keys, walk->track_count, sizeof *keys, compare_keys);
    for (size_t i = 0; i < walk->track_count; i++)
        walk->tracks[i] = (uint16_t)keys[i];
    free(keys);
    return true;
}

bool heard_walk_open(struct heard_walk *walk, const struct song *song)
{
    walk->song = song;
    walk->tracks = calloc(song->track_count + 1, sizeof *walk->tracks);
    walk->groups = calloc(song_channel_count(song), sizeof *walk->groups);
    silence_open(&walk->silence, song);
    if (!walk->tracks || !walk->groups || !setup_check_open(&walk->setup, song))
        return false;
    for (size_t i = 0; i < song_channel_count(song); i++)
        walk->groups[i] = (uint16_t)i;
    for (size_t i = 0; i < song->track_count; i++) {
        if (song->tracks[i].channels != 0) {
            join_channels(walk->groups, &song->tracks[i]);
            walk->tracks[walk->track_count++] = (uint16_t)i;
        }
    }
    return sort_by_group(walk);
}

void heard_walk_share(struct heard_walk *first, struct heard_walk *second)
{
    uint64_t events = 0;
    size_t next = 0;

    for (; next < first->track_count; next++) {
        if (2 * events >= first->song->event_count * UINT64_C(9) / 10 && next > 0 &&
            group_of(first, first->tracks[next]) != group_of(first, first->tracks[next - 1]))
            break;
        events += first->song->tracks[first->tracks[next]].event_count;
    }
    first->track_count = second->next_track = next;
}

void heard_walk_close(struct heard_walk *walk)
{
    release_check_close(&walk->releases);
    setup_check_close(&walk->setup);
    silence_close(&walk->silence);
    sweep_close(&walk->sweep);
    free(walk->tracks);
    free(walk->groups);
}

static void begin_group(struct heard_walk *walk, struct finding_log *log)
{
    const uint16_t *first = &walk->tracks[walk->next_track];
    size_t count = 0;

    for (; walk->next_track < walk->track_count &&
           group_of(walk, first[count]) == group_of(walk, first[0]);
         walk->next_track++)
        walk->channels |= walk->song->tracks[first[count++]].channels;
    walk->port = walk->song->tracks[*first].port;
    walk->next_reset = 0;
    memset(walk->heard, 0, sizeof walk->heard);
    memset(walk->setup.channels, 0, sizeof walk->setup.channels);
    sweep_close(&walk->sweep);
    log->is_out_of_memory |= !sweep_open_some(&walk->sweep, walk->song, first, count);
}

static void hear(struct heard_walk *walk, struct finding_log *log, const struct event *event,
                 uint8_t channel, struct key_change change)
{
    const struct heard_channel *heard = &walk->heard[channel];

    release_check_take(&walk->releases, log, event, channel, heard, change.released);
    if (event_starts_note(event))
        silence_hear_start(&walk->silence, channel, event->tick);
    else if (change.ended)
        silence_hear_end(&walk->silence, channel, event->tick, heard->down | heard->ringing);
}

/* A reset reaches every group of its port, whichever track holds it. */
static void take_resets_before(struct heard_walk *walk, struct finding_log *log, uint64_t tick,
                               uint32_t offset)
{
    const struct place_list *resets = &walk->song->landmarks[LANDMARK_RESET];

    for (; walk->next_reset < resets->count; walk->next_reset++) {
        const struct event_place *place = &resets->items[walk->next_reset];
        const struct event reset = {.type = EVENT_SYSEX,
                                    .tick = place->tick,
                                    .offset = place->offset,
                                    .track = place->track};

        if (place->tick > tick || (place->tick == tick && place->offset > offset))
            return;
        if (walk->song->file_tracks[place->track].port != walk->port)
            continue;
        for (unsigned left = walk->channels; left != 0; left &= left - 1) {
            const uint8_t channel = (uint8_t)__builtin_ctz(left);

            setup_check_reset(&walk->setup, channel, &reset);
            hear(walk, log, &reset, channel, heard_reset(&walk->heard[channel]));
        }
    }
}

static void end_group(struct heard_walk *walk, struct finding_log *log)
{
    const struct heard_channel *drums = &walk->heard[MIDI_DRUM_CHANNEL];

    take_resets_before(walk, log, UINT64_MAX, 0);
    for (; walk->channels != 0; walk->channels &= (uint16_t)(walk->channels - 1)) {
        const uint8_t channel = (uint8_t)__builtin_ctz(walk->channels);

        release_check_end(&walk->releases, log, channel, &walk->heard[channel]);
    }
    silence_end_group(&walk->silence, drums->down | drums->ringing);
}

static void take_event(struct heard_walk *walk, struct finding_log *log, const struct event *event)
{
    const uint8_t channel = event_channel(event);

    if (walk->next_reset < walk->song->landmarks[LANDMARK_RESET].count)
        take_resets_before(walk, log, event->tick, event->offset);
    setup_check_take(&walk->setup, log, event);
    hear(walk, log, event, channel, heard_take(&walk->heard[channel], event));
}

void heard_walk_run(struct heard_walk *walk, struct finding_log *log, struct event_tally *tally)
{
    struct event event;

    while (walk->next_track < walk->track_count && !tally->is_stopped) {
        begin_group(walk, log);
        while (sweep_next(&walk->sweep, &event) && event_tally_add(tally, 1)) {
            if (event_is_channel(&event))
                take_event(walk, log, &event);
        }
        end_group(walk, log);
    }
}
