/* player.h - a faulty player: a program that makes one mistake about time.
 *
 * A player is a few stages that know nothing of each other: where it puts events, which tempos it
 * reads, how it turns ticks into seconds, where it starts and ends, and how it counts bars. A stage
 * that is left at zero follows the rules. player_table.c lists the players, with `correct` first,
 * and rendition.h plays a song by one.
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

/* What a player takes to be in force. */
struct belief {
    struct ratio smpte_seconds_per_tick; /* used when `ticks_per_quarter` is 0 */
    uint32_t ticks_per_quarter;
    uint32_t us_per_quarter;
    struct signature signature;
};

/* Unlike a signature's, this denominator need not be a power of two. */
struct meter {
    uint8_t numerator;
    uint8_t denominator;
};

/* Whether a usable tempo or signature has its effect. */
typedef bool map_event_filter(const struct song *song, const struct map_event *event);

/* Which tick each event gets. */
struct tick_stage {
    bool drops_meta_deltas;
};

enum tempo_source {
    TEMPOS_OF_ALL_TRACKS,
    TEMPOS_OF_OWN_TRACK
};

/* Which tempo is in force. */
struct tempo_stage {
    uint32_t (*first_us_per_quarter)(const struct song *song);
    map_event_filter *reads;
    enum tempo_source source;
};

/* A gap is the stretch between two neighbouring ticks that hold events. */
enum gap_tempo {
    TEMPO_AT_GAP_START,
    TEMPO_AT_GAP_END,
    TEMPO_OF_GAP_BEFORE
};

/* How ticks become seconds. */
struct clock_stage {
    uint32_t ticks_per_quarter; /* these two replace the header's */
    uint32_t (*read_division)(const struct song *song);
    struct ratio (*seconds_per_tick)(const struct belief *belief);
    enum gap_tempo gap_tempo;
    struct ratio (*add_gap)(struct ratio seconds, struct ratio gap_seconds);
    bool lacks_anchor; /* each tempo counts from the start of the song */
    bool oversleeps;   /* by the rendition's `overhead_seconds`, in each gap */
    bool freezes_note_lengths;
};

/* Where the song starts and ends. */
struct span_stage {
    uint64_t (*last_tick)(const struct song *song);
};

enum signature_timing {
    NEW_METER_STARTS_BAR,
    NEW_METER_WAITS_FOR_BAR,
    ANY_SIGNATURE_STARTS_BAR
};

/* How bars are counted. */
struct bar_stage {
    struct signature (*first_signature)(const struct song *song);
    map_event_filter *reads;
    struct meter (*read_meter)(struct signature signature);
    enum signature_timing timing;
};

struct player {
    const char *name;
    const char *summary; /* completes "A player that ...", in at most 52 characters */
    const char *symptom; /* sentences */
    const char *wrong;   /* these two are lines of pseudo-code */
    const char *right;
    enum player_error errs;
    enum player_reach reach;
    bool is_rounding; /* its formulas are right, but lose digits */

    struct tick_stage ticks;
    struct tempo_stage tempo;
    struct clock_stage clock;
    struct span_stage span;
    struct bar_stage bars;
};

extern const struct player players[];
extern const size_t player_count;

#define CORRECT_PLAYER (&players[0])

/* NULL if there is none of that name. */
const struct player *player_find(const char *name);

/* Whether it can give one tick a different time in each track. */
static inline bool player_splits_tracks(const struct player *player)
{
    return player->tempo.source == TEMPOS_OF_OWN_TRACK || player->ticks.drops_meta_deltas;
}

/* Whether a note's end can have another time than other events on its tick. */
static inline bool player_times_notes_whole(const struct player *player)
{
    return player->clock.lacks_anchor || player->clock.freezes_note_lengths;
}

/* Whether it can play events in another order than the file's. */
static inline bool player_reorders(const struct player *player)
{
    return player_splits_tracks(player) || player_times_notes_whole(player);
}

static inline bool player_errs_gap_by_gap(const struct player *player)
{
    return player->clock.gap_tempo != TEMPO_AT_GAP_START || player->clock.add_gap;
}

/* Whether it has a number that is chosen to fit what was seen. */
static inline bool player_is_fitted(const struct player *player)
{
    return player->clock.oversleeps;
}

/* The truth about a song before its first event. */
struct belief belief_of_song(const struct song *song);

struct belief player_first_belief(const struct player *player, const struct song *song);
bool player_reads(const struct player *player, const struct song *song, enum map_kind kind,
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
