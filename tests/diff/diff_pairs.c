#include "support/songs.h"
#include "support/suite.h"
#include "support/takes.h"

/* A speed that no player has: it starts at a random ratio, and wanders every few seconds. */
static double wander(double seconds, double ratio, double depth)
{
    return ratio * (seconds + depth * sin(seconds));
}

static bool has_unison(struct take take, size_t index)
{
    const struct taken_note *note = &take.notes[index];

    for (size_t i = 0; i < take.count; i++) {
        if (i != index && take.notes[i].key == note->key &&
            fabs(take.notes[i].start - note->start) < 0.01)
            return true;
    }
    return false;
}

TEST_SEEDS(pairs_are_right_at_an_unknown_speed_with_notes_missing_and_extra, 60)
{
    const struct song *song = song_from(random_piece_source(random, 150));
    const double ratio = random_between(random, 60, 250) / 100.0;
    const double depth = random_one_in(random, 2) ? 0 : 0.2;
    struct take take = take_of(song, "correct");
    const size_t count = take.count;
    const size_t hole = random_below(random, count);
    const size_t hole_size = random_one_in(random, 2) ? 0 : count / 10;
    size_t kept = 0;
    size_t right = 0;

    for (size_t i = 0; i < count; i++) {
        struct taken_note *note = &take.notes[i];

        note->start = wander(note->start, ratio, depth);
        note->end = wander(note->end, ratio, depth);
        if (random_one_in(random, 30))
            take.notes[take.count++] = (struct taken_note){
                note->start + 0.04, note->start + 0.05, 9, (uint8_t)random_between(random, 50, 80)};
        if (random_one_in(random, 20) || (i >= hole && i < hole + hole_size))
            note->key = LEFT_OUT;
    }
    take_delay(take, random, 2, 0.002);

    const struct diff *diff = diff_of(song, take_song(take));

    for (uint32_t i = 0; i < count; i++) {
        if (take.notes[i].key == LEFT_OUT || has_unison(take, i))
            continue;
        kept++;
        right += diff_is_paired(diff, i) &&
                 fabs(diff->b.spans[diff->pairing.partners[i]].start - take.notes[i].start) < 0.003;
    }
    EXPECT_THAT(right >= kept * 97 / 100, "%zu of %zu are right", right, kept);
}

#define PULSE "header 0 96; track; "

static const struct {
    const char *a;
    const char *b;
    uint32_t only_a;
    uint32_t only_b;
    bool is_same;
} cases[] = {
    /* A hole and an extra note in a pulse on one key do not shift the notes between them. */
    {PULSE "0 repeat 40 96 note 1 C4 80 9",
     PULSE "0 repeat 10 96 note 1 C4 80 9; 1056 repeat 29 96 note 1 C4 80 9; 2930 note 1 C4 80 9",
     1, 1},
    {PULSE "0 repeat 40 96 note 1 C4 80 9", PULSE "0 repeat 39 96 note 1 C4 80 9", 1, 0},
    {PULSE "0 repeat 40 96 note 1 C4 80 9", PULSE "96 repeat 40 96 note 1 C4 80 9", 0, 0},
    {PULSE "0 repeat 9 96 note 1 C4 80 9", PULSE "0 repeat 9 96 note 1 D4 80 9", 9, 9},
    {PULSE "0 repeat 9 96 note 1 C4 80 9", PULSE "0 end", 9, 0},
    {PULSE "0 end", PULSE "0 repeat 9 96 note 1 C4 80 9", 0, 9},
    {PULSE "0 end", "header 1 480", 0, 0, true},

    /* Unisons in another order, and on other channels. */
    {PULSE "0 note 1 C4 80 96; 0 note 2 C4 80 48", PULSE "0 note 1 C4 80 48; 0 note 7 C4 80 96", 0,
     0, true},

    /* Merged tracks give each release to the other note. */
    {"header 1 96; track; 0 note 1 C4 80 384; track; 96 note 1 C4 80 96",
     PULSE "0 note 1 C4 80 384; 96 note 1 C4 80 96", 0, 0, true},

    /* A note that is never released lasts as long as whatever track it is in. */
    {"header 1 96; track; 0 on 1 C4 80; track; 96 note 1 D4 80 96",
     PULSE "0 on 1 C4 80; 96 note 1 D4 80 96", 0, 0, true},
    {PULSE "0 note 1 C4 80 48; 96 end", PULSE "0 on 1 C4 80; 96 end", 0, 0},
};

TEST_EACH(notes_are_paired_as_a_listener_would, cases)
{
    const struct diff *diff = diff_of(song_from(row->a), song_from(row->b));

    ck_assert_uint_eq(diff_only_in_a(diff), row->only_a);
    ck_assert_uint_eq(diff_only_in_b(diff), row->only_b);
    ck_assert(diff->is_same == row->is_same);
}

TEST(a_single_note_does_not_keep_the_release_of_a_paired_one)
{
    const struct song *fewer = song_from(PULSE "0 note 1 C4 80 384; 384 note 1 D4 80 96");
    const struct song *more =
        song_from(PULSE "0 note 1 C4 80 384; 96 note 1 C4 80 96; 384 note 1 D4 80 96");

    ck_assert_int_eq(diff_of(fewer, more)->kind, DIFF_NOTES);
    ck_assert_int_eq(diff_of(more, fewer)->kind, DIFF_NOTES);
}
