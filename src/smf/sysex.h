/* sysex.h - recognising System Exclusive messages. `data` is what follows F0. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* "GS Reset", else the maker, else NULL. */
const char *sysex_name(const uint8_t *data, uint32_t size);

/* Whether it puts every channel back to its defaults, as the GM, GS and XG resets do. */
bool sysex_is_reset(const uint8_t *data, uint32_t size);
