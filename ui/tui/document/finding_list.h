/* finding_list.h - a song's findings as rows: the gravest first, and many of one code folded. */
#pragma once

#include "check/checker.h"

struct finding_row {
    const struct finding *finding;
    uint32_t folded_count; /* above 0: the row stands for this finding and so many in all */
};

/* A zeroed list is that of a song which has not been checked. */
struct finding_list {
    struct checker checker;
    bool is_unfolded[FINDING_CODE_COUNT];
    ARRAY(struct finding_row) rows;
};

/* Checks the song. After a failure the list is zeroed. */
bool finding_list_open(struct finding_list *list, const struct song *song,
                       const struct progress *progress, struct failure *failure);
void finding_list_close(struct finding_list *list);

static inline bool finding_list_is_checked(const struct finding_list *list)
{
    return list->checker.song != NULL;
}

void finding_list_unfold(struct finding_list *list, enum finding_code code);

/* The gravest finding about these bytes, or NULL. Missing bytes count with those before them. */
const struct finding *finding_list_in_bytes(const struct finding_list *list, uint32_t offset,
                                            uint32_t size);

/* Likewise, about the event at this offset: in a score, about its record or token. */
const struct finding *finding_list_of_event(const struct finding_list *list, uint32_t event_offset);

/* The gravest about tempo or meter from one tick up to another, or NULL. */
const struct finding *finding_list_in_map(const struct finding_list *list, uint64_t tick,
                                          uint64_t end_tick);

bool finding_is_about_map(const struct finding *finding);
