/* repairs.h - repairs for tests. What these return lasts until the test ends. */
#pragma once

#include "repair/repair.h"

#define EDITS(...)                                                                                 \
    {                                                                                              \
        (struct edit[]){__VA_ARGS__}, COUNT_OF(((struct edit[]){__VA_ARGS__}))                     \
    }
#define PLAIN ((struct edit_list){0})

struct repair *repair_of(const struct song *song, struct edit_list edits);

/* Whatever was asked, the result has nothing left to mend, and says so. */
const struct song *repaired(const struct song *song, struct edit_list edits);

bool is_same_file(const struct song *a, const struct song *b);
