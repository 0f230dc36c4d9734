/* container.h - finding the Standard MIDI File in some bytes, or saying what they are instead. */
#pragma once

#include "base/buffer.h"

enum container_kind {
    CONTAINER_SMF,
    CONTAINER_RMID,
    CONTAINER_MACBINARY
};

struct container {
    enum container_kind kind;
    uint32_t start; /* of MThd; in a bare file, anything before it is damage */
    uint32_t end;
};

/* "smf", "rmid" or "macbinary". */
const char *container_name(enum container_kind kind);

bool container_find(const struct buffer *file, struct container *container,
                    struct failure *failure);
