/* A repair keeps what is heard, as the slow reference hears it. */
#include <math.h>

#include "support/random_song.h"
#include "support/reference.h"
#include "support/repairs.h"
#include "support/songs.h"
#include "support/suite.h"

static int compare_by_voice(const void *first, const void *second, void *song)
{
    const struct track *tracks = ((const struct song *)song)->file_tracks;
    const struct note *a = first;
    const struct note *b = second;
    const uint32_t a_voice = slot_of(tracks[a->track].port, a->channel, a->key);
    const uint32_t b_voice = slot_of(tracks[b->track].port, b->channel, b->key);

    if (a_voice != b_voice)
        return ORDER_OF(a_voice, b_voice);
    return a->tick != b->tick ? ORDER_OF(a->tick, b->tick) : ORDER_OF(a->offset, b->offset);
}

static struct note_list by_voice(const struct song *song)
{
    const struct note_list notes = reference_heard_notes(song);

    qsort_r(notes.items, notes.count, sizeof *notes.items, compare_by_voice, (void *)song);
    return notes;
}

/* In the new song's ticks, at the slowest of its tempos. */
static void expect_within_three_ticks(const struct song *song, uint64_t tick,
                                      const struct song *fixed, uint64_t new_tick)
{
    const struct tempo_map *map = &fixed->time.tempo;
    const double tick_seconds =
        map->division.is_smpte
            ? ratio_approximate(map->steady_per_tick)
            : tempo_map_range(map, 0, INT64_MAX).slowest_us / 1e6 / map->division.ticks_per_quarter;
    const double moved =
        ratio_approximate(ratio_subtract(song_seconds(fixed, new_tick), song_seconds(song, tick)));

    EXPECT_THAT(fabs(moved) <= 3 * tick_seconds, "tick %d moved by %.1f ticks", (int)tick,
                moved / tick_seconds);
}

static void expect_same_sound(const struct song *song, const char *edits)
{
    const struct song *fixed = repaired(song, edits);
    const struct note_list before = by_voice(song);
    const struct note_list after = by_voice(fixed);

    EXPECT(before.count == after.count);
    EXPECT_LACKS(text_string(&repair_of(song, edits)->changes.lines), "as heard");
    for (size_t i = 0; i < before.count; i++) {
        const struct note *a = &before.items[i];
        const struct note *b = &after.items[i];

        EXPECT(a->key == b->key && a->velocity == b->velocity && a->program == b->program);
        EXPECT((a->heard_ending == HEARD_ENDED) == (b->heard_ending == HEARD_ENDED));
        expect_within_three_ticks(song, a->tick, fixed, b->tick);
        if (a->heard_ending == HEARD_ENDED)
            expect_within_three_ticks(song, a->heard_end_tick, fixed, b->heard_end_tick);
    }
}

/* Ending stuck notes is a listed change, so that is done first. */
static const struct song *random_sound_song(struct random *random, bool has_ports)
{
    const struct song_shape shape = {.events_per_track = 150, .has_ports = has_ports};

    return repaired(song_from(random_song_source(random, shape)), "");
}

TEST_SEEDS(rounding_keeps_what_is_heard, 30)
{
    const struct song *song = random_sound_song(random, true);
    const uint32_t division = random_between(random, 1, random_one_in(random, 2) ? 30 : 2000);

    expect_same_sound(song, test_format("--division %u", division));
    expect_same_sound(song, "--bake-tempo");
    expect_same_sound(song, test_format("--bake-tempo --division %u --trim --pad", division));
}

TEST_SEEDS(merging_splitting_and_trimming_keep_what_is_heard, 20)
{
    const struct song *song = random_sound_song(random, false);
    const char *merge = "--format 0";

    expect_same_sound(song, merge);
    expect_same_sound(song, "--trim --signature start@5/8");
    expect_same_sound(repaired(song, merge), "--format 1");
    expect_same_sound(repaired(song, merge), "--format 1 --division 24");
}

TEST_SEEDS(a_plain_repair_changes_only_the_ends_of_stuck_notes, 20)
{
    const struct song *song = song_from(random_song_source(
        random, (struct song_shape){.events_per_track = 150, .has_ports = true}));
    const struct note_list before = reference_heard_notes(song);
    const struct note_list after = reference_heard_notes(repaired(song, ""));
    uint32_t stuck = 0;

    for (size_t i = 0; i < before.count; i++) {
        const struct note *a = &before.items[i];
        const struct note *b = &after.items[i];

        stuck += a->heard_ending == HEARD_KEY_STAYS_DOWN && a->channel != MIDI_DRUM_CHANNEL;
        EXPECT(a->tick == b->tick && a->key == b->key && a->program == b->program);
        EXPECT(a->heard_ending == HEARD_KEY_STAYS_DOWN || a->heard_end_tick == b->heard_end_tick);
    }
    ck_assert_uint_eq(repair_of(song, "")->changes.mended[FINDING_STUCK_NOTE], stuck);
}
