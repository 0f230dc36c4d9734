/* document.h - a song and all that points into it. A reload replaces it whole. */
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
    struct event_list events;
    struct roll_image roll;
    ARRAY(struct lane) lanes;
    struct finding_list findings;
    struct player_list players;
};

/* NULL on failure. */
struct document *document_open(const char *path, const struct song_options *options,
                               struct failure *failure);
void document_close(struct document *document);
