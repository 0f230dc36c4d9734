/* player.h - a faulty player: a program that makes one mistake about time.
 *
 * A player is a few stages that know nothing of each other: where it puts events, which tempos it
 * reads, how it turns ticks into seconds, where it starts and ends, and how it counts bars. A stage
 * that is left at zero follows the rules. player_table.c lists the players, with `correct` first,
 * combination.h puts several together, and rendition.h plays a song by them.
 */
#pragma once

#include "timeline/song.h"

enum {
    MOST_PLAYERS = 64 /* for arrays with room for each */
};

enum player_error {
    ERRS_NEVER = 0,
    ERRS_IN_SECONDS = 1,
    ERRS_IN_BARS = 2,
    ERRS_IN_BOTH = ERRS_IN_SECONDS | ERRS_IN_BARS /* it takes two mistakes */
};

/* The files that a mistake can touch. The player gets all others right. */
enum player_reach {
    REACHES_METRICAL,
    REACHES_SMPTE,
    REACHES_ALL
};

/* What a player takes to be in force. */
struct timing {
    struct ratio smpte_seconds_per_tick; /* used when `ticks_per_quarter` is 0 */
    uint32_t ticks_per_quarter;
    uint32_t us_per_quarter;
    struct signature signature;
    bool is_drop_frame; /* the division has 29.97 frames a second */
};

/* Unlike a signature's, this denominator need not be a power of two. */
struct meter {
    uint8_t numerator;
    uint8_t denominator;
    bool has_dotted_beats; /* each is three of the denominator's notes */
};

/* Whether a usable tempo or signature has its effect. */
typedef bool map_event_filter(const struct song *song, const struct map_event *event);

enum tick_mistake {
    TICKS_ARE_RIGHT,
    TICKS_LOSE_META_DELTAS,
    TICKS_TAKE_ABSOLUTE_AS_DELTA,
    TICKS_ROUND_EACH_DELTA, /* these two, on the way to an exporter's own division */
    TICKS_ARE_FLOORED
};

/* Which tick each event gets. */
struct tick_stage {
    enum tick_mistake mistake;
};

enum tempo_source {
    TEMPOS_OF_ALL_TRACKS,
    TEMPOS_OF_OWN_TRACK,
    TEMPOS_IN_FILE_ORDER
};

/* Which tempo is in force. */
struct tempo_stage {
    uint32_t (*first_us_per_quarter)(const struct song *song);
    map_event_filter *reads;
    enum tempo_source source;
    bool waits_for_quarter; /* a tempo inside a quarter note holds from the next one */
};

/* A gap is the stretch between two neighbouring ticks that hold events. */
enum gap_tempo {
    TEMPO_AT_GAP_START,
    TEMPO_AT_GAP_END,
    TEMPO_OF_GAP_BEFORE
};

/* The tick and the time that a new tempo counts from. */
enum tempo_anchor {
    ANCHOR_AT_EACH_TEMPO,
    ANCHOR_AT_SONG_START,
    ANCHOR_FIRST_AT_SONG_START,
    ANCHOR_AT_NEXT_LOOK /* at the clock, which a synthesizer takes once for each block of samples */
};

/* Adds the `count` gaps that lie between one more ticks. */
typedef struct ratio gap_adder(struct ratio seconds, const uint64_t *ticks, size_t count,
                               struct ratio seconds_per_tick);

/* How ticks become seconds. */
struct clock_stage {
    uint32_t ticks_per_quarter; /* these two replace the header's */
    uint32_t (*read_division)(const struct song *song);
    bool prefers_export_division; /* to `read_division`, if the exported file is at hand */
    struct ratio (*seconds_per_tick)(const struct timing *timing);
    bool reads_meter; /* in `seconds_per_tick` */
    enum gap_tempo gap_tempo;
    gap_adder *add_gaps;
    enum tempo_anchor anchor;
    uint32_t samples_per_second; /* for ANCHOR_AT_NEXT_LOOK */
    bool sends_one_event_a_poll;
    bool oversleeps; /* by the rendition's `overhead_seconds`, in each gap */
    bool freezes_note_lengths;
};

/* Where the song starts and ends. */
struct span_stage {
    uint64_t (*last_tick)(const struct song *song);
    bool adds_tail; /* of the rendition's `tail_seconds` */
    bool skips_lead_in;
    bool plays_sequences_in_turn;
    bool floors_length_to_ms;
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
    const char *seen_in; /* sentences on real programs; or NULL */
    enum player_error errs;
    enum player_reach reach;
    bool is_rounding; /* its formulas are right, but lose digits */

    struct tick_stage ticks;
    struct tempo_stage tempo;
    struct clock_stage clock;
    struct span_stage span;
    struct bar_stage bars;

    /* Another form that the same mistake takes in real programs; or NULL. */
    const struct clock_stage *other_clock;
};

extern const struct player players[];
extern const size_t player_count;

#define CORRECT_PLAYER (&players[0])

/* NULL if there is none of that name. */
const struct player *player_find(const char *name);

/* Whether it converts ticks to a division of its own. */
static inline bool player_is_exporter(const struct player *player)
{
    return player->ticks.mistake == TICKS_ROUND_EACH_DELTA ||
           player->ticks.mistake == TICKS_ARE_FLOORED;
}

/* Whether an event's tick depends on the events before it in its track. */
static inline bool player_sums_deltas_wrongly(const struct player *player)
{
    return player->ticks.mistake != TICKS_ARE_RIGHT && player->ticks.mistake != TICKS_ARE_FLOORED;
}

/* Whether it can give one tick a different time in each track. */
static inline bool player_splits_tracks(const struct player *player)
{
    return player->tempo.source == TEMPOS_OF_OWN_TRACK || player_sums_deltas_wrongly(player) ||
           player->clock.sends_one_event_a_poll;
}

/* Whether it can give the events of one tick and track different times. */
static inline bool player_times_each_event(const struct player *player)
{
    return player->ticks.mistake == TICKS_TAKE_ABSOLUTE_AS_DELTA ||
           player->clock.sends_one_event_a_poll;
}

/* Whether its time can jump back at a tempo event. */
static inline bool player_jumps_back(const struct player *player)
{
    return player->clock.anchor == ANCHOR_AT_SONG_START ||
           player->clock.anchor == ANCHOR_FIRST_AT_SONG_START ||
           player->tempo.source == TEMPOS_IN_FILE_ORDER;
}

/* Whether a note's end can have another time than other events on its tick. */
static inline bool player_times_notes_whole(const struct player *player)
{
    return player_jumps_back(player) || player->clock.freezes_note_lengths;
}

/* Whether it can play events in another order than the file's. */
static inline bool player_reorders(const struct player *player)
{
    return player_splits_tracks(player) || player_times_notes_whole(player);
}

static inline bool player_errs_gap_by_gap(const struct player *player)
{
    return player->clock.gap_tempo != TEMPO_AT_GAP_START || player->clock.add_gaps;
}

/* Whether it has a number that is chosen to fit what was seen. */
static inline bool player_is_fitted(const struct player *player)
{
    return player->clock.oversleeps || player->span.adds_tail;
}

/* Whether all that it does is to end the song elsewhere, which is no mistake in timing. */
static inline bool player_is_ending(const struct player *player)
{
    return player->span.last_tick || player->span.adds_tail;
}

struct timing player_first_timing(const struct player *player, const struct song *song);
bool player_reads(const struct player *player, const struct song *song, enum map_kind kind,
                  const struct map_event *event);
struct ratio player_seconds_per_tick(const struct player *player, const struct timing *timing);

/* By the rules. */
static inline struct ratio right_seconds_per_tick(const struct timing *timing)
{
    if (timing->ticks_per_quarter == 0)
        return timing->smpte_seconds_per_tick;
    return ratio_of(timing->us_per_quarter,
                    (int128)timing->ticks_per_quarter * MICROSECONDS_PER_SECOND);
}

static inline struct meter meter_of(struct signature signature)
{
    return (struct meter){signature.numerator, (uint8_t)(1U << signature.denominator_power), false};
}

static inline bool meter_equals(struct meter a, struct meter b)
{
    return a.numerator == b.numerator && a.denominator == b.denominator &&
           a.has_dotted_beats == b.has_dotted_beats;
}
