/* batches.h - turning a long run of events into text on several threads, and writing it in order.
 */
#pragma once

#include "cli/output/output.h"
#include "smf/event.h"

struct batch_job {
    /* Fills in up to `most` events and returns how many; 0 at the end. One thread at a time. */
    size_t (*read)(void *context, struct event *events, size_t most);

    /* Runs on several threads at once, but never for two batches that hold text events, because
     * decoding text has state. */
    void (*write)(void *context, const struct event *events, size_t count, struct output *output);

    void *context;
    size_t batch_events; /* enough for about half a megabyte of text */
    size_t most_events;  /* a rough count, to tell whether threads are worth starting */
};

/* Any failure, lack of memory too, is left in `output`. */
void write_in_batches(struct output *output, const struct batch_job *job);
