#include "player/performance.h"
#include "support/random_song.h"
#include "support/renditions.h"
#include "support/songs.h"
#include "support/suite.h"
#include "timeline/note_reader.h"

static const char *const names[] = {"correct",          "float-time", "own-track-tempo",
                                    "drops-meta-delta", "no-anchor",  "frozen-note-length"};

static struct ratio due_seconds(struct rendition *rendition, const struct event *event,
                                const struct note *notes_by_end)
{
    if (event_ends_note(event) && notes_by_end[event->offset].end_offset != 0)
        return rendition_note_end_seconds(rendition, &notes_by_end[event->offset]);
    return rendition_seconds(rendition, event->track, ratio_whole(event->tick));
}

static void expect_performed(struct rendition *rendition, const struct note *notes_by_end,
                             uint32_t released_count)
{
    const struct song *song = rendition->song;
    bool *is_sent = test_memory(song->file.size);
    struct performance performance;
    struct ratio last = ratio_whole(0);
    struct ratio seconds;
    struct event event;
    uint32_t starts = 0;
    uint32_t releases = 0;

    EXPECT(performance_open(&performance, rendition));
    performance_seek(&performance, song->end_tick / 2, song->end_tick);
    performance_next(&performance, &event, &seconds);
    performance_seek(&performance, 0, song->end_tick + 1);
    for (; performance_next(&performance, &event, &seconds); last = seconds) {
        const struct note *ended = &notes_by_end[event.offset];

        EXPECT(ratio_compare(last, seconds) <= 0 && !is_sent[event.offset]);
        EXPECT(ratio_compare(seconds, due_seconds(rendition, &event, notes_by_end)) == 0);
        EXPECT(ended->end_offset == 0 || is_sent[ended->offset]);
        is_sent[event.offset] = true;
        starts += event_starts_note(&event);
        releases += ended->end_offset != 0;
    }
    EXPECT(starts == song->note_count && releases == released_count);
    performance_close(&performance);
}

TEST_SEEDS(every_note_is_sent_once_in_order_of_the_players_time, 30)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    struct note *notes_by_end = test_memory(song->file.size * sizeof *notes_by_end);
    struct note_reader reader;
    struct note note;
    uint32_t released_count = 0;

    ck_assert(note_reader_open(&reader, song));
    while (note_reader_next(&reader, &note)) {
        notes_by_end[note.end_offset] = note;
        released_count += note.end_offset != 0;
    }
    note_reader_close(&reader);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        expect_performed(rendition_of(song, names[i]), notes_by_end, released_count);
}
