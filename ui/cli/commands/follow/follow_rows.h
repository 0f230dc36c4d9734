/* follow_rows.h - what `follow` says: a row for each message, and its faults. */
#pragma once

#include "cli/output/table.h"
#include "timeline/cursor.h"
#include "transport/follower.h"

struct follow_rows {
    struct table table;
    const struct follower *follower;
    const struct song *song; /* NULL for a meter alone */
    struct cursor cursor;    /* before the first event that no row has shown */
    bool is_untimed;
    uint64_t row_count;
    int64_t first_ns;
    uint64_t shown_faults[FAULT_COUNT]; /* in a row's cell */
    uint64_t told_faults[FAULT_COUNT];  /* in words */
};

/* False when memory runs out. */
bool follow_rows_open(struct follow_rows *rows, struct output *output, enum table_format format,
                      const struct follower *follower, bool is_untimed);
void follow_rows_close(struct follow_rows *rows);

/* For a message that the follower has taken. `reach_tick` is where its reach ended before that. */
void follow_rows_write(struct follow_rows *rows, uint8_t status, int64_t at_ns,
                       uint64_t reach_tick);

/* Names the new faults: among the rows in text, and else on standard error. */
void follow_rows_tell_faults(struct follow_rows *rows);
