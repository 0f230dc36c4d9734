#include "evidence/evidence.h"

#include "support/renders.h"
#include "support/suite.h"

#ifdef HAVE_SNDFILE

struct stopper {
    unsigned stop_percent;
    unsigned highest_percent;
};

static bool note_percent(void *context, unsigned percent)
{
    struct stopper *stopper = context;

    if (stopper->highest_percent < stopper->stop_percent)
        stopper->highest_percent = percent;
    return stopper->highest_percent < stopper->stop_percent;
}

/* While the samples are read, and while the attacks are found. */
static const unsigned stop_percents[] = {10, 60};

TEST_EACH(opening_audio_can_be_stopped, stop_percents)
{
    struct stopper stopper = {.stop_percent = *row};
    struct evidence evidence;
    struct failure failure;

    ck_assert(!evidence_open(&evidence, render_of("fixtures/worked-example.mid", WILDMIDI), NULL,
                             &(struct evidence_options){0},
                             &(struct progress){note_percent, &stopper}, &failure));
    ck_assert_int_eq(failure.cause, CAUSE_STOPPED);
    ck_assert_uint_lt(stopper.highest_percent, *row + 20);
}

#endif
