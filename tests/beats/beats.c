/* Made-up tunes with one known fault each. `make bench-beats` measures real songs. */
#include "beats/beats.h"

#include <math.h>

#include "support/checked.h"
#include "support/songs.h"
#include "support/suite.h"
#include "support/tunes.h"

static const struct checker *checked_tune(struct random *random, struct tune tune)
{
    return checked(song_from(tune_source(random, tune)));
}

static const char *codes_of(const struct checker *checker)
{
    struct text *codes = test_text();

    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        if (finding_kinds[code].topic == TOPIC_BEATS && checker->counts[code] > 0)
            text_format(codes, "%s%s", codes->length > 0 ? " " : "", finding_kinds[code].name);
    }
    return text_string(codes);
}

static const struct {
    struct tune tune;
    const char *codes;
    const char *words;
} cases[] = {
    {{4, 120, "4/4"}, ""},
    {{4, 120, "2/4"}, ""},
    {{4, 120, NULL}, ""},
    {{3, 120, "3/4"}, ""},
    {{5, 120, "5/4"}, ""},
    {{4, 120, "4/4", .swing = 2 / 3.0}, ""},
    {{4, 120, "4/4", .swing = 0.58}, ""},
    {{4, 120, "4/4", .jitter_seconds = 0.035}, ""},
    {{3, 120, "3/4", .lead_in_seconds = 3}, ""},
    {{3, 120, "4/4"}, "meter-mismatch", "every 3 beats, as in 3/4, and the file says 4/4"},
    {{4, 120, "3/4"}, "meter-mismatch", "as in 4/4, and the file says 3/4"},
    {{4, 120, "1/4"}, "meter-mismatch", "the file says 1/4"},
    {{3, 120, NULL}, "meter-mismatch", "the file says nothing"},
    {{4, 120, "4/4", 0.5}, "downbeat-mismatch", "on beat 2 of the file's, first at tick 480"},
    {{3, 120, "3/4", 0.25}, "downbeat-mismatch", "on beat 1.5"},
    {{4, 120, "4/4", 40 / 960.0}, "grid-offset", "40 ticks (42 ms) late"},
    {{4, 120, "4/4", 2 - 40 / 960.0}, "grid-offset", "40 ticks (42 ms) early"},
    {{4, 120, "1/4", 40 / 960.0}, "meter-mismatch grid-offset"},
    {{4, 130, "4/4"}, "tempo-mismatch", "a steady 130.00 qpm and the file says 120"},
    {{3, 90, "4/4"}, "tempo-mismatch", "90.00"},
    {{4, 90, "4/4", 1}, "tempo-mismatch", "90.00"},
    {{4, 120.5, "4/4"}, "tempo-mismatch", "120.50"},
    {{4, 97, "4/4", 1.3, 0.025, 2 / 3.0}, "tempo-mismatch", "97.00"},
    {{4, 100, "4/4", .rubato = 0.06}, "free-time"},
    {{4, 120, "4/4", .rubato = 0.04}, "free-time"},
    {{4, 120, "4/4", .melody_slowness = 129 / 128.0},
     "track-drift",
     "Track 3 runs 129/128 as slow"},
    {{4, 120, "4/4", .melody_slowness = 2}, "track-drift", "Track 3 runs 2 times as slow"},
    {{4, 120, "4/4", .melody_slowness = 0.5}, "track-drift", "Track 3 runs 2 times as fast"},
};

TEST_EACH(a_tune_gets_the_finding_of_its_fault_and_no_other, cases)
{
    const struct checker *checker = checked_tune(&(struct random){1}, row->tune);
    enum finding_code code;

    ck_assert_str_eq(codes_of(checker), row->codes);
    if (row->words) {
        ck_assert(finding_code_named(row->codes, &code, &(struct failure){""}));
        EXPECT_CONTAINS(message_of(checker, code), row->words);
        EXPECT_CONTAINS(message_of(checker, code), "This is an estimate, and ");
        EXPECT_LACKS(message_of(checker, code), "%");
    }
}

TEST_SEEDS(a_capture_gives_back_its_tempo_meter_and_downbeat, 16)
{
    const struct tune tune = {random_between(random, 3, 4),
                              82 + (double)random_below(random, 3300) / 100.0, "4/4",
                              (double)random_below(random, 3000) / 1000.0, 0.01};
    const struct beats *beats = &checked_tune(random, tune)->beats;
    const struct section *section = beats->sections.items;

    ck_assert_uint_eq(beats->sections.count, 1);
    ck_assert_double_eq_tol(section->qpm, tune.qpm, 0.02);
    ck_assert(section->is_signature_sure && section->is_downbeat_sure);
    ck_assert_uint_eq(section->signature.numerator, tune.beats);
    ck_assert_double_eq_tol(section_seconds(section, 0), tune.lead_in_seconds, 0.01);
}

/* The first bar is 13/16 long, so every later beat lies off the quarters of the file. */
TEST(the_beats_count_from_the_signature_after_an_odd_bar)
{
    const struct tune loose = {4, 120, "13/16", 13 / 8.0, 0.03, 2 / 3.0};
    const char *source =
        test_format("%strack; 1560 signature 4/4", tune_source(&(struct random){1}, loose));

    ck_assert_str_eq(codes_of(checked(song_from(source))), "");
}

TEST(each_odd_bar_starts_the_beats_afresh)
{
    struct text *source = test_text();

    text_add(source, "header 0 480; track");
    for (unsigned part = 0, tick = 0; part < 8; part++, tick += 20 * 480 + 23 * 120)
        text_format(source,
                    "; %u signature 4/4; %u repeat 25 480 note 1 C4 80 240; %u signature 23/16",
                    tick, tick, tick + 20 * 480);
    ck_assert_str_eq(codes_of(checked(song_from(text_string(source)))), "");
}

/* Even notes, with a bass on more and more of the second beats. */
static unsigned count_accused(const char *later_signature)
{
    unsigned count = 0;

    for (unsigned bars = 2; bars <= 24; bars += 2) {
        const struct song *song = song_from(
            test_format("header 0 480; track; 0 signature 4/4; 0 repeat 96 480 note 1 C4 80 240;"
                        "480 repeat %u 1920 note 2 37..44 80 1400; %s",
                        bars, later_signature));

        count += checked(song)->counts[FINDING_DOWNBEAT_MISMATCH] > 0;
    }
    return count;
}

TEST(a_file_with_changes_of_meter_is_doubted_less)
{
    ck_assert_uint_lt(count_accused("46080 signature 2/4"), count_accused(""));
}

TEST(a_wrong_line_after_a_pickup_is_named_by_its_beat_in_a_whole_bar)
{
    const char *tune = tune_source(&(struct random){1}, (struct tune){4, 120, "1/4"});
    const struct checker *checker =
        checked(song_from(test_format("%strack; 480 signature 4/4", tune)));

    EXPECT_CONTAINS(message_of(checker, FINDING_DOWNBEAT_MISMATCH),
                    "on beat 4 of the file's, first at tick 1920");
}

TEST(a_short_part_that_enters_late_does_not_drift)
{
    const struct song *song =
        song_from("header 1 480; track; 0 repeat 64 480 note 1 C3 80 480; 30720 repeat 64 480 note "
                  "1 D3 80 480;"
                  "track; 0 repeat 64 480 note 2 G3 80 480; 30720 repeat 64 480 note 2 A3 80 480;"
                  "track; 23040 repeat 32 240 note 3 D5 80 200");

    ck_assert_uint_eq(checked(song)->counts[FINDING_TRACK_DRIFT], 0);
}

TEST(even_notes_show_a_tempo_and_no_meter)
{
    const struct checker *checker = checked(song_from(
        "header 0 480; track; 0 tempo 500000; 0 signature 3/4; 0 repeat 200 480 note 1 C4 80 240"));
    const struct section *section = checker->beats.sections.items;

    ck_assert_str_eq(codes_of(checker), "");
    ck_assert(section->keeping == KEEPS_FILES_GRID && !section->is_signature_sure &&
              !section->is_downbeat_sure);
}

TEST(a_doubtful_meter_leaves_a_wrong_tempo_sure)
{
    const struct checker *checker =
        checked(song_from("header 0 480; track; 0 repeat 200 400 note 1 C4 80 240"));

    ck_assert(!checker->beats.sections.items->is_signature_sure);
    ck_assert_double_gt(checker->beats.sections.items->confidence, 0.95);
}

TEST(few_notes_show_nothing)
{
    const struct checker *checker =
        checked(song_from("header 0 480; track; 0 repeat 20 371 note 1 C4 80 240"));

    ck_assert_str_eq(codes_of(checker), "");
    ck_assert_int_eq(checker->beats.sections.items->keeping, KEEPS_UNKNOWN);
}

TEST(each_steady_tempo_of_a_capture_is_a_section)
{
    const struct checker *checker =
        checked(song_from("header 0 480; track; 0 repeat 80 576 note 1 C4 80 240; 46080 repeat 80 "
                          "400 note 1 C4 80 240"));

    ck_assert_uint_eq(checker->counts[FINDING_TEMPO_MISMATCH], 2);
    ck_assert_double_eq_tol(checker->beats.sections.items[0].qpm, 100, 0.01);
    ck_assert_double_eq_tol(checker->beats.sections.items[1].qpm, 144, 0.01);
    ck_assert_double_eq_tol((double)checker->beats.sections.items[1].tick, 46080, 800);
}

TEST(a_huge_song_is_sampled_and_the_finding_says_so)
{
    const struct checker *checker =
        checked(song_from("header 0 480; track; 0 repeat 20000 111 note 1 C4 80 50"));

    ck_assert(checker->beats.is_partial && checker->beats.note_count <= SAMPLE_MOST_NOTES);
    EXPECT_CONTAINS(message_of(checker, FINDING_TEMPO_MISMATCH), "from the start of the song");
}
