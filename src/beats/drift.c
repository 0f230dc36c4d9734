#include "beats/drift.h"

#include "base/estimate.h"
#include "beats/stretches.h"

enum {
    MOST_PARTS = 64,
    MOST_PULSE_SEARCHES = 6,
    EIGHTHS = 1 << 13,
    PITCH_CLASSES = 12,
    LEAST_PITCHED_NOTES = 16
};

/* No other figure than a wrong step length makes a pulse so near the grid's, and so steady. */
#define LARGEST_CREEP 0.045
#define KEEPS_TEMPO_STRENGTH 0.7
#define LEAST_SHARE_ON_GRID 0.7
#define LEAST_HARMONY_GAIN 1.2
#define LEAST_HARMONY_SIGMAS 5.0

/* The ratios between common divisions, such as 96, 120, 192, 384, 480 and 960. */
static const uint32_t merges[][2] = {{2, 1},  {1, 2},  {4, 1}, {1, 4}, {5, 4}, {4, 5},
                                     {5, 2},  {2, 5},  {5, 1}, {1, 5}, {8, 1}, {1, 8},
                                     {10, 1}, {1, 10}, {8, 5}, {5, 8}};

/* A track's notes, which follow one another in `notes`. */
struct part {
    struct note_span notes;
    double end_quarter;
    uint16_t track;
    bool keeps_grid;
};

struct band {
    struct sampled_note *notes; /* by track */
    struct part parts[MOST_PARTS];
    size_t count;
    struct axis axis;
    struct onset_list onsets;
    uint64_t (*players)[PITCH_CLASSES]; /* for each eighth: a bit for each part that sounds it */
    unsigned searches_left;
    bool is_out_of_memory;
};

/* Tracks with few notes, and those after the first MOST_PARTS, say nothing and are left out. */
static void sort_into_parts(struct band *band, const struct note_sample *sample, uint32_t *counts,
                            size_t track_count)
{
    struct sampled_note *next = band->notes;

    for (size_t i = 0; i < sample->notes.count; i++)
        counts[sample->notes.items[i].track]++;
    for (size_t track = 0; track < track_count; track++) {
        const uint32_t count = counts[track];

        counts[track] = UINT32_MAX;
        if (count >= LEAST_ONSETS && band->count < MOST_PARTS) {
            counts[track] = (uint32_t)band->count;
            band->parts[band->count++] = (struct part){{next, 0}, 0, (uint16_t)track, false};
            next += count;
        }
    }
    for (const struct sampled_note *note = sample->notes.items; note <= ARRAY_LAST(&sample->notes);
         note++) {
        if (counts[note->track] != UINT32_MAX) {
            struct part *part = &band->parts[counts[note->track]];

            band->notes[part->notes.items - band->notes + (ptrdiff_t)part->notes.count++] = *note;
            part->end_quarter = note->quarter;
        }
    }
}

static struct onset_span onsets_of(struct band *band, const struct part *part)
{
    band->is_out_of_memory |= !onsets_gather(&band->onsets, part->notes, band->axis);
    return (struct onset_span){band->onsets.items, band->onsets.count};
}

static void survey_part(struct band *band, struct part *part)
{
    const struct onset_span onsets = onsets_of(band, part);

    part->keeps_grid =
        onsets.count > 0 && share_on_grid(onsets, band->axis.per_quarter) >= LEAST_SHARE_ON_GRID;
    for (const struct sampled_note *note = part->notes.items;
         note < part->notes.items + part->notes.count; note++) {
        const double end = fmin(2 * (note->quarter + fmin(note->length_quarters, 8)) + 1, EIGHTHS);

        for (size_t i = (size_t)fmin(2 * note->quarter, EIGHTHS);
             (double)i < end && note->channel != MIDI_DRUM_CHANNEL; i++)
            band->players[i][note->key % PITCH_CLASSES] |= UINT64_C(1) << (part - band->parts);
    }
}

/* The simplest fraction within `doubt`, by continued fractions. */
static void simplest_fraction(double value, double doubt, struct drift *drift)
{
    double terms[2][2] = {{0, 1}, {1, 0}};
    double rest = value;

    do {
        for (size_t i = 0; i < 2; i++) {
            const double next = floor(rest) * terms[1][i] + terms[0][i];

            terms[0][i] = terms[1][i];
            terms[1][i] = next;
        }
        rest = 1 / (rest - floor(rest));
    } while (fabs(terms[1][0] / terms[1][1] - value) > doubt);
    drift->ticks = (uint32_t)terms[1][0];
    drift->right_ticks = (uint32_t)terms[1][1];
}

static bool find_creep(struct band *band, const struct part *part, struct drift *drift)
{
    static const double usual_parts[] = {0.5, 1, 1.5, 2, 3, 4, 6};
    const struct onset_span onsets = onsets_of(band, part);

    /* An echo is late, and an arpeggio has its own figure, but they keep the file's tempo. */
    for (unsigned parts = 1; parts <= 12; parts++) {
        if (resonance_at(onsets, band->axis.per_quarter / parts).strength > KEEPS_TEMPO_STRENGTH)
            return false;
    }

    const struct pulse_list pulses = pulses_find(onsets);
    const struct pulse *pulse = pulses.items;
    const double length = onset_span_length(onsets);

    band->is_out_of_memory |= pulses.is_out_of_memory;
    band->searches_left--;
    for (size_t i = 0; i < COUNT_OF(usual_parts) && pulses.count == 1 &&
                       10 * pulse->onsets.count >= 9 * onsets.count;
         i++) {
        const double slowness = pulse->period * usual_parts[i] / band->axis.per_quarter;

        /* A player who wanders off comes back, and a wrong step length does not. */
        if (fabs(slowness - 1) <= LARGEST_CREEP &&
            fabs(slowness - 1) * length > 0.05 + 20 * pulse->scatter) {
            simplest_fraction(slowness, (0.0005 + pulse->scatter) / length, drift);
            drift->confidence = fmin(pulse->fit, 0.99);
            return true;
        }
    }
    return false;
}

/* How much of a note's length other parts sound its pitch class, for the notes that have company.
 */
struct agreement {
    double mean;
    double doubt; /* the variance of that mean */
    double count;
};

static struct agreement harmony_at(const struct band *band, const struct part *part,
                                   uint64_t others, double slowness)
{
    struct line_fit shares = {0};

    for (const struct sampled_note *note = part->notes.items;
         note < part->notes.items + part->notes.count; note++) {
        const double start = fmin(2 * note->quarter / slowness + 0.1, EIGHTHS);
        const double end =
            fmin(start + CLAMP(2 * note->length_quarters / slowness - 0.2, 0, 8), EIGHTHS - 1);
        double doubled = 0;
        double accompanied = 0;

        for (size_t i = (size_t)start; i <= (size_t)end && note->channel != MIDI_DRUM_CHANNEL;
             i++) {
            uint64_t playing = 0;

            for (size_t pitch = 0; pitch < PITCH_CLASSES; pitch++)
                playing |= band->players[i][pitch];
            accompanied += (playing & others) != 0;
            doubled += (band->players[i][note->key % PITCH_CLASSES] & others) != 0;
        }
        if (accompanied > 0)
            line_fit_add(&shares, doubled / accompanied, 0);
    }
    return (struct agreement){
        shares.mean_x, (shares.sum_xx + 0.25) / fmax(shares.count * shares.count, 1), shares.count};
}

/* A part that ends early is common, so only the harmony can show that it is fast. One that plays on
 * alone for as long again is odd in itself. */
static double merge_evidence(const struct band *band, const struct part *part, uint64_t others,
                             double end_quarter, double slowness)
{
    const double reach = part->end_quarter / slowness / end_quarter;

    /* Scaling a part that enters late moves it to other bars, where it may fit by chance. */
    if (part->notes.items->quarter >= part->end_quarter / 2 || reach > 1.1 || reach < 0.7 ||
        fabs(log(reach)) >= fabs(log(part->end_quarter / end_quarter)))
        return 0;

    const struct agreement now = harmony_at(band, part, others, 1);
    const struct agreement then = harmony_at(band, part, others, slowness);
    const bool ends_together =
        fabs(part->end_quarter / slowness - end_quarter) <= 4 + end_quarter / 50;
    const double sigmas = (then.mean - now.mean) / sqrt(now.doubt + then.doubt);

    if (slowness >= 2 && ends_together && (then.count == 0 || sigmas > -1))
        return LEAST_HARMONY_SIGMAS + fmax(sigmas, 0);
    if (fmin(now.count, then.count) < LEAST_PITCHED_NOTES ||
        then.mean < now.mean * LEAST_HARMONY_GAIN + 0.03)
        return 0;
    return ends_together ? 2 * sigmas : sigmas;
}

static bool find_merge(struct band *band, const struct part *part, uint64_t others,
                       double end_quarter, struct drift *drift)
{
    double best = 0;

    for (size_t i = 0; i < COUNT_OF(merges); i++) {
        const double evidence =
            merge_evidence(band, part, others, end_quarter, (double)merges[i][0] / merges[i][1]);

        if (evidence > best &&
            share_on_grid(onsets_of(band, part), band->axis.per_quarter * merges[i][0] /
                                                     merges[i][1]) >= LEAST_SHARE_ON_GRID) {
            best = evidence;
            drift->ticks = merges[i][0];
            drift->right_ticks = merges[i][1];
        }
    }
    drift->confidence = best / (best + 1);
    return best >= LEAST_HARMONY_SIGMAS;
}

/* The parts that end about when the most others do; of equal groups, that of the first track. */
static uint64_t find_majority(const struct band *band, double *end_quarter)
{
    uint64_t most = 0;

    for (size_t i = 0; i < band->count; i++) {
        uint64_t group = 0;
        double end = 0;

        for (size_t j = 0; j < band->count && band->parts[i].keeps_grid; j++) {
            if (fabs(band->parts[j].end_quarter - band->parts[i].end_quarter) <=
                0.1 * band->parts[i].end_quarter) {
                group |= UINT64_C(1) << j;
                end = fmax(end, band->parts[j].end_quarter);
            }
        }
        if (__builtin_popcountll(group) > __builtin_popcountll(most)) {
            most = group;
            *end_quarter = end;
        }
    }
    return most;
}

static void find_drifts(struct band *band, struct drift_list *drifts, bool is_partial)
{
    double end_quarter = 0;

    for (size_t i = 0; i < band->count; i++)
        survey_part(band, &band->parts[i]);

    const uint64_t majority = find_majority(band, &end_quarter);

    for (size_t i = 0; i < band->count && majority != 0 && drifts->count < MOST_DRIFTS; i++) {
        const struct part *part = &band->parts[i];
        struct drift *drift = &drifts->items[drifts->count];

        *drift = (struct drift){.track = part->track, .first_note_tick = part->notes.items->tick};
        drifts->count +=
            (!is_partial && !(majority >> i & 1) &&
             find_merge(band, part, majority, end_quarter, drift)) ||
            (!part->keeps_grid && band->searches_left > 0 && find_creep(band, part, drift));
    }
}

static void drop_notes(struct note_sample *sample, uint16_t track)
{
    size_t kept = 0;

    for (size_t i = 0; i < sample->notes.count; i++) {
        if (sample->notes.items[i].track != track)
            sample->notes.items[kept++] = sample->notes.items[i];
    }
    sample->notes.count = kept;
}

bool drifts_take_out(struct drift_list *drifts, struct note_sample *sample, const struct song *song)
{
    if (song->track_count < 2 || sample->notes.count == 0)
        return true;

    uint32_t *counts = calloc(song->file_track_count, sizeof *counts);
    struct band band = {
        .notes = calloc(sample->notes.count, sizeof *band.notes),
        .axis = axis_of_file(song, (struct note_span){sample->notes.items, sample->notes.count}),
        .players = calloc(EIGHTHS, sizeof *band.players),
        .searches_left = MOST_PULSE_SEARCHES,
    };

    band.is_out_of_memory = !counts || !band.notes || !band.players;
    if (!band.is_out_of_memory) {
        sort_into_parts(&band, sample, counts, song->file_track_count);
        if (band.count > 1)
            find_drifts(&band, drifts, sample->is_partial);
    }
    for (size_t i = 0; i < drifts->count; i++)
        drop_notes(sample, drifts->items[i].track);
    ARRAY_FREE(&band.onsets);
    free(band.players);
    free(band.notes);
    free(counts);
    return !band.is_out_of_memory;
}
