#include "check/repair.h"
#include "support/checked.h"
#include "support/numbers.h"
#include "support/random_song.h"
#include "support/reference.h"
#include "support/scores.h"
#include "support/scratch.h"
#include "support/songs.h"

#define TRACK "header 1 96; track; "
#define STATED "0 tempo 500000; 0 signature 4/4; "
#define SIGNATURES(...)                                                                            \
    .signatures = (const char *const[]){__VA_ARGS__},                                              \
    .signature_count = COUNT_OF(((const char *const[]){__VA_ARGS__}))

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

static struct repair *repair_of(const struct song *song, struct repair_options options)
{
    struct repair *repair = test_memory(sizeof *repair);
    struct failure failure;

    EXPECT_THAT(repair_song(repair, song, &options, &failure), "%s", failure.message);
    return until_test_ends(repair, free_repair);
}

static bool has_bytes(const struct song *song, const struct text *bytes)
{
    return song->file.size == bytes->length &&
           memcmp(song->file.bytes, bytes->bytes, bytes->length) == 0;
}

/* Whatever was asked, the result has nothing left to mend, and says so. */
static const struct song *repaired(const struct song *song, struct repair_options options)
{
    const struct repair *repair = repair_of(song, options);
    const struct song *fixed = song_of(repair->bytes.bytes, repair->bytes.length);
    const struct checker *checker = checked(fixed);
    const struct repair *again = repair_of(fixed, (struct repair_options){0});

    EXPECT(has_bytes(fixed, &again->bytes) && again->other_changes.length == 0);
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        const bool may_stay = !finding_kinds[code].mend || code == FINDING_UNKNOWN_CHUNK;

        EXPECT_THAT(again->mended[code] == 0 && (may_stay || checker->counts[code] == 0),
                    "%s is left", finding_kinds[code].name);
        EXPECT(finding_kinds[code].mend || repair->mended[code] == 0);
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

    expect_same_notes(song, repaired(song, (struct repair_options){0}), ratio_whole(0));
    ck_assert_uint_eq(repair_of(song, (struct repair_options){0})->mended[row - finding_kinds],
                      row->mend != NULL);
}

TEST(a_sound_file_keeps_every_byte)
{
    const struct song *song = song_fixture("demo");

    ck_assert(has_bytes(song, &repair_of(song, (struct repair_options){0})->bytes));
}

static const struct {
    const char *source;
    struct repair_options options;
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
    {"header 2 96; track; 0 tempo 400000; track; 0 tempo 600000",
     {.takes_one_sequence = true},
     "header 0 96; track; 0 tempo 400000; 0 signature 4/4"},
    {TRACK STATED "0 sysex 01; 5 packet 02 F7; track; 3 note 1 C4 80 9",
     {.format = REPAIR_FORMAT_0},
     "header 0 96; track; " STATED "0 sysex 01 02 F7; 3 note 1 C4 80 9"},
    {"header 0 96; track; " STATED "0 hex FF 21 01 02; 0 note 3 C4 80 9; 1 lyric; 2 note 1 D4 80 9",
     {.format = REPAIR_FORMAT_1},
     TRACK STATED "0 hex FF 21 01 02; 1 lyric; 11 end; track; 0 hex FF 21 01 02; 2 note 1 D4 80 9;"
                  "track; 0 hex FF 21 01 02; 0 note 3 C4 80 9; 11 end"},
    {TRACK STATED "1 note 1 C4 80 95; 96000 text",
     {.ticks_per_quarter = 100},
     "header 1 100; track; " STATED "1 note 1 C4 80 99; 100000 text"},
    {"header 1 smpte 25 40; track; 0 tempo 600000; 0 signature 4/4; 1500 note 1 C4 80 300",
     {.ticks_per_quarter = 96},
     TRACK "0 tempo 600000; 0 signature 4/4; 240 note 1 C4 80 48"},
    {TRACK STATED "0 note 1 C4 80 192; 96 tempo 1000000",
     {.bakes_tempo = true},
     TRACK STATED "0 note 1 C4 80 288"},
    {TRACK STATED "0 note 1 C4 80 96; 500 control 1 7 0; 600 tempo 400000; track; 9000 end",
     {.trims = true},
     TRACK STATED "0 note 1 C4 80 96; 96 control 1 7 0; track; 96 end"},
    {TRACK STATED "9000 end", {.trims = true}, TRACK STATED "9000 end"},
    {TRACK STATED "2000 end",
     {SIGNATURES("bar=1@3/4", "bar=3@6/8", "bar=4@2/2")},
     TRACK "0 tempo 500000; 0 signature 3/4; 576 signature 6/8 click=36;"
           "864 signature 2/2 click=48; 2000 end"},
};

TEST_EACH(the_file_is_exactly_as_expected, cases)
{
    const struct song *fixed = repaired(song_from(row->source), row->options);

    EXPECT_THAT(has_bytes(fixed, assembled(row->expected)), "%s", outline_of(fixed));
}

static const struct {
    const char *source;
    struct repair_options options;
    const char *says;
} refusals[] = {
    {"header 2 96; track; track", {.format = REPAIR_FORMAT_1}, "holds 2 songs"},
    {"header 2 96; track; track", {SIGNATURES("tick=0@3/4")}, "--sequence"},
    {TRACK, {SIGNATURES("3/4")}, "POS@N/D"},
    {TRACK, {SIGNATURES("tick=0@3")}, "such as 3/4"},
    {TRACK, {SIGNATURES("tick=0@3/5")}, "denominator"},
    {TRACK, {SIGNATURES("tick=0@256/4")}, "numerator"},
    {TRACK, {SIGNATURES("bar=2@3/4")}, "after the end"},
    {"header 0 1; track; 268435455 end", {.ticks_per_quarter = 32767}, "too many ticks"},
};

TEST_EACH(what_cannot_be_done_is_refused, refusals)
{
    struct repair repair;
    struct failure failure;

    ck_assert(!repair_song(&repair, song_from(row->source), &row->options, &failure));
    EXPECT_CONTAINS(failure.message, row->says);
}

static const struct {
    const char *source;
    struct repair_options options;
    const char *says;
} summaries[] = {
    {TRACK STATED STATED, {0}, "stated twice at one tick (2)\n"},
    {"bytes 00 01 \"a\" 00*125;" TRACK STATED, {0}, "of its macbinary container\n"},
    {"header 1 96 length=8; bytes 00 00; track", {0}, "extra bytes of the header\n"},
    {TRACK "0 note 1 C4 80 9; track; 0 note 2 C4 80 9",
     {.format = REPAIR_FORMAT_0},
     "as format 0\n"},
    {TRACK "0 note 1 C4 80 9; track; 0 note 1 C4 80 9",
     {.format = REPAIR_FORMAT_0},
     "share a channel"},
    {TRACK "0 hex FF 21 01 00; 0 note 1 C4 80 9; track; 0 hex FF 21 01 01; 0 note 2 C4 80 9",
     {.format = REPAIR_FORMAT_0},
     "several MIDI ports"},
    {TRACK STATED "0 note 1 C4 80 96; 96 on 10 36 80; 19200 end",
     {.trims = true},
     "drop 98.500 s of silence"},
    {TRACK STATED "1 tempo 400000", {.ticks_per_quarter = 24}, "share a later one's tick (1)\n"},
    {TRACK STATED "9 tempo 400000", {.bakes_tempo = true}, "by more than 2.604 ms\n"},
    {"header 2 96; track; track; 0 note 1 C4 80 96; 192 end", {.trims = true}, "in sequence 2\n"},
};

TEST_EACH(every_change_is_listed, summaries)
{
    EXPECT_CONTAINS(text_string(&repair_of(song_from(row->source), row->options)->other_changes),
                    row->says);
}

TEST(rounded_tempo_changes_do_not_add_up)
{
    /* Each slow stretch starts early and ends late once rounded: 200 would slip by 12 s. */
    const struct song *song =
        song_from("header 1 240; track; 4 repeat 200 240 tempo 2000000;"
                  "125 repeat 200 240 tempo 200000; track; 0 repeat 200 240 note 1 C4 80 120");
    const struct repair_options options = {.ticks_per_quarter = 24};

    expect_same_notes(song, repaired(song, options), ratio_of(2, 24));
    ck_assert_uint_gt(repair_of(song, options)->extras[REPAIR_ADJUSTED_TEMPOS], 0);
}

TEST_SEEDS(notes_keep_their_times, 20)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    const uint16_t division = (uint16_t)random_between(random, 24, 2000);
    const uint32_t slowest_us = tempo_map_range(&song->time.tempo, 0, song->end_tick).slowest_us;
    const struct song *baked =
        repaired(song, (struct repair_options){.ticks_per_quarter = division, .bakes_tempo = true});
    const int128 per_second = (int128)MICROSECONDS_PER_SECOND * division;

    expect_same_notes(song, repaired(song, (struct repair_options){0}), ratio_whole(0));
    expect_same_notes(song, repaired(song, (struct repair_options){.trims = true}), ratio_whole(0));
    expect_same_notes(song, repaired(song, (struct repair_options){.ticks_per_quarter = division}),
                      ratio_of(slowest_us, per_second));
    ck_assert_uint_eq(baked->time.stored[MAP_TEMPO].count, 1);
    expect_same_notes(song, baked,
                      ratio_of(baked->time.tempo.changes.items[0].us_per_quarter, 2 * per_second));
}

TEST_SEEDS(merging_and_splitting_keep_every_note, 10)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    const struct song *merged = repaired(song, (struct repair_options){.format = REPAIR_FORMAT_0});
    const struct song *split = repaired(merged, (struct repair_options){.format = REPAIR_FORMAT_1});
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
        expect_same_notes(song, repaired(song, (struct repair_options){0}), ratio_whole(0));
        repaired(song,
                 (struct repair_options){.format = REPAIR_FORMAT_0, .takes_one_sequence = true});
    }
}
