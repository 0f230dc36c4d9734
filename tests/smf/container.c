#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

/* 34 bytes, hex 22. */
#define SONG "; header 0 96; track; 0 note 1 60 80 96; "

static const struct {
    const char *source;
    const char *container;
    uint32_t first_event_offset;
} wrappings[] = {
    {SONG, "smf", 22},
    {"header 0 96 length=9; bytes 01 02 03; track; 0 note 1 60 80 96", "smf", 25},
    {"bytes \"RIFF\" 2E 00*3 \"RMIDdata\" 22 00*3" SONG, "rmid", 42},
    {"bytes \"RIFF\" 00*4 \"RMIDdata\" FF*4" SONG, "rmid", 42},
    {"bytes \"RIFF\" 2E 00*3 \"RMIDdata\" 10 00*3" SONG, "rmid", 42},
    {"bytes \"RIFF\" 46 00*3 \"RMIDDISP\" 03 00*3 \"odd\" 00 \"data\" 22 00*3" SONG
     "bytes \"LIST\" 04 00*3 \"INFO\"",
     "rmid", 54},
    {"bytes 00 04 \"song\" 00*59 \"MidiTEST\" 00*13 22 00*41" SONG "bytes 00*94", "macbinary", 150},
};

TEST_EACH(a_wrapper_or_a_long_header_is_no_damage, wrappings)
{
    const struct song *song = song_from(row->source);

    ck_assert_str_eq(container_name(song->layout.container.kind), row->container);
    ck_assert_str_eq(outline_of(song), "0 note_on 60 80, 96 note_off 60 64, 96 end_of_track");
    ck_assert_uint_eq(reference_events(song).items[0].offset, row->first_event_offset);
    ck_assert_uint_eq(song->damage.kept.count, 0);
}

static const struct {
    const char *source;
    const char *looks_like;
} refusals[] = {
    {"", "empty"},
    {"bytes 0A \"<!DOCTYPE HTML><body>404\"", "HTML"},
    {"bytes 1F 8B 08 00*7" SONG, "gzip"},
    {"bytes \"PK\" 03 04 00*26" SONG, "zip"},
    {"bytes \"Rar!\" 1A 07", "RAR"},
    {"bytes \"7z\" BC AF", "7-Zip"},
    {"bytes FD \"7zXZ\" 00", "xz"},
    {"bytes 00*257 \"ustar\" 00*250" SONG, "tar"},
    {"bytes F0 7E 7F 09 01 F7", "raw SysEx"},
    {"track; 0 on 1 60 80", "lost its MThd"},
    {"bytes \"RIFF\" 04 00*3 \"RMID\"", "no MIDI data"},
    {"bytes \"RIFF\" 04 00*3 \"WAVE\"", "WAV"},
    {"bytes \"RIFF\" 04 00*3 \"sfbk\"", "SoundFont"},
    {"bytes \"FORM\" 00*4 \"XDIR\"", "XMIDI"},
    {"bytes \"MUS\" 1A", "MUS"},
    {"bytes \"MMMD\"", "SMAF"},
    {"bytes \"ID3\" 04", "MP3"},
    {"bytes \"OggS\"", "Ogg"},
    {"bytes \"fLaC\"", "FLAC"},
    {"bytes \"%PDF-1.4\"", "PDF"},
    {"bytes 89 \"PNG\"", "PNG"},
    {"bytes 7F \"ELF\"", "a program"},
    {"bytes \"version https://git-lfs\"", "Git LFS"},
    {"bytes \"<?xml?><score-partwise>\"", "MusicXML"},
    {"bytes \"<?xml?><a/>\"", "XML text"},
    {"bytes \"A file begins with MThd and six bytes.\"", "plain text"},
    {"bytes 01 02 03", "begins 01 02 03"},
};

TEST_EACH(a_refusal_says_what_the_input_looks_like, refusals)
{
    const struct text *bytes = assembled(row->source);
    struct song song;
    struct failure failure;

    ck_assert(
        !song_open_bytes(&song, bytes->bytes, bytes->length, &(struct song_options){0}, &failure));
    EXPECT_CONTAINS(failure.message, row->looks_like);
}
