#include "describe/anatomy.h"

#include <inttypes.h>

#include "describe/describe.h"
#include "describe/piece.h"
#include "score/score.h"
#include "timeline/source.h"

enum {
    HEADER_BYTES = 14
};

static void add_status(struct piece *piece, const struct event *event)
{
    const char *title = event_kinds[event->type].title;

    if (event->flags & EVENT_RUNNING_STATUS)
        piece_add_part(piece, PART_STATUS, "status", 0, "running status %02X: %s, channel %d",
                       event->status, title, event_channel(event) + 1);
    else if (event_is_channel(event))
        piece_add_part(piece, PART_STATUS, "status", 1, "%s, channel %d", title,
                       event_channel(event) + 1);
    else if (event->status == STATUS_META)
        piece_add_part(piece, PART_STATUS, "status", 2, "meta event: %s", title);
    else if (event->type == EVENT_INVALID)
        piece_add_part(piece, PART_STATUS, "status", 0, "none, and none to carry over");
    else
        piece_add_part(piece, PART_STATUS, "status", 1, "%s", title);
}

static void dissect_event(const struct song *song, struct piece *piece)
{
    const struct event *event = &piece->event;

    piece->offset = event->offset;
    piece->title = event_kinds[event->type].title;
    piece_add_part(piece, PART_DELTA, "delta", event_delta_size(event),
                   "%u tick%s later, at tick %" PRIu64, event->delta, PLURAL(event->delta),
                   event->tick);
    add_status(piece, event);

    const uint32_t length_size = event->size - event->data_size - piece->size;

    if (length_size > 0)
        piece_add_part(piece, PART_LENGTH, "length", length_size, "%u byte%s of data",
                       event->data_size, PLURAL(event->data_size));
    if (event->data_size > 0) {
        struct text meaning = piece_begin_part(piece, PART_DATA, "data", event->data_size);

        describe_details(&meaning, song, event);
        text_string(&meaning);
    }
}

static void add_chunk_header(const struct song *song, struct piece *piece, uint32_t actual_length)
{
    const uint8_t *header = song->file.bytes + piece->offset;
    const uint32_t length = big_endian(header + 4, 4);

    piece_add_part(piece, PART_STATUS, "chunk", 4, "\"%.4s\"", (const char *)header);
    if (length == actual_length)
        piece_add_part(piece, PART_LENGTH, "length", 4, "%u bytes follow", length);
    else
        piece_add_part(piece, PART_LENGTH, "length", 4, "claims %u bytes; %u follow", length,
                       actual_length);
}

static void dissect_header(const struct song *song, struct piece *piece)
{
    static const char *const formats[] = {"one track", "tracks that play together",
                                          "a song in each track"};
    const struct smf_layout *layout = &song->layout;

    piece->offset = layout->container.start;
    piece->title = "File header";
    add_chunk_header(song, piece, layout->header_end - piece->offset - CHUNK_HEADER_BYTES);
    piece_add_part(piece, PART_DATA, "format", 2, "%u: %s", layout->stated_format,
                   layout->stated_format < COUNT_OF(formats) ? formats[layout->stated_format]
                                                             : "unknown");
    piece_add_part(piece, PART_LENGTH, "tracks", 2, "%u", layout->stated_track_count);

    struct text meaning = piece_begin_part(piece, PART_DATA, "division", 2);

    if (layout->division != layout->stated_division)
        text_add(&meaning, "unusable; read as ");
    division_add(&meaning, song->time.tempo.division);
    text_string(&meaning);
}

static void dissect_in_track(const struct song *song, uint32_t offset, struct piece *piece)
{
    const struct track *track = piece->track;

    piece->is_event = song_event_at(song, offset, &piece->event);
    if (piece->is_event) {
        dissect_event(song, piece);
    } else if (offset < track->start_offset) {
        piece->offset = track->start_offset - CHUNK_HEADER_BYTES;
        piece->title = "Track header";
        add_chunk_header(song, piece, track->end_offset - track->start_offset);
    } else {
        piece_skip(piece, "After the last event", track->events_end_offset, track->end_offset);
    }
}

/* The whole gap between the tracks, or the header, on either side. */
static void dissect_between_chunks(const struct song *song, uint32_t offset, struct piece *piece)
{
    const struct container *container = &song->layout.container;
    const uint32_t after_header = container->start + HEADER_BYTES;
    uint32_t start = after_header <= container->end ? after_header : container->start;
    uint32_t end = container->end;

    for (size_t i = 0; i < song->file_track_count; i++) {
        const struct track *track = &song->file_tracks[i];

        if (track->end_offset > offset) {
            end = track->start_offset - CHUNK_HEADER_BYTES;
            break;
        }
        start = track->end_offset;
    }
    piece_skip(piece, "Outside the tracks", start, end);
}

static void dissect_midi(const struct song *song, uint32_t offset, struct piece *piece)
{
    const struct container *container = &song->layout.container;
    const char *outside = container->kind == CONTAINER_SMF ? "Before the header" : "Wrapper";

    *piece = (struct piece){.track = song_track_at(song, offset)};
    if (piece->track)
        dissect_in_track(song, offset, piece);
    else if (offset < container->start)
        piece_skip(piece, outside, 0, container->start);
    else if (offset >= container->end)
        piece_skip(piece, outside, container->end, song->file.size);
    else if (offset - container->start < HEADER_BYTES &&
             container->end - container->start >= HEADER_BYTES)
        dissect_header(song, piece);
    else
        dissect_between_chunks(song, offset, piece);
}

static void dissect_score(const struct song *song, uint32_t offset, struct piece *piece)
{
    *piece = (struct piece){0};
    piece->is_event = song_event_at_source(song, offset, &piece->event);
    if (piece->is_event)
        piece->track = &song->file_tracks[piece->event.track];
    if (song->score->format == SCORE_NMF)
        piece_dissect_nmf(song, offset, piece);
    else
        piece_dissect_ratioscore(song, offset, piece);
}

void anatomy_piece_at(const struct song *song, uint32_t offset, struct piece *piece)
{
    if (song_is_score(song))
        dissect_score(song, offset, piece);
    else
        dissect_midi(song, offset, piece);
}
