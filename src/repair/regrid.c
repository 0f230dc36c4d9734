#include "repair/regrid.h"

#include "base/estimate.h"
#include "beats/beats.h"
#include "repair/tapped_beats.h"

/* In quarters: how early a player may be. */
#define EARLY 0.12

struct planner {
    struct beat_maps *maps;
    const struct song *song;
    double origin; /* the new quarter of the section's first bar line */
};

bool edits_move_beats(const struct edit_list *edits)
{
    return edit_list_find(edits, EDIT_REGRID) || edit_list_find(edits, EDIT_BEATS);
}

static double qpm_at(const struct section *section, double quarters)
{
    return 0.06 / (section_seconds(section, quarters + 0.002) -
                   section_seconds(section, quarters + 0.001));
}

static void pin_section(const struct planner *planner, const struct section *section,
                        double quarters)
{
    beat_maps_pin(planner->maps,
                  (struct pin){planner->origin + quarters, section_seconds(section, quarters),
                               qpm_at(section, quarters)});
}

/* Where the file's tempo bends, so does a grid that was found on its quarters. */
static void pin_tempo_changes(const struct planner *planner, const struct section *section,
                              double first, double last)
{
    const struct tempo_map *map = &planner->song->time.tempo;

    for (size_t i = 1; i < map->changes.count && section->lattice.axis.per_quarter > 0; i++) {
        const double quarters = section_quarters(
            section, ratio_approximate(song_seconds(planner->song, map->changes.items[i].tick)));

        if (quarters > first && quarters < last)
            pin_section(planner, section, quarters);
    }
}

/* What the file has right stays, such as its odd bars. */
static void keep_signatures(const struct planner *planner, const struct section *section,
                            uint64_t end_tick)
{
    const struct meter_map *meter = &planner->song->time.meter;

    for (size_t i = ARRAY_COUNT_BEFORE(&meter->changes, section->tick);
         i < meter->changes.count && meter->changes.items[i].tick < end_tick; i++) {
        const struct meter_change *change = &meter->changes.items[i];
        const double quarters =
            section_quarters(section, ratio_approximate(song_seconds(planner->song, change->tick)));

        beat_maps_set_signature(planner->maps, fmax(planner->origin + quarters, 0),
                                change->signature);
    }
}

/* On the beat of its first note, or on a sixteenth if that beat is already past. */
static double entrance_quarters(const struct planner *planner, const struct section *section)
{
    const double note = section_quarters(section, section->first_note_seconds);
    const double taken = section_quarters(
        section, planner->maps->pins.count > 0 ? ARRAY_LAST(&planner->maps->pins)->seconds : 0);
    const double beat = floor(note + EARLY);

    return beat > taken - EARLY ? beat : fmax(round(4 * note), round(4 * taken)) / 4;
}

static void plan_section(struct planner *planner, const struct section *section,
                         const struct section *last, bool ends_song)
{
    const double first = entrance_quarters(planner, section);
    const double bar = ratio_approximate(signature_bar_quarters(section->signature));
    const double end_seconds =
        ends_song ? ratio_approximate(song_seconds(planner->song, planner->song->end_tick))
                  : last->last_note_seconds;
    const double end = fmax(ends_song ? ceil(section_quarters(section, end_seconds))
                                      : floor(section_quarters(section, end_seconds) + EARLY),
                            first + 1);
    const struct entrance entrance = {section_seconds(section, first), qpm_at(section, first),
                                      ceil(first / bar - 1e-9) * bar - first, section->signature};

    planner->origin = beat_maps_enter(planner->maps, entrance) - first;

    /* An entrance that is too near the last pin gets none, and its first beat takes up the rest. */
    pin_section(planner, section, first);
    pin_tempo_changes(planner, section, first, first + 1);
    pin_section(planner, section, first + 1);
    pin_tempo_changes(planner, section, first + 1, end);
    pin_section(planner, section, end);
    if (section->mismatch == MISMATCH_NONE)
        keep_signatures(planner, section, ends_song ? UINT64_MAX : last->end_tick);
}

static void plan_sections(struct planner *planner, const struct beats *beats)
{
    const struct section *end = beats->sections.items + beats->sections.count;

    for (const struct section *section = beats->sections.items, *next; section < end;
         section = next) {
        for (next = section + 1; next < end && next->is_continued;)
            next++;
        if (section_has_pulse(section))
            plan_section(planner, section, next - 1, next == end);
    }
}

static double line_quarter(const struct section *section)
{
    const struct lattice *lattice = &section->lattice;

    return fmax(lattice->origin / lattice->axis.per_quarter, 0);
}

/* The notes keep the file's beats, so only the signatures of the wrong parts change. */
static void plan_meter(struct beat_maps *maps, const struct meter_map *meter,
                       const struct beats *beats)
{
    const struct meter_change *next = meter->changes.items;
    bool is_after_wrong = false;

    for (const struct section *section = beats->sections.items;
         section <= ARRAY_LAST(&beats->sections); section++) {
        const struct meter_change *stated = meter_map_change_at(meter, section->first_note_tick);
        const bool is_wrong = section->mismatch != MISMATCH_NONE;
        const bool is_last = section == ARRAY_LAST(&beats->sections);

        if (!section->is_continued && (is_wrong || (is_after_wrong && next > stated)))
            beat_maps_put_bar_line(maps, line_quarter(section), section->signature);
        for (; next <= ARRAY_LAST(&meter->changes) && (is_last || next->tick < section->end_tick);
             next++) {
            const bool is_replaced =
                is_wrong && ratio_approximate(next->quarter) <= line_quarter(section) + EARLY;

            if (!is_replaced)
                (is_wrong || is_after_wrong ? beat_maps_put_bar_line : beat_maps_set_signature)(
                    maps, ratio_approximate(next->quarter), next->signature);
        }
        is_after_wrong = is_wrong;
    }
}

static bool plan_from_notes(struct beat_maps *maps, const struct workpiece *work,
                            const struct edit *regrid)
{
    const struct beat_wish wish = {
        regrid->us_per_quarter == 0 ? 0 : (double)MICROSECONDS_PER_MINUTE / regrid->us_per_quarter,
        regrid->is_rough};
    struct planner planner = {maps, work->song, 0};
    struct beats beats = {0};
    bool has_pulse = false;
    bool has_mismatch = false;
    bool keeps_beats = true;
    const bool is_found = beats_find(&beats, work->song, wish) || FAIL_NO_MEMORY(work->failure);

    for (size_t i = 0; i < beats.sections.count && is_found; i++) {
        has_pulse |= section_has_pulse(&beats.sections.items[i]);
        has_mismatch |= beats.sections.items[i].mismatch != MISMATCH_NONE;
        keeps_beats &= beats.sections.items[i].keeping != KEEPS_OTHER_GRID;
    }
    if (has_mismatch && keeps_beats)
        plan_meter(maps, &work->song->time.meter, &beats);
    else if (has_mismatch)
        plan_sections(&planner, &beats);
    if (has_mismatch && beats.is_partial)
        text_format(&work->changes->lines,
                    "take the beat of the first %zu notes to hold for the rest\n",
                    beats.note_count);
    beats_free(&beats);
    return is_found &&
           (has_pulse || FAIL_FOR(work->failure, CAUSE_NO_PULSE,
                                  "the notes are too few or too free to show a steady pulse"));
}

static bool plan_from_taps(struct beat_maps *maps, const struct workpiece *work, const char *source)
{
    struct tap_list taps = {0};
    const bool is_read = taps_read(&taps, work->song, source, work->failure);

    if (is_read)
        tapped_beats_plan(maps, &taps, work->song);
    ARRAY_FREE(&taps);
    return is_read;
}

bool regrid_plan(struct beat_maps *beats, const struct new_maps *maps)
{
    const struct edit *regrid = edit_list_find(maps->work->edits, EDIT_REGRID);
    const struct edit *source = edit_list_find(maps->work->edits, EDIT_BEATS);
    const struct song song = new_maps_song(maps);
    struct workpiece work = *maps->work;

    work.song = &song;
    if (!source)
        return plan_from_notes(beats, &work, regrid);
    if (regrid && !regrid->is_cure)
        return FAIL(work.failure, "the beats can be found or given, and not both");
    return plan_from_taps(beats, &work, source->text);
}
