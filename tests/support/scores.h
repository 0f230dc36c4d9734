/* scores.h - scores for tests. What these return lasts until the test ends. */
#pragma once

#include "score/score.h"
#include "timeline/source.h"

/* Ratioscore text in which "|" stands for a tab and ";" for the end of a line. */
struct text *ratioscore_bytes(const char *lines);
struct song *ratioscore_from(const char *lines);

/* An NMF file with these starts of sections and these records. */
struct nmf_source {
    uint16_t basis;
    uint16_t section_count;
    uint32_t sections[4];
    uint32_t record_count;
    struct nmf_record records[8];
};

struct text *nmf_bytes(const struct nmf_source *source);

/* Any file, by its path. */
struct song *song_at(const char *path);

struct song *score_from_bytes(const struct text *bytes, struct song_options options);

/* Each note as key, start and end, in ticks or seconds: "60:0-0.5 67:0.5-1". */
const char *notes_in_ticks(const struct song *song);
const char *notes_in_seconds(const struct song *song);

/* The one flaw of a song, which must be of this kind. */
const struct flaw *only_flaw(const struct song *song, enum flaw_kind kind);
