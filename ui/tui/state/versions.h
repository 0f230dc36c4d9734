/* versions.h - the file, and the repairs tried on it in memory, each on the result of the last.
 *
 * Only a few versions keep their document. Any other is made again, from the nearest before it.
 */
#pragma once

#include "repair/edit.h"
#include "tui/document/document.h"

struct app;

struct version {
    struct edit_list edits;    /* that make it from the one before */
    struct document *document; /* NULL if it is not kept */
    struct buffer beats;       /* what the file of its --beats held; zeroed if it has none */
    char *written_path;        /* NULL if it has not been written */
};

struct version_list {
    struct version *items; /* the first is the file itself */
    size_t count;
    size_t capacity;
    size_t current;
    bool is_reload_waiting;
};

/* Takes over the document. False when memory runs out. */
bool versions_start(struct version_list *versions, struct document *file);
void versions_free(struct version_list *versions);

static inline bool versions_are_unwritten(const struct version_list *versions)
{
    return versions->current > 0 && !versions->items[versions->current].written_path;
}

/* Each of these three is a job that shows its result. If that fails, all is as it was. */

/* Takes the edits, and leaves the list empty. */
void versions_repair(struct app *app, struct edit_list *edits);

/* Redoes, or for a negative count undoes. */
void versions_travel(struct app *app, int64_t count);

/* Reads the file again, and makes the same changes to it. */
void versions_reload(struct app *app);

/* Whether such a job is about to replace the song. */
bool versions_are_changing(const struct app *app);

/* As `fix` does, the first repair of a song keeps only the sequence that was named on opening. */
bool versions_settle_sequence(const struct song *song, bool is_first, struct edit_list *edits,
                              struct failure *failure);

/* Reads the file of a list's --beats. The buffer is left zeroed if there is none. */
bool versions_read_beats(const struct edit_list *edits, struct buffer *beats,
                         struct failure *failure);
