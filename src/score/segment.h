/* segment.h - the outline of a Ratioscore: its segments, and the kinds of its lines and spines. */
#pragma once

#include "score/source_text.h"

enum line_kind {
    LINE_EMPTY,
    LINE_SEGMENT_NAME,
    LINE_RECORD,
    LINE_COMMENT,
    LINE_SPINE_COMMENTS, /* this and the rest have a token for each spine */
    LINE_HEADER,
    LINE_INTERPRETATIONS,
    LINE_BARLINE,
    LINE_DATA,
    LINE_KIND_COUNT
};

enum spine_kind {
    SPINE_TIME,
    SPINE_MS,
    SPINE_DTIME,
    SPINE_DMS,
    SPINE_RECIP,
    SPINE_RATIO,
    SPINE_DRUM,
    SPINE_REF,
    SPINE_VEL,
    SPINE_OTHER
};

struct segment {
    uint32_t first_line;
    uint32_t header_line; /* 0 if it has none */
    uint32_t end_line;    /* exclusive */
    uint32_t field_count; /* tokens in the header, before any filter */
    enum separator separator;
    uint32_t timeline_field; /* from 1; 0 without a timeline. Set when the segment is read. */
};

struct segment_list {
    struct segment *items;
    size_t count;
    size_t capacity;
};

enum line_kind line_kind_of(const struct source_text *text, struct source_span line);
enum spine_kind spine_kind_of(const struct source_text *text, struct source_span header_token);

/* "**dtime"; "other" for a kind that is not read. */
const char *spine_kind_name(enum spine_kind kind);

static inline bool spine_is_timeline(enum spine_kind kind)
{
    return kind <= SPINE_RECIP;
}

/* Whether its tokens say when a line is, rather than how long. */
static inline bool spine_gives_positions(enum spine_kind kind)
{
    return kind == SPINE_TIME || kind == SPINE_MS;
}

static inline bool spine_is_voice(enum spine_kind kind)
{
    return kind == SPINE_RATIO || kind == SPINE_DRUM;
}

/* Whether the bytes are text in which a header opens a **ratio or **drum spine. */
bool segment_has_voices_in(const uint8_t *bytes, uint32_t size);

/* Every line lies in one segment. False when memory runs out. */
bool segment_find_all(const struct source_text *text, struct segment_list *segments);

/* The separator that gives a line one token for each spine, or else the header's. */
enum separator segment_separator_of(const struct segment *segment, const struct source_text *text,
                                    struct source_place line);
