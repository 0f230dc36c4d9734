/* spelled_bytes.h - the ways of spelling a file's bytes in a text.
 *
 * Each reader appends the bytes that begin at `start` and returns where they end. It stops early
 * when the output is full, so that a small output probes whether a file begins there.
 */
#pragma once

#include "import/packing/unpacking.h"

/* "4D 54 68 64", with any remarks beside and between the lines. */
const char *read_hex_lines(struct unpacking *unpacking, const char *start);

/* Rows behind their offsets, as xxd, hexdump, od and hex editors write them. */
const char *read_hex_dump(struct unpacking *unpacking, const char *start);

/* The same where each word has its low byte first, as from a bare hexdump. */
const char *read_swapped_hex_dump(struct unpacking *unpacking, const char *start);

/* "0x4D, 84, 'h'", up to the bracket that closes the array. */
const char *read_byte_array(struct unpacking *unpacking, const char *start);

/* "MThd\x00" from its opening quote, with any literals that are joined to it. */
const char *read_string_literal(struct unpacking *unpacking, const char *start);

/* "MThd%00", as in a data URI that is not base64. */
const char *read_percent_escapes(struct unpacking *unpacking, const char *start);

const char *read_base64(struct unpacking *unpacking, const char *start);
