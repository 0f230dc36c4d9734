/* work.h - slow jobs that move what is shown, and so are done in slices between keys. */
#pragma once

#include <stdbool.h>

struct app;

bool work_is_due(const struct app *app);

/* One slice of the most urgent job. */
void work_do_slice(struct app *app);

/* What the user is waiting for, here or from the worker, such as "Searching". NULL if all that is
 * due can go unseen. */
const char *work_awaited(struct app *app, unsigned *percent);

/* Stops what the user is waiting for. False if there was nothing. */
bool work_cancel(struct app *app);
