/* silence.h - where nothing is heard, worked out from one group of channels after another. */
#pragma once

#include "check/finding_log.h"

struct tick_span {
    uint64_t start_tick;
    uint64_t end_tick;
};

struct span_list {
    struct tick_span *items;
    size_t count;
    size_t capacity;
};

struct silence {
    const struct song *song;
    uint64_t shortest_gap_ticks; /* no fewer can make a long gap, even at the slowest tempo */
    struct span_list shared;     /* the long silences of every group so far */
    uint64_t music_end_tick;     /* where the last sound of those groups ends */
    bool is_out_of_memory;

    /* Of the present group. */
    struct span_list own;
    uint16_t sounding_channels;
    uint64_t last_end_tick;
    uint64_t last_hit_tick; /* of a drum; UINT64_MAX before the first */
    uint64_t last_drum_end_tick;
};

void silence_open(struct silence *silence, const struct song *song);
void silence_close(struct silence *silence);

/* For silence_hear_start. */
void silence_add_gap(struct silence *silence, uint64_t tick);

static inline void silence_hear_start(struct silence *silence, uint8_t channel, uint64_t tick)
{
    if (tick - silence->last_end_tick >= silence->shortest_gap_ticks &&
        silence->sounding_channels == 0)
        silence_add_gap(silence, tick);
    if (channel == MIDI_DRUM_CHANNEL)
        silence->last_hit_tick = tick;
    else
        silence->sounding_channels |= (uint16_t)(1U << channel);
}

static inline void silence_hear_end(struct silence *silence, uint8_t channel, uint64_t tick,
                                    bool still_sounds)
{
    silence->sounding_channels &= (uint16_t) ~((unsigned)!still_sounds << channel);
    *(channel == MIDI_DRUM_CHANNEL ? &silence->last_drum_end_tick : &silence->last_end_tick) = tick;
}

void silence_end_group(struct silence *silence, bool has_unreleased_hits);

/* Takes in the groups of another, once both have ended their last. */
void silence_join(struct silence *silence, struct silence *other);

/* After the last group. */
void check_silence(struct finding_log *log, const struct silence *silence,
                   uint64_t last_release_tick);

/* The whole bars inside a silence. The span is empty if there are none. */
struct tick_span whole_bars_within(const struct time_map *map, struct tick_span silence);
