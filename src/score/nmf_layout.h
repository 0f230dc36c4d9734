/* nmf_layout.h - the bytes of an NMF file: a header, a table of sections, and the note records. */
#pragma once

#include "score/flaw.h"

enum {
    NMF_SIGNATURE_BYTES = 8,
    NMF_HEADER_BYTES = 16,
    NMF_SECTION_BYTES = 4,
    NMF_RECORD_BYTES = 16,
    NMF_MIDDLE_C = 60
};

enum nmf_basis {
    NMF_96_PER_QUARTER,
    NMF_44100_PER_SECOND,
    NMF_48000_PER_SECOND,
    NMF_BASIS_COUNT
};

/* The header's fields, and then a record's, in the order they are stored. */
enum nmf_field {
    NMF_FIELD_SIGNATURE,
    NMF_FIELD_BASIS,
    NMF_FIELD_SECTION_COUNT,
    NMF_FIELD_RECORD_COUNT,
    NMF_FIELD_REFERENCE,
    NMF_FIELD_WEIGHT,
    NMF_FIELD_PITCH,
    NMF_FIELD_ARTICULATION,
    NMF_FIELD_SECTION,
    NMF_FIELD_LAYER,
    NMF_FIELD_COUNT
};

struct nmf_layout {
    const uint8_t *bytes;
    enum nmf_basis basis; /* as read: always usable */
    uint32_t stated_basis;
    uint32_t stated_section_count;
    uint32_t stated_record_count;
    uint32_t section_count; /* these two count what is there whole */
    uint32_t record_count;
    uint32_t end_offset; /* of the last whole part */
};

struct nmf_record {
    uint32_t reference; /* quanta from the start of the piece */
    int32_t weight;     /* above 0 a length in quanta, 0 a cue, below 0 a grace note's place */
    int32_t pitch;      /* semitones from middle C */
    uint16_t articulation;
    uint16_t section;
    uint16_t stored_layer; /* the layer less 1 */
};

bool nmf_has_signature(const uint8_t *bytes, uint32_t size);

/* Checks the header and the table of sections. The layout points into `bytes`. */
struct nmf_layout nmf_layout_read(const uint8_t *bytes, uint32_t size, struct flaw_log *log);

/* Sections count from 0, as in the file, and records from 1. */
uint32_t nmf_section_start(const struct nmf_layout *layout, uint32_t section);
struct nmf_record nmf_record(const struct nmf_layout *layout, uint32_t record);

struct source_place nmf_section_place(uint32_t section);
struct source_place nmf_record_place(const struct nmf_layout *layout, uint32_t record);

/* `record` is 0 for a field of the header. */
struct source_place nmf_field_place(const struct nmf_layout *layout, uint32_t record,
                                    enum nmf_field field);

/* Which one holds a byte that lies among them. */
uint32_t nmf_section_at(uint32_t offset);
uint32_t nmf_record_at(const struct nmf_layout *layout, uint32_t offset);

static inline uint32_t nmf_cue_number(const struct nmf_record *record)
{
    return (uint32_t)record->articulation << 16 | record->stored_layer;
}

/* "96 quanta/quarter" */
const char *nmf_basis_name(enum nmf_basis basis);
