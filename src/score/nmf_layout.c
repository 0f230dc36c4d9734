#include "score/nmf_layout.h"

#include "base/buffer.h"
#include "base/text.h"

enum {
    MOST_RECORDS = 1 << 20
};

/* Within the header, or within a record. */
static const struct source_span fields[NMF_FIELD_COUNT] = {
    [NMF_FIELD_SIGNATURE] = {0, NMF_SIGNATURE_BYTES},
    [NMF_FIELD_BASIS] = {8, 2},
    [NMF_FIELD_SECTION_COUNT] = {10, 2},
    [NMF_FIELD_RECORD_COUNT] = {12, 4},
    [NMF_FIELD_REFERENCE] = {0, 4},
    [NMF_FIELD_WEIGHT] = {4, 4},
    [NMF_FIELD_PITCH] = {8, 2},
    [NMF_FIELD_ARTICULATION] = {10, 2},
    [NMF_FIELD_SECTION] = {12, 2},
    [NMF_FIELD_LAYER] = {14, 2},
};

bool nmf_has_signature(const uint8_t *bytes, uint32_t size)
{
    static const uint8_t signature[] = {0x72, 0xED, 0xF0, 0x78, 'N', 'O', 'I', '.'};

    return size >= sizeof signature && memcmp(bytes, signature, sizeof signature) == 0;
}

static uint32_t read_field(const uint8_t *start, enum nmf_field field)
{
    return big_endian(start + fields[field].offset, fields[field].size);
}

/* A signed field is stored with half its range added, not in two's complement. */
static int32_t read_biased_field(const uint8_t *start, enum nmf_field field)
{
    return (int32_t)(read_field(start, field) - (INT64_C(1) << 8 * fields[field].size) / 2);
}

static void check_header(const struct nmf_layout *layout, struct flaw_log *log)
{
    if (layout->stated_basis >= NMF_BASIS_COUNT)
        flaw_record(log, FLAW_BAD_FIELD, nmf_field_place(layout, 0, NMF_FIELD_BASIS),
                    "the quantum basis is %u, not 0, 1 or 2; read as 96 quanta a quarter",
                    layout->stated_basis);
    if (layout->stated_section_count == 0)
        flaw_record(log, FLAW_BAD_FIELD, nmf_field_place(layout, 0, NMF_FIELD_SECTION_COUNT),
                    "the header counts no sections, and NMF needs at least one");
    if (layout->stated_record_count == 0 || layout->stated_record_count > MOST_RECORDS)
        flaw_record(log, FLAW_BAD_FIELD, nmf_field_place(layout, 0, NMF_FIELD_RECORD_COUNT),
                    "the header counts %u records, and NMF allows 1 to %d",
                    layout->stated_record_count, MOST_RECORDS);
}

static void check_sections(const struct nmf_layout *layout, struct flaw_log *log)
{
    uint32_t previous = 0;

    for (uint32_t section = 0; section < layout->section_count; section++) {
        const uint32_t start = nmf_section_start(layout, section);
        const struct source_place place = nmf_section_place(section);

        if (start > INT32_MAX) {
            flaw_record(log, FLAW_NUMBER_TOO_LARGE, place,
                        "section %u starts at %u, which is over 31 bits; it gets no marker",
                        section, start);
            continue;
        }
        if (section == 0 && start != 0)
            flaw_record(log, FLAW_BAD_FIELD, place, "section 0 starts at %u, not at 0", start);
        if (start < previous)
            flaw_record(log, FLAW_TIME_BACKWARDS, place,
                        "section %u starts at %u, earlier than the one before it, at %u", section,
                        start, previous);
        previous = start;
    }
}

static void check_end(const struct nmf_layout *layout, uint32_t size, struct flaw_log *log)
{
    const uint32_t rest = size - layout->end_offset;
    struct source_place place = {.span = {layout->end_offset, rest}};

    if (layout->section_count < layout->stated_section_count) {
        flaw_record(log, FLAW_CUT_RECORD, place,
                    "the file ends after %u of its %u sections, before any note",
                    layout->section_count, layout->stated_section_count);
    } else if (layout->record_count < layout->stated_record_count) {
        place.record = layout->record_count + 1;
        flaw_record(log, FLAW_CUT_RECORD, place,
                    "the file ends %u byte%s into record %u of %u; those before it are shown", rest,
                    PLURAL(rest), place.record, layout->stated_record_count);
    } else if (rest > 0) {
        flaw_record(log, FLAW_AFTER_LAST_RECORD, place,
                    "%u byte%s after the last record that the header counts; not read", rest,
                    PLURAL(rest));
    }
}

struct nmf_layout nmf_layout_read(const uint8_t *bytes, uint32_t size, struct flaw_log *log)
{
    struct nmf_layout layout = {.bytes = bytes};

    if (size < NMF_HEADER_BYTES) {
        flaw_record(log, FLAW_CUT_RECORD, (struct source_place){.span = {0, size}},
                    "the file ends after %u of the header's %d bytes", size, NMF_HEADER_BYTES);
        return layout;
    }
    layout.stated_basis = read_field(bytes, NMF_FIELD_BASIS);
    layout.stated_section_count = read_field(bytes, NMF_FIELD_SECTION_COUNT);
    layout.stated_record_count = read_field(bytes, NMF_FIELD_RECORD_COUNT);
    if (layout.stated_basis < NMF_BASIS_COUNT)
        layout.basis = layout.stated_basis;
    layout.section_count =
        MIN(layout.stated_section_count, (size - NMF_HEADER_BYTES) / NMF_SECTION_BYTES);
    layout.end_offset = nmf_section_place(layout.section_count).span.offset;
    layout.record_count =
        MIN(layout.stated_record_count, (size - layout.end_offset) / NMF_RECORD_BYTES);
    layout.end_offset += layout.record_count * NMF_RECORD_BYTES;
    check_header(&layout, log);
    check_sections(&layout, log);
    check_end(&layout, size, log);
    return layout;
}

uint32_t nmf_section_start(const struct nmf_layout *layout, uint32_t section)
{
    return big_endian(layout->bytes + nmf_section_place(section).span.offset, NMF_SECTION_BYTES);
}

struct nmf_record nmf_record(const struct nmf_layout *layout, uint32_t record)
{
    const uint8_t *start = layout->bytes + nmf_record_place(layout, record).span.offset;

    return (struct nmf_record){
        .reference = read_field(start, NMF_FIELD_REFERENCE),
        .weight = read_biased_field(start, NMF_FIELD_WEIGHT),
        .pitch = read_biased_field(start, NMF_FIELD_PITCH),
        .articulation = (uint16_t)read_field(start, NMF_FIELD_ARTICULATION),
        .section = (uint16_t)read_field(start, NMF_FIELD_SECTION),
        .stored_layer = (uint16_t)read_field(start, NMF_FIELD_LAYER),
    };
}

struct source_place nmf_section_place(uint32_t section)
{
    return (struct source_place){
        .span = {NMF_HEADER_BYTES + section * NMF_SECTION_BYTES, NMF_SECTION_BYTES}};
}

static uint32_t records_offset(const struct nmf_layout *layout)
{
    return nmf_section_place(layout->section_count).span.offset;
}

struct source_place nmf_record_place(const struct nmf_layout *layout, uint32_t record)
{
    return (struct source_place){
        .span = {records_offset(layout) + (record - 1) * NMF_RECORD_BYTES, NMF_RECORD_BYTES},
        .record = record};
}

struct source_place nmf_field_place(const struct nmf_layout *layout, uint32_t record,
                                    enum nmf_field field)
{
    const uint32_t start = record == 0 ? 0 : nmf_record_place(layout, record).span.offset;

    return (struct source_place){.span = {start + fields[field].offset, fields[field].size},
                                 .record = record};
}

uint32_t nmf_section_at(uint32_t offset)
{
    return (offset - NMF_HEADER_BYTES) / NMF_SECTION_BYTES;
}

uint32_t nmf_record_at(const struct nmf_layout *layout, uint32_t offset)
{
    return (offset - records_offset(layout)) / NMF_RECORD_BYTES + 1;
}

const char *nmf_basis_name(enum nmf_basis basis)
{
    static const char *const names[NMF_BASIS_COUNT] = {
        [NMF_96_PER_QUARTER] = "96 quanta/quarter",
        [NMF_44100_PER_SECOND] = "44100 quanta/second",
        [NMF_48000_PER_SECOND] = "48000 quanta/second",
    };

    return names[basis];
}
