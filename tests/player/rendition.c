#include "player/rendition.h"
#include "base/number.h"
#include "support/renditions.h"
#include "support/songs.h"
#include "support/suite.h"

static const char *fixed(struct ratio seconds)
{
    struct text *text = test_text();

    number_add_fixed(text, seconds, TIME_DECIMALS);
    return text_string(text);
}

static const struct {
    const char *player;
    const char *seconds;
} worked_values[] = {
    {"correct", "6.641998"},
    {"ignores-tempo", "6.000000"},
    {"first-tempo", "7.200000"},
    {"last-tempo", "4.800000"},
    {"no-anchor", "4.800000"},
    {"loses-initial-tempo", "6.225332"},
    {"division-480", "1.328400"},
    {"tempo-early", "6.389390"},
    {"tempo-late", "6.752520"},
    {"rounds-bpm", "6.655556"},
    {"floors-us-per-tick", "6.641520"},
    {"floors-ms-per-gap", "6.641000"},
    {"44100-at-48000", "6.102336"},
};

TEST_EACH(the_worked_values_hold, worked_values)
{
    struct rendition *rendition = rendition_of(song_fixture("worked-example"), row->player);

    ck_assert_str_eq(fixed(rendition_seconds(rendition, 1, ratio_whole(1152))), row->seconds);
    ck_assert_str_eq(fixed(rendition_length_seconds(rendition)), row->seconds);
}

#define QUARTERS "track; 0 repeat 4 96 note 1 C4 80 96;"

/* Each length is worked out on paper. */
static const struct {
    const char *player;
    const char *source;
    const char *seconds;
} lengths[] = {
    {"first-track-tempo", "header 1 96; track; 0 tempo 600000; track; 192 tempo 300000;" QUARTERS,
     "2.400000"},
    {"own-track-tempo", "header 1 96; track; 0 tempo 900000; 96 end;" QUARTERS, "2.000000"},
    {"own-track-tempo", "header 1 96; track; 0 tempo 900000; 288 end;" QUARTERS, "2.700000"},
    {"first-tempo", "header 1 96; track; 0 tempo 0; 96 tempo 700000; 96 tempo 1;" QUARTERS,
     "2.800000"},
    {"default-125", "header 1 96; track; 192 tempo 1000000;" QUARTERS, "2.960000"},
    {"first-wins", "header 1 96; track; 0 tempo 0; 0 tempo 250000; 0 tempo 900000;" QUARTERS,
     "1.000000"},
    {"times-denominator", "header 1 96; track; 192 signature 6/8;" QUARTERS, "3.000000"},
    {"over-denominator", "header 1 96; track; 192 signature 6/8;" QUARTERS, "1.500000"},
    {"dotted-beat", "header 1 96; track; 0 signature 9/8; 288 signature 3/8;" QUARTERS, "1.500000"},
    {"dotted-beat", "header 1 96; track; 0 signature 6/4;" QUARTERS, "2.000000"},
    {"floors-bpm", "header 1 96; track; 0 tempo 666667;" QUARTERS, "2.696629"},
    {"rounds-ms-per-gap", "header 1 96; track; 0 tempo 500500;" QUARTERS, "2.004000"},
    {"click-as-division",
     "header 1 96; track; 0 signature 6/8 click=36; 0 tempo 300000; 96 tempo 1;" QUARTERS,
     "3.200000"},
    {"click-as-division", "header 1 48; track; 0 signature 4/4 click=0; track; 0 tempo 1;" QUARTERS,
     "1.920000"},
    {"whole-ticks-per-clock", "header 1 100;" QUARTERS, "2.000000"},
    {"whole-ticks-per-clock", "header 1 12;" QUARTERS, "8.000000"},
    {"smpte-as-division", "header 1 smpte 25 40; track; 59176 end", "0.500000"},
    {"smpte-as-division", "header 1 96;" QUARTERS, "2.000000"},
    {"division-24", "header 1 smpte 25 40;" QUARTERS, "0.384000"},
    {"48000-at-44100", "header 1 smpte 25 40; track; 441 end", "0.480000"},
    {"drops-meta-delta",
     "header 1 96; track; 96 tempo 250000; track; 96 lyric \"a\"; 288 note 1 C4 80 96; 999 end",
     "0.750000"},
    {"float-time", "header 1 1; track; 0 tempo 1000000; 16777216 repeat 9 1 program 1 0",
     "16777216.000000"},
    {"relative-sleep", "header 1 96;" QUARTERS, "2.004000"},
    {"ends-at-last-event", "header 1 96; track; 480 program 1 0; 999 end;" QUARTERS, "2.500000"},
    {"adds-tail", "header 1 96;" QUARTERS, "4.000000"},
    {"skips-lead-in", "header 1 96; track; 192 note 1 C4 80 96", "0.500000"},
    {"backdates-first-tempo", "header 1 96; track; 96 tempo 1000000; 288 tempo 250000;" QUARTERS,
     "3.250000"},
    {"default-100", "header 1 96; track; 192 tempo 1000000;" QUARTERS, "3.200000"},
    {"unsorted-tempos", "header 1 96; track; 288 tempo 250000; track; 96 tempo 1000000;" QUARTERS,
     "4.000000"},
    {"smpte-29", "header 1 smpte 29 10; track; 290 end", "1.000000"},
    {"smpte-29", "header 1 smpte 30 10; track; 300 end", "1.000000"},
    /* Tick 96 is due from 497.4 ms on. The look at 499 ms takes it for tick 96. */
    {"restarts-at-tempo", "header 1 96; track; 96 tempo 500000;" QUARTERS, "1.999000"},
    {"one-event-a-poll", "header 1 96; track; 96 repeat 300 0 program 1 0", "2.000000"},
    {"rounds-each-delta", "header 1 96; track; 1 repeat 96 1 program 1 0", "0.375000"},
    {"floors-ticks", "header 1 96; track; 2 end", "0.007813"},
    {"absolute-as-delta", "header 1 96; track; 96 repeat 3 96 program 1 0", "4.500000"},
    /* A tick is 5333 steps of 1/1024 ms, and a gap of one tick loses another. */
    {"fixed-point-tick", "header 1 96;" QUARTERS, "1.999000"},
    {"fixed-point-tick", "header 1 96; track; 1 repeat 3840 1 program 1 0", "19.995000"},
    {"starts-at-last-tempo", "header 1 96; track; 96 tempo 1000000; 288 tempo 250000;" QUARTERS,
     "2.500000"},
    {"starts-at-last-tempo",
     "header 1 96; track; 288 tempo 250000; track; 96 tempo 1000000; 96 tempo 0;" QUARTERS,
     "3.250000"},
    {"relabels-division", "header 1 100;" QUARTERS, "1.600000"},
    {"relabels-division", "header 1 96;" QUARTERS, "2.000000"},
    {"tempo-waits-for-beat", "header 1 96; track; 97 tempo 1000000; 288 tempo 250000;" QUARTERS,
     "2.250000"},
    {"tempo-waits-for-beat",
     "header 1 96; track; 150 tempo 250000; track; 100 tempo 900000;" QUARTERS, "1.500000"},
    {"plays-sequences-in-turn", "header 2 96;" QUARTERS "track; 96 tempo 250000; 192 end;" QUARTERS,
     "4.750000"},
    {"plays-sequences-in-turn", "header 2 smpte 25 40;" QUARTERS "track; 96 tempo 1; 116 end",
     "0.500000"},
    {"plays-sequences-in-turn", "header 1 96;" QUARTERS QUARTERS, "2.000000"},
    {"ends-at-last-note", "header 1 96; track; 999 end;" QUARTERS, "2.000000"},
};

TEST_EACH(each_mistake_has_its_length, lengths)
{
    ck_assert_str_eq(
        fixed(rendition_length_seconds(rendition_of(song_from(row->source), row->player))),
        row->seconds);
}

#define METERS                                                                                     \
    "header 0 96; track; 0 signature 3/4; 96 signature 6/8; 480 signature 6/8; 672 signature 2/2"

static const struct {
    const char *player;
    uint64_t tick;
    const char *place;
} places[] = {
    {"correct", 600, "3:5:24"},
    {"ignores-signature", 600, "2:3:24"},
    {"first-signature", 600, "3:1:24"},
    {"last-signature", 600, "2:2:24"},
    {"numerator-quarters", 600, "2:6:24"},
    {"literal-denominator", 600, "2:4:120"},
    {"squares-denominator", 200, "2:3:18.666667"},
    {"signature-waits", 200, "1:3:8"},
    {"signature-waits", 700, "3:3:28"},
    {"signature-waits", 864, "4:1:0"},
    {"dotted-numerator", 600, "2:4:72"},
    {"signature-restarts", 600, "4:3:24"},
};

TEST_EACH(each_miscount_has_its_place, places)
{
    const struct song *song = song_from(METERS);
    const struct position right = position_at_tick(&song->time, row->tick);
    const struct position played = rendition_position(rendition_of(song, row->player), 0, &right);
    struct text *place = test_text();

    position_add_bar_beat(place, &played, TIME_DECIMALS);
    ck_assert_str_eq(text_string(place), row->place);
    ck_assert_int_eq(ratio_compare(played.seconds, right.seconds), 0);
}

TEST(a_frozen_note_keeps_the_tempo_of_its_start)
{
    const struct song *song =
        song_from("header 0 96; track; 96 note 1 C4 80 192; 192 tempo 1000000");
    const struct note note = {.tick = 96, .end_tick = 288};

    ck_assert_str_eq(
        fixed(rendition_note_end_seconds(rendition_of(song, "frozen-note-length"), &note)),
        "1.500000");
    ck_assert_str_eq(fixed(rendition_note_end_seconds(rendition_of(song, "correct"), &note)),
                     "2.000000");
}

TEST(a_position_between_events_ends_a_gap)
{
    const struct song *song = song_from("header 1 96;" QUARTERS);

    ck_assert_str_eq(
        fixed(rendition_seconds(rendition_of(song, "floors-ms-per-gap"), 0, ratio_of(195, 2))),
        "0.507000");
    ck_assert_str_eq(
        fixed(rendition_seconds(rendition_of(song, "relative-sleep"), 0, ratio_whole(480))),
        "2.505000");
}

static struct combination pair_of(const char *first, const char *second)
{
    return combination_with(combination_of(player_find(first)), player_find(second));
}

TEST(a_sequence_starts_where_the_last_ended_and_an_ending_cuts_only_the_final_one)
{
    const struct song *first =
        song_from("header 2 96; track; 0 tempo 250000; 0 note 1 C4 80 96; 192 end;" QUARTERS
                  "track; 0 note 1 C4 80 96; 192 tempo 1; 999 end");
    const struct combination pair = pair_of("plays-sequences-in-turn", "ends-at-last-note");
    const struct combination mixed = pair_of("plays-sequences-in-turn", "first-tempo");
    struct song second;
    struct song_passes passes = {.song = &second};
    struct rendition rendition;
    struct failure failure;

    EXPECT(song_open_bytes(&second, first->file.bytes, first->file.size,
                           &(struct song_options){.sequence = 2}, &failure));
    EXPECT(combination_is_possible(&pair) && !combination_is_possible(&mixed));
    EXPECT(rendition_open_combination(&rendition, &pair, &passes, NULL));
    ck_assert_str_eq(fixed(rendition_seconds(&rendition, 1, ratio_whole(96))), "1.000000");
    ck_assert_str_eq(fixed(rendition_length_seconds(&rendition)), "3.000000");
    rendition_close(&rendition);
    song_close(&second);
}

TEST(a_division_is_relabelled_as_that_of_the_exported_file)
{
    const struct combination alone = combination_of(player_find("relabels-division"));
    struct song_passes passes = {.song = song_from("header 1 96;" QUARTERS),
                                 .export_ticks_per_quarter = 256};
    struct rendition rendition;

    EXPECT(rendition_open_combination(&rendition, &alone, &passes, NULL));
    ck_assert_str_eq(fixed(rendition_length_seconds(&rendition)), "0.750000");
    rendition_close(&rendition);
}

/* midish wrote this tempo as 399982 when it turned 520 ticks into 528. */
TEST(a_relabelled_tick_may_also_be_cut_to_24ths_of_a_microsecond)
{
    struct combination other = combination_of(player_find("relabels-division"));
    struct song_passes passes = {.song = song_from("header 0 520; track; 0 tempo 400000; 528 end")};
    struct rendition rendition;

    other.takes_other_forms = true;
    EXPECT(rendition_open_combination(&rendition, &other, &passes, NULL));
    ck_assert_str_eq(fixed(rendition_length_seconds(&rendition)), "0.399982");
    rendition_close(&rendition);
}

TEST(the_table_is_complete)
{
    ck_assert_ptr_null(player_find("division"));
    for (size_t i = 0; i < player_count; i++) {
        const struct player *player = &players[i];

        ck_assert_ptr_eq(player_find(player->name), player);
        ck_assert_uint_le(strlen(player->summary), 52);
        ck_assert(player->symptom && player->right);
        ck_assert((player->errs != ERRS_NEVER) == (player != CORRECT_PLAYER));
        ck_assert((player->wrong != NULL) == (player != CORRECT_PLAYER));
    }
}
