/* list.h - the ports that are there to be named. */
#pragma once

#include "base/array.h"
#include "port/port.h"

enum port_kind {
    PORT_JACK,
    PORT_ALSA,
    PORT_RAW,
    PORT_SYNTH,
    PORT_KIND_COUNT
};

struct port_entry {
    char name[336]; /* as port_open takes it */
    char description[160];
    bool serves[PORT_DIRECTION_COUNT]; /* as our input, and as our output */
};

struct port_list {
    struct port_entry *items;
    size_t count;
    size_t capacity;
};

/* "jack", "alsa", "raw" or "synth". */
const char *port_kind_name(enum port_kind kind);

/* Appends those of one kind. It fails if there is no server, sequencer or library. */
bool port_list_add(struct port_list *list, enum port_kind kind, struct failure *failure);
