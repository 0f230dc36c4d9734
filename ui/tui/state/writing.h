/* writing.h - writing the version that is shown, and the command line that does the same. */
#pragma once

#include "repair/edit.h"

struct app;

struct writing {
    /* Options of the command line that `fix` would need too, each after a space; or NULL. */
    const char *reading_words;

    /* All that :fix was ever given. The files that they read are never written over. */
    struct edit_list asked_edits;
};

/* Takes a path, which may be left out, and --force. */
bool writing_start(struct app *app, const char *words, bool may_replace, struct failure *failure);
bool writing_is_under_way(const struct app *app);

/* A sentence, and on a line of its own the command that makes the present version. If no command
 * would, it says why, and lists the changes. This reads the input files again. */
void writing_add_recipe(struct text *out, const struct app *app);
