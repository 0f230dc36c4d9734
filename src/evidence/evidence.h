/* evidence.h - what a program made of a song: another song, a list of times, or audio.
 *
 * Each is known by its content. Evidence must not move once open.
 */
#pragma once

#include "evidence/attacks.h"
#include "evidence/time_list.h"
#include "timeline/song.h"

enum evidence_kind {
    EVIDENCE_SONG,
    EVIDENCE_LIST,
    EVIDENCE_AUDIO,
    EVIDENCE_KIND_COUNT
};

/* For scripts: "song", "list" and "audio". */
extern const char *const evidence_kind_names[EVIDENCE_KIND_COUNT];

/* Zero means the default throughout. */
struct evidence_options {
    struct song_options song; /* its sample rate is also that of a list */
    bool has_unit;
    enum time_unit unit; /* of a list's times, whatever their column is called */
};

struct evidence {
    enum evidence_kind kind;

    /* For a list or audio this has no notes, and is only a clock whose ticks are microseconds. */
    struct song song;
    struct time_list list;
    struct attacks attacks;
};

/* `original` is the song that was played; with NULL, times of no stated unit are seconds however
 * large. "-" is standard input. After a failure there is nothing to close, and zeroed evidence may
 * be closed. */
bool evidence_open(struct evidence *evidence, const char *path, const struct song *original,
                   const struct evidence_options *options, const struct progress *progress,
                   struct failure *failure);
bool evidence_open_bytes(struct evidence *evidence, const uint8_t *bytes, size_t size,
                         const struct song *original, const struct evidence_options *options,
                         const struct progress *progress, struct failure *failure);
void evidence_close(struct evidence *evidence);

/* How far off a time may be and still count as right: 2 ms, or 20 ms for audio. */
struct ratio evidence_usual_within(const struct evidence *evidence);
