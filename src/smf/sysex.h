/* sysex.h - recognising System Exclusive messages. `data` is what follows F0. */
#pragma once

#include "smf/event.h"

/* "GS Reset", else the maker, else NULL. */
const char *sysex_name(const uint8_t *data, uint32_t size);

/* Whether it puts every channel back to its defaults, as the GM, GS and XG resets do. */
bool sysex_is_reset(const uint8_t *data, uint32_t size);

static inline bool event_is_reset(const struct event *event)
{
    return event->type == EVENT_SYSEX && sysex_is_reset(event->data, event->data_size);
}

/* The microseconds per quarter that it sets on Yamaha instruments; 0 for any other message. */
uint32_t sysex_tempo(const uint8_t *data, uint32_t size);
