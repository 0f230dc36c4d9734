#include "repair/repair.h"
#include "support/checked.h"
#include "support/numbers.h"
#include "support/random_song.h"
#include "support/reference.h"
#include "support/scores.h"
#include "support/scratch.h"
#include "support/songs.h"

#define TRACK "header 1 96; track; "
#define STATED "0 tempo 500000; 0 signature 4/4; "
#define EDITS(...)                                                                                 \
    {                                                                                              \
        (struct edit[]){__VA_ARGS__}, COUNT_OF(((struct edit[]){__VA_ARGS__}))                     \
    }
#define PLAIN ((struct edit_list){0})

static void close_song(void *song)
{
    song_close(song);
}

static void free_repair(void *repair)
{
    repair_free(repair);
}

static const struct song *song_of(const void *bytes, size_t size)
{
    struct song *song = test_memory(sizeof *song);

    EXPECT(song_open_bytes(song, bytes, size, &(struct song_options){0}, &(struct failure){0}));
    return until_test_ends(song, close_song);
}

static struct repair *repair_of(const struct song *song, struct edit_list edits)
{
    struct repair *repair = test_memory(sizeof *repair);
    struct failure failure;

    EXPECT_THAT(repair_song(repair, song, &edits, &failure), "%s", failure.message);
    return until_test_ends(repair, free_repair);
}

static bool is_same_file(const struct song *a, const struct song *b)
{
    return a->file.size == b->file.size && memcmp(a->file.bytes, b->file.bytes, a->file.size) == 0;
}

/* Whatever was asked, the result has nothing left to mend, and says so. */
static const struct song *repaired(const struct song *song, struct edit_list edits)
{
    const struct repair *repair = repair_of(song, edits);
    const struct song *fixed = &repair->song;
    const struct checker *checker = checked(fixed);
    const struct repair *again = repair_of(fixed, PLAIN);

    EXPECT(is_same_file(fixed, &again->song) && again->changes.lines.length == 0);
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        const bool may_stay = !finding_kinds[code].mend || code == FINDING_UNKNOWN_CHUNK;

        EXPECT_THAT(again->changes.mended[code] == 0 && (may_stay || checker->counts[code] == 0),
                    "%s is left", finding_kinds[code].name);
        EXPECT(finding_kinds[code].mend || repair->changes.mended[code] == 0);
    }
    return fixed;
}

static void expect_near(const struct song *song, uint64_t tick, const struct song *fixed,
                        uint64_t new_tick, struct ratio tolerance)
{
    const struct ratio moved =
        ratio_absolute(ratio_subtract(song_seconds(fixed, new_tick), song_seconds(song, tick)));

    EXPECT_THAT(ratio_compare(moved, tolerance) <= 0, "moved by %s s", decimal_of(moved));
}

static int compare_by_place(const void *first, const void *second)
{
    return ORDER_OF(((const struct note *)first)->offset, ((const struct note *)second)->offset);
}

static void expect_same_notes(const struct song *song, const struct song *fixed,
                              struct ratio tolerance)
{
    struct note_list before = reference_notes(song);
    struct note_list after = reference_notes(fixed);

    EXPECT(before.count == after.count);
    ARRAY_SORT(&before, compare_by_place);
    ARRAY_SORT(&after, compare_by_place);
    for (size_t i = 0; i < before.count; i++) {
        const struct note *a = &before.items[i];
        const struct note *b = &after.items[i];

        EXPECT(a->track == b->track && a->channel == b->channel && a->key == b->key &&
               a->velocity == b->velocity);
        expect_near(song, a->tick, fixed, b->tick, tolerance);
        expect_near(song, a->end_tick, fixed, b->end_tick, tolerance);
    }
}

TEST_EACH(each_fixture_is_mended_as_the_table_says, finding_kinds)
{
    const struct song *song = song_at(finding_fixture(row, ""));

    expect_same_notes(song, repaired(song, PLAIN), ratio_whole(0));
    ck_assert_uint_eq(repair_of(song, PLAIN)->changes.mended[row - finding_kinds],
                      row->mend != NULL);
}

TEST(a_sound_file_keeps_every_byte)
{
    const struct song *song = song_fixture("demo");

    ck_assert(is_same_file(song, &repair_of(song, PLAIN)->song));
}

static const struct {
    const char *source;
    struct edit_list edits;
    const char *expected;
} cases[] = {
    {"header 1 96", {0}, TRACK STATED},
    {TRACK "0 name \"A\"; 0 note 1 C4 80 9; track; 0 tempo 400000; 50 signature 3/4",
     {0},
     TRACK "0 name \"A\"; 0 tempo 400000; 0 signature 4/4; 0 note 1 C4 80 9; 50 signature 3/4;"
           "track; 50 end"},
    {TRACK STATED "9 tempo 500000; 9 tempo 0; 20 tempo 1000; 20 tempo 2000",
     {0},
     TRACK STATED "9 tempo 500000; 20 tempo 2000"},
    {TRACK STATED "0 on 1 C4 80; 0 on 10 38 80; 50 end",
     {0},
     TRACK STATED "0 on 1 C4 80; 0 on 10 38 80; 50 off 1 C4 64"},
    {TRACK STATED "0 on 10 38 80; 50 end; track; 90 tempo 400000",
     {0},
     TRACK STATED "0 on 10 38 80; 50 off 10 38 64; 90 tempo 400000; track; 90 end"},
    {TRACK STATED "0 sysex 01; 5 packet 02; 6 text; 9 program 1 1; 9 packet F8",
     {0},
     TRACK STATED "0 sysex 01; 5 packet 02 F7; 6 text; 9 program 1 1; 9 packet F8"},
    {TRACK "0 hex FF 51 04 07 A1 20 00; 0 hex FF 58 02 04 02; 0 hex FF 54 04 01 02 03 04;"
           "0 hex FF 59 01 00",
     {0},
     TRACK STATED "0 smpte-offset 01 02 03 04 00"},
    {"header 2 96; track; 0 tempo 400000; track; 5 signature 3/4; 5 on 1 C4 80",
     {0},
     "header 2 96; track; 0 tempo 400000; 0 signature 4/4;"
     "track; " STATED "5 signature 3/4; 5 on 1 C4 80; 5 off 1 C4 64"},
    {"header 2 96; track; 0 tempo 400000; track; 0 tempo 600000", EDITS({EDIT_ONE_SEQUENCE}),
     "header 0 96; track; 0 tempo 400000; 0 signature 4/4"},
    {TRACK STATED "0 sysex 01; 5 packet 02 F7; track; 3 note 1 C4 80 9", EDITS({EDIT_FORMAT, 0}),
     "header 0 96; track; " STATED "0 sysex 01 02 F7; 3 note 1 C4 80 9"},
    {"header 0 96; track; " STATED "0 hex FF 21 01 02; 0 note 3 C4 80 9; 1 lyric; 2 note 1 D4 80 9",
     EDITS({EDIT_FORMAT, 1}),
     TRACK STATED "0 hex FF 21 01 02; 1 lyric; 11 end; track; 0 hex FF 21 01 02; 2 note 1 D4 80 9;"
                  "track; 0 hex FF 21 01 02; 0 note 3 C4 80 9; 11 end"},
    {TRACK STATED "1 note 1 C4 80 95; 96000 text", EDITS({EDIT_DIVISION, 100}),
     "header 1 100; track; " STATED "1 note 1 C4 80 99; 100000 text"},
    {"header 1 smpte 25 40; track; 0 tempo 600000; 0 signature 4/4; 1500 note 1 C4 80 300",
     EDITS({EDIT_DIVISION, 96}), TRACK "0 tempo 600000; 0 signature 4/4; 240 note 1 C4 80 48"},
    {TRACK STATED "0 note 1 C4 80 192; 96 tempo 1000000", EDITS({EDIT_BAKE_TEMPO}),
     TRACK STATED "0 note 1 C4 80 288"},
    {TRACK STATED "0 note 1 C4 80 96; 500 control 1 7 0; 600 tempo 400000; track; 9000 end",
     EDITS({EDIT_TRIM}), TRACK STATED "0 note 1 C4 80 96; 96 control 1 7 0; track; 96 end"},
    {TRACK STATED "9000 end", EDITS({EDIT_TRIM}), TRACK STATED "9000 end"},
    {TRACK STATED "2000 end",
     EDITS({EDIT_SIGNATURE, .text = "bar=1@3/4"}, {EDIT_SIGNATURE, .text = "bar=3@6/8"},
           {EDIT_SIGNATURE, .text = "bar=4@2/2"}),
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
    struct edit_list edits;
    const char *says;
} refusals[] = {
    {"header 2 96; track; track", EDITS({EDIT_FORMAT, 1}), "holds 2 songs"},
    {"header 2 96; track; track", EDITS({EDIT_SIGNATURE, .text = "tick=0@3/4"}), "holds 2 songs"},
    {TRACK, EDITS({EDIT_SIGNATURE, .text = "3/4"}), "POS@N/D"},
    {TRACK, EDITS({EDIT_SIGNATURE, .text = "tick=0@3"}), "such as 3/4"},
    {TRACK, EDITS({EDIT_SIGNATURE, .text = "tick=0@3/5"}), "denominator"},
    {TRACK, EDITS({EDIT_SIGNATURE, .text = "tick=0@256/4"}), "numerator"},
    {TRACK, EDITS({EDIT_SIGNATURE, .text = "bar=2@3/4"}), "after the end"},
    {"header 0 1; track; 268435455 end", EDITS({EDIT_DIVISION, 32767}), "too many ticks"},
};

TEST_EACH(what_cannot_be_done_is_refused, refusals)
{
    struct repair repair;
    struct failure failure;

    ck_assert(!repair_song(&repair, song_from(row->source), &row->edits, &failure));
    EXPECT_CONTAINS(failure.message, row->says);
}

static const struct {
    const char *source;
    struct edit_list edits;
    const char *says;
} summaries[] = {
    {TRACK STATED STATED, {0}, "stated twice at one tick (2)\n"},
    {"bytes 00 01 \"a\" 00*125;" TRACK STATED, {0}, "of its macbinary container\n"},
    {"header 1 96 length=8; bytes 00 00; track", {0}, "extra bytes of the header\n"},
    {TRACK "0 note 1 C4 80 9; track; 0 note 2 C4 80 9", EDITS({EDIT_FORMAT, 0}), "as format 0\n"},
    {TRACK "0 note 1 C4 80 9; track; 0 note 1 C4 80 9", EDITS({EDIT_FORMAT, 0}), "share a channel"},
    {TRACK "0 hex FF 21 01 00; 0 note 1 C4 80 9; track; 0 hex FF 21 01 01; 0 note 2 C4 80 9",
     EDITS({EDIT_FORMAT, 0}), "several MIDI ports"},
    {TRACK STATED "0 note 1 C4 80 96; 96 on 10 36 80; 19200 end", EDITS({EDIT_TRIM}),
     "drop 98.500 s of silence"},
    {TRACK STATED "1 tempo 400000", EDITS({EDIT_DIVISION, 24}), "share a later one's tick (1)\n"},
    {TRACK STATED "9 tempo 400000", EDITS({EDIT_BAKE_TEMPO}), "by more than 2.604 ms\n"},
    {"header 2 96; track; track; 0 note 1 C4 80 96; 192 end", EDITS({EDIT_TRIM}),
     "in sequence 2\n"},
};

TEST_EACH(every_change_is_listed, summaries)
{
    EXPECT_CONTAINS(text_string(&repair_of(song_from(row->source), row->edits)->changes.lines),
                    row->says);
}

TEST(rounded_tempo_changes_do_not_add_up)
{
    /* Each slow stretch starts early and ends late once rounded: 200 would slip by 12 s. */
    const struct song *song =
        song_from("header 1 240; track; 4 repeat 200 240 tempo 2000000;"
                  "125 repeat 200 240 tempo 200000; track; 0 repeat 200 240 note 1 C4 80 120");
    const struct edit_list edits = EDITS({EDIT_DIVISION, 24});

    expect_same_notes(song, repaired(song, edits), ratio_of(2, 24));
    ck_assert_uint_gt(repair_of(song, edits)->changes.extras[REPAIR_ADJUSTED_TEMPOS], 0);
}

/* A tick is ten old ones. Rounding the change by 4 slips 0.3 of a slow tick; two such slip 0.6. */
TEST(a_tempo_is_adjusted_only_after_a_slip_of_half_a_tick)
{
    const struct edit_list edits = EDITS({EDIT_DIVISION, 24});
    const char *once = "header 0 240; track; 0 tempo 1000000; 244 tempo 250000; 480 tempo 1000000;";
    const char *twice = test_format("%s 724 tempo 250000; 960 tempo 1000000", once);

    ck_assert_uint_eq(repair_of(song_from(once), edits)->changes.extras[REPAIR_ADJUSTED_TEMPOS], 0);
    ck_assert_uint_eq(repair_of(song_from(twice), edits)->changes.extras[REPAIR_ADJUSTED_TEMPOS],
                      1);
}

TEST_SEEDS(notes_keep_their_times, 20)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    const uint16_t division = (uint16_t)random_between(random, 24, 2000);
    const uint32_t slowest_us = tempo_map_range(&song->time.tempo, 0, song->end_tick).slowest_us;
    const struct song *baked =
        repaired(song, (struct edit_list)EDITS({EDIT_DIVISION, division}, {EDIT_BAKE_TEMPO}));
    const int128 per_second = (int128)MICROSECONDS_PER_SECOND * division;

    expect_same_notes(song, repaired(song, PLAIN), ratio_whole(0));
    expect_same_notes(song, repaired(song, (struct edit_list)EDITS({EDIT_TRIM})), ratio_whole(0));
    expect_same_notes(song, repaired(song, (struct edit_list)EDITS({EDIT_DIVISION, division})),
                      ratio_of(slowest_us, per_second));
    ck_assert_uint_eq(baked->time.stored[MAP_TEMPO].count, 1);
    expect_same_notes(song, baked,
                      ratio_of(baked->time.tempo.changes.items[0].us_per_quarter, 2 * per_second));
}

TEST_SEEDS(merging_and_splitting_keep_every_note, 10)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    const struct song *merged = repaired(song, (struct edit_list)EDITS({EDIT_FORMAT, 0}));
    const struct song *split = repaired(merged, (struct edit_list)EDITS({EDIT_FORMAT, 1}));
    const struct note_list before = reference_notes(song);
    const struct note_list after = reference_notes(split);

    ck_assert_uint_eq(merged->track_count, 1);
    ck_assert_uint_eq(split->track_count, 1 + __builtin_popcount(song->channels));
    ck_assert_uint_eq(after.count, before.count);
    for (size_t i = 0; i < before.count; i++)
        expect_near(song, before.items[i].tick, split, after.items[i].tick, ratio_whole(0));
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
        expect_same_notes(song, repaired(song, PLAIN), ratio_whole(0));
        repaired(song, (struct edit_list)EDITS({EDIT_FORMAT, 0}, {EDIT_ONE_SEQUENCE}));
    }
}
