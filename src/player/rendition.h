/* rendition.h - one song as one player would play it and count it.
 *
 * Opening is cheap, and times are worked out when first asked for. So the first question far into a
 * huge song may take a pass over it, and later ones anywhere before that are quick. The renditions
 * of a finished survey have made that pass. A rendition must not move once open.
 *
 * A `track` is an event's: an index into the file's tracks, of one that plays in the song.
 */
#pragma once

#include "player/bar_counter.h"
#include "player/gap_clock.h"
#include "player/lost_ticks.h"
#include "player/tempo_clock.h"
#include "timeline/notes.h"

enum {
    /* For a position that belongs to no track: the one that the player puts furthest off. */
    WORST_TRACK = UINT16_MAX
};

/* A time must miss by more than this for a player to count as off. */
#define NOTICEABLE_SECONDS ratio_of(1, 1000)

/* Of the player that oversleeps. */
#define USUAL_OVERHEAD_SECONDS ratio_of(1, 1000)
#define MOST_OVERHEAD_SECONDS ratio_of(5, 1000)

struct rendition {
    const struct song *song;
    const struct player *player;
    const struct player *rules;    /* the player, or `correct` if the song is out of its reach */
    struct ratio overhead_seconds; /* a caller may set it at any time */

    /* Each player needs only some of these. */
    struct event_ticks *ticks;
    struct event_ticks own_ticks;
    struct map_event_list own_tempos;
    struct lost_ticks lost;
    struct tempo_clock tempo_clock;
    struct gap_clock gap_clock;
    struct bar_counter bar_counter;
};

/* Renditions of one song may share its `ticks`; with NULL it keeps its own. False when memory runs
 * out. A zeroed rendition may be closed. */
bool rendition_open(struct rendition *rendition, const struct song *song,
                    const struct player *player, struct event_ticks *ticks);
void rendition_close(struct rendition *rendition);

/* Does a slice of what must be done before the first time can be given. True once none is left.
 * Calling it is optional. */
bool rendition_prepare(struct rendition *rendition);

/* When it plays a tick. With some players a later tick can have an earlier time. */
struct ratio rendition_seconds(struct rendition *rendition, uint16_t track, struct ratio tick);

/* Never before the note's start. */
struct ratio rendition_note_end_seconds(struct rendition *rendition, const struct note *note);

/* A true position, with the player's seconds, bar, beat and beat_tick put in. */
struct position rendition_position(struct rendition *rendition, uint16_t track,
                                   const struct position *position);

struct ratio rendition_length_seconds(struct rendition *rendition);
int128 rendition_bar_count(struct rendition *rendition);

/* How many gaps lead up to a tick. Only for a player that oversleeps or errs gap by gap. */
size_t rendition_gap_count(struct rendition *rendition, struct ratio tick);

/* `tick` itself if the player is noticeably off there, or has it in another bar or beat. Otherwise
 * a later tick, before which it is nowhere off. */
uint64_t rendition_right_until(struct rendition *rendition, uint16_t track, uint64_t tick);

static inline bool is_noticeable(struct ratio drift_seconds)
{
    return ratio_compare(ratio_absolute(drift_seconds), NOTICEABLE_SECONDS) > 0;
}
