/* finding_log.h - where checks put what they find.
 *
 * Every instance is counted and the earliest of each code are kept, so a million stuck notes cost
 * no more memory than a hundred. A zeroed log is empty.
 */
#pragma once

#include "check/finding.h"

enum {
    FINDINGS_KEPT_PER_CODE = 100
};

struct finding_log {
    ARRAY(struct finding) kept[FINDING_CODE_COUNT]; /* each in order */
    uint32_t counts[FINDING_CODE_COUNT];
    bool keeps_all[FINDING_CODE_COUNT]; /* of this code, in any order */
    bool is_out_of_memory;
};

void finding_log_add(struct finding_log *log, struct finding finding);
void finding_log_free(struct finding_log *log);

/* About the event at `offset`. Its track and size are looked up later, if it is kept. */
static inline struct finding finding_at_event(enum finding_code code, finding_wording *wording,
                                              uint64_t tick, uint32_t offset)
{
    return (struct finding){.code = code,
                            .wording = wording,
                            .tick = tick,
                            .offset = offset,
                            .has_tick = true,
                            .has_offset = true};
}
