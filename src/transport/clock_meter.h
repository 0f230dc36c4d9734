/* clock_meter.h - what a leader's messages say by themselves: its position, its tempo, its time
 * code, and where it breaks the rules. A zeroed meter is stopped at 0. */
#pragma once

#include "transport/clock_log.h"
#include "transport/mtc.h"
#include "transport/pacer.h"

/* How long a follower waits for a clock after Start or Continue. */
#define CLOCK_PATIENCE_NS (NANOSECONDS_PER_SECOND / 4)

enum estimate {
    ESTIMATE_RAW,   /* from the last interval alone */
    ESTIMATE_SMOOTH /* from the loop */
};

enum wire_fault {
    FAULT_POSITION_WHILE_RUNNING,
    FAULT_NO_CLOCK,
    FAULT_LOST_CLOCK,
    FAULT_DOUBLED_CLOCK,
    FAULT_BROKEN_TIMECODE,
    FAULT_LATE_FIRST_CLOCK,
    FAULT_TIMECODE_JUMP,
    FAULT_COUNT
};

struct wire_fault_kind {
    const char *code;
    const char *meaning;
};

extern const struct wire_fault_kind wire_faults[FAULT_COUNT];

/* The first clocks after Start or Continue. */
struct clock_lead_in {
    bool is_watched;
    int64_t start_ns;
    int64_t wait_ns; /* for the first clock */
    uint32_t clock_count;
    bool clock_ran_before;
    bool has_early_note;
    bool is_accused;
};

struct clock_meter {
    bool is_stepped; /* clocks may come at any time, so none is late, lost or doubled */
    bool is_running;
    uint64_t position; /* in clocks */
    struct clock_log log;
    double known_period_ns; /* the last smoothed one, even from before an interruption */
    struct clock_lead_in lead_in;
    struct mtc_reader timecode;
    int64_t quarter_frame_ns; /* when the last one came */

    uint8_t awaits_clock_after; /* Start or Continue, or 0 */
    int64_t awaited_until_ns;

    uint64_t clock_count;
    uint64_t fault_counts[FAULT_COUNT]; /* these fall when a fault is withdrawn */
};

/* Whether the message is news: a transport message, or the end of a time code. */
bool clock_meter_receive(struct clock_meter *meter, const struct wire_message *message,
                         int64_t at_ns);

/* When a clock will be overdue; INT64_MAX if none is awaited. */
int64_t clock_meter_deadline_ns(const struct clock_meter *meter);

void clock_meter_advance(struct clock_meter *meter, int64_t now_ns);

/* No more messages will come. */
void clock_meter_finish(struct clock_meter *meter);

/* 0 while unknown. */
double clock_meter_period_ns(const struct clock_meter *meter, enum estimate estimate);

/* How far clocks have come from where they were expected: the root mean square, and the most. */
struct ratio clock_meter_jitter_ms(const struct clock_meter *meter);
struct ratio clock_meter_worst_jitter_ms(const struct clock_meter *meter);

/* Of a period above 0. */
struct ratio clock_period_qpm(double period_ns);
