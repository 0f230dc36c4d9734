/* recording.h - incoming messages, kept with their times to be saved as a Standard MIDI File.
 *
 * Tick 0 is where the sender's song began, as far as that can be told before its first note: the
 * first clock after Start or Continue, or else that message, or else the first thing recorded.
 *
 * A zeroed recording is empty.
 */
#pragma once

#include "base/array.h"
#include "transport/held.h"
#include "transport/wire.h"

enum {
    RECORDING_DIVISION = 24000 /* at 120 qpm a tick is 1/48000 s */
};

enum recording_origin {
    ORIGIN_UNKNOWN,
    ORIGIN_FIRST_MESSAGE,
    ORIGIN_START,
    ORIGIN_SETTLED
};

struct recorded_message {
    int64_t at_ns;
    uint32_t size;
};

struct recording {
    ARRAY(struct recorded_message) messages;
    ARRAY(uint8_t) bytes; /* theirs, end to end */
    enum recording_origin origin;
    int64_t origin_ns;
    int64_t end_ns; /* of the last message kept, or the last Stop */
    uint64_t note_count;
    struct held held;
};

/* Keeps channel messages and SysEx. False when memory runs out; the rest can still be saved. */
bool recording_add(struct recording *recording, const struct wire_message *message, int64_t at_ns);

int64_t recording_length_ns(const struct recording *recording);

/* The caller frees `file`, even after a failure. */
bool recording_write(const struct recording *recording, struct text *file, struct failure *failure);

void recording_free(struct recording *recording);
