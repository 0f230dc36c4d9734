#include "import/nmf.h"

#include <inttypes.h>

#include "smf/midi.h"

enum {
    LOWEST_PITCH = -39,
    HIGHEST_PITCH = 48,
    HIGHEST_ARTICULATION = 61,
    VELOCITY = 64
};

enum rank {
    RANK_NOTE_END,
    RANK_LABEL,
    RANK_NOTE_START
};

/* In performed ticks. */
struct extent {
    int64_t first;
    int64_t last;
};

static bool has_key(const struct nmf_record *record)
{
    return record->pitch >= -NMF_MIDDLE_C && record->pitch < MIDI_KEYS - NMF_MIDDLE_C;
}

static bool has_time(const struct nmf_record *record)
{
    return record->reference <= INT32_MAX && record->weight != INT32_MIN;
}

static bool is_shown(const struct nmf_record *record)
{
    return has_time(record) && (record->weight == 0 || has_key(record));
}

static void check_time(struct score *score, uint32_t number, const struct nmf_record *record)
{
    const struct nmf_layout *layout = &score->nmf.layout;
    const struct nmf_performance played = nmf_perform(&score->nmf.style, record);
    const int64_t farthest = played.start < 0 ? played.start : played.start + played.length;

    if (record->reference > INT32_MAX)
        flaw_record(&score->flaws, FLAW_NUMBER_TOO_LARGE,
                    nmf_field_place(layout, number, NMF_FIELD_REFERENCE),
                    "the reference offset %u is over 31 bits; the record is left out",
                    record->reference);
    else if (record->weight == INT32_MIN)
        flaw_record(&score->flaws, FLAW_BAD_FIELD,
                    nmf_field_place(layout, number, NMF_FIELD_WEIGHT),
                    "the weight is stored as 0, which is no value; the record is left out. "
                    "Was 2^31 not added to it?");
    else if (layout->basis == NMF_96_PER_QUARTER && record->weight != 0 &&
             farthest != (int32_t)farthest)
        flaw_record(&score->flaws, FLAW_NUMBER_TOO_LARGE, nmf_record_place(layout, number),
                    "the note reaches tick %" PRId64 ", and Infrared counts in 31 bits", farthest);
}

static void check_section(struct score *score, uint32_t number, const struct nmf_record *record)
{
    const struct nmf_layout *layout = &score->nmf.layout;

    if (record->section >= layout->section_count) {
        flaw_record(&score->flaws, FLAW_BAD_FIELD,
                    nmf_field_place(layout, number, NMF_FIELD_SECTION),
                    "there is no section %u: the file has %u, numbered from 0", record->section,
                    layout->section_count);
        return;
    }

    const uint32_t start = nmf_section_start(layout, record->section);

    if (record->reference < start && start <= INT32_MAX)
        flaw_record(&score->flaws, FLAW_TIME_BACKWARDS,
                    nmf_field_place(layout, number, NMF_FIELD_REFERENCE),
                    "the reference offset %u lies before section %u, which starts at %u. "
                    "Was it counted from the section, not the piece?",
                    record->reference, record->section, start);
}

static void check_record(struct score *score, uint32_t number, const struct nmf_record *record)
{
    const struct nmf_layout *layout = &score->nmf.layout;

    check_time(score, number, record);
    check_section(score, number, record);
    if (record->pitch < LOWEST_PITCH || record->pitch > HIGHEST_PITCH)
        flaw_record(&score->flaws, FLAW_KEY_OUT_OF_RANGE,
                    nmf_field_place(layout, number, NMF_FIELD_PITCH),
                    "pitch %d is outside NMF's %d to %d%s", record->pitch, LOWEST_PITCH,
                    HIGHEST_PITCH, is_shown(record) ? "" : "; the record is left out");
    if (record->articulation > HIGHEST_ARTICULATION)
        flaw_record(
            &score->flaws, FLAW_BAD_FIELD, nmf_field_place(layout, number, NMF_FIELD_ARTICULATION),
            "articulation %u is above NMF's %d", record->articulation, HIGHEST_ARTICULATION);
}

/* From the first note to the last. A file of cues alone is left where it lies. */
static struct extent measure(const struct score *score)
{
    struct extent notes = {INT64_MAX, INT64_MIN};
    struct extent cues = {0, 0};

    for (uint32_t number = 1; number <= score->nmf.layout.record_count; number++) {
        const struct nmf_record record = nmf_record(&score->nmf.layout, number);
        const struct nmf_performance played = nmf_perform(&score->nmf.style, &record);
        struct extent *extent = record.weight == 0 ? &cues : &notes;

        if (is_shown(&record)) {
            extent->first = MIN(extent->first, played.start);
            extent->last = MAX(extent->last, played.start + played.length);
        }
    }
    return notes.first <= notes.last ? notes : cues;
}

/* A section or cue outside the notes must not move the song's ends, so it says where it belongs. */
static void add_label(struct draft *draft, struct extent extent, struct source_place place,
                      int64_t performed_tick, uint8_t meta_type, uint32_t number)
{
    const int64_t shown_tick = CLAMP(performed_tick, extent.first, extent.last);
    const int64_t distance = llabs(performed_tick - shown_tick);
    const struct draft_place at = {
        .tick = (uint64_t)(shown_tick - extent.first),
        .origin = draft_add_origin(draft, (struct origin){.place = place}),
        .rank = RANK_LABEL,
    };
    struct text label = TEXT_ON_STACK(80);

    text_format(&label, "%s %u", meta_type == META_MARKER ? "section" : "cue", number);
    if (distance != 0)
        text_format(&label, ", %" PRId64 " tick%s %s", distance, PLURAL(distance),
                    performed_tick < shown_tick ? "earlier" : "later");
    draft_add_meta(draft, at, meta_type, label.bytes, label.length);
}

static void add_record(struct draft *draft, struct extent extent, struct source_place place,
                       const struct nmf_record *record)
{
    const struct nmf_performance played = nmf_perform(&draft->score->nmf.style, record);

    if (record->weight == 0) {
        add_label(draft, extent, place, played.start, META_CUE_POINT, nmf_cue_number(record));
        return;
    }

    const uint8_t key = (uint8_t)(NMF_MIDDLE_C + record->pitch);
    struct draft_place at = {
        .tick = (uint64_t)(played.start - extent.first),
        .origin = draft_add_origin(draft, (struct origin){.place = place}),
        .rank = RANK_NOTE_START,
    };

    draft_add_channel(draft, at, STATUS_NOTE_ON, key, VELOCITY);
    at.tick += (uint64_t)played.length;
    at.rank = RANK_NOTE_END;
    draft_add_channel(draft, at, STATUS_NOTE_ON, key, 0);
}

void nmf_read(struct score *score, const struct nmf_options *options, struct draft *draft)
{
    const struct nmf_layout *layout = &score->nmf.layout;

    score->nmf.layout = nmf_layout_read(score->source.bytes, score->source.size, &score->flaws);
    score->nmf.style = nmf_style_of(options, layout->basis);

    const struct extent extent = measure(score);

    score->nmf.first_tick = extent.first;
    draft->division = score->nmf.style.ticks_per_quarter;
    draft->track_count = 1;
    for (uint32_t section = 0; section < layout->section_count; section++) {
        const uint32_t start = nmf_section_start(layout, section);

        if (start <= INT32_MAX)
            add_label(draft, extent, nmf_section_place(section),
                      start * score->nmf.style.ticks_per_quantum, META_MARKER, section);
    }
    for (uint32_t number = 1; number <= layout->record_count; number++) {
        const struct nmf_record record = nmf_record(layout, number);

        check_record(score, number, &record);
        if (is_shown(&record))
            add_record(draft, extent, nmf_record_place(layout, number), &record);
    }
}
