/* document.h - a song and all that points into it. A reload or a repair makes another. */
#pragma once

#include "timeline/event_list.h"
#include "timeline/order_maker.h"
#include "transport/stepper.h"
#include "tui/document/finding_list.h"
#include "tui/document/player_list.h"
#include "tui/document/roll_image.h"

/* One channel of one track, or a track that uses none. */
struct lane {
    uint16_t track;
    uint8_t channel; /* UNSET for none */
};

struct document {
    struct song song;
    struct stepper stepper;
    struct cursor scout; /* for looking ahead of the playhead; see document_scout */
    struct event_list events;
    struct roll_image roll;
    ARRAY(struct lane) lanes;
    struct finding_list findings;
    struct player_list *players; /* NULL until they are wanted */

    /* Only for a song of very many tracks, which is lent the order once that is whole. */
    struct order_maker ordering;
    bool is_ordering_given_up;
};

/* NULL on failure. */
struct document *document_open(const char *path, const struct song_options *options,
                               struct failure *failure);

/* As document_open. It takes over the song, and closes it on failure. */
struct document *document_of(struct song *song, struct failure *failure);

/* NULL when memory runs out. */
struct cursor *document_scout(struct document *document);

bool document_needs_ordering(const struct document *document);
void document_order_more(struct document *document);

void document_close(struct document *document);
