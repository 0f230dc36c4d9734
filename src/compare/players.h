/* players.h - the table of faulty players: programs that each make one mistake about time.
 *
 * A row says only where its player departs from the rules, and what it leaves out is done right.
 * rendition.h plays a song by a row. The first row is `correct`.
 */
#pragma once

#include "timeline/song.h"

enum {
    MOST_PLAYERS = 64 /* for arrays with room for each */
};

enum player_error {
    ERRS_NEVER,
    ERRS_IN_SECONDS,
    ERRS_IN_BARS
};

/* The files that a mistake can touch. The player gets all others right. */
enum player_reach {
    REACHES_METRICAL,
    REACHES_SMPTE,
    REACHES_ALL
};

/* Mistakes in how a player is built, which no function of a row can express. */
enum player_quirk {
    QUIRK_NONE,
    QUIRK_OWN_TRACK_TEMPO,
    QUIRK_DROPS_META_DELTA,
    QUIRK_NO_ANCHOR,
    QUIRK_OVERSLEEPS,
    QUIRK_ENDS_AT_LAST_NOTE,
    QUIRK_FROZEN_NOTE_LENGTH,
    QUIRK_SIGNATURE_WAITS,
    QUIRK_SIGNATURE_RESTARTS
};

/* What a player takes to be in force. */
struct belief {
    struct ratio smpte_seconds_per_tick; /* used when `ticks_per_quarter` is 0 */
    uint32_t ticks_per_quarter;
    uint32_t us_per_quarter;
    struct signature signature;
};

/* The stretch between two neighbouring ticks that hold events. */
struct gap {
    struct ratio ticks;
    struct belief belief; /* the truth, at its start */
    uint32_t us_per_quarter_at_end;
    uint32_t us_per_quarter_before; /* at the start of the gap before */
};

/* Unlike a signature's, this denominator need not be a power of two. */
struct meter {
    uint8_t numerator;
    uint8_t denominator;
};

struct player {
    const char *name;
    const char *summary; /* completes "A player that ...", in at most 52 characters */
    const char *symptom; /* sentences */
    const char *wrong;   /* these two are lines of pseudo-code */
    const char *right;
    enum player_error errs;
    enum player_reach reach;
    enum player_quirk quirk;
    uint32_t ticks_per_quarter; /* replaces the header's, unless it is 0 */
    bool is_rounding;           /* its formulas are right, but lose digits */

    /* Changes what is believed before the first event. */
    void (*start)(const struct song *song, struct belief *belief);

    /* Whether a usable event has its effect: a signature if it errs in bars, or else a tempo. */
    bool (*hears)(const struct song *song, const struct map_event *event);

    struct ratio (*seconds_per_tick)(const struct belief *belief);

    /* The time at the end of a gap, from that at its start. */
    struct ratio (*after_gap)(struct ratio seconds, const struct gap *gap);

    struct meter (*read_meter)(struct signature signature);
};

extern const struct player players[];
extern const size_t player_count;

#define CORRECT_PLAYER (&players[0])

/* NULL if there is none of that name. */
const struct player *player_find(const char *name);

/* Whether it can give one tick a different time in each track. */
static inline bool player_splits_tracks(const struct player *player)
{
    return player->quirk == QUIRK_OWN_TRACK_TEMPO || player->quirk == QUIRK_DROPS_META_DELTA;
}

/* Whether it can play events in another order than the file's. */
static inline bool player_reorders(const struct player *player)
{
    return player_splits_tracks(player) || player->quirk == QUIRK_NO_ANCHOR ||
           player->quirk == QUIRK_FROZEN_NOTE_LENGTH;
}

/* The truth about a song before its first event. */
struct belief belief_of_song(const struct song *song);

struct belief player_first_belief(const struct player *player, const struct song *song);
bool player_hears(const struct player *player, const struct song *song,
                  const struct map_event *event);
struct ratio player_seconds_per_tick(const struct player *player, const struct belief *belief);

/* By the rules. */
static inline struct ratio belief_seconds_per_tick(const struct belief *belief)
{
    if (belief->ticks_per_quarter == 0)
        return belief->smpte_seconds_per_tick;
    return ratio_of(belief->us_per_quarter,
                    (int128)belief->ticks_per_quarter * MICROSECONDS_PER_SECOND);
}

static inline struct meter meter_of(struct signature signature)
{
    return (struct meter){signature.numerator, (uint8_t)(1U << signature.denominator_power)};
}

static inline bool meter_equals(struct meter a, struct meter b)
{
    return a.numerator == b.numerator && a.denominator == b.denominator;
}
