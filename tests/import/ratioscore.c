#include <math.h>

#include "import/ratioscore/values.h"
#include "support/numbers.h"
#include "support/reference.h"
#include "support/scores.h"

static const struct {
    const char *lines;
    const char *notes;
} scores[] = {
    /* Timelines, and the last line. */
    {"**time|**ratio;0.5|1;1+1/4|2;3/2|0;*-|*-", "60:0.5-1.25 72:1.25-1.5"},
    {"**time|**ratio;*MM240|*;0|1;1|2;*-|*-", "60:0-0.25 72:0.25-1.25"},
    {"**ms|**ratio;62.5|1;125|2;*-|*-", "60:0.0625-0.125 72:0.125-1.125"},
    {"**dtime|**ratio;1/3|1;.25|2;*-|*-", "60:0-0.333333 72:0.333333-0.583333"},
    {"**ratio|**dms;1|250;2|1+1/2;*-|*-", "60:0-0.25 72:0.25-0.2515"},
    {"**recip|**ratio;2.|1;20..|2;3%2|1;*-|*-", "60:0-3 72:3-3.35 60:3.35-6.016667"},
    {"**recip|**ratio;0|1;00|2;*-|*-", "60:0-8 72:8-24"},
    {"**ratio;1;.;2;*-", "60:0-2 72:2-3"},
    {"**dtime|**ratio;1|1;.|.;1|2;*-|*-", "60:0-1 72:1-2"},
    {"**dtime|**ratio;0.30000000000000004|1;1|2;*-|*-", "60:0-0.3 72:0.3-1.3"},
    {"**recip|**ratio;=1|=1;4|1;!|!a;!! b;;==|==;*-|*-;!!!c: d", "60:0-1"},

    /* Tempo governs what follows it. */
    {"**recip|**ratio;4|1;*MM120|*;4|2;*-|*-", "60:0-1 72:1-1.5"},
    {"**time|**ratio;*MM120|*;2|1;*MM30|*;4|2;5|0;*-|*-", "60:1-2 72:2-4"},
    {"**ratio|**drum;*|*MM120;1|.;*-|*-", "60:0-0.5"},
    {"**dtime|**ratio;*MM120|*MM120;1|1;*-|*-", "60:0-0.5"},
    {"**dtime|**ratio;*MM0.5|*;1|1;*MM100000|*;1|2;*-|*-", "60:0-120 72:120-120.0006"},

    /* Several timelines, filters and segments. */
    {"**dms|**recip|**ratio;*|*MM30|*;100|4|1;*-|*-|*-", "60:0-0.1"},
    {"**dms|**recip|**ratio;*|*MM30|*;100|4|1;*-|*-|*-;!!!filter: extract -s 2-$", "60:0-2"},
    {"!!!filter: extract -s '3-1';**dms|**ratio|**recip;100|1|4;*-|*-|*-", "60:0-1"},
    {"!!!filter: extract -s 2,3;!!!filter: extract -s $;**ratio|**ratio|**ratio;1|2|4;*-|*-|*-",
     "84:0-1"},
    {"**dtime|**ratio;1|1;*-|*-;**ms|**ratio;*MM120|*;500|2;*-|*-", "60:0-0.5 72:0.25-1.25"},
    {"**ratio|**ratio;1|2;*-|*-;!!!!SEGMENT: b;!!!filter: extract -s 1;**ratio|**ratio;3|4;*-|*-",
     "72:0-1 60:0-1 79:0-1"},
    {"**ratio|**ratio;1|2;*-|*-;!!!filter: extract -s 1;**ratio|**ratio;3|4;*-|*-",
     "60:0-1 84:0-1 79:0-1"},

    /* Grace notes. */
    {"**recip|**ratio;*MM120|*;4|1;q|2;4|1;*-|*-", "60:0-0.4 72:0.4-0.5 60:0.5-1"},
    {"**time|**ratio;0|1;12/5|2;2+2/5|1;3|0;*-|*-", "60:0-2.3 72:2.3-2.4 60:2.4-3"},
    {"**dms|**ratio;80|1;0|2;20|1;*-|*-", "60:0-0.04 72:0.04-0.08 60:0.08-0.1"},
    {"**dms|**ratio;900|1;100|0;0|2;500|.;*-|*-", "60:0-0.9 72:0.95-1"},
    {"**recip|**ratio;4|1;*grace:300|*;8q|2;4|1;*-|*-", "60:0-0.7 72:0.7-1 60:1-2"},
    {"**dtime|**ratio;0|2;1|1;*-|*-", "72:0-0 60:0-1"},
    {"**dms|**ratio;150|.;0|2;50|1;*-|*-", "72:0.05-0.15 60:0.15-0.2"},
    {"**dms|**ratio|**ratio;990|1|.;10|.|4;0|2|.;1|0|0;*-|*-|*-", "60:0-0.9 72:0.9-1 84:0.99-1"},
    {"**dms|**ratio;950|1;*MM120|*;100|.;0|2;2|0;*-|*-", "60:0-0.9 72:0.9-1"},
    {"**dtime|**drum;1|36;0|38 42;1|36;*-|*-", "36:0-0 38:0.9-0.9 42:0.9-0.9 36:1-1"},

    /* Notes. */
    {"**ratio;1;_1;5/4_;1;0;0c;*-", "60:0-3 60:3-4 60:5-6"},
    {"**drum;36 42V;0;.;38v;*-", "36:0-0 42:0-0 38:3-3"},
    {"**ratio;*ref:A4;1;*refBb2;2;*ref:110z;1;*ref:C2-60c;1;*-", "69:0-1 58:1-2 45:2-3 35:3-4"},
    {"**ratio|**ref;1|D4;2|.;1|E3;*-|*-", "62:0-1 74:1-2 52:2-3"},
    {"!!!RDF**ratio: h = 3/2;!!!RDF**ratio: high = 4;**ratio;2/h;Vhigh;*-", "65:0-1 84:1-2"},
    {"**drum|**text;kick|kick;*-|*-;!!!RDF**drum: kick = 36", "36:0-0"},
};

TEST_EACH(notes_are_where_the_documentation_puts_them, scores)
{
    const struct song *song = ratioscore_from(row->lines);

    EXPECT_THAT(song_flaw_count(song) == 0, "%s", song_flaw(song, 0)->message);
    ck_assert_str_eq(notes_in_seconds(song), row->notes);
}

static const struct {
    const char *token;
    double pitch;
} pitches[] = {
    {"3/2", 67.01955},     {"3:2", 67.01955},    {"1.5", 67.01955},     {"2^(7/12)", 67},
    {"2^-3*3^2", 62.0391}, {"(4/3)^2", 69.9609}, {"5*3/2*4", 70.88269}, {"8/2/2", 72},
    {"2^2^0", 72},         {"2^-(1/12)", 59},    {"-300c", 57},         {"220z", 57},
    {"66.5m", 66.5},
};

TEST_EACH(a_pitch_is_worked_out_with_division_last, pitches)
{
    double pitch;

    ck_assert_int_eq(value_read_pitch(row->token, 60, &pitch), READING_GOOD);
    ck_assert_double_eq_tol(pitch, row->pitch, 0.0001);
}

TEST(nesting_stops_at_its_stated_limit)
{
    for (size_t depth = DEEPEST_NESTING; depth <= DEEPEST_NESTING + 1; depth++) {
        struct text *token = test_text();
        double pitch;

        for (size_t i = 0; i < depth; i++)
            text_add(token, "1/1*(");
        text_add(token, "1/1*1");
        text_add_repeated(token, ')', depth);
        ck_assert_int_eq(value_read_pitch(text_string(token), 60, &pitch),
                         depth > DEEPEST_NESTING ? READING_TOO_DEEP : READING_GOOD);
    }
}

TEST(a_note_gets_the_nearest_key_and_a_bend_for_the_rest)
{
    const char *outline = outline_of(ratioscore_from("**ratio;*I#11;2^(1/24);25c;25c;*-"));

    EXPECT_CONTAINS(outline, "0 program 11");
    EXPECT_CONTAINS(outline, "0 pitch_bend 0 48, 0 note_on 61 64");
    EXPECT_CONTAINS(outline, "24000 pitch_bend 0 72, 24000 note_on 60 64, 48000 note_off 60 64, "
                             "48000 note_on 60 64");
}

TEST(velocity_comes_from_signs_or_from_a_spine)
{
    const struct song *song = ratioscore_from(
        "**ratio|**vel|**ratio;*|*|*vel:50;1V|90|VV1;*|*|*vstep:60;1|.|1v;*-|*-|*-");
    const struct note *notes = reference_notes(song).items;

    ck_assert_str_eq(test_format("%u %u %u %u", notes[0].velocity, notes[1].velocity,
                                 notes[2].velocity, notes[3].velocity),
                     "70 90 1 90");
}

TEST(voices_take_tracks_from_the_right_and_leave_channel_10_to_drums)
{
    const struct song *song = ratioscore_from(
        "**drum|**ratio|**ratio|**ratio|**ratio|**ratio|**ratio|**ratio|**ratio|**ratio|**ratio;"
        "36|2|1|1|1|1|1|1|1|1|3;*-|*-|*-|*-|*-|*-|*-|*-|*-|*-|*-");
    const struct note *notes = reference_notes(song).items;

    ck_assert(notes[0].key == 79 && notes[0].track == 1 && notes[0].channel == 0);
    ck_assert(notes[9].key == 72 && notes[9].channel == 10);
    ck_assert(notes[10].key == 36 && notes[10].channel == MIDI_DRUM_CHANNEL);
}

static const char *const tempos[] = {"60", "2"};

TEST_EACH(a_meter_makes_the_bars_at_any_tempo, tempos)
{
    const struct song *song = ratioscore_from(
        test_format("**recip|**ratio;*MM%s|*;*M3/8|*M3/8;4.|1;=2|=2;8|1;8|1;*-|*-", *row));

    ck_assert_str_eq(
        bar_beat_of(position_at_tick(&song->time, reference_notes(song).items[2].tick)), "2:2:0");
    ck_assert_uint_eq(song->time.stored[MAP_SIGNATURE].count, 1);
}

TEST(septuplets_get_a_division_that_holds_them)
{
    const struct song *song = ratioscore_from("**recip|**ratio;28|1;28|1;*-|*-");

    EXPECT_RATIO(song_seconds(song, song->end_tick), ratio_of(2, 7));
}

TEST(a_tempo_that_midi_cannot_hold_keeps_both_beats_and_seconds)
{
    struct text *lines = test_text();

    text_add(lines, "**recip|**drum;*MM92.5|*;");
    for (int i = 0; i < 3000; i++)
        text_add(lines, "4|36;");
    text_add(lines, "*-|*-");

    const struct song *song = ratioscore_from(text_string(lines));
    const struct note_list notes = reference_notes(song);

    for (size_t i = 0; i < notes.count; i++) {
        const struct ratio error =
            ratio_subtract(song_seconds(song, notes.items[i].tick), ratio_of(120 * i, 185));

        EXPECT(notes.items[i].tick == 24000 * i);
        EXPECT(ratio_compare(ratio_absolute(error), ratio_of(1, 10000)) < 0);
    }
    ck_assert_uint_eq(notes.count, 3000);
    ck_assert_uint_lt(song->score->ratioscore.tempo_corrections, 10);
}

/* Against seconds added up in floating point, which is far finer than the bound. */
TEST_SEEDS(every_onset_is_within_a_tenth_of_a_millisecond, 40)
{
    enum {
        LINES = 1500
    };
    const unsigned slowest = RANDOM_ITEM(random, ((const unsigned[]){10, 300, 2500, 6000}));
    const unsigned finest = RANDOM_ITEM(random, ((const unsigned[]){1, 4, 97}));
    const unsigned steadiness = RANDOM_ITEM(random, ((const unsigned[]){1, 20, 2000}));
    double *onsets = test_memory((LINES + 1) * sizeof *onsets);
    struct text *lines = test_text();
    unsigned hundredths = 0;

    text_add(lines, "**dtime|**drum;");
    for (size_t i = 0; i < LINES; i++) {
        const unsigned numerator = random_between(random, 1, random_one_in(random, 99) ? 900 : 3);
        const unsigned denominator = random_between(random, 1, finest);

        if (i == 0 || random_one_in(random, steadiness)) {
            hundredths = random_between(random, slowest, slowest * 9);
            text_format(lines, "*MM%u.%02u|*;", hundredths / 100, hundredths % 100);
        }
        text_format(lines, "%u/%u|36;", numerator, denominator);
        onsets[i + 1] = onsets[i] + 6000.0 * numerator / denominator / hundredths;
    }
    text_add(lines, "*-|*-");

    const struct song *song = ratioscore_from(text_string(lines));
    const struct note_list notes = reference_notes(song);

    ck_assert_uint_eq(notes.count, LINES);
    for (size_t i = 0; i < LINES; i++) {
        const double error = ratio_approximate(song_seconds(song, notes.items[i].tick)) - onsets[i];

        EXPECT_THAT(fabs(error) < 0.0001, "note %zu is %g s out", i, error);
    }
}

static const struct {
    const char *lines;
    enum flaw_kind kind;
    uint32_t line;
    uint32_t column;
    const char *words;
    const char *notes; /* what is still shown */
} flaws[] = {
    {"**ratio|**time;1|2;2|1;0|3;*-|*-", FLAW_TIME_BACKWARDS, 3, 3, "earlier than '2' on line 2",
     "72:1-3 60:2-2"},
    {"**dtime|**ratio;-1|1;1|2;*-|*-", FLAW_TIME_BACKWARDS, 2, 1, "negative", "60:0-0 72:0-1"},
    {"**dtime|**ratio;1|1;1;*-|*-", FLAW_TOKEN_COUNT, 3, 1, "1 token for 2 spines", "60:0-2"},
    {"**dtime|**ratio;1|1|2;*-|*-", FLAW_TOKEN_COUNT, 2, 5, "3 tokens", "60:0-1"},
    {"**dtime|**drum|**drum;1|36 38 42;*-|*-|*-", FLAW_TOKEN_COUNT, 2, 1, "spaces stand for tabs",
     "36:0-0 38:0-0 42:0-0"},
    {"**dtime|**ratio;1 2;*-|*-", FLAW_NOT_TAB_SEPARATED, 2, 1, "spaces", "72:0-1"},
    {"**dtime|**drum;1   36 38;*-|*-", FLAW_NOT_TAB_SEPARATED, 2, 1, "spaces", "36:0-0 38:0-0"},
    {"**dtime|**ratio;0,5|2;*-|*-", FLAW_DECIMAL_COMMA, 2, 1, "'0,5' has a comma", "72:0-0.5"},
    {"**ratio;*MM7,5;1;*-", FLAW_DECIMAL_COMMA, 2, 1, "comma", "60:0-8"},
    {"**ratio;1,5;*-", FLAW_DECIMAL_COMMA, 2, 1, "comma", "67:0-1"},
    {"**dtime|**ratio;1/0|0;1|2;*-|*-", FLAW_ZERO_DENOMINATOR, 2, 1, "'1/0'", "72:0-1"},
    {"**recip|**ratio;0%3|0;4|2;*-|*-", FLAW_ZERO_DENOMINATOR, 2, 1, "'0%3'", "72:0-1"},
    {"**ratio;1;3/0;2;*-", FLAW_ZERO_DENOMINATOR, 3, 1, "as a rest", "60:0-1 72:2-3"},
    {"**time|**ratio;0|1;1000001|.;*-|*-", FLAW_NUMBER_TOO_LARGE, 3, 1, "million", "60:0-1"},
    {"**ratio;1234567890123456789;*-", FLAW_NUMBER_TOO_LARGE, 2, 1, "too large", ""},
    {"**ratio;9^9^9;*-", FLAW_NUMBER_TOO_LARGE, 2, 1, "too large", ""},
    {"**ratio;*MM100001;1;*-", FLAW_NUMBER_TOO_LARGE, 2, 1, "tempo", "60:0-1"},
    {"**ratio;*MM0;1;*-", FLAW_BAD_TOKEN, 2, 1, "not a tempo", "60:0-1"},
    {"**ratio;(3/2;*-", FLAW_BAD_TOKEN, 2, 1, "not a pitch", ""},
    {"**ratio;\033[2J;*-", FLAW_BAD_TOKEN, 2, 1, "'\\x1B[2J'", ""},
    {"**ratio;*ref:H4;1;*-", FLAW_BAD_TOKEN, 2, 1, "not a reference", "60:0-1"},
    {"**drum;36 snare;*-", FLAW_BAD_TOKEN, 2, 1, "drum keys", "36:0-0"},
    {"**time|**ratio;1|1;.|2;*-|*-", FLAW_BAD_TOKEN, 3, 1, "not a position", "60:1-1 72:1-2"},
    {"**time|**ratio;*MM90|3/2;*-|*-", FLAW_BAD_TOKEN, 2, 7, "does not begin with *", ""},
    {"**ratio;64;*-", FLAW_KEY_OUT_OF_RANGE, 2, 1, "key 132", ""},
    {"**ratio;*MM120;1;*-;**ratio;*MM30;2;*-", FLAW_TEMPO_IN_TWO_SEGMENTS, 6, 1, "on line 1",
     "60:0-0.5 72:0-0.5"},
    {"**dtime|**ratio;*|*MM120;1|1;*-|*-", FLAW_MISPLACED_TEMPO, 2, 3, "timeline", "60:0-1"},
    {"**recip|**ratio;4|1;q|2;q|3;4|1;*-|*-", FLAW_TWO_GRACES, 4, 3, "on line 3",
     "60:0-0.9 72:0.9-0.95 79:0.95-1 60:1-2"},
    {"!!!filter: myank -m 1,1;**ratio;1;*-", FLAW_UNAPPLIED_FILTER, 1, 1, "myank", "60:0-1"},
    {"!!!filter: extract -s 1,2;**ratio;1;*-", FLAW_UNAPPLIED_FILTER, 1, 1, "does not have",
     "60:0-1"},
    {"!!!filter: extract -s 1|myank;**ratio;1;*-", FLAW_UNAPPLIED_FILTER, 1, 1, "only", "60:0-1"},
    {"**DTIME|**ratio;2|1;*-|*-", FLAW_MISSPELLED_SPINE, 1, 1, "capitals", "60:0-2"},
    {"**ratio|**dtiem;1|2;*-|*-", FLAW_MISSPELLED_SPINE, 1, 9, "mean **dtime?", "60:0-1"},
    {"**ratio;*^;1|2;*-|*-", FLAW_SPINE_CHANGE, 2, 1, "'*^'", "60:0-1"},
    {"My tune;**ratio;1;*-", FLAW_OUTSIDE_SEGMENT, 1, 1, "before", "60:0-1"},
    {"**ratio;1;*-;2", FLAW_OUTSIDE_SEGMENT, 4, 1, "after", "60:0-1"},
    {"**ratio;1;2", FLAW_UNENDED_SEGMENT, 3, 1, "on line 1", "60:0-1 72:1-2"},
};

TEST_EACH(a_flaw_is_placed_and_the_rest_is_shown, flaws)
{
    const struct song *song = ratioscore_from(row->lines);
    const struct flaw *flaw = only_flaw(song, row->kind);

    ck_assert_uint_eq(flaw->place.line, row->line);
    ck_assert_uint_eq(flaw->place.column, row->column);
    EXPECT_CONTAINS(flaw->message, row->words);
    ck_assert_str_eq(notes_in_seconds(song), row->notes);
}

TEST(a_hundred_thousand_brackets_are_one_flaw)
{
    struct text *token = test_text();

    text_add_repeated(token, '(', 100000);

    const struct song *song = ratioscore_from(test_format("**ratio;%s;2;*-", text_string(token)));

    EXPECT_CONTAINS(only_flaw(song, FLAW_NESTED_TOO_DEEP)->message,
                    "(((...' nests brackets and powers more than 32 deep");
    ck_assert_str_eq(notes_in_seconds(song), "72:1-2");
}
