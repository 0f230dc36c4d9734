#include "cli/output/batches.h"

#include <stdatomic.h>

#include "support/suite.h"

enum {
    BATCH_COUNT = 64
};

struct listing {
    size_t batches_read;
    atomic_int written_ahead[2]; /* of notes, and of lyrics */
};

static size_t read_note_or_lyric(void *context, void *items, size_t most)
{
    struct event *events = items;
    struct listing *listing = context;

    (void)most;
    events[0] = (struct event){.type = listing->batches_read % 2 ? EVENT_LYRIC : EVENT_NOTE_ON};
    return listing->batches_read++ < BATCH_COUNT;
}

static void count_if_ahead(void *context, const void *items, size_t count, struct output *output)
{
    const struct event *events = items;
    struct listing *listing = context;

    (void)count;
    listing->written_ahead[events[0].type == EVENT_LYRIC] += output->is_held;
}

/* Two threads that decode text at once would share one converter, and crash. */
TEST(a_batch_with_text_waits_for_its_turn)
{
    struct listing listing = {0};
    struct output output = output_open(-1, COLOR_NEVER);

    write_in_batches(&output,
                     &(struct batch_job){read_note_or_lyric, count_if_ahead, &listing, 1,
                                         BATCH_COUNT, sizeof(struct event), events_must_wait});
    ck_assert_int_eq(listing.written_ahead[0], BATCH_COUNT / 2);
    ck_assert_int_eq(listing.written_ahead[1], 0);
    ck_assert(output_close(&output));
}
