/* gzip, hex and base64, as the usual tools write them and as people paste them. */
#include "import/packing/gzip.h"
#include "support/commands.h"
#include "support/songs.h"
#include "timeline/source.h"

/* Of an odd length, with rows that repeat, and a row of letters that pass for hex. */
#define SONG                                                                                       \
    "header 0 96; track; 0 sysex 01*90 F7; 0 text \"ab cd 0123456789abcdef0123456789abcdef01\"; "  \
    "0 note 1 60 80 96; 96 bend 1 16383; 96 sysex 7F*6 3E*6 F7"

static const char *output_of_shell(const char *command, size_t *size)
{
    const struct outcome outcome = run_command(
        &(struct launch){0}, COMMAND("sh", "-c", command, scratch_song("song.mid", SONG)));

    *size = outcome.out_size;
    return quiet_output(outcome);
}

static struct song *song_of(const char *bytes, size_t size)
{
    struct song *song = test_memory(sizeof *song);
    struct failure failure;

    EXPECT_THAT(song_open_bytes(song, bytes, size, &(struct song_options){0}, &failure), "%s",
                failure.message);
    return until_test_ends(song, (void (*)(void *))song_close);
}

static void expect_bytes(const struct song *song, const char *source)
{
    const struct text *wanted = assembled(source);

    EXPECT_THAT(song_flaw_count(song) == 0, "%s", song_flaw(song, 0)->message);
    ck_assert_uint_eq(song->file.size, wanted->length);
    ck_assert_mem_eq(song->file.bytes, wanted->bytes, wanted->length);
}

static const struct {
    const char *command;
    const char *container;
} tools[] = {
    {"xxd $0", "hex"},
    {"xxd -u -g1 -c8 $0", "hex"},
    {"xxd -a -c32 $0 | tr -s ' '", "hex"},
    {"xxd -p $0", "hex"},
    {"xxd -i $0", "hex"},
    {"xxd -i <$0", "hex"},
    {"hexdump -C $0", "hex"},
    {"hexdump $0", "hex"},
    {"od -tx1 $0", "hex"},
    {"od -Ad -tx1z $0", "hex"},
    {"od -An -v -tx1 $0", "hex"},
    {"od -An -v -tu1 $0 | xargs | tr ' ' ,", "hex"},
    {"echo '$ xxd song.mid'; xxd $0 | sed 's/^/> /;s/$/\\r/'; echo 'add a fade?'", "hex"},
    {"xxd $0 | iconv -t UTF-16", "hex"},
    {"printf data:audio/midi,; xxd -p -c999 $0 | sed 's/../%&/g'", "hex"},
    {"base64 $0", "base64"},
    {"base64 -w0 $0 | tr +/ -_ | tr -d =; printf '\\nThanks in advance'", "base64"},
    {"printf '<a href=\"data:audio/midi;base64,%s\">' $(base64 -w0 $0)", "base64"},
    {"printf '{\"midi\": \"'; base64 $0 | sed 's,/,\\\\/,g;s/$/\\\\n/' | tr -d '\\n'", "base64"},
    {"base64 -w0 $0 | sed 's,/,%2F,g;s/+/%2B/g;s/=/%3D/g'", "base64"},
    {"base64 -w30 $0 | sed 's/.*/  \"&\" +/'", "base64"},
    {"xxd -g1 -u $0 | cut -c5- | sed 's/:/h:/'", "hex"},
    {"xxd -g1 $0 | cut -c11-", "hex"},
    {"xxd -g1 $0 | sed -E 's/^(.{33}) ([0-9a-f])/\\1 - \\2/'", "hex"},
    {"echo 'It starts 4D 54 68 64 00 00 00 06, as it should:'; xxd $0", "hex"},
    {"xxd -p -c999 $0 | fold -w75", "hex"},
    {"od -An -v -tx1 $0 | sed 's/$/<br>/' | tr -d '\\n'", "hex"},
    {"xxd -i $0 | sed 's/0x/(unsigned char)&/g'", "hex"},
    {"echo 'It starts 4D 54 68 64 00 00 00 06:'; base64 $0", "base64"},
    {"base64 -w40 $0 | sed \"s/.*/  b'&'/\"", "base64"},
    {"base64 $0 | sed 's/.*/\"&\",/'", "base64"},
    {"base64 $0 | sed 's/$/\\&#13;/'", "base64"},
    {"base64 $0 | sed 's,^,// ,'", "base64"},
    {"base64 -w0 $0 | sed 's/+/\\\\u002B/g;s/=/\\\\u003d/g'", "base64"},
#ifdef HAVE_ZLIB
    {"gzip -c $0", "gzip"},
    {"xxd $0 | gzip", "gzip+hex"},
    {"head -c20 $0 | gzip; tail -c+21 $0 | gzip", "gzip"},
    {"gzip -c $0 | base64", "base64+gzip"},
#endif
};

TEST_EACH(what_a_tool_wrote_gives_the_same_bytes, tools)
{
    struct text *name = test_text();
    size_t size;
    const char *packed = output_of_shell(row->command, &size);
    const struct song *song = song_of(packed, size);

    expect_bytes(song, SONG);
    song_add_container_name(name, song);
    ck_assert_str_eq(text_string(name), row->container);
}

#define HEAD "4D 54 68 64 00 00 00 06 00 00 00 01 00 60\n4D 54 72 6B 00 00 00 0C\n"

static const char *const pastes[] = {
    "Hi, my file is 4D 54 68 64 00 00 00 06 00 00 00 01 00 60\n4D 54 72 6B 00 00 00 0C 00 90 3C 50 "
    "60 80 3C 40 00 FF 2F 00\n\nA bad file? I made\n2 tracks before.\n",
    "Header: 4D546864 00000006 0000 0001 0060\nTrack 1: 4D54726B 0000000C\n"
    "00903C50\n60803C40\n00FF2F00",
    HEAD "00 90 3C 50   C4 on\n60 80 3C 40 - 96 ticks on\n00 FF 2F 00 ; 00 ends it\n",
    HEAD "00  90 3C 50  note on\n60  80 3C 40\toff\n00  FF 2F 00  (end)\n",
    HEAD "Delta: 00\nNote on: 90 3C 50\nDelta: 60\nand then 80 3C 40 00 FF 2F 00\nTempo: 90\n",
    HEAD "*\n00 90 3C 50 60 80 3C 40 00 FF 2F 00\n*\n",
    HEAD "Tempo: 90\nC4:\n00 90 3C 50 60 80 3C 40 00 FF 2F 00\n\n12 Dec 2019\n",
    "It starts with 4D 54 68 64 00 00 00 06, as it should.\n\n" HEAD
    "2. The events\n3) 00 90 3C 50 60 80 3C 40 00 FF 2F 00",
    "\"MThd\\0\\0\\0\\6\\0\\0\\0\\1\\0`\" // the "
    "header\n\"MTrk\\0\\0\\0\\f\\0\\220<P`\\x80<@\\0\\xff/\\0\";",
    "4D-54-68-64-00-00-00-06-00-00-00-01-00-60-4D-54-72-6B-00-00-00-0C-00-90-3C-50-60-80-3C-40-"
    "00-FF-2F-00",
    "4d 54 68 64 0 0 0 6 0 0 0 1 0 60 4d 54 72 6b 0 0 0 c 0 90 3c 50 60 80 3c 40 0 ff 2f 0",
    "$4D,$54,$68,$64,$00,$00,$00,$06,$00,$00,$00,$01,$00,$60\n"
    "4Dh\u00A054h 72h 6Bh 00h 00h 00h 0Ch 00h 90h 3Ch 50h 60h 80h 3Ch 40h 00h FFh 2Fh 00h",
    "Offset(h) 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n\n"
    "00000000  4D 54 68 64 00 00 00 06 00 00 00 01 00 60 4D 54  MThd.........`MT\n"
    "00000010  72 6B 00 00 00 0C 00 90 3C 50 60 80 3C 40 00 FF  rk......<P`.<@..\n"
    "00000020  2F 00                                            /.\n",
    "const byte song[34] PROGMEM = {\n'M','T','h','d', 0,0,0,6, /* 0x10 */ 0,0, 0,1, 0,96, // 1\n"
    "'M','T','r','k', 0,0,0,014, 0,(byte)0x90,60,80u, 96,-128,60,0b1000000, '\\0',0xFF,0x2F,0};\n"
    "int length = 34;",
    "b'MThd\\x00\\x00\\x00\\x06\\x00\\x00\\x00\\x01\\x00`MTrk\\0\\0\\0\\f'\n"
    "b'\\x00\\220<P`\\x80<@\\x00\\xff/\\x00'",
};

TEST_EACH(pasted_bytes_are_told_from_the_words_around_them, pastes)
{
    expect_bytes(song_of(*row, strlen(*row)), "header 0 96; track; 0 note 1 60 80 96");
}

static const struct {
    const char *command;
    const char *says;
} mistakes[] = {
    {"od -An -v -tx1 $0 | sed '3s/01/O1/'", "line 3, column 2: error: 'O1' is not a hex byte"},
    {"od -An -v -tx1 $0 | sed '3s/01/oops/2'", "line 3, column 2: error: '01 oops' is not hex"},
    {"xxd -p $0 | sed '2s/^.//'", "line 2, column 1: error: '1010101"},
    {"xxd $0 | sed 3d", "line 3, column 1: error: by this offset, the rows before it have 16"},
    {"xxd -i $0 | sed '4s/0x01/0x101/'", "line 4, column 9: error: '0x101' is not a byte"},
    {"base64 $0 | sed '2s/^./*/'", "line 2, column 1: error: '*' is not a base64 digit"},
    {"od -An -v -tx1 $0 | sed '3s/.*/then 01 01/'",
     "line 3, column 6: error: these bytes stand among"},
    {"base64 $0 | sed '1s/$/\" and, after a while, \"/' | tr -d '\\n'",
     "column 77: error: the data stops here"},
    {"od -An -tx1 $0", "column 1: error: this * stands for repeated lines"},
    {"od -An -tu1 $0 | sed 's/^ *//'", "column 1: error: this * stands for repeated lines"},
    {"od -An -tx1 $0 | sed 's/^/> /'", "column 3: error: this * stands for repeated lines"},
    {"hexdump -C $0 | sed '/^\\*/q'", "column 1: error: this * stands for repeated lines"},
    {"xxd -p $0; xxd -p $0", "warning: more MIDI data begins here"},
    {"xxd -i $0; xxd -i $0", "warning: more MIDI data begins here"},
#ifdef HAVE_ZLIB
    {"gzip -c $0 | head -c-20", "the gzip data is damaged (it is cut short)"},
    {"gzip -c $0 | head -c-8; printf 12345678", "(incorrect data check)"},
#endif
};

TEST_EACH(a_mistake_is_placed_and_the_rest_is_read, mistakes)
{
    size_t size;
    const char *packed = output_of_shell(row->command, &size);
    const char *path = scratch_file("packed", packed, size);
    const struct outcome outcome = run("events", path);

    ck_assert_int_eq(outcome.status, 0);
    EXPECT_CONTAINS(outcome.err, row->says);
    ck_assert_int_eq(run("check", path).status, 1);
}

static const struct {
    const char *command;
    const char *says;
} refusals[] = {
    {"tail -c+15 $0 | xxd", "what its hex text holds is not a MIDI file: it looks like a MIDI "
                            "track that has lost its MThd header"},
    {"echo 'if (memcmp(p, \"MThd\", 4) == 0)'", "plain text"},
#ifdef HAVE_ZLIB
    {"tar -czP $0", "a tar archive"},
    {"head -c3M /dev/zero | gzip", "not a MIDI file"},
    {"gzip <$0 | gzip | gzip | gzip | gzip", "packed more than 4 times"},
#else
    {"gzip -c $0", "without zlib"},
#endif
};

TEST_EACH(a_refusal_says_what_is_inside, refusals)
{
    size_t size;
    const char *packed = output_of_shell(row->command, &size);
    const struct outcome outcome = run("info", scratch_file("packed", packed, size));

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, row->says);
}

TEST(info_names_the_container_and_fix_takes_it_off)
{
    const char *path = "fixtures/findings/midi-2-only.txt";
    const char *fixed = scratch_path("fixed.mid");

    EXPECT_CONTAINS(output_of("info", path), "from a MIDI 2.0 clip, in hex text");
    EXPECT_CONTAINS(output_of("info", path, "--json"), "\"hex+clip\"");
    EXPECT_CONTAINS(output_of("fix", path, "-o", fixed), "a MIDI file in place of hex text");
    EXPECT_CONTAINS(output_of("info", fixed, "--json"), "\"smf\"");
}

#ifdef HAVE_ZLIB
TEST(the_size_limit_is_on_what_comes_out)
{
    const size_t whole = assembled(SONG)->length;
    struct flaw_log flaws = {0};
    struct failure failure;
    struct buffer file;
    size_t size;
    const char *packed = output_of_shell("gzip <$0", &size);

    ck_assert(size < whole - 1 && buffer_copy(&file, packed, size, &failure));
    for (size_t most = whole - 1; most <= whole; most++) {
        struct unpacking unpacking = {.flaws = &flaws, .failure = &failure};

        ck_assert(gzip_unpack(&unpacking, &file, most, packing_may_hold_song) == (most == whole));
        text_free(&unpacking.out);
    }
    EXPECT_CONTAINS(failure.message, "too large once unpacked");
    buffer_free(&file);
}
#endif
