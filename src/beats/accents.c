#include "beats/accents.h"

#include <math.h>

enum {
    MOST_CELLS = 1 << 14,
    PITCH_CLASSES = 12,
    LONGEST_QUARTERS = 8,
    SILENT_QUARTERS = 7, /* before a note counts as an entry */
    VOICE_COUNT = 64,
    NO_BASS = 255
};

/* Fitted by logistic regression to the tuning half of the songs that doc/measurements.md names. */
static const float weights[CUE_COUNT] = {
    [CUE_ONSET] = 0.51F,          [CUE_CHORD_SIZE] = 0.53F,     [CUE_LONGEST_NOTE] = 0.83F,
    [CUE_LOWEST_AROUND] = 0.29F,  [CUE_HARMONY_OVER_1] = 0.84F, [CUE_HARMONY_OVER_2] = 1.36F,
    [CUE_HARMONY_OVER_4] = 0.23F, [CUE_NEW_PITCHES] = 0.76F,    [CUE_KICK] = 1.22F,
    [CUE_SNARE] = -0.78F,         [CUE_CRASH] = 0.34F,          [CUE_LOUDNESS] = 0.2F,
    [CUE_ENTRY] = 1.45F,          [CUE_HELD_OVER] = -0.58F,     [CUE_WAIT_AFTER] = -0.62F,
    [CUE_WAIT_IN_VOICE] = 1.33F,
};

/* What the notes leave in a cell, before it is compared with its neighbours. */
struct sounding {
    float
        chroma_before[PITCH_CLASSES]; /* at first of this cell, and then summed over those before */
    uint16_t started_classes;
    uint16_t classes;
    uint8_t lowest_started;
    uint8_t lowest;
    float started;
    float held;
};

/* The first note that a track's channel played in the latest cell that has any. */
struct voice {
    size_t cell_number; /* plus 1 */
    uint8_t key;
};

struct reading {
    struct accents *accents;
    struct sounding *sounding; /* with one more than there are cells */
    float mean_velocities[MIDI_CHANNELS];
    double last_cells[MIDI_CHANNELS];
    struct voice voices[VOICE_COUNT];
};

static uint64_t bit_for(uint32_t kind)
{
    return UINT64_C(1) << (kind * UINT32_C(0x9E3779B1) >> 26);
}

static void add_drum(struct cell *cell, const struct sampled_note *note)
{
    const float strength = (float)note->velocity / MIDI_DATA_MAX;

    cell->rhythm |= bit_for(note->key);
    if (note->key == 35 || note->key == 36)
        cell->cues[CUE_KICK] = fmaxf(cell->cues[CUE_KICK], strength);
    else if (note->key >= 37 && note->key <= 40)
        cell->cues[CUE_SNARE] = fmaxf(cell->cues[CUE_SNARE], strength);
    else if (note->key == 49 || note->key == 52 || note->key == 55 || note->key == 57)
        cell->cues[CUE_CRASH] = 1;
}

/* A motif keeps its rhythm and its shape when it moves to another pitch. */
static void follow_voice(struct reading *reading, size_t index, const struct sampled_note *note)
{
    const uint32_t number = (note->track * 17U + note->channel) % VOICE_COUNT;
    const unsigned quarter = reading->accents->lattice.cells_per_quarter;
    struct voice *voice = &reading->voices[number];

    if (voice->cell_number == index + 1)
        return;
    if (voice->cell_number != 0) {
        struct cell *before = &reading->accents->cells[voice->cell_number - 1];
        const size_t wait = MIN(index + 1 - voice->cell_number, 4 * quarter);
        const int leap = note->key - voice->key;
        const int shape = ORDER_OF(leap, 0) * (1 + (abs(leap) > 2)) + 2;

        before->motif |= bit_for((uint32_t)wait << 16 | (uint32_t)shape << 8 | number);
        before->cues[CUE_WAIT_IN_VOICE] += log2f((float)wait / (float)quarter + 0.5F);
    }
    *voice = (struct voice){index + 1, note->key};
}

static void add_pitch(struct reading *reading, size_t index, const struct sampled_note *note,
                      double cells)
{
    const unsigned per_quarter = reading->accents->lattice.cells_per_quarter;
    const size_t length = (size_t)CLAMP(cells + 0.6, 1, LONGEST_QUARTERS * per_quarter);
    const float size = log2f(1 + (float)length / (float)per_quarter);
    const uint16_t class_bit = (uint16_t)(1U << note->key % PITCH_CLASSES);
    struct cell *cell = &reading->accents->cells[index];
    struct sounding *first = &reading->sounding[index];

    cell->rhythm |= bit_for(1U << 20 | (uint32_t)note->channel << 12 | (note->key / 18U) << 4 |
                            (uint32_t)(size * 1.6F));
    cell->melody |= bit_for((uint32_t)note->channel << 8 | note->key);
    cell->cues[CUE_LONGEST_NOTE] = fmaxf(cell->cues[CUE_LONGEST_NOTE], size);
    first->started++;
    first->started_classes |= class_bit;
    first->lowest_started = MIN(first->lowest_started, note->key);
    for (size_t i = 0; i < length && index + i < reading->accents->count; i++) {
        first[i].chroma_before[note->key % PITCH_CLASSES] += i == 0 ? 2 : 1;
        first[i].classes |= class_bit;
        first[i].lowest = MIN(first[i].lowest, note->key);
        first[i].held += (float)(i > 0);
    }
    follow_voice(reading, index, note);
}

static void add_note(struct reading *reading, const struct sampled_note *note,
                     double cells_per_own_quarter)
{
    const struct lattice *lattice = &reading->accents->lattice;
    const double place = floor(lattice_cell(lattice, axis_of_note(lattice->axis, note)) + 0.5);
    const double cells = note->length_quarters * cells_per_own_quarter;

    if (place < 0 || place >= (double)reading->accents->count)
        return;

    struct cell *cell = &reading->accents->cells[(size_t)place];

    cell->cues[CUE_LOUDNESS] += (float)note->velocity - reading->mean_velocities[note->channel];
    if (place - reading->last_cells[note->channel] > SILENT_QUARTERS * lattice->cells_per_quarter)
        cell->cues[CUE_ENTRY] = 1;
    reading->last_cells[note->channel] = place;
    if (note->channel == MIDI_DRUM_CHANNEL)
        add_drum(cell, note);
    else
        add_pitch(reading, (size_t)place, note, cells);
}

static void add_notes(struct reading *reading, const struct sampled_note *notes, size_t count)
{
    const struct lattice *lattice = &reading->accents->lattice;
    const struct sampled_note *last = &notes[count - 1];
    const double cells = lattice_cell(lattice, axis_of_note(lattice->axis, last)) -
                         lattice_cell(lattice, axis_of_note(lattice->axis, notes));
    float counts[MIDI_CHANNELS] = {0};

    for (const struct sampled_note *note = notes; note <= last; note++) {
        float *mean = &reading->mean_velocities[note->channel];

        *mean += ((float)note->velocity - *mean) / ++counts[note->channel];
        reading->last_cells[note->channel] = -INFINITY;
    }
    for (size_t i = 0; i <= reading->accents->count; i++)
        reading->sounding[i].lowest = reading->sounding[i].lowest_started = NO_BASS;
    for (const struct sampled_note *note = notes; note <= last; note++)
        add_note(reading, note, cells / fmax(last->quarter - notes->quarter, 1e-3));
}

static void sum_chroma(const struct reading *reading)
{
    float sums[PITCH_CLASSES] = {0};

    for (size_t i = 0; i <= reading->accents->count; i++) {
        for (size_t pitch = 0; pitch < PITCH_CLASSES; pitch++) {
            const float own = reading->sounding[i].chroma_before[pitch];

            reading->sounding[i].chroma_before[pitch] = sums[pitch];
            sums[pitch] += own;
        }
    }
}

static float harmony_change(const struct reading *reading, size_t index, size_t width)
{
    const float *start = reading->sounding[index - MIN(index, width)].chroma_before;
    const float *here = reading->sounding[index].chroma_before;
    const float *end = reading->sounding[MIN(index + width, reading->accents->count)].chroma_before;
    float both = 0;
    float before = 0;
    float after = 0;

    for (size_t pitch = 0; pitch < PITCH_CLASSES; pitch++) {
        both += (here[pitch] - start[pitch]) * (end[pitch] - here[pitch]);
        before += (here[pitch] - start[pitch]) * (here[pitch] - start[pitch]);
        after += (end[pitch] - here[pitch]) * (end[pitch] - here[pitch]);
    }
    return before > 0 && after > 0 ? 1 - both / sqrtf(before * after) : 0.5F;
}

static void compare_with_neighbours(const struct reading *reading, size_t index)
{
    const size_t quarter = reading->accents->lattice.cells_per_quarter;
    const size_t end = MIN(index + 2 * quarter + 1, reading->accents->count);
    const struct sounding *sounding = reading->sounding;
    const struct sounding *own = &sounding[index];
    float *cues = reading->accents->cells[index].cues;
    uint8_t lowest_before = NO_BASS;
    uint8_t lowest_after = NO_BASS;
    uint16_t classes_before = 0;
    size_t wait = 2 * quarter;

    for (size_t i = index - MIN(index, 2 * quarter); i < index; i++) {
        lowest_before = MIN(lowest_before, sounding[i].lowest);
        classes_before |= sounding[i].classes;
    }
    for (size_t i = end; --i > index;) {
        lowest_after = MIN(lowest_after, sounding[i].lowest_started);
        wait = sounding[i].started > 0 ? i - index : wait;
    }
    cues[CUE_ONSET] = 1;
    cues[CUE_CHORD_SIZE] = log2f(1 + own->started);
    cues[CUE_LOWEST_AROUND] =
        (float)(own->lowest_started < lowest_after) + (float)(own->lowest_started <= lowest_before);
    cues[CUE_NEW_PITCHES] =
        (float)__builtin_popcount(own->started_classes & ~(unsigned)classes_before);
    cues[CUE_WAIT_AFTER] = log2f(1 + (float)wait / (float)quarter);
}

/* A cue that hardly varies, such as flat velocities, must not be blown up into noise. */
static void weigh_cues(struct accents *accents)
{
    float means[CUE_COUNT] = {0};
    float scales[CUE_COUNT] = {0};
    const struct cell *end = accents->cells + accents->count;

    for (const struct cell *cell = accents->cells; cell < end; cell++) {
        for (enum cue cue = 0; cue < CUE_COUNT; cue++) {
            means[cue] += cell->cues[cue] / (float)accents->count;
            scales[cue] += cell->cues[cue] * cell->cues[cue] / (float)accents->count;
        }
    }
    for (enum cue cue = 0; cue < CUE_COUNT; cue++)
        scales[cue] = 1 / ((cue == CUE_LOUDNESS ? 4 : 0.04F) +
                           sqrtf(fmaxf(scales[cue] - means[cue] * means[cue], 0)));
    for (struct cell *cell = accents->cells; cell < end; cell++) {
        for (enum cue cue = 0; cue < CUE_COUNT; cue++) {
            cell->cues[cue] = (cell->cues[cue] - means[cue]) * scales[cue];
            cell->accent += weights[cue] * cell->cues[cue];
        }
    }
}

/* Takes out what all quarters share, which says nothing about the bar. */
static void find_surprises(struct accents *accents)
{
    const size_t quarter = accents->lattice.cells_per_quarter;

    for (size_t place = 0; place < quarter; place++) {
        float mean = 0;
        float count = 0;

        for (size_t i = place; i < accents->count; i += quarter)
            mean += (accents->cells[i].accent - mean) / ++count;
        for (size_t i = place; i < accents->count; i += quarter)
            accents->cells[i].surprise = accents->cells[i].accent - mean;
    }
}

bool accents_measure(struct accents *accents, struct lattice lattice, struct note_span notes)
{
    lattice.origin = lattice_time(
        &lattice, floor(lattice_cell(&lattice, axis_of_note(lattice.axis, notes.items)) + 0.5));

    const double last =
        lattice_cell(&lattice, axis_of_note(lattice.axis, &notes.items[notes.count - 1]));
    const size_t cell_count = (size_t)CLAMP(last + 1.5, 1, MOST_CELLS);
    struct reading reading = {
        accents, calloc(cell_count + 1, sizeof *reading.sounding), {0}, {0}, {{0}}};

    *accents = (struct accents){lattice, calloc(cell_count, sizeof *accents->cells), cell_count};
    if (!accents->cells || !reading.sounding) {
        free(reading.sounding);
        return false;
    }
    add_notes(&reading, notes.items, notes.count);
    sum_chroma(&reading);
    for (size_t i = 0; i < cell_count; i++) {
        const struct sounding *own = &reading.sounding[i];
        float *cues = accents->cells[i].cues;

        if (own->started > 0)
            compare_with_neighbours(&reading, i);
        cues[CUE_HELD_OVER] = own->held / fmaxf(own->held + own->started, 1);
        for (unsigned doublings = 0; doublings < 3; doublings++)
            cues[CUE_HARMONY_OVER_1 + doublings] =
                harmony_change(&reading, i, lattice.cells_per_quarter << doublings);
    }
    weigh_cues(accents);
    find_surprises(accents);
    free(reading.sounding);
    return true;
}
