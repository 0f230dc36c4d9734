/* document.h - a song and all that points into it. A reload or a repair makes another. */
#pragma once

#include "timeline/event_list.h"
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
};

/* NULL on failure. */
struct document *document_open(const char *path, const struct song_options *options,
                               const struct progress *progress, struct failure *failure);

/* As document_open. It takes over the song, and closes it on failure. */
struct document *document_of(struct song *song, struct failure *failure);

/* For before it is first shown, so that its findings do not come a frame later. */
void document_check_if_small(struct document *document);

/* NULL when memory runs out. */
struct cursor *document_scout(struct document *document);

void document_close(struct document *document);
