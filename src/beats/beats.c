#include "beats/beats.h"

#include "base/estimate.h"
#include "beats/bars.h"
#include "beats/meter_changes.h"
#include "beats/stretches.h"

enum {
    LASTING_QUARTERS = 16, /* of a tempo or a meter that gets a section */
    MOST_SECTIONS = 256
};

#define LEAST_TEMPO_STEP 0.04

struct finder {
    struct beats *beats;
    const struct song *song;
    struct note_span notes;
};

const char *keeping_name(enum keeping keeping)
{
    static const char *const names[] = {"kept", "other", "free", "unknown"};

    return names[keeping];
}

unsigned section_percent(const struct section *section)
{
    return (unsigned)fmin(round(100 * section->confidence), 99);
}

double section_seconds(const struct section *section, double quarters)
{
    return axis_to_seconds(section->lattice.axis,
                           section->lattice.origin + quarters * section->lattice.quarter);
}

double section_quarters(const struct section *section, double seconds)
{
    return (axis_from_seconds(section->lattice.axis, seconds) - section->lattice.origin) /
           section->lattice.quarter;
}

const struct section *beats_section_at(const struct beats *beats, uint64_t tick)
{
    const struct section *section =
        &beats->sections.items[ARRAY_COUNT_BEFORE(&beats->sections, tick + 1) - 1];

    return tick <= section->end_tick ? section : NULL;
}

static double cell_of_note(const struct accents *accents, const struct sampled_note *note)
{
    return floor(lattice_cell(&accents->lattice, axis_of_note(accents->lattice.axis, note)) + 0.5);
}

/* The first of the notes that lies in this cell or a later one. */
static const struct sampled_note *note_from_cell(const struct accents *accents,
                                                 struct note_span notes, size_t cell)
{
    const struct sampled_note *note = notes.items;

    while (note < notes.items + notes.count - 1 && cell_of_note(accents, note) < (double)cell)
        note++;
    return note;
}

/* The cell of the file's next change of meter, unless it changes all the time: then a span runs on
 * to one that lasts, and is not judged. */
static size_t end_of_stated_meter(struct cell_span span, const struct meter_change **stated,
                                  bool *is_mixed)
{
    const struct lattice *lattice = &span.accents->lattice;
    const struct meter_change *last = ARRAY_LAST(&lattice->axis.song->time.meter.changes);
    const double lasting = LASTING_QUARTERS * lattice->cells_per_quarter;
    double start = (double)span.first;

    for (const struct meter_change *change = *stated;; change++) {
        const double end = change == last
                               ? INFINITY
                               : round(lattice_cell(lattice, ratio_approximate(change[1].quarter) *
                                                                 lattice->axis.per_quarter));

        if (end <= (double)span.first) {
            *stated = change + 1;
        } else if (fmin(end, (double)span.end) - start >= lasting && start > (double)span.first) {
            /* One odd bar, such as a pickup, goes with what follows it. */
            *is_mixed = change > *stated + 1 || start - (double)span.first >= lasting / 2;
            *stated = *is_mixed ? *stated : change;
            return (size_t)(*is_mixed ? start : fmin(end, (double)span.end));
        } else if (end >= (double)span.end || end - start >= lasting) {
            *is_mixed = change > *stated;
            return (size_t)fmin(end, (double)span.end);
        } else {
            start = end;
        }
    }
}

static struct section section_of(const struct stretch *stretch, struct cell_span span)
{
    const struct sampled_note *first = note_from_cell(span.accents, stretch->notes, span.first);
    const struct sampled_note *last =
        span.end == span.accents->count
            ? &stretch->notes.items[stretch->notes.count - 1]
            : MAX(note_from_cell(span.accents, stretch->notes, span.end), first + 1) - 1;
    struct section section = {
        .tick = first->tick,
        .first_note_tick = first->tick,
        .first_note_seconds = first->seconds,
        .last_note_seconds = last->seconds,
        .end_tick = last->tick,
        .keeping = stretch->keeping,
        .confidence = stretch->confidence,
    };

    if (stretch->keeping == KEEPS_OTHER_GRID)
        section.mismatch = stretch->has_files_tempo ? MISMATCH_OFFSET : MISMATCH_TEMPO;
    return section;
}

static bool add_section(struct beats *beats, struct section section)
{
    if (beats->sections.count == 0 || section.tick > ARRAY_LAST(&beats->sections)->tick)
        return ARRAY_PUSH(&beats->sections, section);

    struct section *last = ARRAY_LAST(&beats->sections);

    last->end_tick = MAX(last->end_tick, section.end_tick);
    last->last_note_seconds = fmax(last->last_note_seconds, section.last_note_seconds);
    return true;
}

static bool add_sections(const struct finder *finder, const struct stretch *stretch,
                         const struct accents *accents)
{
    enum section_start start = STARTS_ANYWHERE;

    for (struct cell_span span = {accents, 0, 0}; span.end < accents->count;) {
        span = (struct cell_span){accents, span.end, accents->count};

        const uint64_t middle_tick = stretch->notes.items[stretch->notes.count / 2].tick;
        const bool is_kept = stretch->keeping == KEEPS_FILES_GRID;
        const struct meter_change *stated = meter_map_change_at(
            &finder->song->time.meter, is_kept ? stretch->notes.items->tick : middle_tick);
        bool is_mixed = false;

        if (is_kept)
            span.end = end_of_stated_meter(span, &stated, &is_mixed);

        const size_t stated_end = span.end;
        const double stated_line = is_kept ? first_stated_line(span, stated) : NAN;

        if (!is_mixed && stretch->keeping < KEEPS_NO_GRID &&
            !meter_find_change(span, start == STARTS_ANYWHERE ? stated_line : (double)span.first,
                               &span.end))
            return false;

        struct section section = section_of(stretch, span);

        section.stated_signature = stated->signature;
        section_judge_bars(&section,
                           is_mixed ? (struct cell_span){accents, span.first, span.first} : span,
                           stated, start);
        if (span.end == stated_end)
            start = STARTS_ANYWHERE;
        else
            start =
                section.mismatch == MISMATCH_METER ? STARTS_AFTER_WRONG_METER : STARTS_AT_CHANGE;
        if (!add_section(finder->beats, section))
            return false;
    }
    return true;
}

/* The first section starts with the song, and each runs to the next. */
static void join_sections(const struct finder *finder)
{
    struct beats *beats = finder->beats;

    beats->sections.items->tick = 0;
    for (size_t i = 0; i + 1 < beats->sections.count; i++)
        beats->sections.items[i].end_tick = beats->sections.items[i + 1].tick;
    if (!beats->is_partial)
        ARRAY_LAST(&beats->sections)->end_tick = finder->song->end_tick;
}

/* The next tempo that lasts and clearly differs from the last one that did; 0 if there is none. */
static uint64_t next_tempo_step(const struct song *song, const struct section *section)
{
    const struct tempo_change *last = ARRAY_LAST(&song->time.tempo.changes);
    const struct tempo_change *change = tempo_map_at(&song->time.tempo, section->first_note_tick);
    const uint64_t end_tick = MIN(section->end_tick, song->last_note_end_tick);
    double settled = 0;

    for (uint32_t left = SAMPLE_MOST_NOTES; change <= last && change->tick < end_tick && left > 0;
         change++, left--) {
        const uint64_t until = change < last ? MIN(change[1].tick, end_tick) : end_tick;

        if (quarter_at_tick(song, until) -
                quarter_at_tick(song, MAX(change->tick, section->first_note_tick)) <
            LASTING_QUARTERS)
            continue;
        if (settled > 0 && fabs(change->us_per_quarter / settled - 1) >= LEAST_TEMPO_STEP)
            return change->tick;
        settled = change->us_per_quarter;
    }
    return 0;
}

static bool divide_at_tempo_steps(const struct finder *finder)
{
    struct beats *beats = finder->beats;

    for (size_t i = 0; i < beats->sections.count && beats->sections.count < MOST_SECTIONS; i++) {
        const uint64_t tick = beats->sections.items[i].lattice.axis.per_quarter > 0 &&
                                      section_has_pulse(&beats->sections.items[i])
                                  ? next_tempo_step(finder->song, &beats->sections.items[i])
                                  : 0;

        if (tick == 0)
            continue;
        if (!ARRAY_RESERVE(&beats->sections, 1))
            return false;

        struct section *first = &beats->sections.items[i];
        struct section *second = first + 1;
        const double bar_quarters = ratio_approximate(signature_bar_quarters(first->signature));

        memmove(second, first, (beats->sections.count++ - i) * sizeof *first);
        first->end_tick = second->tick = second->first_note_tick = tick;
        first->last_note_seconds = second->first_note_seconds =
            ratio_approximate(song_seconds(finder->song, tick));
        second->last_note_seconds = fmax(second->last_note_seconds, second->first_note_seconds);
        second->is_continued = true;
        second->lattice.origin +=
            ceil(section_quarters(first, second->first_note_seconds) / bar_quarters - 1e-6) *
            bar_quarters * first->lattice.quarter;
    }
    return true;
}

static void measure_tempos(const struct song *song, struct section *section)
{
    const struct axis quarters = {song, 1};
    const double start = section->first_note_seconds;
    const double end = fmax(section->last_note_seconds, start + 0.01);

    section->stated_qpm = 60 *
                          (axis_from_seconds(quarters, end) - axis_from_seconds(quarters, start)) /
                          (end - start);
    section->qpm =
        60 * (section_quarters(section, end) - section_quarters(section, start)) / (end - start);
}

/* A wish that is near a simple multiple of the found tempo chooses that. Any other is obeyed. */
static void grant_wish(struct stretch_list *stretches, const struct finder *finder,
                       struct beat_wish wish)
{
    static const double factors[] = {1, 2, 0.5, 4, 0.25, 1.5, 2 / 3.0, 3, 1 / 3.0, 0.75, 4 / 3.0};
    const struct stretch *main = stretches->items;
    double factor = 0;

    for (size_t i = 0; i < stretches->count; i++)
        main = stretches->items[i].notes.count > main->notes.count ? &stretches->items[i] : main;
    for (size_t i = 0; i < COUNT_OF(factors) && main->keeping < KEEPS_NO_GRID; i++) {
        if (fabs(factors[i] * 60 / main->lattice.quarter - wish.qpm) <
            (wish.is_approximate ? 1 : 1e-4))
            factor = factors[i];
    }
    if (factor == 0) {
        const struct lattice lattice = {
            {finder->song, 0}, finder->notes.items->seconds, 60 / wish.qpm, 4};

        *stretches =
            (struct stretch_list){{{finder->notes, KEEPS_OTHER_GRID, lattice, false, 1}}, 1};
    }
    for (size_t i = 0; i < stretches->count && factor != 0 && factor != 1; i++) {
        struct stretch *stretch = &stretches->items[i];

        if (stretch->keeping >= KEEPS_NO_GRID)
            continue;
        stretch->keeping = KEEPS_OTHER_GRID;
        stretch->has_files_tempo = false;
        stretch->lattice.quarter /= factor;
        stretch->lattice.cells_per_quarter = 12;
    }
}

static bool find_sections(const struct finder *finder, struct beat_wish wish)
{
    struct stretch_list stretches;
    bool is_found = stretches_find(&stretches, finder->song, finder->notes);

    if (is_found && wish.qpm > 0)
        grant_wish(&stretches, finder, wish);
    for (size_t i = 0; is_found && i < stretches.count; i++) {
        struct accents accents;

        is_found =
            accents_measure(&accents, stretches.items[i].lattice, stretches.items[i].notes) &&
            add_sections(finder, &stretches.items[i], &accents);
        free(accents.cells);
    }
    return is_found;
}

bool beats_find(struct beats *beats, const struct song *song, struct beat_wish wish)
{
    const struct section silence = {.keeping = KEEPS_UNKNOWN,
                                    .lattice = {{song, 1}, 0, 1, 4},
                                    .signature = DEFAULT_SIGNATURE,
                                    .stated_signature = song->time.meter.changes.items->signature};
    struct note_sample sample;

    *beats = (struct beats){0};

    bool is_found = note_sample_take(&sample, song);

    beats->is_partial = sample.is_partial;
    beats->note_count = sample.notes.count;
    is_found = is_found && drifts_take_out(&beats->drifts, &sample, song);

    const struct finder finder = {beats, song, {sample.notes.items, sample.notes.count}};

    is_found = is_found && (sample.notes.count > 0 ? find_sections(&finder, wish)
                                                   : add_section(beats, silence));
    if (is_found)
        join_sections(&finder);
    is_found = is_found && divide_at_tempo_steps(&finder);
    for (size_t i = 0; is_found && i < beats->sections.count; i++)
        measure_tempos(song, &beats->sections.items[i]);
    ARRAY_FREE(&sample.notes);
    return is_found;
}

void beats_free(struct beats *beats)
{
    ARRAY_FREE(&beats->sections);
}
