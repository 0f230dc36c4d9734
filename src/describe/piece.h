/* piece.h - building a piece part by part, for the files behind anatomy.h. */
#pragma once

#include "describe/anatomy.h"

/* Adds the next `size` bytes as a part, and returns the text for its meaning. */
struct text piece_begin_part(struct piece *piece, enum part_kind kind, const char *label,
                             uint32_t size);

void piece_add_part(struct piece *piece, enum part_kind kind, const char *label, uint32_t size,
                    const char *format, ...) PRINTF_LIKE(5);

/* Makes the piece one run of bytes that play no part. */
void piece_skip(struct piece *piece, const char *title, uint32_t start, uint32_t end);

/* These take a piece that has its event, if there is one, and nothing else. */
void piece_dissect_nmf(const struct song *song, uint32_t offset, struct piece *piece);
void piece_dissect_ratioscore(const struct song *song, uint32_t offset, struct piece *piece);
