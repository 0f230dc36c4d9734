#include "support/scratch.h"
#include "support/songs.h"
#include "support/suite.h"
#include "support/takes.h"

static double start_at(struct take take, size_t percent)
{
    return take.notes[take.count * percent / 100].start;
}

/* Leaves out the notes that start in a span of time, and closes the gap. */
static void cut(struct take take, double from_seconds, double to_seconds)
{
    for (struct taken_note *note = take.notes; note < take.notes + take.count; note++) {
        if (note->start >= to_seconds) {
            note->start -= to_seconds - from_seconds;
            note->end -= to_seconds - from_seconds;
        } else if (note->start >= from_seconds) {
            note->key = LEFT_OUT;
        }
    }
}

static void free_diff(void *diff)
{
    diff_free(diff);
}

static void close_evidence(void *evidence)
{
    evidence_close(evidence);
}

/* Against a list with no keys, and a time for each chord. */
static const struct diff *diff_of_times(const struct song *song, struct take take)
{
    struct evidence *list = test_memory(sizeof *list);
    struct diff *diff = test_memory(sizeof *diff);
    struct text *times = test_text();
    struct failure failure;

    for (size_t i = 0; i < take.count; i++) {
        if (take.notes[i].key != LEFT_OUT && (i == 0 || take.notes[i - 1].key == LEFT_OUT ||
                                              take.notes[i].start != take.notes[i - 1].start))
            text_format(times, "%.6f\n", take.notes[i].start);
    }
    EXPECT(evidence_open(list, scratch_file("times.txt", times->bytes, times->length), song,
                         &(struct evidence_options){0}, NULL, &failure));
    until_test_ends(list, close_evidence);
    EXPECT(diff_make(diff, song, list, NULL, ratio_of(2, 1000), ENDS_AS_WRITTEN, NULL, &failure));
    return until_test_ends(diff, free_diff);
}

TEST_SEEDS(a_cut_is_a_jump, 20)
{
    const struct song *song = song_from(random_piece_source(random, 200));
    const struct take take = take_of(song, "correct");
    const double from = start_at(take, random_between(random, 10, 40));
    const double to = start_at(take, 45);

    cut(take, from, to);

    const struct diff *diff = diff_of(song, take_song(take));

    ck_assert_int_eq(diff->kind, DIFF_JUMP);
    ck_assert_double_eq_tol(diff->jumps.seconds, from - to, 0.001);
    ck_assert_uint_eq(diff_only_in_b(diff), 0);
}

TEST_SEEDS(an_excerpt_is_placed_with_keys_or_without, 20)
{
    const struct song *song = song_from(random_piece_source(random, 400));
    const struct take take = take_of(song, "correct");
    const double from = start_at(take, random_between(random, 30, 50));

    cut(take, start_at(take, 75), INFINITY);
    cut(take, 0, from);
    for (int has_keys = 0; has_keys < 2; has_keys++) {
        const struct diff *diff =
            has_keys ? diff_of(song, take_song(take)) : diff_of_times(song, take);

        ck_assert_int_eq(diff->kind, DIFF_EXCERPT);
        EXPECT(diff->excerpt.places > 1 || fabs(diff->offset_seconds + from) < 0.001);
    }
}

TEST_SEEDS(a_short_song_is_unrelated_to_a_long_one, 20)
{
    const struct song *song = song_from(random_piece_source(random, 600));
    const struct song *other = song_from(random_piece_source(random, 40));

    ck_assert_int_eq(diff_of(song, other)->kind, DIFF_UNRELATED);
}

TEST(times_in_another_rhythm_are_unrelated)
{
    const struct song *other = song_from(random_piece_source(&(struct random){1}, 150));

    ck_assert_int_eq(diff_of_times(song_fixture("demo"), take_of(other, "correct"))->kind,
                     DIFF_UNRELATED);
}
