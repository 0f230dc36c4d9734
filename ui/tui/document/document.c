#include "tui/document/document.h"

enum {
    SMALL_SONG_EVENTS = 1 << 17
};

static bool list_lanes(struct document *document)
{
    for (size_t i = 0; i < document->song.track_count; i++) {
        const struct track *track = &document->song.tracks[i];

        if (track->channels == 0 &&
            !ARRAY_PUSH(&document->lanes, (struct lane){track->index, UNSET}))
            return false;
        for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
            if (track->channels >> channel & 1 &&
                !ARRAY_PUSH(&document->lanes, (struct lane){track->index, channel}))
                return false;
        }
    }
    return true;
}

static bool fill(struct document *document)
{
    const struct song *song = &document->song;

    return stepper_open(&document->stepper, song, (struct stepper_listener){0}) &&
           event_list_open(&document->events, song) && list_lanes(document);
}

struct document *document_of(struct song *song, struct failure *failure)
{
    struct document *document = calloc(1, sizeof *document);

    if (document)
        document->song = *song;
    else
        song_close(song);
    if (document && fill(document))
        return document;
    document_close(document);
    (void)FAIL_NO_MEMORY(failure);
    return NULL;
}

struct document *document_open(const char *path, const struct song_options *options,
                               const struct progress *progress, struct failure *failure)
{
    struct song song;

    return song_load(&song, path, options, progress, failure) ? document_of(&song, failure) : NULL;
}

/* If memory runs out, the job that checks any other song will say so. */
void document_check_if_small(struct document *document)
{
    struct failure failure;

    if (document->song.event_count <= SMALL_SONG_EVENTS)
        finding_list_open(&document->findings, &document->song, NULL, &failure);
}

struct cursor *document_scout(struct document *document)
{
    return document->scout.song || cursor_open(&document->scout, &document->song) ? &document->scout
                                                                                  : NULL;
}

void document_close(struct document *document)
{
    if (!document)
        return;
    player_list_free(document->players);
    finding_list_close(&document->findings);
    ARRAY_FREE(&document->lanes);
    roll_image_free(&document->roll);
    event_list_close(&document->events);
    cursor_close(&document->scout);
    stepper_close(&document->stepper);
    song_close(&document->song);
    free(document);
}
