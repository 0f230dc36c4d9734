/* Positions and filters as a user types them. The first byte chooses the song. */
#include <assert.h>

#include "time/grid.h"
#include "time/position_parser.h"
#include "timeline/filter.h"

#define TRACK                                                                                      \
    "MTrk\0\0\0\x2B"                                                                               \
    "\0\xFF\x54\5\x41\2\3\4\x32"                                                                   \
    "\0\xFF\x51\3\0\0\1"                                                                           \
    "\7\xFF\x58\4\7\7\x18\x08"                                                                     \
    "\x35\xFF\x51\3\xFF\xFF\xFD"                                                                   \
    "\3\xFF\x58\4\xFF\0\0\x08"                                                                     \
    "\x7F\xFF\x2F\0"
#define SONG(division) "MThd\0\0\0\6\0\0\0\1" division TRACK

static const char songs[][sizeof SONG("..")] = {
    SONG("\0\1"), SONG("\0\x64"), SONG("\x7F\xFF"), SONG("\xE3\xFF"), SONG("\xE8\1"),
};

static void expect_sound(const struct song *song, const struct position *position)
{
    struct text text = TEXT_ON_STACK(256);

    assert(position->tick.numerator >= 0 && position->seconds.numerator >= 0);
    assert(position->bar >= 1 && position->beat >= 1);
    assert(position_sample(&song->time, position) >= 0);
    assert(timecode_exists(position_timecode(&song->time, position)));
    position_add_bar_beat(&text, position, TIME_DECIMALS);
    assert(!text.is_cut);
    for (enum grid grid = 0; grid < GRID_COUNT; grid++)
        assert(grid_floor(&song->time, grid, position) >= 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static struct filter filter;
    struct song song;
    struct position position;
    struct failure failure = {""};

    if (size == 0 || !song_open_bytes(&song, songs[bytes[0] % COUNT_OF(songs)], sizeof songs[0] - 1,
                                      &(struct song_options){0}, &failure))
        return 0;

    char *typed = strndup((const char *)bytes + 1, size - 1);

    if (position_parse(&song.time, song.end_tick, typed, &position, &failure))
        expect_sound(&song, &position);
    else
        assert(failure.message[0] != '\0');
    filter_parse(&filter, &song, typed, &failure);
    free(typed);
    song_close(&song);
    return 0;
}
