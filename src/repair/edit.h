/* edit.h - what a user can ask a repair to do, beyond mending errors. */
#pragma once

#include "base/array.h"
#include "base/failure.h"

enum edit_kind {
    EDIT_MEND,      /* number: an enum finding_code */
    EDIT_REGRID,    /* text: a tempo as for EDIT_TEMPO, or none */
    EDIT_BEATS,     /* text: "track=N" or a path */
    EDIT_SIGNATURE, /* text: "POS@N/D" */
    EDIT_PICKUP,    /* text: "N/D" */
    EDIT_TEMPO,     /* text: "POS@93", "POS@500000us" or "POS@3/8=60" */
    EDIT_TRIM_START,
    EDIT_TRIM,
    EDIT_PAD,
    EDIT_BAKE_TEMPO,
    EDIT_DIVISION,     /* number: ticks per quarter */
    EDIT_FORMAT,       /* number: 0 or 1 */
    EDIT_ONE_SEQUENCE, /* of a format 2 file: keep only the one that the song was opened at */
    EDIT_KIND_COUNT
};

struct edit {
    enum edit_kind kind;
    uint32_t number;
    char *text; /* NULL if its kind has none */
};

/* A zeroed list is empty. Edits of one kind act in the order of the list. */
struct edit_list {
    struct edit *items;
    size_t count;
    size_t capacity;
};

/* Copies `text`. False when memory runs out. */
bool edit_list_add(struct edit_list *list, enum edit_kind kind, uint32_t number, const char *text);
void edit_list_free(struct edit_list *list);

/* Adds those of `more` that the list lacks. */
bool edit_list_join(struct edit_list *list, const struct edit_list *more);

bool edit_list_has(const struct edit_list *list, struct edit edit);

/* The last of a kind, or NULL. */
const struct edit *edit_list_find(const struct edit_list *list, enum edit_kind kind);
