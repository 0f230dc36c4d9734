/* retiming.h - where each tick of a song lies in its repaired file.
 *
 * It is a chain of moves. Each converts a tick from the start of the song and rounds it once, so
 * errors never add up along the song. No move lets a tick pass a later one.
 */
#pragma once

#include "time/tempo_map.h"

enum move_kind {
    MOVE_KEEPING_SECONDS,  /* from one tempo map to another */
    MOVE_KEEPING_QUARTERS, /* from one division to another */
    MOVE_SPLICING
};

/* Old ticks give way to a span of new ones. Their events go to its start. */
struct splice {
    uint64_t tick;
    uint64_t end_tick;
    uint64_t new_tick;
    uint64_t new_end_tick;
};

struct move {
    enum move_kind kind;
    struct tempo_map from;
    struct tempo_map to;
    ARRAY(struct splice) splices; /* in order */
};

/* A zeroed one moves nothing. It owns its moves. */
struct retiming {
    ARRAY(struct move) moves;
};

/* Copies both maps. These two return false when memory runs out; free the move either way. */
bool move_between(struct move *move, enum move_kind kind, const struct tempo_map *from,
                  const struct tempo_map *to);

/* Cuts the ticks from `tick` up to `end_tick`, and inserts empty ones. It must follow the others.
 */
bool move_splice(struct move *move, uint64_t tick, uint64_t end_tick, uint64_t inserted_ticks);

uint64_t move_tick(const struct move *move, uint64_t tick);
void move_free(struct move *move);

uint64_t retime(const struct retiming *retiming, uint64_t tick);
void retiming_free(struct retiming *retiming);
