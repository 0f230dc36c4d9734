/* batches.h - turning a long run of items into text on several threads, and writing it in order.
 */
#pragma once

#include "cli/output/output.h"
#include "smf/event.h"

struct batch_job {
    /* Fills in up to `most` items and returns how many; 0 at the end. One thread at a time. */
    size_t (*read)(void *context, void *items, size_t most);

    /* Runs on several threads at once, but for a batch that must wait only when its turn has come.
     */
    void (*write)(void *context, const void *items, size_t count, struct output *output);

    void *context;
    size_t batch_items; /* enough for about half a megabyte of text */
    size_t most_items;  /* a rough count, to tell whether threads are worth starting */
    size_t item_bytes;
    bool (*must_wait)(const void *items, size_t count); /* NULL if none must */
};

/* Decoding text has state, and many long events would make too much to hold. */
bool events_must_wait(const void *events, size_t count);

/* Any failure, lack of memory too, is left in `output`. */
void write_in_batches(struct output *output, const struct batch_job *job);
