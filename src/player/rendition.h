/* rendition.h - one song as one player would play it and count it.
 *
 * Opening may take a pass over the song. After that any time is quick to ask for, and asking
 * changes nothing, so several threads may. A rendition must not move once open.
 *
 * A `track` is an event's: an index into the file's tracks, of one that plays in the song.
 */
#pragma once

#include "player/bar_counter.h"
#include "player/combination.h"
#include "player/delta_sums.h"
#include "player/gap_clock.h"
#include "player/poll_clock.h"
#include "player/sequences.h"
#include "player/tempo_clock.h"
#include "timeline/notes.h"

enum {
    /* For a position that belongs to no track: the one that the player puts furthest off. */
    WORST_TRACK = UINT16_MAX,

    /* The division that an exporter writes, where its file is not at hand. */
    USUAL_EXPORT_TICKS_PER_QUARTER = 128,

    /* A file with a finer one is a recording, and no exporter's work. */
    FINEST_EXPORT_TICKS_PER_QUARTER = 1920
};

/* A time must miss by more than this for a player to count as off. */
#define NOTICEABLE_SECONDS ratio_of(1, 1000)

/* What takes a pass over a song, and can serve all its renditions. Start with `song` and, if it is
 * known, the exporter's division; a part is made by the first rendition that needs it. */
struct song_passes {
    const struct song *song;
    uint32_t export_ticks_per_quarter;
    struct event_ticks ticks;
    struct delta_sums sums;
};

/* Each does nothing if that part is made. False when memory runs out, or it is stopped. */
bool song_passes_make_ticks(struct song_passes *passes, const struct progress *progress);
bool song_passes_make_sums(struct song_passes *passes, const struct progress *progress);
void song_passes_free(struct song_passes *passes);

struct rendition {
    const struct song *song;
    struct combination combination; /* whoever opens it may change the numbers */
    const struct player *player;    /* the combination's first */
    const struct player *rules;     /* all of the combination that reaches this song, merged */

    struct ratio skipped_seconds; /* of a lead-in */
    struct player merged;
    bool owns_passes;
    struct song_passes *passes;

    /* Each player needs only some of these. */
    struct map_event_list own_tempos;
    struct tempo_clock tempo_clock;
    struct gap_clock gap_clock;
    struct poll_clock poll_clock;
    struct bar_counter bar_counter;
    struct sequence_times sequences;
};

/* With passes of its own. False when memory runs out. A zeroed rendition may be closed. */
bool rendition_open(struct rendition *rendition, const struct song *song,
                    const struct player *player);

/* The combination must be possible. False also if it is stopped. */
bool rendition_open_combination(struct rendition *rendition, const struct combination *combination,
                                struct song_passes *passes, const struct progress *progress);
void rendition_close(struct rendition *rendition);

/* When it plays a tick, or the last of the events there. With some players a later tick can have an
 * earlier time. */
struct ratio rendition_seconds(const struct rendition *rendition, uint16_t track,
                               struct ratio tick);

/* When it plays the event at an offset, which for a few players is before others on its tick. */
struct ratio rendition_event_seconds(const struct rendition *rendition, struct track_spot event);

static inline struct ratio rendition_note_seconds(const struct rendition *rendition,
                                                  const struct note *note)
{
    return rendition_event_seconds(rendition,
                                   (struct track_spot){note->track, note->tick, note->offset});
}

/* Never before the note's start. */
struct ratio rendition_note_end_seconds(const struct rendition *rendition, const struct note *note);

/* A true position, with the player's seconds, bar, beat and beat_tick put in. */
struct position rendition_position(const struct rendition *rendition, uint16_t track,
                                   const struct position *position);

struct ratio rendition_length_seconds(const struct rendition *rendition);
int128 rendition_bar_count(const struct rendition *rendition);

/* How many gaps lead up to a tick. Only for a player that oversleeps or errs gap by gap. */
size_t rendition_gap_count(const struct rendition *rendition, struct ratio tick);

/* `tick` itself if the player is noticeably off there, or has it in another bar or beat. Otherwise
 * a later tick, before which it is nowhere off. */
uint64_t rendition_right_until(const struct rendition *rendition, uint16_t track, uint64_t tick);

static inline bool is_noticeable(struct ratio drift_seconds)
{
    return ratio_compare(ratio_absolute(drift_seconds), NOTICEABLE_SECONDS) > 0;
}
