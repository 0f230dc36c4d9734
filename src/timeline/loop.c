#include "timeline/loop.h"

#include "timeline/song.h"

#define NEVER UINT64_MAX

const char *const loop_convention_names[LOOP_CONVENTION_COUNT] = {
    [LOOP_MARKERS] = "markers", [LOOP_CC116] = "cc116", [LOOP_CC111] = "cc111"};

static uint64_t first_tick_of(const struct place_list *places, uint64_t fallback)
{
    return places->count > 0 ? places->items[0].tick : fallback;
}

/* `ticks` gets, for each controller, where it is first sent. */
static void find_controllers(const struct song *song, uint64_t ticks[MIDI_KEYS])
{
    struct event event;

    memset(ticks, 0xFF, MIDI_KEYS * sizeof *ticks);
    for (size_t i = 0; i < song->track_count; i++) {
        const struct track *track = &song->tracks[i];
        struct track_reader reader = track_start(track);

        while (track->has_loop_controllers && track_read(track, &reader, &event)) {
            if (event.type == EVENT_CONTROL)
                ticks[event.values[0]] = MIN(ticks[event.values[0]], event.tick);
        }
    }
}

struct loop loop_find(const struct song *song)
{
    const struct place_list *starts = &song->landmarks[LANDMARK_LOOP_START];
    const struct place_list *ends = &song->landmarks[LANDMARK_LOOP_END];
    const struct loop marked = {LOOP_MARKERS, first_tick_of(starts, 0),
                                first_tick_of(ends, song->end_tick)};
    uint64_t ticks[MIDI_KEYS];

    if (starts->count + ends->count > 0 && marked.start_tick < marked.end_tick)
        return marked;
    find_controllers(song, ticks);
    if (ticks[CONTROLLER_LOOP_START] < ticks[CONTROLLER_LOOP_END] &&
        ticks[CONTROLLER_LOOP_END] != NEVER)
        return (struct loop){LOOP_CC116, ticks[CONTROLLER_LOOP_START], ticks[CONTROLLER_LOOP_END]};

    /* Beside CC110, CC111 is EMIDI's, and says which sound cards a track is not for. */
    if (ticks[CONTROLLER_LOOP_POINT] < song->end_tick && ticks[CONTROLLER_EMIDI_TRACK] == NEVER)
        return (struct loop){LOOP_CC111, ticks[CONTROLLER_LOOP_POINT], song->end_tick};
    return (struct loop){LOOP_NONE, 0, 0};
}
