#include "score/columns.h"

#include "base/number.h"
#include "base/unicode.h"
#include "score/score.h"

enum {
    CELL_TEXT_BYTES = 256
};

enum nmf_column {
    COLUMN_RECORD,
    COLUMN_REFERENCE,
    COLUMN_WEIGHT,
    COLUMN_ARTICULATION,
    COLUMN_SECTION,
    COLUMN_LAYER,
    COLUMN_PERFORMED_TICKS,
    NMF_COLUMN_COUNT
};

enum ratioscore_column {
    COLUMN_TIME_TOKEN,
    COLUMN_LINE,
    COLUMN_COLUMN,
    COLUMN_SPINE,
    COLUMN_TOKEN,
    RATIOSCORE_COLUMN_COUNT
};

static const struct score_column nmf_columns[SCORE_MAX_COLUMNS] = {
    [COLUMN_RECORD] = {"record", "rec", 4, false},
    [COLUMN_REFERENCE] = {"reference", "ref", 6, false},
    [COLUMN_WEIGHT] = {"weight", "weight", 6, false},
    [COLUMN_ARTICULATION] = {"articulation", "art", 3, false},
    [COLUMN_SECTION] = {"section", "sec", 3, false},
    [COLUMN_LAYER] = {"layer", "layer", 5, false},
    [COLUMN_PERFORMED_TICKS] = {"performed_ticks", "ticks", 5, false},
};

static const struct score_column ratioscore_columns[SCORE_MAX_COLUMNS] = {
    [COLUMN_TIME_TOKEN] = {"time_token", "time", 6, true},
    [COLUMN_LINE] = {"line", "line", 4, false},
    [COLUMN_COLUMN] = {"column", NULL, 0, false},
    [COLUMN_SPINE] = {"spine", NULL, 0, false},
    [COLUMN_TOKEN] = {"token", "token", 8, true},
};

size_t score_column_count(const struct score *score)
{
    return score->format == SCORE_NMF ? (size_t)NMF_COLUMN_COUNT : (size_t)RATIOSCORE_COLUMN_COUNT;
}

const struct score_column *score_column(const struct score *score, size_t index)
{
    return score->format == SCORE_NMF ? &nmf_columns[index] : &ratioscore_columns[index];
}

static bool section_number(const struct score *score, const struct origin *origin, size_t index,
                           int64_t *number)
{
    const uint32_t section = nmf_section_at(origin->place.span.offset);

    *number = index == COLUMN_SECTION ? section : nmf_section_start(&score->nmf.layout, section);
    return index == COLUMN_SECTION || index == COLUMN_REFERENCE;
}

static bool record_number(const struct score *score, const struct origin *origin, size_t index,
                          int64_t *number)
{
    const struct nmf_record record = nmf_record(&score->nmf.layout, origin->place.record);
    const int64_t values[NMF_COLUMN_COUNT] = {
        [COLUMN_RECORD] = origin->place.record,
        [COLUMN_REFERENCE] = record.reference,
        [COLUMN_WEIGHT] = record.weight,
        [COLUMN_ARTICULATION] = record.articulation,
        [COLUMN_SECTION] = record.section,
        [COLUMN_LAYER] = record.stored_layer + 1,
        [COLUMN_PERFORMED_TICKS] = nmf_perform(&score->nmf.style, &record).length,
    };

    /* A cue has no length, and keeps its number where a note has these two fields. */
    *number = values[index];
    return record.weight != 0 || (index != COLUMN_ARTICULATION && index != COLUMN_LAYER &&
                                  index != COLUMN_PERFORMED_TICKS);
}

bool score_cell_number(const struct score *score, size_t index, uint32_t event_offset,
                       int64_t *number)
{
    const struct origin *origin = score_origin_of(score, event_offset);

    if (!origin || score_column(score, index)->is_text)
        return false;
    if (score->format == SCORE_NMF)
        return (origin->place.record != 0 ? record_number : section_number)(score, origin, index,
                                                                            number);

    const uint32_t values[RATIOSCORE_COLUMN_COUNT] = {
        [COLUMN_LINE] = origin->place.line,
        [COLUMN_COLUMN] = origin->place.column,
        [COLUMN_SPINE] = origin->spine,
    };

    *number = values[index];
    return true;
}

bool score_cell_text(const struct score *score, size_t index, uint32_t event_offset,
                     struct text *out)
{
    const struct origin *origin = score_origin_of(score, event_offset);

    if (!origin || !score_column(score, index)->is_text)
        return false;

    const struct source_span span = index == COLUMN_TOKEN ? origin->place.span : origin->time_token;

    source_add_text(out, &score->ratioscore.text, span);
    return span.size > 0;
}

void score_add_cell(struct text *out, const struct score *score, size_t index,
                    uint32_t event_offset)
{
    struct text text = TEXT_ON_STACK(CELL_TEXT_BYTES);
    int64_t number;

    if (score_cell_number(score, index, event_offset, &number))
        number_add_integer(out, number);
    else if (score_cell_text(score, index, event_offset, &text))
        unicode_add_visible(out, text.bytes, text.length);
}
