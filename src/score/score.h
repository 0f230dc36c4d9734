/* score.h - a source that MIDI is rendered from: NMF or Ratioscore.
 *
 * Reading a score renders it to a Standard MIDI File in memory, so the one timeline plays it. What
 * is kept here ties the events of that file, by their offsets, to the bytes that the user saved.
 */
#pragma once

#include "score/nmf_style.h"
#include "score/segment.h"

enum score_format {
    SCORE_NONE, /* only as what score_recognise says */
    SCORE_NMF,
    SCORE_RATIOSCORE
};

/* A record, section entry or token that gave rise to events. */
struct origin {
    struct source_place place;
    struct source_span time_token; /* of a token's line; empty if it has none */
    uint32_t spine;                /* of a token, from 1, as written */
    uint32_t event_offset;         /* its first Note On, or else its first event; 0 for none */
    bool starts_note;
};

struct origin_link {
    uint32_t offset;
    uint32_t origin; /* an index into `origins` */
};

struct origin_index {
    struct origin_link *items; /* by ascending offset */
    size_t count;
    size_t capacity;
};

struct score {
    enum score_format format;
    struct buffer source;
    struct flaw_log flaws;
    ARRAY(struct origin) origins;
    struct origin_index by_event;
    struct origin_index by_source;

    struct {
        struct nmf_layout layout;
        struct nmf_style style;
        int64_t first_tick; /* the performed time that became tick 0 */
    } nmf;

    struct {
        struct source_text text;
        struct segment_list segments;
        uint32_t quarters_per_beat; /* 1 unless a tempo is too slow for that */
        uint32_t tempo_corrections;
    } ratioscore;
};

void score_free(struct score *score);

/* Where the event at this offset of the rendering came from; NULL if the rendering added it. */
const struct origin *score_origin_of(const struct score *score, uint32_t event_offset);

/* What holds this byte of the source and has an event; NULL if nothing does. */
const struct origin *score_origin_at(const struct score *score, uint32_t offset);

/* As score_origin_at, but any other byte of a line stands for the line's first note or event. */
const struct origin *score_origin_near(const struct score *score, uint32_t offset);

/* "line 4, column 7", "record 3, byte 52" or "byte 8" */
void score_add_place(struct text *out, const struct source_place *place);
