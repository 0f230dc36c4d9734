/* notation.h - what a Ratioscore says, in exact beats, before tempo or ticks are applied. */
#pragma once

#include "base/ratio.h"
#include "score/draft.h"

/* The time of a data line, or of a segment's start or end. */
struct moment {
    struct ratio beat;
    bool is_grace;
    bool lets_notes_ring; /* the end of a timeline that gives its last line no length */
};

enum mark_kind {
    MARK_NOTE, /* values: the key and velocity */
    MARK_HIT,  /* likewise */
    MARK_REST,
    MARK_END,
    MARK_PROGRAM,    /* values: the program */
    MARK_INSTRUMENT, /* the token names it */
    MARK_BARLINE,
    MARK_METER /* values: the numerator and the power of the denominator */
};

struct mark {
    enum mark_kind kind;
    uint32_t moment; /* an index into the notation's moments */
    uint32_t origin;
    uint32_t grace_us; /* the longest that a grace note may be here */
    uint16_t bend;
    uint8_t values[2];
};

struct mark_list {
    struct mark *items;
    size_t count;
    size_t capacity;
};

/* A **ratio or **drum spine, which becomes a track. */
struct voice {
    struct mark_list marks;
    bool is_drum;
    uint32_t origin;
    char name[96];
};

struct tempo_mark {
    struct ratio beats_per_minute;
    uint32_t moment;
    uint32_t origin;
};

struct notation {
    ARRAY(struct moment) moments;
    ARRAY(struct voice) voices; /* in the order of their tracks */
    ARRAY(struct tempo_mark) tempos;
    struct mark_list bars;

    /* The one segment that each comes from; NULL while none has given any. */
    const struct segment *tempo_segment;
    const struct segment *meter_segment;
};

/* Adds a segment of the draft's score. */
void notation_read_segment(struct notation *notation, struct draft *draft, struct segment *segment);

/* Turns the notation into the draft's events. */
void notation_perform(const struct notation *notation, struct draft *draft);
