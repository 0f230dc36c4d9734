/* repairs.h - repairs for tests. What these return lasts until the test ends. */
#pragma once

#include "repair/repair.h"

/* `options` are those of fix, such as "--tempo start@93 --trim". */
const struct edit_list *edits_of(const char *options);

/* The message of a repair that must fail, or of options that cannot be read. */
const char *refusal_of(const struct song *song, const char *options);

struct repair *repair_of(const struct song *song, const char *options);

/* Whatever was asked, the result has nothing left to mend, and says so. */
const struct song *repaired(const struct song *song, const char *options);

bool is_same_file(const struct song *a, const struct song *b);
