/* changes.h - the repairs tried in memory, each on the result of the one before.
 *
 * Every version keeps its document, so undoing is only a matter of showing another.
 */
#pragma once

#include "repair/edit.h"
#include "tui/document/document.h"

struct app;

struct version {
    struct edit_list edits;    /* that make it from the one before */
    struct document *document; /* NULL if it was undone before a reload, until it is redone */
    char *written_path;        /* NULL if it has not been written */
};

struct changes {
    ARRAY(struct version) versions; /* the first is the file itself */
    size_t current;

    /* Options of the command line that `fix` would need too, each after a space. */
    const char *reading_words;
};

/* Takes over the document. False when memory runs out. */
bool changes_start(struct changes *changes, struct document *file);
void changes_free(struct changes *changes);

static inline bool changes_are_unwritten(const struct changes *changes)
{
    return changes->current > 0 && !changes->versions.items[changes->current].written_path;
}

/* Takes the options of `fix`. */
bool changes_fix(struct app *app, const char *words, struct failure *failure);

/* The one that was just explained at the foot, or else the one selected in Findings; or NULL. */
const struct finding *changes_selected_finding(const struct app *app);
bool changes_can_cure(const struct app *app, const struct finding *finding);
void changes_cure_selected(struct app *app);

/* Redoes, or for a negative count undoes. */
void changes_travel(struct app *app, int64_t count);

/* Makes the same changes to a file that has been read again, and shows the result. It takes over
 * the document. After a failure all is as it was. */
bool changes_rebase(struct app *app, struct document *file, struct failure *failure);

/* Takes a path, which may be left out, and --force. */
bool changes_write(struct app *app, const char *words, bool may_replace, struct failure *failure);

/* The command line that makes the present version. */
void changes_add_command(struct text *out, const struct app *app);
