#include "diff/lead_in.h"

#include <math.h>

enum {
    OPENING_SAMPLES = 32, /* for a recording that was stopped early */
    SPREAD_SAMPLES = 160,
    KEYS_TRIED = 12,
    SKIPS_TRIED = 48 /* for a recording that was started late */
};

#define NEAR_SECONDS 0.02

struct sample {
    double seconds;
    uint8_t key;
};

struct search {
    const struct note_list *a;
    const struct note_list *b;
    uint8_t rare_keys[KEYS_TRIED];
    size_t rare_key_count;
    struct sample samples[OPENING_SAMPLES + SPREAD_SAMPLES];
    size_t sample_count;
    struct rendition *rendition;
    struct lead_in best;
    double least_miss;
};

/* A rare key leaves the least doubt about which of its notes is which. */
static void choose_rare_keys(struct search *search)
{
    bool is_chosen[MIDI_KEYS] = {false};

    while (search->rare_key_count < KEYS_TRIED) {
        uint32_t fewest = UINT32_MAX;

        for (unsigned key = 0; key < MIDI_KEYS; key++) {
            const uint32_t in_a = note_list_key_count(search->a, key);
            const uint32_t in_b = note_list_key_count(search->b, key);

            if (!is_chosen[key] && in_a > 0 && in_b > 0 && MAX(in_a, in_b) < fewest) {
                fewest = MAX(in_a, in_b);
                search->rare_keys[search->rare_key_count] = (uint8_t)key;
            }
        }
        if (fewest == UINT32_MAX)
            return;
        is_chosen[search->rare_keys[search->rare_key_count++]] = true;
    }
}

static void take_samples(struct search *search)
{
    const struct note_list *a = search->a;

    search->sample_count = MIN(a->count, COUNT_OF(search->samples));
    for (size_t i = 0; i < search->sample_count; i++) {
        const size_t index = i < OPENING_SAMPLES || a->count == search->sample_count
                                 ? i
                                 : OPENING_SAMPLES + (i - OPENING_SAMPLES) *
                                                         (a->count - 1 - OPENING_SAMPLES) /
                                                         (SPREAD_SAMPLES - 1);

        search->samples[i] = (struct sample){played_start(search->rendition, &a->notes[index]),
                                             note_list_key(a, (uint32_t)index)};
    }
}

static void try_delay(struct search *search, double delay_seconds)
{
    /* A later guess must do clearly better, since the earlier ones suppose less. */
    double miss = 0.25;

    for (size_t i = 0; i < search->sample_count && miss < search->least_miss; i++) {
        const double seconds = search->samples[i].seconds + delay_seconds;
        const double nearest = note_list_nearest_start(search->b, search->samples[i].key, seconds);

        miss += fmin(1, fabs(nearest - seconds) / NEAR_SECONDS);
    }
    if (miss < search->least_miss) {
        search->best = (struct lead_in){search->rendition, delay_seconds};
        search->least_miss = miss - 0.25;
    }
}

/* Supposes that two notes of a key, each given by its number among them, are one. */
static void try_notes(struct search *search, unsigned key, uint32_t in_a, uint32_t in_b)
{
    const struct note_list *a = search->a;
    const struct note_list *b = search->b;

    if (in_a < note_list_key_count(a, key) && in_b < note_list_key_count(b, key))
        try_delay(search, b->starts_by_key[b->key_runs[key] + in_b] -
                              played_start(search->rendition,
                                           &a->notes[a->by_key[a->key_runs[key] + in_a]]));
}

static void try_player(struct search *search)
{
    take_samples(search);
    try_delay(search, 0);

    /* An exporter adds no lead-in, and with one its rounding can pass for any other. */
    if (player_is_exporter(search->rendition->rules))
        return;
    for (size_t i = 0; i < search->rare_key_count; i++) {
        const unsigned key = search->rare_keys[i];

        try_notes(search, key, 0, 0);
        try_notes(search, key, note_list_key_count(search->a, key) - 1,
                  note_list_key_count(search->b, key) - 1);
    }
    for (size_t i = 0; i < MIN(search->rare_key_count, 2); i++) {
        for (uint32_t skipped = 1; skipped < SKIPS_TRIED; skipped++) {
            try_notes(search, search->rare_keys[i], skipped, 0);
            try_notes(search, search->rare_keys[i], 0, skipped);
        }
    }
}

struct lead_in lead_in_guess(struct rendition *const *suspects, size_t count,
                             const struct note_list *a, const struct note_list *b)
{
    struct search search = {.a = a, .b = b, .least_miss = INFINITY};

    choose_rare_keys(&search);
    for (size_t i = 0; i < count; i++) {
        search.rendition = suspects[i];
        if (!player_is_fitted(suspects[i]->player))
            try_player(&search);
    }
    return search.best;
}

static bool starts_with_last(const struct note *note)
{
    return note->tick == note[-1].tick && note->track == note[-1].track;
}

/* Starts and ends have a pass each, since a player is quickest when asked in order. */
void lead_in_forecast(struct lead_in lead_in, const struct note_list *a, struct span *forecast)
{
    const bool keeps_chords = !player_times_each_event(lead_in.rendition->rules);

    for (uint32_t i = 0; i < a->count; i++)
        forecast[i].start = i > 0 && keeps_chords && starts_with_last(&a->notes[i])
                                ? forecast[i - 1].start
                                : played_start(lead_in.rendition, &a->notes[i]) + lead_in.seconds;
    for (uint32_t i = 0; i < a->count; i++) {
        const struct note *note = &a->notes[i];

        forecast[i].end =
            i > 0 && keeps_chords && starts_with_last(note) && note->end_tick == note[-1].end_tick
                ? forecast[i - 1].end
                : ratio_approximate(rendition_note_end_seconds(lead_in.rendition, note)) +
                      lead_in.seconds;
    }
}
