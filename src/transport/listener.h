/* listener.h - what a device makes of the bytes sent so far. A plain value; zero is at rest. */
#pragma once

#include "transport/held.h"
#include "transport/wire.h"

struct listener {
    struct wire_parser parser;
    struct held held;
    struct held ever_held; /* each key and pedal that has been down, once */
    bool is_running;
};

void listener_receive(struct listener *listener, const uint8_t *bytes, size_t size);
