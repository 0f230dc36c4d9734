#include "support/random_song.h"
#include "support/songs.h"
#include "support/suite.h"
#include "support/takes.h"

/* How far two takes of one song are apart at worst, after the best lead-in. */
static double distance(struct take a, struct take b)
{
    struct spread spread = EMPTY_SPREAD;

    for (size_t i = 0; i < a.count; i++) {
        spread_add(&spread, b.notes[i].start - a.notes[i].start);
        spread_add(&spread, b.notes[i].end - a.notes[i].end);
    }
    return spread_radius(spread);
}

/* The jitter and the tolerance together leave this much doubt. */
#define DOUBT_SECONDS 0.0031

static void expect_named(const struct diff *diff, const struct song *song, const char *name)
{
    const struct take truth = take_of(song, name);

    EXPECT_THAT(diff->explanation_count > 0, "nothing explains %s", name);
    if (!diff_names(diff, name))
        EXPECT_THAT(diff_names(diff, "correct") &&
                        distance(truth, take_of(song, "correct")) < DOUBT_SECONDS,
                    "%s is not named", name);
    for (size_t i = 0; i < diff->explanation_count; i++) {
        const struct player *named = diff->explanations[i].rendition->player;

        if (!player_is_fitted(named))
            EXPECT_THAT(distance(truth, take_of(song, named->name)) < DOUBT_SECONDS,
                        "%s is taken for %s", name, named->name);
    }
}

TEST_SEEDS(a_recording_of_each_player_names_it, 30)
{
    const struct song *song = song_from(random_piece_source(random, random_between(random, 8, 80)));

    for (size_t i = 0; i < player_count && players[i].errs != ERRS_IN_BARS; i++) {
        const struct take take = take_of(song, players[i].name);

        take_delay(take, random, random_between(random, 0, 3000) / 1000.0, 0.002);

        const struct diff *diff = diff_of(song, take_song(take));

        EXPECT_THAT(diff->pairing.count == song->note_count, "%s loses notes", players[i].name);
        expect_named(diff, song, players[i].name);
    }
}

/* Leaves out one note in twenty, but none that a neighbour of its key could be taken for. */
static void lose_notes(struct take take, struct take right, struct random *random)
{
    for (size_t i = 0; i < right.count; i++) {
        bool is_alone = random_one_in(random, 20);

        for (size_t j = 0; j < right.count && is_alone; j++)
            is_alone = j == i || right.notes[j].key != right.notes[i].key ||
                       take.notes[j].start > take.notes[i].end + 0.01 ||
                       take.notes[j].end < take.notes[i].start - 0.01;
        if (is_alone)
            take.notes[i].key = LEFT_OUT;
    }
}

TEST_SEEDS(it_is_named_though_notes_are_missing_and_extra_and_channels_differ, 30)
{
    const struct song *song = song_from(random_piece_source(random, 100));
    const struct take right = take_of(song, "correct");

    for (size_t i = 0; i < player_count && players[i].errs != ERRS_IN_BARS; i++) {
        struct take take = take_of(song, players[i].name);

        lose_notes(take, right, random);
        for (size_t j = 0; j < right.count; j++) {
            struct taken_note *note = &take.notes[j];

            note->channel = 0;
            if (random_one_in(random, 30))
                take.notes[take.count++] =
                    (struct taken_note){note->start + 0.01, note->start + 0.1, 9, 20};
        }
        take_delay(take, random, 1.5, 0.002);

        const struct diff *diff = diff_of(song, take_song(take));

        EXPECT_THAT(diff_names(diff, players[i].name) || diff_names(diff, "correct"), "%s",
                    players[i].name);
        EXPECT_THAT(diff_only_in_b(diff) == take.count - right.count, "%s", players[i].name);
    }
}

TEST(a_recording_of_the_middle_of_a_song_is_placed_in_it)
{
    const struct song *song = song_fixture("demo");
    const struct take take = take_of(song, "first-tempo");

    for (size_t i = 0; i < take.count; i++) {
        if (take.notes[i].start < 20 || take.notes[i].start > 45)
            take.notes[i].key = LEFT_OUT;
    }
    take_delay(take, &(struct random){1}, -20, 0.001);

    const struct diff *diff = diff_of(song, take_song(take));

    ck_assert(diff_names(diff, "first-tempo"));
    ck_assert_uint_eq(diff_only_in_b(diff), 0);
    ck_assert_double_eq_tol(diff->explanations[0].lead_in_seconds, -20, 0.002);
}

TEST(an_overhead_is_fitted_up_to_five_milliseconds)
{
    const struct song *song = song_from(
        "header 0 96; track; 0 phrase 1 80 C4:96 D4:48 E4:192 F4:16 G4:16 A4:16 B4:384 C5:96");

    for (int tenths_of_ms = 37; tenths_of_ms <= 74; tenths_of_ms += 37) {
        const struct take take = take_of(song, "correct");

        for (size_t i = 0; i < take.count; i++) {
            take.notes[i].start += (double)(2 * i) * tenths_of_ms / 10000;
            take.notes[i].end += (double)(2 * i + 1) * tenths_of_ms / 10000;
        }

        const struct diff *diff = diff_of(song, take_song(take));

        ck_assert(diff_names(diff, "relative-sleep") == (tenths_of_ms <= 50));
        if (tenths_of_ms <= 50)
            ck_assert_double_eq_tol(
                ratio_approximate(diff->explanations[0].rendition->combination.overhead_seconds),
                0.0037, 1e-5);
    }
}

TEST(one_late_note_hides_a_player_but_leaves_it_the_nearest)
{
    const struct song *song = song_fixture("demo");
    const struct take take = take_of(song, "rounds-ms-per-gap");

    take.notes[40].start += 0.009;

    const struct diff *diff = diff_of(song, take_song(take));

    ck_assert_uint_eq(diff->explanation_count, 0);
    ck_assert_str_eq(diff->nearest.rendition->player->name, "rounds-ms-per-gap");
    ck_assert_uint_eq(diff->nearest_fit_count, song->note_count - 1);
    ck_assert_double_eq_tol(diff->nearest.miss_seconds, 0.0045, 1e-4);
}

TEST_SEEDS(unruly_songs_equal_themselves_and_survive_each_other, 30)
{
    const struct song *a = song_from(random_song_source(random, (struct song_shape){0}));
    const struct song *b = song_from(random_song_source(random, (struct song_shape){0}));
    const struct diff *diff = diff_of(a, b);
    bool *is_taken = test_memory(b->note_count + 1);

    ck_assert(diff_of(a, a)->is_same);
    for (uint32_t i = 0; i < diff->a.count; i++) {
        const uint32_t partner = diff->pairing.partners[i];

        if (partner == NO_PARTNER)
            continue;
        EXPECT(!is_taken[partner] && diff->a.notes[i].key == diff->b.notes[partner].key);
        is_taken[partner] = true;
    }
}
