#include "transport/recording.h"
#include "support/wire.h"
#include "timeline/cursor.h"

struct arrival {
    int64_t us;
    const char *hex;
};

static const struct {
    struct arrival arrivals[7];
    const char *events; /* the tick and status of each */
} takes[] = {
    {{{0}}, "0:FF 0:FF "},
    {{{7000, "90 3C 40"}, {7021, "C0 05"}, {1007000, "F0 7D F7"}},
     "0:FF 0:90 1:C0 48000:F0 48000:FF "},
    {{{0, "B0 07 40"}, {500, "FB"}, {1000, "F8"}, {2000, "F8"}, {3000, "90 3C 40"}, {4000, "FC"}},
     "0:FF 0:B0 96:90 144:FF "},
    {{{0, "F8"}, {1000, "FA"}, {2000, "90 3C 40"}, {3000, "F8"}, {9000, "FE"}},
     "0:FF 48:90 48:FF "},
    {{{0, "90 3C 40"}, {1000, "FA"}, {2000, "F8"}, {3000, "80 3C 00"}}, "0:FF 0:90 144:80 144:FF "},
};

TEST_EACH(messages_are_timed_from_where_the_song_began, takes)
{
    struct recording recording = {0};
    struct text file = {0};
    struct text *events = test_text();
    struct failure failure;
    struct song song;
    struct cursor cursor;
    struct event event;

    for (const struct arrival *next = row->arrivals; next->hex; next++) {
        const struct wire_message message = message_from(next->hex);

        EXPECT(recording_add(&recording, &message, next->us * 1000));
    }
    EXPECT(recording_write(&recording, &file, &failure));
    EXPECT(song_open_bytes(&song, file.bytes, file.length, &(struct song_options){0}, &failure));
    EXPECT(song.damage.kept.count == 0 && cursor_open(&cursor, &song));
    while (cursor_next(&cursor, &event))
        text_format(events, "%d:%02X ", (int)event.tick, event.status);
    ck_assert_str_eq(text_string(events), row->events);
    cursor_close(&cursor);
    song_close(&song);
    text_free(&file);
    recording_free(&recording);
}
