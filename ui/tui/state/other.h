/* other.h - B, the second file, which the song is compared with. */
#pragma once

#include "system/watch.h"
#include "tui/document/comparison.h"

struct app;

struct other {
    const char *path; /* NULL with only one file */
    struct evidence_options options;
    struct evidence *evidence;
    struct watch watch;
    bool is_reload_waiting;
    struct comparison
        *comparison;        /* NULL if the song has changed into one that cannot be compared */
    struct failure failure; /* and then why */
};

/* Opens it at once, and shows the Diff view. */
bool other_open(struct app *app, const char *path, const struct evidence_options *options,
                const struct progress *progress, struct failure *failure);
void other_close(struct other *other);

/* A job. If it cannot be read, the old one stays. */
void other_reload(struct app *app);

/* Exchanges the comparison for the present one. If it is NULL, the failure says why. */
void other_take_comparison(struct app *app, struct comparison **comparison,
                           const struct failure *failure);
