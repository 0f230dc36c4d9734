#include "support/commands.h"

#define START " F0200000 00000000 00000000 00000000 "
#define END " F0210000 00000000 00000000 00000000 "
#define AT_96 "00400000 00300060" START

/* As hex, which is read like any other. */
static const char *clip_file(const char *packets)
{
    const char *text = test_format("534D4632 434C4950 %s", packets);

    return scratch_file("clip", text, strlen(text));
}

static const struct {
    const char *packets;
    const char *records;
} translations[] = {
    {"20923C50 00400060 20823C00", "2, 0, Note_on_c, 2, 60, 80\n2, 96, Note_off_c, 2, 60, 0\n"},
    {"40903C00 FFFF0000 40903E00 00010000", "Note_on_c, 0, 60, 127\n2, 0, Note_on_c, 0, 62, 1\n"},
    {"004FFFFF 00000000 00400001 40B00700 80000000", "2, 1048576, Control_c, 0, 7, 64\n"},
    {"40E00000 80040000 40D00000 40000000", "bend_c, 0, 8193\n2, 0, Channel_aftertouch_c, 0, 32\n"},
    {"40C00001 7B000102", "0, 0, 1\n2, 0, Control_c, 0, 32, 2\n2, 0, Program_c, 0, 123\n"},
    {"40200001 18040000", "0, 101, 0\n2, 0, Control_c, 0, 100, 1\n2, 0, Control_c, 0, 6, 12\n"
                          "2, 0, Control_c, 0, 38, 1\n"},
    {"23C00500", "2, 0, MIDI_port, 3\n2, 0, Program_c, 0, 5\n"},
    {"30160102 03040506 00400005 30310700 00000000",
     "0, System_exclusive, 8, 1, 2, 3, 4, 5, 6, 7, 247"},
    {"D0100000 03938700 00000000 00000000", "1, 0, Tempo, 600000\n"},
    {"D0100001 06030800 00000000 00000000", "1, 0, Time_signature, 6, 3, 24, 8\n"},
    {"D0100005 D3000000 00000000 00000000", "Key_signature, -3, \"minor\""},
    {"D0100005 24000000 00000000 00000000", "Key_signature, 2, \"major\""},
    {"D0500201 61626364 65666768 696A6B6C D0D00201 6D000000 00000000 00000000",
     "1, 0, Lyric_t, \"abcdefghijklm\"\n"},
    {"00400100", "1, 256, End_track"},
};

TEST_EACH(a_packet_becomes_its_midi_1_events, translations)
{
    EXPECT_CONTAINS(output_of("midicsv", clip_file(test_format(AT_96 "%s" END, row->packets))),
                    row->records);
}

static const struct {
    const char *packets;
    const char *code;
    const char *says;
} flaws[] = {
    {AT_96 "30310700 00000000" END, "bad-record", "never started"},
    {AT_96 "30160102 03040506" END, "bad-record", "never ends"},
    {AT_96 "40903C00", "bad-record", "ends inside this packet"},
    {AT_96 "60000000" END, "bad-record", "no packet is defined"},
    {START "00400001" END, "bad-record", "read as 96"},
    {AT_96, "misplaced-record", "no End of Clip"},
    {AT_96 END "00000000", "misplaced-record", "4 bytes after End of Clip"},
    {AT_96 "D0100000 027BC86B 00000000 00000000" END, "midi-2-only", "416666.67 us"},
    {"0030C000" START "00406000" END, "midi-2-only", "read at 24576, which moves nothing"},
    {"0030C000" START "00406001" END, "midi-2-only", "moves events by up to a tick"},
};

TEST_EACH(what_is_not_kept_is_reported, flaws)
{
    const char *findings = run("check", clip_file(row->packets), "--json").out;

    EXPECT_CONTAINS(findings, row->code);
    EXPECT_CONTAINS(findings, row->says);
}

TEST(time_counts_from_start_of_clip_at_any_division)
{
    const char *path = clip_file("0030FFFF 00400009 20C00100" START "0040FFFF 20903C50" END);

    EXPECT_CONTAINS(output_of("midicsv", path), "Header, 1, 2, 21845");
    EXPECT_CONTAINS(output_of("midicsv", path), "2, 0, Program_c, 0, 1\n2, 21845, Note_on_c");
}
