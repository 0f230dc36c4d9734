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

struct guessing {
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
static void choose_rare_keys(struct guessing *guessing)
{
    bool is_chosen[MIDI_KEYS] = {false};

    while (guessing->rare_key_count < KEYS_TRIED) {
        uint32_t fewest = UINT32_MAX;

        for (unsigned key = 0; key < MIDI_KEYS; key++) {
            const uint32_t in_a = note_list_key_count(guessing->a, key);
            const uint32_t in_b = note_list_key_count(guessing->b, key);

            if (!is_chosen[key] && in_a > 0 && in_b > 0 && MAX(in_a, in_b) < fewest) {
                fewest = MAX(in_a, in_b);
                guessing->rare_keys[guessing->rare_key_count] = (uint8_t)key;
            }
        }
        if (fewest == UINT32_MAX)
            return;
        is_chosen[guessing->rare_keys[guessing->rare_key_count++]] = true;
    }
}

static void take_samples(struct guessing *guessing)
{
    const struct note_list *a = guessing->a;

    guessing->sample_count = MIN(a->count, COUNT_OF(guessing->samples));
    for (size_t i = 0; i < guessing->sample_count; i++) {
        const size_t index = i < OPENING_SAMPLES || a->count == guessing->sample_count
                                 ? i
                                 : OPENING_SAMPLES + (i - OPENING_SAMPLES) *
                                                         (a->count - 1 - OPENING_SAMPLES) /
                                                         (SPREAD_SAMPLES - 1);

        guessing->samples[i] = (struct sample){played_start(guessing->rendition, &a->notes[index]),
                                               note_list_key(a, (uint32_t)index)};
    }
}

static void try_delay(struct guessing *guessing, double delay_seconds)
{
    /* A later guess must do clearly better, since the earlier ones suppose less. */
    double miss = 0.25;

    for (size_t i = 0; i < guessing->sample_count && miss < guessing->least_miss; i++) {
        const double seconds = guessing->samples[i].seconds + delay_seconds;
        const double nearest =
            note_list_nearest_start(guessing->b, guessing->samples[i].key, seconds);

        miss += fmin(1, fabs(nearest - seconds) / NEAR_SECONDS);
    }
    if (miss < guessing->least_miss) {
        guessing->best = (struct lead_in){guessing->rendition, delay_seconds};
        guessing->least_miss = miss - 0.25;
    }
}

/* Supposes that two notes of a key, each given by its number among them, are one. */
static void try_notes(struct guessing *guessing, unsigned key, uint32_t in_a, uint32_t in_b)
{
    const struct note_list *a = guessing->a;
    const struct note_list *b = guessing->b;

    if (in_a < note_list_key_count(a, key) && in_b < note_list_key_count(b, key))
        try_delay(guessing, b->starts_by_key[b->key_runs[key] + in_b] -
                                played_start(guessing->rendition,
                                             &a->notes[a->by_key[a->key_runs[key] + in_a]]));
}

static void try_player(struct guessing *guessing)
{
    take_samples(guessing);
    try_delay(guessing, 0);

    /* An exporter adds no lead-in, and with one its rounding can pass for any other. */
    if (player_is_exporter(guessing->rendition->rules))
        return;
    for (size_t i = 0; i < guessing->rare_key_count; i++) {
        const unsigned key = guessing->rare_keys[i];

        try_notes(guessing, key, 0, 0);
        try_notes(guessing, key, note_list_key_count(guessing->a, key) - 1,
                  note_list_key_count(guessing->b, key) - 1);
    }
    for (size_t i = 0; i < MIN(guessing->rare_key_count, 2); i++) {
        for (uint32_t skipped = 1; skipped < SKIPS_TRIED; skipped++) {
            try_notes(guessing, guessing->rare_keys[i], skipped, 0);
            try_notes(guessing, guessing->rare_keys[i], 0, skipped);
        }
    }
}

struct lead_in lead_in_guess(struct rendition *const *suspects, size_t count,
                             const struct note_list *a, const struct note_list *b)
{
    struct guessing guessing = {.a = a, .b = b, .least_miss = INFINITY};

    choose_rare_keys(&guessing);
    for (size_t i = 0; i < count; i++) {
        guessing.rendition = suspects[i];
        if (!player_is_fitted(suspects[i]->player))
            try_player(&guessing);
    }
    return guessing.best;
}

static bool starts_with_last(const struct note *note)
{
    return note->tick == note[-1].tick && note->track == note[-1].track;
}

void lead_in_forecast(struct lead_in lead_in, const struct note_list *a, struct span *forecast,
                      const struct progress *progress)
{
    const bool keeps_chords = !player_times_each_event(lead_in.rendition->rules);

    for (uint32_t i = 0; i < a->count; i++) {
        const struct note *note = &a->notes[i];
        const bool is_in_chord = i > 0 && keeps_chords && starts_with_last(note);

        if (i % NOTES_PER_REPORT == 0 && !progress_report(progress, 0, 1))
            return;
        forecast[i].start = is_in_chord ? forecast[i - 1].start
                                        : played_start(lead_in.rendition, note) + lead_in.seconds;
        forecast[i].end =
            is_in_chord && note->end_tick == note[-1].end_tick
                ? forecast[i - 1].end
                : ratio_approximate(rendition_note_end_seconds(lead_in.rendition, note)) +
                      lead_in.seconds;
    }
}
