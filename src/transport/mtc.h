/* mtc.h - MIDI Time Code, written and read.
 *
 * Eight quarter frames spell the time at which the first of them was sent, and take two frames to
 * do it. They are numbered here from 00:00:00:00, so that a run of eight starts on an even frame.
 */
#pragma once

#include "time/position.h"
#include "transport/wire.h"

enum {
    MTC_PIECES = 8,
    MTC_FULL_FRAME_SIZE = 10
};

/* The first quarter frame that starts a run at or after a position. */
int128 mtc_first_quarter_frame(const struct time_map *map, const struct position *position);

/* Its place in the song's seconds. */
struct ratio mtc_seconds(const struct time_map *map, int128 quarter_frame);

struct message mtc_quarter_frame(int128 quarter_frame, enum frame_rate rate);
void mtc_full_frame(uint8_t bytes[MTC_FULL_FRAME_SIZE], struct timecode timecode);

/* A zeroed reader is ready. */
struct mtc_reader {
    uint8_t fields[4]; /* frames, seconds, minutes, and the rate with the hours */
    uint8_t next_piece;
    bool is_in_step; /* every piece since the last 0 has come in order */
    bool has_time;
    struct timecode time;

    /* Where the next run should be: after the last, or after a jump also where it was going. */
    struct timecode expected[2];
    uint8_t expected_count;
};

enum mtc_news {
    MTC_NOTHING,
    MTC_TIME,  /* `time` is new */
    MTC_JUMP,  /* it is new, and not two frames after the run before */
    MTC_BROKEN /* a piece came out of order, or the time is one that does not exist */
};

enum mtc_news mtc_read(struct mtc_reader *reader, const struct wire_message *message);

/* The next run is no jump, wherever it is. */
void mtc_expect_any_time(struct mtc_reader *reader);
