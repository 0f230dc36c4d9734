#include "check/damage_text.h"
#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

#define HEADER "header 1 96; "

/* A body of 12 bytes. */
#define NOTE "; 0 note 1 60 80 96; "
#define NOTE_EVENTS "0 note_on 60 80, 96 note_off 60 64"
#define WHOLE NOTE_EVENTS ", 96 end_of_track"

/* A track after the damaged one, which must never be lost. */
#define NEXT "; track; 200 program 2 5"
#define NEXT_EVENTS ", 200 program 5, 200 end_of_track"

/* Each file has exactly one fault. */
static const struct {
    enum damage_kind kind;
    uint32_t offset;
    const char *code;
    const char *source;
    const char *events;
} faults[] = {
    // clang-format off
    {DAMAGE_LEADING_BYTES, 0, "leading-bytes", "bytes 0D 0A; " HEADER "track" NOTE, WHOLE},
    {DAMAGE_TRAILING_BYTES, 34, "trailing-bytes", HEADER "track" NOTE "bytes 1A*20", WHOLE},
    {DAMAGE_TRAILING_BYTES, 34, "trailing-bytes",
     "header 1 96 tracks=1; track" NOTE "bytes 00" NEXT, WHOLE},
    {DAMAGE_TRAILING_BYTES, 34, "trailing-bytes", HEADER "track" NOTE HEADER "track" NOTE, WHOLE},
    {DAMAGE_UNKNOWN_CHUNK, 34, "unknown-chunk",
     HEADER "track" NOTE "bytes \"XFIH\" 00 00 00 02 01 02" NEXT, WHOLE NEXT_EVENTS},
    {DAMAGE_BYTES_BETWEEN_CHUNKS, 34, "chunk-length",
     HEADER "track" NOTE "bytes 00" NEXT, WHOLE NEXT_EVENTS},
    {DAMAGE_HEADER_CUT, 0, "truncated", HEADER "cut 3", ""},
    {DAMAGE_HEADER_LENGTH, 4, "chunk-length", "header 1 96 length=0; track" NOTE, WHOLE},
    {DAMAGE_HEADER_LENGTH, 4, "chunk-length", "header 1 96 length=10; track" NOTE, WHOLE},
    {DAMAGE_BAD_FORMAT, 8, "bad-format", "header 3 96; track" NOTE NEXT, WHOLE NEXT_EVENTS},
    {DAMAGE_BAD_DIVISION, 12, "bad-division", "header 1 0; track" NOTE, WHOLE},
    {DAMAGE_BAD_DIVISION, 12, "bad-division", "header 1 smpte 26 40; track" NOTE, WHOLE},
    {DAMAGE_BAD_DIVISION, 12, "bad-division", "header 1 smpte 25 0; track" NOTE, WHOLE},
    {DAMAGE_TRACK_COUNT, 10, "track-count", "header 1 96 tracks=2; track" NOTE, WHOLE},
    {DAMAGE_TRACK_COUNT, 10, "track-count",
     "header 1 96 tracks=1; track" NOTE NEXT, WHOLE NEXT_EVENTS},
    {DAMAGE_FORMAT_0_TRACKS, 8, "format-0-tracks",
     "header 0 96; track" NOTE NEXT, WHOLE NEXT_EVENTS},
    {DAMAGE_TRUNCATED, 33, "truncated", HEADER "track" NOTE "cut 1", NOTE_EVENTS},
    {DAMAGE_TRUNCATED, 29, "truncated", HEADER "track" NOTE "cut 5", "0 note_on 60 80"},
    {DAMAGE_CHUNK_LENGTH, 18, "chunk-length", HEADER "track length=+5" NOTE, WHOLE},
    {DAMAGE_CHUNK_LENGTH, 18, "chunk-length", HEADER "track length=0" NOTE, WHOLE},
    {DAMAGE_CHUNK_LENGTH, 18, "chunk-length", HEADER "track length=-4" NOTE, WHOLE},
    {DAMAGE_CHUNK_LENGTH, 18, "chunk-length", HEADER "track length=-1" NOTE NEXT, WHOLE NEXT_EVENTS},
    {DAMAGE_CHUNK_LENGTH, 18, "chunk-length", HEADER "track length=+3" NOTE NEXT, WHOLE NEXT_EVENTS},
    {DAMAGE_CHUNK_LENGTH, 18, "chunk-length",
     HEADER "track length=+16" NOTE NEXT, WHOLE NEXT_EVENTS},
    {DAMAGE_CHUNK_LENGTH, 18, "chunk-length",
     HEADER "track length=4294967295" NOTE NEXT, WHOLE NEXT_EVENTS},
    {DAMAGE_EVENT_CUT, 30, "chunk-length",
     HEADER "track no-end" NOTE "96 hex FF 01 7F 41" NEXT, NOTE_EVENTS NEXT_EVENTS},
    {DAMAGE_MISSING_END_OF_TRACK, 30, "missing-end-of-track",
     HEADER "track no-end" NOTE NEXT, NOTE_EVENTS NEXT_EVENTS},
    {DAMAGE_AFTER_END_OF_TRACK, 34, "after-end-of-track",
     HEADER "track" NOTE "96 end; 100 on 1 62 80" NEXT, WHOLE NEXT_EVENTS},
    {DAMAGE_RUNNING_STATUS_AFTER_META, 30, "running-status-after-meta",
     HEADER "track; 0 on 1 60 80; 0 text; 5 hex 3C 00",
     "0 note_on 60 80, 0 text, 5 note_on 60 0, 5 end_of_track"},
    {DAMAGE_RUNNING_STATUS_AFTER_META, 30, "running-status-after-meta",
     HEADER "track; 0 on 1 60 80; 0 sysex F7; 5 hex 3C 00",
     "0 note_on 60 80, 0 sysex, 5 note_on 60 0, 5 end_of_track"},
    {DAMAGE_NO_STATUS, 22, "no-status",
     HEADER "track; 0 hex 3C 40" NOTE NEXT, "0 invalid, " WHOLE NEXT_EVENTS},
    {DAMAGE_BAD_DATA_BYTE, 22, "bad-data-byte",
     HEADER "track; 0 hex B0 07 C8" NOTE, "0 control 7 127, " WHOLE},
    {DAMAGE_LONG_QUANTITY, 22, "long-delta",
     HEADER "track; raw 81 80 80 80 05 C0 01", "5 program 1, 5 end_of_track"},
    {DAMAGE_NEGATIVE_DELTA, 22, "negative-delta", HEADER "track; raw FF FF FF 7F C0 01",
"268435455 program 1, 268435455 end_of_track"},
    {DAMAGE_SYSTEM_MESSAGE, 22, "system-message", HEADER "track; 0 hex F8" NOTE, "0 system, " WHOLE},
    {DAMAGE_SYSTEM_MESSAGE, 22, "system-message",
     HEADER "track; 0 hex F2 10 20" NOTE, "0 system, " WHOLE},
    {DAMAGE_META_LENGTH, 22, "meta-length",
     HEADER "track; 0 hex FF 51 02 07 A1" NOTE, "0 tempo, " WHOLE},
    {DAMAGE_META_LENGTH, 22, "meta-length",
     HEADER "track; 0 hex FF 59 00" NOTE, "0 key_signature, " WHOLE},
    {DAMAGE_UNTERMINATED_SYSEX, 22, "unterminated-sysex",
     HEADER "track; 0 sysex 41 10" NOTE, "0 sysex, " WHOLE},
    {DAMAGE_BAD_KEY_SIGNATURE, 22, "bad-key-signature",
     HEADER "track; 0 key 8 major" NOTE, "0 key_signature, " WHOLE},
    {DAMAGE_ZERO_TEMPO, 22, "zero-tempo", HEADER "track; 0 tempo 0" NOTE, "0 tempo, " WHOLE},
    {DAMAGE_BAD_SIGNATURE, 22, "bad-signature",
     HEADER "track; 0 signature 0/4" NOTE, "0 time_signature, " WHOLE},
    {DAMAGE_BAD_SIGNATURE, 22, "bad-signature",
     HEADER "track; 0 hex FF 58 04 06 08 18 08" NOTE, "0 time_signature, " WHOLE},
    // clang-format on
};

TEST_EACH(a_fault_is_recorded_and_the_rest_is_read, faults)
{
    const struct song *song = song_from(row->source);

    ck_assert_str_eq(outline_of(song), row->events);
    ck_assert_uint_eq(song->damage.kept.count, 1);
    ck_assert_int_eq(song->damage.kept.items[0].kind, row->kind);
    ck_assert_uint_eq(song->damage.kept.items[0].offset, row->offset);
    ck_assert_str_eq(finding_kinds[damage_finding_code(row->kind)].name, row->code);
}

TEST(a_file_that_ends_in_a_track_header_also_lacks_a_track)
{
    const struct song *song = song_from(HEADER "track" NOTE "track; cut 9");

    ck_assert_str_eq(outline_of(song), WHOLE);
    ck_assert_uint_eq(song->damage.counts[DAMAGE_CHUNK_HEADER_CUT], 1);
    ck_assert_uint_eq(song->damage.counts[DAMAGE_TRACK_COUNT], 1);
}

TEST(a_track_with_no_end_does_not_swallow_the_next)
{
    const struct song *song = song_from(HEADER "track no-end length=+16" NOTE NEXT);

    ck_assert_str_eq(outline_of(song), NOTE_EVENTS NEXT_EVENTS);
}

TEST(a_header_within_text_is_no_track_even_when_one_is_missing)
{
    const struct song *song = song_from("header 1 96 tracks=2; track; 0 text \"MTrk\" 00*4" NOTE);

    ck_assert_str_eq(outline_of(song), "0 text, " WHOLE);
}

/* Reading to the end of the file for each track would take minutes. */
TEST(the_most_tracks_are_found_when_no_length_was_filled_in)
{
    struct text *source = test_text();

    text_add(source, HEADER);
    for (int i = 0; i < SMF_MAX_TRACKS; i++)
        text_add(source, "track length=4294967295;");
    ck_assert_uint_eq(song_from(text_string(source))->event_count, SMF_MAX_TRACKS);
}

TEST(every_kind_of_damage_has_a_test)
{
    bool is_tested[DAMAGE_KIND_COUNT] = {[DAMAGE_CHUNK_HEADER_CUT] = true};

    for (size_t i = 0; i < COUNT_OF(faults); i++)
        is_tested[faults[i].kind] = true;
    for (size_t kind = 0; kind < DAMAGE_KIND_COUNT; kind++)
        EXPECT_THAT(is_tested[kind], "no file shows damage of kind %zu", kind);
}

static const char *const oddities[] = {
    "header 1 96",
    HEADER "track; 0 sysex 41 10; 5 packet 42; 9 packet 12 F7",
    HEADER "track; 0 packet F8",
    HEADER "track; 0 hex FF 60 02 01 02; 0 hex FF 00 00",
    HEADER "track; 0 text \"MTrk\" 00 00 00 04 00 FF 2F 00" NOTE NEXT,
    "header 2 96; track" NOTE NEXT,
};

TEST_EACH(what_is_odd_but_legal_is_no_damage, oddities)
{
    ck_assert_uint_eq(song_from(*row)->damage.kept.count, 0);
}

TEST(a_bad_header_is_read_as_format_1_with_24_ticks_a_quarter)
{
    const struct song *song = song_from("header 7 0; track" NOTE);

    ck_assert_uint_eq(song->layout.format, 1);
    ck_assert_uint_eq(song->time.tempo.division.ticks_per_quarter, 24);
}

TEST(all_faults_are_counted_and_the_first_are_kept)
{
    const struct song *song = song_from(HEADER "track; 0 repeat 500 1 hex F8");

    ck_assert_uint_eq(song->damage.counts[DAMAGE_SYSTEM_MESSAGE], 500);
    ck_assert_uint_eq(song->damage.kept.count, DAMAGE_KEPT_PER_KIND);
    ck_assert_uint_eq(ARRAY_LAST(&song->damage.kept)->tick, DAMAGE_KEPT_PER_KIND - 1);
}
