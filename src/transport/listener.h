/* listener.h - what a device makes of the bytes sent so far. A plain value. */
#pragma once

#include "timeline/channel_state.h"
#include "transport/held.h"
#include "transport/wire.h"

struct listener {
    struct wire_parser parser;
    uint8_t sysex_start[12]; /* enough to know a reset by */
    uint8_t sysex_start_size;
    struct channel_state channels;
    struct held held;
    struct held ever_held; /* each key and pedal that has been down, once */
    bool is_running;
    int64_t clock; /* where the transport messages have put it: the number of the next clock */
};

/* Stopped at the start, with nothing set. */
void listener_init(struct listener *listener);

void listener_receive(struct listener *listener, const uint8_t *bytes, size_t size);
