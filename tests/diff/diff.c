#include "diff/map_diff.h"
#include "support/songs.h"
#include "support/suite.h"
#include "support/takes.h"

#define TUNE "0 repeat 32 96 note 1 48..79 80 48;"
#define PLAIN "header 0 96; track;" TUNE
#define SLOWING PLAIN "1000 tempo 600000;"

static const struct {
    const char *a;
    const char *b;
    const char *kind;
    int first_tick; /* in A; -1 if the notes are the same */
} kinds[] = {
    {PLAIN, "header 1 480; track; 0 tempo 250000; track; 0 repeat 32 960 note 5 48..79 9 480",
     "none", -1},
    {PLAIN, "header 0 smpte 25 40; track; 0 repeat 32 500 note 1 48..79 80 250", "none", -1},
    {PLAIN, PLAIN "0 signature 3/4", "bar-lines", -1},
    {PLAIN, PLAIN "1000 note 1 C2 80 9", "notes", 1000},
    {PLAIN "1000 note 1 C2 80 9", PLAIN, "notes", 1000},
    {PLAIN, "header 0 96; track; 0 repeat 32 96 note 1 48..79 80 47", "lengths", 0},
    {PLAIN, "header 0 96; track; 1 repeat 32 96 note 1 48..79 80 48", "offset", 0},
    {PLAIN, "header 0 960; track; 7000 repeat 32 960 note 1 48..79 80 480", "offset", 0},
    {PLAIN, PLAIN "0 tempo 357143", "ratio", 0},
    {PLAIN, PLAIN "0 tempo 500100", "ratio", 1920},
    {"header 0 960; track; 0 phrase 1 80 C4:333 D4:333 E4:334 F4:470 G4:490 A4:100",
     "header 0 24; track; 0 note 1 C4 80 8; 8 note 1 D4 80 8; 17 note 1 E4 80 7; 25 note 1 F4 80 "
     "11;"
     "37 note 1 G4 80 11; 49 note 1 A4 80 2",
     "rounding", 0},
    {"header 0 960; track; 0 repeat 9 960 note 1 C4 80 470",
     "header 0 24; track; 0 repeat 9 24 note 1 C4 80 12", "rounding", 0},
    {"header 0 960; track; 0 tempo 900000; 979 tempo 200000; 0 repeat 9 961 note 1 C4 80 480",
     "header 0 24; track; 0 tempo 900000; 24 tempo 200000; 0 repeat 9 24 note 1 C4 80 12",
     "rounding", 961},
    {SLOWING, PLAIN, "tempo-change", 960},
    {PLAIN, SLOWING, "tempo-change", 960},
    {PLAIN "1000 tempo 500400", PLAIN, "tempo-change", 1440},
    {PLAIN "500 note 1 C2 80 9", PLAIN "520 note 1 C2 80 9", "moved", 500},
    {PLAIN "48 repeat 8 96 note 1 20..27 80 9", PLAIN "58 repeat 8 96 note 1 20..27 80 9", "moved",
     48},
    {PLAIN "48 repeat 9 96 note 1 20..28 80 9", PLAIN "58 repeat 9 96 note 1 20..28 80 9",
     "irregular", 48},
    {PLAIN "0 tempo 400000; 1000 tempo 700000", SLOWING, "irregular", 0},
    {PLAIN, "header 0 96; track; 0 repeat 32 96 note 1 80..111 80 48", "unrelated", 0},
};

TEST_EACH(each_kind_of_difference_is_told, kinds)
{
    const struct diff *diff = diff_of(song_from(row->a), song_from(row->b));

    ck_assert_str_eq(diff_kind_names[diff->kind], row->kind);
    ck_assert_int_eq(diff->is_same ? -1 : (int)ratio_floor(diff->first.a.position.tick),
                     row->first_tick);
}

TEST(a_ratio_and_an_offset_are_measured)
{
    const struct diff *diff = diff_of(
        song_from(PLAIN),
        song_from("header 0 96; track; 0 tempo 700000; 96 repeat 32 96 note 1 48..79 80 48"));

    ck_assert_double_eq_tol(diff->ratio, 1.4, 1e-9);
    ck_assert_double_eq_tol(diff->offset_seconds, 0.7, 1e-9);
    ck_assert_int_eq(ratio_compare(diff->max_drift_seconds, ratio_whole(7)), 0);
}

TEST(a_drift_is_traced_to_the_change_that_starts_it)
{
    const struct song *a =
        song_from(PLAIN "384 tempo 551000; 1152 tempo 551300; 1344 tempo 551600");
    const struct diff *diff = diff_of(a, song_from(PLAIN "384 tempo 551000"));

    ck_assert_ptr_eq(diff->turning_song, a);
    ck_assert_uint_ge(diff->turning_tick, 1152);
    ck_assert_uint_eq(
        diff_of(song_from(PLAIN "384 tempo 551000; 1152 tempo 400000; 1248 tempo 300000"),
                diff->b.song)
            ->turning_tick,
        1152);
}

TEST(the_first_difference_past_a_lead_in_is_found_too)
{
    const struct diff *diff =
        diff_of(song_fixture("walkthroughs/ballad"), song_fixture("walkthroughs/ballad-take"));

    ck_assert_uint_eq(diff->first.a.note->tick, 0);
    ck_assert_uint_eq(diff->first_start.a.note->tick, 8160);
}

TEST(the_tolerance_is_exact_and_includes_its_limit)
{
    const struct song *a = song_from("header 0 5000; track; 3000000 note 1 C4 80 1000");

    ck_assert(diff_of(a, song_from("header 0 5000; track; 3000020 note 1 C4 80 960"))->is_same);
    ck_assert(!diff_of(a, song_from("header 0 5000; track; 3000021 note 1 C4 80 979"))->is_same);
    ck_assert(!diff_of(a, song_from("header 0 5000; track; 3000000 note 1 C4 80 1021"))->is_same);
}

TEST(other_bar_lines_are_put_down_to_a_player)
{
    const struct diff *diff =
        diff_of(song_from(PLAIN "0 signature 6/8"), song_from(PLAIN "0 signature 6/4"));

    ck_assert_uint_eq(diff->explanation_count, 2);
    ck_assert(diff_names(diff, "correct") && diff_names(diff, "numerator-quarters"));
    ck_assert_uint_eq(diff->first_bar.a.note->tick, 96);
}

TEST(maps_are_compared_by_quarter_and_only_where_they_change)
{
    struct map_diff maps = {
        .a = song_from("header 0 96; track; 96 tempo 400000; 192 tempo 300000; 384 signature 3/4; "
                       "480 tempo 200000"),
        .b = song_from("header 0 48; track; 48 tempo 400000; 240 tempo 200000; 288 signature 3/4; "
                       "336 tempo 9"),
    };
    static const struct {
        int quarter;
        bool is_in_tempo;
    } expected[] = {{2, true}, {4, false}, {7, true}};
    struct map_difference difference;

    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        ck_assert(map_diff_next(&maps, &difference));
        ck_assert_int_eq(ratio_compare(difference.b.quarter, ratio_whole(expected[i].quarter)), 0);
        ck_assert(difference.is_in_tempo == expected[i].is_in_tempo &&
                  difference.is_in_meter != expected[i].is_in_tempo);
    }
    ck_assert(!map_diff_next(&maps, &difference));
}

TEST(a_note_that_is_missing_does_not_take_the_exact_partner_of_its_neighbour)
{
    const struct diff *diff =
        diff_of(song_from("header 0 500; track; 0 note 1 C4 80 99; 3 note 2 C4 80 99"),
                song_from("header 0 500; track; 3 note 2 C4 80 99"));

    ck_assert(!diff_is_paired(diff, 0) && diff_is_paired(diff, 1));
}
