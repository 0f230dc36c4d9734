#include "beats/stretches.h"

#include <math.h>

#include "beats/beat_level.h"

enum {
    PARTS_TESTED = 4, /* of a song, so that notes which slowly drift away do not pass */
    TWELFTHS = 12
};

/* Times are in seconds, and shares of the onsets. */
#define ON_LINE_SECONDS 0.012
#define LEAST_SHARE_ON_LINES 0.6
#define LEAST_PULL_OF_BEATS 0.12
#define LOOSELY_IN_STEP 0.25
#define LEAST_SHARE_STEADY 0.7
#define LEAST_OFFSET_SECONDS 0.015
#define MOST_HICCUP 0.003
#define SHORTEST_STRETCH_SECONDS 15.0

/* A pulse that slips by less than 0.4 of its length in all keeps this much at the file's tempo. */
#define SAME_TEMPO_STRENGTH 0.75

static const unsigned usual_parts[] = {1, 2, 3, 4, 6, 8};

struct search {
    struct stretch_list *list;
    struct note_span notes;
    struct axis axis;
    struct onset_span onsets;
    bool is_out_of_memory;
};

struct axis axis_of_file(const struct song *song, struct note_span notes)
{
    const struct sampled_note *last = &notes.items[notes.count - 1];
    const double quarters = last->quarter - notes.items->quarter;

    return (struct axis){song,
                         quarters > 0 ? (last->seconds - notes.items->seconds) / quarters : 1};
}

/* `lines` has a bit for each twelfth of a quarter that counts. */
static double share_on_lines(struct onset_span onsets, struct lattice lattice, unsigned lines)
{
    const double reach = fmin(ON_LINE_SECONDS / lattice.quarter, 0.025) * TWELFTHS;
    size_t count = 0;

    for (size_t i = 0; i < onsets.count; i++) {
        const double quarters = (onsets.items[i].time - lattice.origin) / lattice.quarter;
        const double place = (quarters - floor(quarters)) * TWELFTHS;
        const unsigned line = (unsigned)(place + 0.5);

        count += fabs(place - line) <= reach && (lines >> line % TWELFTHS & 1);
    }
    return (double)count / (double)onsets.count;
}

#define SIXTEENTH_LINES 01111U
#define TRIPLET_LINES 0x110U
#define QUARTER_LINES 1U

static struct lattice files_lattice(struct onset_span onsets, struct axis axis)
{
    struct lattice lattice = {axis, 0, axis.per_quarter, 4};

    if (share_on_lines(onsets, lattice, TRIPLET_LINES) >
        share_on_lines(onsets, lattice, SIXTEENTH_LINES - QUARTER_LINES))
        lattice.cells_per_quarter = 6;
    return lattice;
}

double share_on_grid(struct onset_span onsets, double quarter)
{
    return share_on_lines(onsets, (struct lattice){.quarter = quarter},
                          SIXTEENTH_LINES | TRIPLET_LINES);
}

static bool onsets_keep_files_grid(struct onset_span onsets, struct axis axis)
{
    for (size_t part = 0; part < PARTS_TESTED; part++) {
        const size_t first = onsets.count * part / PARTS_TESTED;
        const struct onset_span some = {onsets.items + first,
                                        onsets.count * (part + 1) / PARTS_TESTED - first};

        if (share_on_grid(some, axis.per_quarter) < LEAST_SHARE_ON_LINES)
            return false;
    }
    return resonance_at(onsets, axis.per_quarter).in_step >= LEAST_PULL_OF_BEATS ||
           resonance_at(onsets, axis.per_quarter / 2).in_step >= LEAST_PULL_OF_BEATS;
}

/* Where the meter of a note began, along the axis. After a bar such as 23/16, the beats count from
 * there. */
static double meter_start(const struct search *search, size_t note)
{
    return ratio_approximate(
               meter_map_change_at(&search->axis.song->time.meter, search->notes.items[note].tick)
                   ->quarter) *
           search->axis.per_quarter;
}

static struct note_span notes_of(const struct search *search, struct onset_span onsets)
{
    const struct onset *end = onsets.items + onsets.count;
    const size_t end_note =
        end < search->onsets.items + search->onsets.count ? end->first_note : search->notes.count;

    return (struct note_span){search->notes.items + onsets.items->first_note,
                              end_note - onsets.items->first_note};
}

/* Chance alone gives a strength of about 1 / sqrt(count). */
static double confidence_of(double strength, size_t count)
{
    const double significance = strength * strength * (double)count;

    return significance / (significance + 4);
}

static void add_stretch(struct stretch_list *list, struct stretch stretch)
{
    struct stretch *last = &list->items[list->count - (list->count > 0)];

    if (list->count == 0 || last->keeping != stretch.keeping ||
        stretch.keeping == KEEPS_OTHER_GRID) {
        list->items[list->count++] = stretch;
        return;
    }
    if (stretch.notes.count > last->notes.count) {
        last->lattice = stretch.lattice;
        last->confidence = stretch.confidence;
    }
    last->notes.count += stretch.notes.count;
}

/* With no steady pulse, the notes may still be played loosely to the file's. */
static struct stretch judge_loosely(const struct search *search, struct onset_span onsets)
{
    struct stretch stretch = {notes_of(search, onsets), KEEPS_FILES_GRID,
                              files_lattice(onsets, search->axis), true, 0};
    double pull = 0;

    for (size_t i = 0; i < COUNT_OF(usual_parts); i++)
        pull = fmax(pull, resonance_at(onsets, search->axis.per_quarter / usual_parts[i]).in_step);
    stretch.confidence = confidence_of(pull, onsets.count);
    if (pull < LOOSELY_IN_STEP || stretch.confidence < 0.5) {
        stretch.keeping = KEEPS_NO_GRID;
        stretch.confidence = confidence_of(fmax(LOOSELY_IN_STEP - pull / 2, 0), onsets.count);
    }
    return stretch;
}

/* Into how many pulses the file's quarter divides; 0 if they run at another tempo. */
static double parts_of_quarter(const struct pulse *pulse, double quarter)
{
    const double parts = pulse->period > 1.5 * quarter ? 1 / round(pulse->period / quarter)
                                                       : round(quarter / pulse->period);

    return resonance_at(pulse->onsets, quarter / parts).strength >=
                   SAME_TEMPO_STRENGTH * resonance_at(pulse->onsets, pulse->period).strength
               ? parts
               : 0;
}

/* Swing and a lazy second voice also pull the pulse aside, but they leave notes on the beats. */
static bool is_shifted(const struct pulse *pulse, struct lattice lattice, double parts)
{
    const double period = lattice.quarter / parts;
    const double cell = lattice.quarter / fmax(parts, 4);
    const double origin = resonance_at(pulse->onsets, period).origin;
    const double miss = remainder(origin - lattice.origin, cell);
    const double on_beats = share_on_lines(pulse->onsets, lattice, QUARTER_LINES);
    double on_shifted_beats = 0;

    for (unsigned part = 0; part < parts; part++) {
        lattice.origin = origin + part * period;
        on_shifted_beats =
            fmax(on_shifted_beats, share_on_lines(pulse->onsets, lattice, QUARTER_LINES));
    }
    return fabs(miss) >= fmax(LEAST_OFFSET_SECONDS, 2 * pulse->scatter) &&
           on_shifted_beats > 4 * on_beats;
}

static bool is_octave_of(double period, double other)
{
    return fabs(remainder(log2(period / other), 1)) < 0.05;
}

/* Of a pulse that divides them: the sixteenths of 90 are also the triplets of 120. */
static bool counts_files_quarters(const struct pulse *pulse, const struct beat_level *own,
                                  double quarter)
{
    const bool is_in_step = fabs(remainder(pulse->origin, pulse->period)) < ON_LINE_SECONDS;

    return is_octave_of(own->lattice.quarter, quarter) ||
           resonance_at(pulse->onsets, quarter).strength >= LEAST_PULL_OF_BEATS ||
           (is_in_step && (is_octave_of(pulse->period, quarter) ||
                           (own->threes > 0 && is_octave_of(own->threes, quarter))));
}

/* Nearly all tempos are whole numbers, and the notes often cannot tell one from its neighbours. */
static void prefer_round_tempo(struct lattice *lattice, const struct pulse *pulse)
{
    const double length = onset_span_length(pulse->onsets);
    const double middle = pulse->onsets.items->time + length / 2;
    const double doubt = 0.001 + 12 * pulse->scatter / sqrt((double)pulse->onsets.count);
    const double stretch = 60 / (round(2 * 60 / lattice->quarter) / 2) / lattice->quarter;

    if (fabs(stretch - 1) * length <= doubt) {
        lattice->origin = middle + (lattice->origin - middle) * stretch;
        lattice->quarter *= stretch;
    }
}

/* A tempo map that only hiccups leaves the notes shifted, and at its own tempo. */
static void take_files_tempo(struct stretch *stretch, const struct pulse *pulse)
{
    const uint64_t middle_tick = stretch->notes.items[stretch->notes.count / 2].tick;
    const double parts =
        tempo_map_at(&stretch->lattice.axis.song->time.tempo, middle_tick)->us_per_quarter /
        (MICROSECONDS_PER_SECOND * pulse->period);

    stretch->has_files_tempo = parts > 0.5 && fabs(parts / round(parts) - 1) < MOST_HICCUP;
    if (stretch->has_files_tempo) {
        stretch->lattice.quarter = round(parts) * pulse->period;
        stretch->lattice.cells_per_quarter = lround(parts) % 3 == 0 ? 6 : 4;
    }
}

/* Under a signature such as 9/8, whatever comes in threes is the eighths. */
static void take_files_threes(struct beat_level *level, struct note_span notes)
{
    const struct signature stated = meter_map_signature(&level->lattice.axis.song->time.meter,
                                                        notes.items[notes.count / 2].tick);

    if (level->threes > 0 && stated.numerator % 3 == 0 && stated.denominator_power == 3) {
        level->lattice.quarter = level->threes / 1.5;
        level->lattice.cells_per_quarter = 4;
    }
}

static struct stretch judge_pulse(struct search *search, const struct pulse *pulse)
{
    const double quarter = search->axis.per_quarter;
    const double parts = quarter > 0 ? parts_of_quarter(pulse, quarter) : 0;
    struct stretch stretch = {notes_of(search, pulse->onsets), KEEPS_OTHER_GRID,
                              .confidence = confidence_of(pulse->fit, pulse->onsets.count)};
    struct beat_level own;

    search->is_out_of_memory |= !beat_level_find(&own, pulse, search->axis, stretch.notes);
    stretch.has_files_tempo = parts > 0 && counts_files_quarters(pulse, &own, quarter);
    if (!stretch.has_files_tempo) {
        take_files_threes(&own, stretch.notes);
        prefer_round_tempo(&own.lattice, pulse);
        stretch.lattice = own.lattice;
        if (quarter == 0)
            take_files_tempo(&stretch, pulse);
        return stretch;
    }
    stretch.lattice = files_lattice(pulse->onsets, search->axis);
    stretch.lattice.origin =
        meter_start(search, pulse->onsets.items[pulse->onsets.count / 2].first_note);
    if (!is_shifted(pulse, stretch.lattice, parts)) {
        stretch.keeping = KEEPS_FILES_GRID;
        return stretch;
    }
    stretch.lattice.cells_per_quarter = fmod(parts, 3) == 0 ? 6 : 4;
    stretch.lattice.origin = resonance_at(pulse->onsets, quarter / parts).origin;
    return stretch;
}

/* A pianist may keep a pulse for some bars, but then neither for long nor for most of the piece. */
static void drop_passing_pulses(struct pulse_list *pulses, struct onset_span onsets)
{
    const double least =
        fmin(SHORTEST_STRETCH_SECONDS, LEAST_SHARE_STEADY * onset_span_length(onsets));
    size_t kept = 0;
    size_t covered = 0;

    for (size_t i = 0; i < pulses->count; i++) {
        if (onset_span_length(pulses->items[i].onsets) >= least) {
            covered += pulses->items[i].onsets.count;
            pulses->items[kept++] = pulses->items[i];
        }
    }
    pulses->count = (double)covered >= LEAST_SHARE_STEADY * (double)onsets.count ? kept : 0;
}

/* A few notes between two pulses go with the first. */
static void add_leftover(const struct search *search, struct onset_span onsets)
{
    struct stretch_list *list = search->list;

    if (onsets.count >= LEAST_ONSETS && onset_span_length(onsets) >= SHORTEST_STRETCH_SECONDS)
        add_stretch(list, judge_loosely(search, onsets));
    else if (onsets.count > 0 && list->count > 0)
        list->items[list->count - 1].notes.count += notes_of(search, onsets).count;
}

/* `search` goes by the file's quarters, and `own` by what the pulses were found on. Both have the
 * same onsets. */
static void add_pulses(struct search *search, struct search *own, const struct pulse_list *pulses)
{
    struct stretch *first = search->list->items;
    size_t done = 0;

    for (const struct pulse *pulse = pulses->items; pulse < pulses->items + pulses->count;
         pulse++) {
        const size_t start = (size_t)(pulse->onsets.items - own->onsets.items);

        add_leftover(search, (struct onset_span){search->onsets.items + done, start - done});
        add_stretch(search->list, judge_pulse(own, pulse));
        done = start + pulse->onsets.count;
    }
    add_leftover(search,
                 (struct onset_span){search->onsets.items + done, search->onsets.count - done});
    first->notes.count += (size_t)(first->notes.items - search->notes.items);
    first->notes.items = search->notes.items;
    search->is_out_of_memory |= own->is_out_of_memory;
}

static bool try_pulses(struct search *search, struct search *own)
{
    struct pulse_list pulses = pulses_find(own->onsets);

    search->is_out_of_memory |= pulses.is_out_of_memory;
    drop_passing_pulses(&pulses, own->onsets);
    if (pulses.count > 0)
        add_pulses(search, own, &pulses);
    return pulses.count > 0;
}

/* A tempo map that bends where the music does not hides a pulse from its own quarters. */
static bool try_true_seconds(struct search *search)
{
    struct onset_list onsets = {0};
    struct search own = {search->list, search->notes, {search->axis.song, 0}, {0}, false};

    if (search->axis.song->time.tempo.changes.count == 1)
        return false;
    search->is_out_of_memory |= !onsets_gather(&onsets, own.notes, own.axis);
    own.onsets = (struct onset_span){onsets.items, onsets.count};

    const bool is_found = !search->is_out_of_memory && try_pulses(search, &own);

    ARRAY_FREE(&onsets);
    return is_found;
}

static void judge(struct search *search)
{
    struct stretch whole = judge_loosely(search, search->onsets);

    if (search->onsets.count < LEAST_ONSETS) {
        whole.keeping = KEEPS_UNKNOWN;
        whole.confidence = 0;
    } else if (onsets_keep_files_grid(search->onsets, search->axis)) {
        whole.keeping = KEEPS_FILES_GRID;
    } else if (try_pulses(search, search) ||
               (whole.keeping == KEEPS_NO_GRID && try_true_seconds(search))) {
        return;
    }
    add_stretch(search->list, whole);
}

bool stretches_find(struct stretch_list *list, const struct song *song, struct note_span notes)
{
    struct search search = {list, notes, axis_of_file(song, notes), {0}, false};
    struct onset_list onsets = {0};

    list->count = 0;
    if (!onsets_gather(&onsets, notes, search.axis))
        return false;
    search.onsets = (struct onset_span){onsets.items, onsets.count};
    judge(&search);
    ARRAY_FREE(&onsets);
    return !search.is_out_of_memory;
}
