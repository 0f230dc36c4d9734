/* diff.h - how the notes of A and B differ in when they sound. It must not move once made.
 *
 * A is a song, and B any evidence of it. Unless B is a song too, only the seconds of its positions
 * mean anything, and its notes have no track or channel.
 *
 * Drift is a time in B less the same in A. Whether two times agree is decided exactly, and the
 * times given as ratios are exact. Those given as doubles are fitted to many notes.
 */
#pragma once

#include "base/estimate.h"
#include "diff/pairing.h"
#include "evidence/evidence.h"
#include "player/player_search.h"

enum diff_kind {
    DIFF_NONE,
    DIFF_BAR_LINES, /* the notes are the same, and on the same quarters */
    DIFF_NOTES,     /* some are missing or extra, and the rest agree */
    DIFF_LENGTHS,
    DIFF_EXCERPT, /* some bars of A, in time but for an offset */
    DIFF_OFFSET,
    DIFF_RATIO,
    DIFF_ROUNDING,
    DIFF_TEMPO_CHANGE, /* a drift starts at a change of tempo or meter */
    DIFF_JUMP,         /* in time, and then early or late by one amount */
    DIFF_MOVED,        /* a few notes, or those of one track, stray from the rest */
    DIFF_IRREGULAR,
    DIFF_UNRELATED,
    DIFF_KIND_COUNT
};

/* For scripts: "bar-lines". */
extern const char *const diff_kind_names[DIFF_KIND_COUNT];

enum note_fault {
    FAULT_NONE,
    FAULT_START,
    FAULT_END,
    FAULT_ONLY_IN_A,
    FAULT_ONLY_IN_B
};

struct diff_side {
    const struct song *song;
    const struct note *note;  /* NULL on the side that lacks it */
    struct position position; /* of its start, or of where it would be */
    struct position end;
};

struct note_difference {
    enum note_fault fault;
    struct diff_side a;
    struct diff_side b;
};

/* A's note, or B's if A lacks it. */
static inline const struct note *note_of_difference(const struct note_difference *difference)
{
    return difference->a.note ? difference->a.note : difference->b.note;
}

/* A player that turns A into B, or a pair of them: see its rendition's combination. */
struct explanation {
    struct rendition *rendition;
    double lead_in_seconds;
    double miss_seconds; /* the worst, after the lead-in */
};

/* The notes or moves of a pedal that are out of time, and how late. Zero is none. */
struct strays {
    uint32_t count;
    struct spread seconds;
};

static inline void strays_add(struct strays *strays, double seconds)
{
    if (strays->count++ == 0)
        strays->seconds = EMPTY_SPREAD;
    spread_add(&strays->seconds, seconds);
}

/* Of the sustain pedal. A move is a press or a lift. */
struct pedal_difference {
    uint32_t presses_in_a;
    uint32_t presses_in_b;
    size_t moves_in_a;
    size_t moves_in_b;
    struct strays strays; /* if both have as many moves */
};

struct jumps {
    uint32_t count;
    uint32_t note;  /* of A: the first that is paired after the first jump */
    double seconds; /* what that jump adds to the drift */
};

/* The bars of A that B holds. */
struct excerpt {
    int128 first_bar;
    int128 last_bar;
    uint32_t notes_outside;
    uint32_t places; /* of A where B fits as well, with this one; 0 if B is no excerpt */
};

/* The notes of A that are compared: those that start in these ticks. */
struct diff_part {
    struct ratio from_seconds;
    uint64_t first_tick;
    uint64_t end_tick; /* exclusive */
};

struct diff {
    struct diff_part part;
    struct excerpt excerpt;

    const struct evidence *evidence;
    double latency_seconds; /* of audio; it has been taken off B's times */

    struct ratio within_seconds;
    struct note_list a;
    struct note_list b;
    double tolerance_seconds; /* `within_seconds`, and a hair for the error of doubles */

    uint32_t *end_partners; /* where notes of a key overlap, an end may answer another's */
    struct pairing pairing;

    enum evidence_kind b_kind;
    enum note_ends ends;
    bool is_same;
    bool is_heard_same;
    bool shares_quarters; /* every pair lies on the same quarter note in both */
    bool shares_ticks;
    bool differs_by_tempo; /* they share quarters, and the tempo maps differ */
    enum diff_kind kind;
    uint32_t starts_off; /* these two count pairs */
    uint32_t ends_off;
    struct ratio max_drift_seconds; /* without its sign; of starts and ends */

    /* The first note that differs; the first of A that B starts out of time, allowing for any
     * lead-in, or failing that leaves out; and, if only the bar lines differ, the first that is
     * counted otherwise. */
    struct note_difference first;
    struct note_difference first_start;
    struct note_difference first_bar;
    bool has_part;
    bool b_starts_at_part; /* so the time of the part's start has been added to B's */
    bool has_lead_in;
    bool counts_chords_once; /* B has no keys, and one time for each chord */

    /* The pairs that are heard to end apart, and the first of them, with its heard ends. */
    uint32_t heard_ends_off;
    struct note_difference first_heard;

    /* Why the ends differ, for two songs whose notes start together. */
    uint32_t releases_only_in_a;
    uint32_t releases_only_in_b;
    struct pedal_difference pedal;

    /* B = ratio x A + offset: throughout, or before a drift or a jump, or but for the strays. */
    double ratio;
    double offset_seconds;
    const struct song *turning_song; /* the one whose change starts the drift */
    uint64_t turning_tick;
    uint32_t lost_count; /* the notes of A where audio has other attacks */
    struct jumps jumps;
    struct strays strays;
    uint32_t stray_track; /* from 1, if one of A's several tracks has all the strays; or 0 */
    uint32_t lengths_off; /* the ends that a line through all the starts misses */

    /* The players that turn A into B, the best first. If there is none, `nearest` may have one
     * that fits most starts. */
    uint32_t nearest_fit_count;
    struct explanation nearest;
    struct explanation explanations[MOST_FITS];
    size_t explanation_count;
    double step_seconds; /* of a list's coarse clock, if they fit only by allowing for it */

    /* Those that the notes could tell from `correct`, which is first. */
    struct rendition *suspects[MOST_FITS];
    size_t suspect_count;

    struct progress progress; /* of the step in hand, while it is made */

    /* These hold the renditions of A. */
    struct survey survey;
    struct rendition *unsurveyed; /* by player: its other form, or for like notes its only one */
    struct player_search search;
};

/* B must outlive it. `part` is NULL for all of A. It fails on audio that is too smooth to judge. */
bool diff_make(struct diff *diff, const struct song *a, const struct evidence *b,
               const struct diff_part *part, struct ratio within_seconds, enum note_ends ends,
               const struct progress *progress, struct failure *failure);
void diff_free(struct diff *diff);

/* Whether B has ticks, bars, tracks and maps of its own. */
static inline bool diff_is_of_songs(const struct diff *diff)
{
    return diff->b_kind == EVIDENCE_SONG;
}

/* Whether `ratio` and `offset_seconds` hold for every pair. */
static inline bool diff_is_on_line(const struct diff *diff)
{
    return diff->kind == DIFF_OFFSET || diff->kind == DIFF_RATIO || diff->kind == DIFF_EXCERPT;
}

static inline bool diff_has_any_end(const struct diff *diff)
{
    return diff_is_of_songs(diff) || diff->evidence->list.has_ends;
}

static inline uint32_t diff_only_in_a(const struct diff *diff)
{
    return diff->a.count - diff->pairing.count;
}

static inline uint32_t diff_only_in_b(const struct diff *diff)
{
    return diff->b.count - diff->pairing.count;
}

static inline bool diff_is_paired(const struct diff *diff, uint32_t a_index)
{
    return diff->pairing.partners[a_index] != NO_PARTNER;
}

/* These two take a note of A that is paired. */
static inline double diff_start_drift(const struct diff *diff, uint32_t a_index)
{
    return diff->b.spans[diff->pairing.partners[a_index]].start - diff->a.spans[a_index].start;
}

static inline double diff_end_drift(const struct diff *diff, uint32_t a_index)
{
    return diff->b.spans[diff->end_partners[a_index]].end - diff->a.spans[a_index].end;
}

/* Two notes that are never released agree in that, wherever their tracks end. */
static inline bool diff_has_end(const struct diff *diff, uint32_t a_index)
{
    return note_is_released(&diff->a.notes[a_index]) ||
           note_is_released(&diff->b.notes[diff->end_partners[a_index]]);
}
