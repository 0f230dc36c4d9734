#include "transport/cue.h"
#include "support/songs.h"
#include "support/suite.h"

static const struct {
    const char *from; /* NULL for a jump */
    const char *to;
    const char *wire;
} moves[] = {
    {"clock=0", "clock=1", "F8"},
    {"bar=1", "bar=1:2", "F8 x24"},
    {"tick=1", "tick=3", "no clock"},
    {NULL, "spp=200", "FC F2 48 01 FB"},
    {NULL, "clock=100", "FC F2 10 00 FB F8 x4"},
    {NULL, "tick=401", "FC F2 10 00 FB F8 x5"},
    {NULL, "spp=16383", "FC F2 7F 7F FB"},
    {NULL, "spp=16384", "beyond Song Position"},
};

TEST_EACH(a_move_is_told_as_the_bytes_that_would_cause_it, moves)
{
    const struct song *song = song_from("header 0 96; track");
    const struct position from = song_position(song, row->from ? row->from : "start");
    const struct position to = song_position(song, row->to);
    struct text *wire = test_text();

    cue_describe(wire, row->from ? cue_for_playing(&from, &to) : cue_for_jump(&to), "x");
    ck_assert_str_eq(text_string(wire), row->wire);
}
