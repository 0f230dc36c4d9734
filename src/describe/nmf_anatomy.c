/* The header, a section's entry or a record of an NMF file, field by field. */
#include <inttypes.h>

#include "describe/describe.h"
#include "describe/piece.h"
#include "score/score.h"

static uint32_t size_of(const struct nmf_layout *layout, enum nmf_field field)
{
    return nmf_field_place(layout, 0, field).span.size;
}

static void dissect_header(const struct nmf_layout *layout, struct piece *piece)
{
    piece->title = "File header";
    piece_add_part(piece, PART_STATUS, "signature", NMF_SIGNATURE_BYTES, "Noir Music Format");
    piece_add_part(piece, PART_DATA, "basis", size_of(layout, NMF_FIELD_BASIS), "%u: %s%s",
                   layout->stated_basis,
                   layout->stated_basis == layout->basis ? "" : "unknown; read as ",
                   nmf_basis_name(layout->basis));
    piece_add_part(piece, PART_LENGTH, "sections", size_of(layout, NMF_FIELD_SECTION_COUNT), "%u",
                   layout->stated_section_count);
    piece_add_part(piece, PART_LENGTH, "records", size_of(layout, NMF_FIELD_RECORD_COUNT), "%u",
                   layout->stated_record_count);
}

static void dissect_section(const struct nmf_layout *layout, uint32_t section, struct piece *piece)
{
    piece->offset = nmf_section_place(section).span.offset;
    piece->title = "Section";
    piece_add_part(piece, PART_DELTA, "start", NMF_SECTION_BYTES, "section %u starts at quantum %u",
                   section, nmf_section_start(layout, section));
}

static void add_weight(const struct score *score, const struct nmf_record *record,
                       struct piece *piece)
{
    const int64_t length = nmf_perform(&score->nmf.style, record).length;
    struct text meaning = piece_begin_part(piece, PART_LENGTH, "weight",
                                           size_of(&score->nmf.layout, NMF_FIELD_WEIGHT));

    if (record->weight == INT32_MIN)
        text_format(&meaning, "no value");
    else if (record->weight == 0)
        text_format(&meaning, "0: cue %u, not played", nmf_cue_number(record));
    else
        text_format(&meaning, "%d: %s, played for %" PRId64 " tick%s", record->weight,
                    record->weight < 0 ? "before the beat" : "measured", length, PLURAL(length));
}

static void add_pitch(const struct nmf_layout *layout, const struct nmf_record *record,
                      struct piece *piece)
{
    struct text meaning =
        piece_begin_part(piece, PART_STATUS, "pitch", size_of(layout, NMF_FIELD_PITCH));

    text_format(&meaning, "%d", record->pitch);
    if (piece->is_event && event_starts_note(&piece->event)) {
        text_add(&meaning, ": ");
        describe_key(&meaning, 0, piece->event.values[0]);
    }
    text_string(&meaning);
}

static void dissect_record(const struct score *score, uint32_t number, struct piece *piece)
{
    const struct nmf_layout *layout = &score->nmf.layout;
    const struct nmf_record record = nmf_record(layout, number);
    const bool is_cue = record.weight == 0;

    piece->offset = nmf_record_place(layout, number).span.offset;
    piece->record = number;
    piece->title = record.weight < 0 ? "Grace note" : "Note";
    if (is_cue)
        piece->title = "Cue";
    piece_add_part(piece, PART_DELTA, "offset", size_of(layout, NMF_FIELD_REFERENCE),
                   "quantum %u of the piece", record.reference);
    add_weight(score, &record, piece);
    add_pitch(layout, &record, piece);
    piece_add_part(piece, PART_DATA, "art", size_of(layout, NMF_FIELD_ARTICULATION), "%s %u",
                   is_cue ? "the cue's high half," : "articulation", record.articulation);
    piece_add_part(piece, PART_LENGTH, "section", size_of(layout, NMF_FIELD_SECTION), "%u",
                   record.section);
    piece_add_part(piece, PART_DATA, "layer", size_of(layout, NMF_FIELD_LAYER), "%s %u",
                   is_cue ? "the cue's low half," : "layer", record.stored_layer + !is_cue);
}

void piece_dissect_nmf(const struct song *song, uint32_t offset, struct piece *piece)
{
    const struct score *score = song->score;
    const struct nmf_layout *layout = &score->nmf.layout;

    if (offset >= layout->end_offset)
        piece_skip(piece,
                   score->flaws.counts[FLAW_CUT_RECORD] > 0 ? "Cut short" : "After the last record",
                   layout->end_offset, score->source.size);
    else if (offset < NMF_HEADER_BYTES)
        dissect_header(layout, piece);
    else if (nmf_section_at(offset) < layout->section_count)
        dissect_section(layout, nmf_section_at(offset), piece);
    else
        dissect_record(score, nmf_record_at(layout, offset), piece);
}
