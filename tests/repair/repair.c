#include "repair/repair.h"
#include "check/damage_text.h"
#include "support/checked.h"
#include "support/reference.h"
#include "support/repairs.h"
#include "support/scores.h"
#include "support/scratch.h"
#include "support/songs.h"
#include "support/suite.h"

#define TRACK "header 1 96; track; "
#define STATED "0 tempo 500000; 0 signature 4/4; "

static void close_song(void *song)
{
    song_close(song);
}

static const struct song *song_of(const void *bytes, size_t size)
{
    struct song *song = test_memory(sizeof *song);

    EXPECT(song_open_bytes(song, bytes, size, &(struct song_options){0}, &(struct failure){0}));
    return until_test_ends(song, close_song);
}

TEST_EACH(each_fixture_is_mended_as_the_table_says, finding_kinds)
{
    const struct song *song = song_at(finding_fixture(row, ""));

    ck_assert_uint_eq(repaired(song, "")->note_count, song->note_count);
    ck_assert_uint_eq(repair_of(song, "")->changes.mended[row - finding_kinds], row->mend != NULL);
}

TEST(a_sound_file_keeps_every_byte)
{
    const struct song *song = song_fixture("demo");

    ck_assert(is_same_file(song, &repair_of(song, "")->song));
}

static const struct {
    const char *source;
    const char *edits;
    const char *expected;
} cases[] = {
    {"header 1 96", "", TRACK STATED},
    {TRACK "0 name \"A\"; 0 note 1 C4 80 9; track; 0 tempo 400000; 50 signature 3/4", "",
     TRACK "0 name \"A\"; 0 tempo 400000; 0 signature 4/4; 0 note 1 C4 80 9; 50 signature 3/4;"
           "track; 50 end"},
    {TRACK STATED "9 tempo 500000; 9 tempo 0; 20 tempo 1000; 20 tempo 2000", "",
     TRACK STATED "9 tempo 500000; 20 tempo 2000"},
    {TRACK STATED "0 on 1 C4 80; 0 on 10 38 80; 50 end", "",
     TRACK STATED "0 on 1 C4 80; 0 on 10 38 80; 50 off 1 C4 64"},
    {TRACK STATED "0 on 10 38 80; 50 end; track; 90 tempo 400000", "",
     TRACK STATED "0 on 10 38 80; 90 tempo 400000; track; 90 end"},
    {TRACK STATED "0 sysex 01; 5 packet 02; 6 text; 9 program 1 1; 9 packet F8", "",
     TRACK STATED "0 sysex 01; 5 packet 02 F7; 6 text; 9 program 1 1; 9 packet F8"},
    {TRACK "0 hex FF 51 04 07 A1 20 00; 0 hex FF 58 02 04 02; 0 hex FF 54 04 01 02 03 04;"
           "0 hex FF 59 01 00",
     "", TRACK STATED "0 smpte-offset 01 02 03 04 00"},
    {"header 2 96; track; 0 tempo 400000; track; 5 signature 3/4; 5 on 1 C4 80", "",
     "header 2 96; track; 0 tempo 400000; 0 signature 4/4;"
     "track; " STATED "5 signature 3/4; 5 on 1 C4 80; 5 off 1 C4 64"},
    {"header 2 96; track; 0 tempo 400000; track; 0 tempo 600000", "--sequence 1",
     "header 0 96; track; 0 tempo 400000; 0 signature 4/4"},
    {TRACK STATED "0 sysex 01; 5 packet 02 F7; track; 3 note 1 C4 80 9", "--format 0",
     "header 0 96; track; " STATED "0 sysex 01 02 F7; 3 note 1 C4 80 9"},
    {"header 0 96; track; " STATED "0 hex FF 21 01 02; 0 note 3 C4 80 9; 1 lyric; 2 note 1 D4 80 9",
     "--format 1",
     TRACK STATED "0 hex FF 21 01 02; 1 lyric; 11 end; track; 0 hex FF 21 01 02; 2 note 1 D4 80 9;"
                  "track; 0 hex FF 21 01 02; 0 note 3 C4 80 9; 11 end"},
    {TRACK STATED "1 note 1 C4 80 95; 96000 text", "--division 100",
     "header 1 100; track; " STATED "1 note 1 C4 80 99; 100000 text"},
    {"header 1 smpte 25 40; track; 0 tempo 600000; 0 signature 4/4; 1500 note 1 C4 80 300",
     "--division 96", TRACK "0 tempo 600000; 0 signature 4/4; 240 note 1 C4 80 48"},
    {TRACK STATED "0 note 1 C4 80 192; 96 tempo 1000000", "--bake-tempo",
     TRACK STATED "0 note 1 C4 80 288"},
    {TRACK STATED "0 note 1 C4 80 96; 500 control 1 7 0; 600 tempo 400000; track; 9000 end",
     "--trim", TRACK STATED "0 note 1 C4 80 96; 96 control 1 7 0; track; 96 end"},
    {TRACK STATED "0 on 1 C4 80; track; 96 off 1 C4 0", "",
     TRACK STATED "0 on 1 C4 80; track; 96 off 1 C4 0"},
    {TRACK STATED "0 on 1 C4 80; track; 96 end", "",
     TRACK STATED "0 note 1 C4 80 96; track; 96 end"},
    {TRACK STATED "0 note 1 C4 80 96; 268435456 note 1 E4 80 96", "",
     TRACK STATED "0 note 1 C4 80 96; 0 note 1 E4 80 96"},
    {"header 1 480; track;" STATED "480 note 1 C4 80 1920; track; 0 note 1 C4 80 479",
     "--division 96", TRACK STATED "97 note 1 C4 80 383; track; 0 note 1 C4 80 96"},
    {"header 1 960; track;" STATED "0 note 1 C4 80 3; 4 note 1 E4 80 956", "--division 96",
     TRACK STATED "0 note 1 C4 80 1; 0 note 1 E4 80 96"},
    {TRACK STATED "0 control 1 64 127; 0 note 1 C4 80 96; 768 control 1 64 0; 900 end", "--trim",
     TRACK STATED "0 control 1 64 127; 0 note 1 C4 80 96; 768 control 1 64 0"},
    {TRACK STATED "0 note 1 C4 80 96; 384 marker \"loopEnd\"; 900 end", "--trim",
     TRACK STATED "0 note 1 C4 80 96; 384 marker \"loopEnd\""},
    {TRACK STATED "400 program 1 5; 864 note 1 C4 80 96; track; 0 sysex 7E 7F 09 01 F7",
     "--trim-start",
     TRACK STATED "1 program 1 5; 96 note 1 C4 80 96; track; 0 sysex 7E 7F 09 01 F7"},
    {TRACK STATED "0 note 1 C4 80 96; 38500 note 1 E4 80 96", "--mend long-gap",
     TRACK STATED "0 note 1 C4 80 96; 484 note 1 E4 80 96"},
    {TRACK STATED "0 note 1 C4 80 288; track", "--pad",
     TRACK STATED "0 note 1 C4 80 288; 384 end; track; 384 end"},
    {TRACK STATED "384 tempo 500000; 768 tempo 400000; 999 end",
     "--tempo 3/8=60 --tempo time=3@123456us",
     TRACK "0 signature 4/4; 0 tempo 666667; 576 tempo 123456; 768 tempo 400000; 999 end"},
    {TRACK STATED "999 end", "--pickup 1/8 --signature start@3/4",
     TRACK "0 tempo 500000; 0 signature 1/8 click=12; 48 signature 3/4; 999 end"},
    {TRACK "0 tempo 500000; 0 signature 1/4; 96 signature 3/4; 999 end", "--pickup 2/4",
     TRACK "0 tempo 500000; 0 signature 2/4; 192 signature 3/4; 999 end"},
    {TRACK STATED "0 note 1 C4 80 96; 0 control 1 0 8; 0 program 1 5", "--mend late-program",
     TRACK STATED "0 control 1 0 8; 0 program 1 5; 0 note 1 C4 80 96"},
    {TRACK STATED "96 note 1 C4 80 96; track; 0 note 1 C4 80 96", "--mend silenced-note",
     TRACK STATED "96 note 1 C4 80 96; track; 0 note 1 C4 80 95; 96 end"},
    {TRACK STATED "768 tempo 600000; 768 note 1 C4 80 960", "--trim-start --pickup 1/4",
     TRACK "0 tempo 600000; 0 signature 1/4; 0 note 1 C4 80 960; 96 signature 4/4"},
    {TRACK STATED "768 tempo 600000; 768 note 1 C4 80 96", "--trim-start --tempo start@90",
     TRACK "0 signature 4/4; 0 tempo 666667; 0 note 1 C4 80 96"},
    {TRACK STATED "576 note 1 C4 80 96", "--trim-start --signature start@3/4",
     TRACK "0 tempo 500000; 0 signature 3/4; 0 note 1 C4 80 96"},
    {TRACK STATED "768 signature 3/4; 800 tempo 400000; 2000 end", "--pickup 1/4",
     TRACK "0 tempo 500000; 0 signature 1/4; 96 signature 4/4; 800 tempo 400000;"
           "864 signature 3/4; 2000 end"},
    {TRACK STATED "864 signature 3/4; 2000 end", "--pickup 1/4",
     TRACK "0 tempo 500000; 0 signature 1/4; 96 signature 4/4; 864 signature 3/4; 2000 end"},
    {TRACK "0 tempo 500000; 0 signature 1/4; 96 signature 4/4; 999 end",
     "--signature start@3/4 --pickup 2/4",
     TRACK "0 tempo 500000; 0 signature 2/4; 192 signature 3/4; 999 end"},
    {"header 1 100; track;" STATED, "--division 48 --mend division-not-clock-multiple",
     "header 1 48; track;" STATED},
    {TRACK STATED "0 control 1 7 0; raw 80 05 B0 07 01", "",
     TRACK STATED "0 control 1 7 0; 5 control 1 7 1"},
    {TRACK STATED "1056 note 1 C4 80 960; 1536 signature 3/4", "--trim-start --pickup 1/4",
     TRACK "0 tempo 500000; 0 signature 1/4; 0 note 1 C4 80 960; 96 signature 4/4;"
           "480 signature 3/4"},
    {TRACK STATED "999 end", "--signature bar=3@3/4 --pickup 1/4 --tempo bar=3@100",
     TRACK "0 tempo 500000; 0 signature 1/4; 96 signature 4/4; 480 tempo 600000;"
           "480 signature 3/4; 999 end"},
    {TRACK STATED "9000 end", "--trim", TRACK STATED "9000 end"},
    {TRACK STATED "2000 end", "--signature bar=1@3/4 --signature bar=3@6/8 --signature bar=4@2/2",
     TRACK "0 tempo 500000; 0 signature 3/4; 576 signature 6/8 click=36;"
           "864 signature 2/2 click=48; 2000 end"},
};

TEST_EACH(the_file_is_exactly_as_expected, cases)
{
    const struct song *fixed = repaired(song_from(row->source), row->edits);

    EXPECT_THAT(is_same_file(fixed, song_from(row->expected)), "%s", outline_of(fixed));
}

static const struct {
    const char *source;
    const char *edits;
    const char *says;
} refusals[] = {
    {"header 2 96; track; track", "--format 1", "holds 2 songs"},
    {"header 2 96; track; track", "--signature tick=0@3/4", "holds 2 songs"},
    {TRACK, "--signature 3/4", "POS@N/D"},
    {TRACK, "--signature tick=0@3", "such as 3/4"},
    {TRACK, "--signature tick=0@3/5", "denominator"},
    {TRACK, "--signature tick=0@256/4", "numerator"},
    {TRACK, "--signature bar=2@3/4", "after the end"},
    {TRACK, "--tempo start@fast", "such as 93"},
    {TRACK, "--tempo start@0", "slowest tempo"},
    {TRACK "999 end", "--pickup 4/4", "shorter than a bar"},
    {TRACK "0 off 1 C4 0", "--mend orphan-note-off", "cannot be mended"},
    {"header 0 1; track; 250000000 end", "--division 32767", "too many ticks"},
    {TRACK "999 end", "--pickup 1/8 --division 1", "not a whole number of ticks"},
    {TRACK "999 end", "--tempo bar=1:5@90", "tempo 'bar=1:5@90': bar 1 has only 4 beats"},
};

TEST_EACH(what_cannot_be_done_is_refused, refusals)
{
    EXPECT_CONTAINS(refusal_of(song_from(row->source), row->edits), row->says);
}

static const struct {
    const char *source;
    const char *edits;
    const char *says;
} summaries[] = {
    {TRACK STATED "raw 80 80 05 C0 01", "", "the same events in other bytes"},
    {TRACK STATED "0 repeat 9 2 note 1 C4 80 1", "--division 1",
     "end notes at the tick they start (7)"},
    {TRACK STATED STATED, "", "stated twice at one tick (2)\n"},
    {"bytes 00 01 \"a\" 00*125;" TRACK STATED, "", "of its macbinary container\n"},
    {"header 1 96 length=8; bytes 00 00; track", "", "extra bytes of the header\n"},
    {TRACK "0 note 1 C4 80 9; track; 0 note 2 C4 80 9", "--format 0", "as format 0\n"},
    {TRACK "0 note 1 C4 80 9; track; 0 note 2 C4 80 9; 0 hex FF 21 01 01", "--format 0",
     "move track 2 from port 1 to port 0"},
    {TRACK "0 hex FF 21 01 00; 0 note 1 C4 80 9; track; 0 hex FF 21 01 01; 0 note 1 C4 80 90",
     "--format 0", "change the instrument or the length of 1 note as heard, from bar 1"},
    {TRACK STATED "0 note 1 C4 80 96; 96 on 10 36 80; 19200 end", "--trim",
     "drop 98.500 s of silence"},
    {TRACK STATED "1 tempo 400000", "--division 24", "share a later one's tick (1)\n"},
    {TRACK STATED "9 tempo 400000", "--bake-tempo", "by at most 2.604 ms\n"},
    {"header 2 96; track; track; 0 note 1 C4 80 96; 192 end", "--trim", "in sequence 2\n"},
    {TRACK STATED, "--tempo 90 --tempo 100", "leave out the tempo '90'"},
    {TRACK STATED "0 note 1 C4 80 96; 999 end", "--trim --tempo bar=2@70", "leave out the tempo"},
};

TEST_EACH(every_change_is_listed, summaries)
{
    EXPECT_CONTAINS(text_string(&repair_of(song_from(row->source), row->edits)->changes.lines),
                    row->says);
}

TEST(a_cure_lands_where_a_mend_has_moved_its_place)
{
    const struct song *song =
        song_from(TRACK STATED "0 note 1 C4 80 96; 268435456 note 1 E4 80 96; 268435552 tempo 120;"
                               "268435552 note 1 G4 80 96");
    const struct tempo_map *map = &repaired(song, "--mend tempo-implausible")->time.tempo;

    ck_assert_uint_eq(map->changes.count, 1);
}

static bool refuse_to_go_on(void *context, unsigned percent)
{
    (void)context;
    (void)percent;
    return false;
}

TEST(a_repair_can_be_stopped)
{
    struct failure failure;

    ck_assert(!repair_song(&(struct repair){0}, song_fixture("demo"), edits_of(""),
                           &(struct progress){.report = refuse_to_go_on}, &failure));
    ck_assert_int_eq(failure.cause, CAUSE_STOPPED);
}

TEST(rounded_tempo_changes_do_not_add_up)
{
    /* Each slow stretch starts early and ends late once rounded: 200 would slip by 12 s. */
    const struct song *song =
        song_from("header 1 240; track; 4 repeat 200 240 tempo 2000000;"
                  "125 repeat 200 240 tempo 200000; track; 0 repeat 200 240 note 1 C4 80 120");
    const char *edits = "--division 24";

    const struct ratio slip =
        ratio_subtract(song_end(repaired(song, edits)).seconds, song_end(song).seconds);

    ck_assert_int_le(ratio_compare(ratio_absolute(slip), ratio_of(2, 24)), 0);
    ck_assert_uint_gt(repair_of(song, edits)->changes.extras[REPAIR_ADJUSTED_TEMPOS], 0);
}

/* A tick is ten old ones. Rounding the change by 4 slips 0.3 of a slow tick; two such slip 0.6. */
TEST(a_tempo_is_adjusted_only_after_a_slip_of_half_a_tick)
{
    const char *edits = "--division 24";
    const char *once = "header 0 240; track; 0 tempo 1000000; 244 tempo 250000; 480 tempo 1000000;";
    const char *twice = test_format("%s 724 tempo 250000; 960 tempo 1000000", once);

    ck_assert_uint_eq(repair_of(song_from(once), edits)->changes.extras[REPAIR_ADJUSTED_TEMPOS], 0);
    ck_assert_uint_eq(repair_of(song_from(twice), edits)->changes.extras[REPAIR_ADJUSTED_TEMPOS],
                      1);
}

TEST_SEEDS(a_broken_file_is_worded_and_mended, 10)
{
    size_t size = 0;
    const char *original = file_contents("fixtures/every-event.mid", &size);
    uint8_t *bytes = test_memory(size);

    for (int i = 0; i < 40; i++) {
        memcpy(bytes, original, size);
        for (unsigned left = random_between(random, 1, 12); left > 0; left--)
            bytes[random_between(random, 4, size - 1)] = (uint8_t)random_next(random);

        const struct song *song = song_of(bytes, size - random_below(random, 2) * i);
        const struct checker *checker = checked(song);

        for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++)
            EXPECT(checker->counts[code] == 0 || message_of(checker, code)[0] != '\0');
        repaired(song, "");
        repaired(song, "--format 0 --sequence 1");
    }
}

static const char *const tunes[] = {"track running; 0 repeat 40 96 note 1 60..67 80 48",
                                    "track; 0 repeat 40 96 note 1 60..67 80 48"};

/* A byte of the eleventh note is left out, and the chunk's length agrees. */
TEST_EACH(one_lost_byte_is_named_and_put_back, tunes)
{
    const struct song *right =
        song_from(test_format("header 0 96; %s; 4000 note 2 C4 80 999", *row));
    const uint32_t lost = reference_notes(right).items[10].offset + 2 + (row != tunes);
    uint8_t *bytes = memcpy(test_memory(right->file.size), right->file.bytes, right->file.size);

    memmove(bytes + lost, bytes + lost + 1, right->file.size - lost - 1);
    bytes[right->tracks[0].start_offset - 1]--;

    const struct song *song = song_of(bytes, right->file.size - 1);
    const struct checker *checker = checked(song);
    const struct song *fixed = repaired(song, "");

    EXPECT_CONTAINS(message_of(checker, damage_finding_code(song->damage.kept.items[0].kind)),
                    "One lost byte");
    ck_assert_uint_eq(fixed->end_tick, right->end_tick);
    ck_assert_uint_eq(fixed->note_count, right->note_count);
    ck_assert_uint_eq(checker_count_from(checked(fixed), SEVERITY_SUSPECT), 0);
}

TEST(a_value_that_overflowed_is_no_lost_byte)
{
    const struct song *song =
        song_from(TRACK "0 repeat 20 96 note 1 60..67 80 48; 500 hex 90 30 83; 600 off 1 48 0");

    EXPECT_CONTAINS(message_of(checked(song), FINDING_BAD_DATA_BYTE), "overflow");
}
