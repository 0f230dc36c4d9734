/* edit.h - what a user can ask a repair to do, beyond mending errors. */
#pragma once

#include "base/array.h"
#include "check/finding.h"
#include "time/place.h"

enum edit_kind {
    EDIT_MEND,
    EDIT_REGRID,
    EDIT_BEATS,
    EDIT_SIGNATURE,
    EDIT_PICKUP,
    EDIT_TEMPO,
    EDIT_TRIM_START,
    EDIT_TRIM,
    EDIT_PAD,
    EDIT_BAKE_TEMPO,
    EDIT_DIVISION,
    EDIT_FORMAT,
    EDIT_ONE_SEQUENCE, /* of a format 2 file: keep only the one that the song was opened at */
    EDIT_KIND_COUNT
};

struct edit {
    enum edit_kind kind;
    union {
        uint32_t number; /* the division, the format or the sequence */
        enum finding_code code;
        uint32_t us_per_quarter; /* 0 for a regrid that is to find it */
        struct signature signature;
    };
    bool is_cure;       /* it stands for a part of an EDIT_MEND */
    bool is_rough;      /* a regrid's tempo only chooses among half, double and the like */
    struct place place; /* of a signature or a tempo */

    /* The value as a user typed it, which for EDIT_BEATS is "track=N" or a path. May be NULL. */
    char *text;
};

/* A zeroed list is empty. Edits of one kind act in the order of the list. */
struct edit_list {
    struct edit *items;
    size_t count;
    size_t capacity;
};

/* Copies the edit's text. False when memory runs out. */
bool edit_list_add(struct edit_list *list, struct edit edit);
void edit_list_free(struct edit_list *list);

/* Whether it has one that does the same. A place must be a tick or the start. */
bool edit_list_has(const struct edit_list *list, struct edit edit);

/* The last of a kind, or NULL. */
const struct edit *edit_list_find(const struct edit_list *list, enum edit_kind kind);

/* The value as it is typed, such as "tick=960@3/4"; nothing for an edit that has none. */
void edit_add_value(struct text *out, const struct edit *edit);
