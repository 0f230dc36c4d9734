/* vietnamese.h - telling Vietnamese in its Windows code page, which uchardet takes for others. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define VIETNAMESE_CHARSET "CP1258"

bool vietnamese_is_likely(const uint8_t *bytes, size_t length);
