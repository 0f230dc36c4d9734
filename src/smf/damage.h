/* damage.h - what was wrong with a file, recorded while reading on past it.
 *
 * Every instance is counted, but only the first few of a kind are kept, so that a file of noise
 * costs no more memory than a clean one.
 */
#pragma once

#include "base/array.h"

enum {
    DAMAGE_KEPT_PER_KIND = 100
};

/* Where a kind has numbers, the comment says what `stated` and `actual` hold. */
enum damage_kind {
    DAMAGE_LEADING_BYTES,
    DAMAGE_TRAILING_BYTES, /* actual: the track headers among them */
    DAMAGE_UNKNOWN_CHUNK,
    DAMAGE_BYTES_BETWEEN_CHUNKS,
    DAMAGE_HEADER_CUT,
    DAMAGE_HEADER_LENGTH,   /* stated: the length */
    DAMAGE_BAD_FORMAT,      /* stated: the format */
    DAMAGE_BAD_DIVISION,    /* stated: the division's 16 bits */
    DAMAGE_TRACK_COUNT,     /* tracks */
    DAMAGE_FORMAT_0_TRACKS, /* actual: tracks */
    DAMAGE_CHUNK_HEADER_CUT,
    DAMAGE_TRUNCATED,    /* bytes of the chunk's body */
    DAMAGE_CHUNK_LENGTH, /* bytes of the chunk's body */
    DAMAGE_EVENT_CUT,
    DAMAGE_MISSING_END_OF_TRACK,
    DAMAGE_AFTER_END_OF_TRACK,
    DAMAGE_RUNNING_STATUS_AFTER_META, /* actual: the status carried */
    DAMAGE_NO_STATUS,
    DAMAGE_BAD_DATA_BYTE, /* stated: the byte */
    DAMAGE_LONG_QUANTITY,
    DAMAGE_NEGATIVE_DELTA, /* stated: the delta; actual: the ticks that it goes back */
    DAMAGE_SYSTEM_MESSAGE, /* stated: the status */
    DAMAGE_META_LENGTH,    /* stated: the length; actual: the event's type */
    DAMAGE_UNTERMINATED_SYSEX,
    DAMAGE_BAD_KEY_SIGNATURE, /* stated: the sharps byte; actual: the mode byte */
    DAMAGE_ZERO_TEMPO,
    DAMAGE_BAD_SIGNATURE, /* stated: nn; actual: dd */
    DAMAGE_KIND_COUNT
};

struct damage {
    enum damage_kind kind;
    uint32_t track_number; /* from 1; 0 outside any track */
    uint32_t offset;       /* the bytes at fault; there may be none */
    uint32_t size;
    uint32_t stated;
    uint32_t actual;
    uint64_t tick;
    bool has_tick;
};

struct damage_log {
    ARRAY(struct damage) kept;
    uint32_t counts[DAMAGE_KIND_COUNT];
    bool is_out_of_memory;
};

void damage_record(struct damage_log *log, struct damage damage);

/* Adds `other`, and leaves the first of each kind in the order of the file. */
void damage_merge(struct damage_log *log, const struct damage_log *other);

void damage_log_free(struct damage_log *log);
