/* timecode.h - SMPTE frame rates, and frames counted as hh:mm:ss:ff. */
#pragma once

#include "base/ratio.h"
#include "base/text.h"

/* In the order of the two rate bits of an SMPTE Offset and of MIDI Time Code. */
enum frame_rate {
    FRAME_RATE_24,
    FRAME_RATE_25,
    FRAME_RATE_29_97, /* drop-frame */
    FRAME_RATE_30,
    FRAME_RATE_COUNT
};

struct timecode {
    int128 hours; /* they do not wrap at 24, so every frame has its own label */
    uint8_t minutes;
    uint8_t seconds;
    uint8_t frames;
    enum frame_rate rate;
};

/* What an SMPTE Offset event holds: the timecode of tick 0. */
struct timecode_offset {
    struct timecode start;
    uint8_t hundredths; /* of a frame */
};

struct ratio frame_rate_per_second(enum frame_rate rate);

/* "24", "25", "29.97" or "30". */
const char *frame_rate_name(enum frame_rate rate);
bool frame_rate_parse(const char *name, enum frame_rate *rate);

struct timecode timecode_of_frame(int128 frame, enum frame_rate rate);
int128 timecode_frame(struct timecode timecode);

/* False for a field out of range, or a label that drop-frame skips. */
bool timecode_exists(struct timecode timecode);

/* "00:01:00:02", or "00:01:00;02" in drop-frame. */
void timecode_add(struct text *text, struct timecode timecode);

/* From the event's data, of at least four bytes. */
struct timecode_offset timecode_offset_read(const uint8_t *data, uint32_t size);

/* The frame under way `seconds` into a song that starts at `offset`. */
struct timecode timecode_at(struct ratio seconds, const struct timecode_offset *offset,
                            enum frame_rate rate);

/* Where that frame begins in the song; negative before its start. */
struct ratio timecode_seconds(struct timecode timecode, const struct timecode_offset *offset);
