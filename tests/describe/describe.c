#include "describe/describe.h"
#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

static const struct {
    const char *event;
    const char *words;
} descriptions[] = {
    {"on 1 76 80", "Note On   E5 (76)  velocity 80"},
    {"on 1 0 0", "Note Off  C-1 (0)  by Note On, velocity 0"},
    {"off 1 127 64", "Note Off  G9 (127)"},
    {"on 10 38 90", "Acoustic Snare (38)"},
    {"key-pressure 1 61 9", "C#4 (61)  pressure 9"},
    {"control 1 64 64", "Sustain (64) = 64, on"},
    {"control 1 3 1", "Controller (3) = 1"},
    {"program 1 40", "Violin (40)"},
    {"pressure 1 33", "Channel Pressure 33"},
    {"bend 1 0", "-8192"},
    {"bend 1 16383", "+8191"},
    {"sysex 7E 7F 09 01 F7", "GM System On"},
    {"sysex 41 10 42 12 40 00 7F 00 41 F7", "GS Reset"},
    {"sysex 43 10 4C 00 00 7E 00 F7", "XG System On"},
    {"tempo 663130", "Set Tempo 663130 us = 90.480"},
    {"tempo 0", "(invalid)"},
    {"tempo 1; 0 tempo 2", "(overridden)"},
    {"signature 6/8 click=36", "6/8  click 36"},
    {"key -3 major", "E flat major, 3 flats"},
    {"key 1 minor", "E minor, 1 sharp"},
    {"smpte-offset 61 25 34 10 00", "01:37:52:16.00 at 30 fps"},
    {"lyric \"la\" 1B \"[2J\"", "Lyric     \"la\\x1B[2J\""},
    {"hex FF 00 02 01 02", "Sequence Number 258"},
    {"hex FF 20 01 09", "channel 10"},
    {"hex FF 60 01 AB", "type 60, 1 byte: AB"},
    {"hex FF 59 01 00", "too short"},
    {"hex F8", "Timing Clock"},
};

TEST_EACH(an_event_is_put_in_words, descriptions)
{
    const struct song *song = song_from(test_format("header 0 96; track; 0 %s", row->event));
    struct text *words = test_text();

    describe_event(words, song, reference_events(song).items);
    EXPECT_CONTAINS(text_string(words), row->words);
}

TEST(channels_fold_into_ranges)
{
    struct text *words = test_text();

    describe_channels(words, 0xC207);
    ck_assert_str_eq(text_string(words), "1-3,10,15,16");
}
