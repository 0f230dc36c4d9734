/* song.h - a loaded file: its bytes, the index of its tracks, its maps and its damage.
 *
 * Read-only once open. Cursors, steppers and events point into it, so it must outlive them and
 * must not move.
 */
#pragma once

#include "base/encoding.h"
#include "base/progress.h"
#include "import/packing.h"
#include "score/nmf_options.h"
#include "smf/layout.h"
#include "time/position.h"
#include "timeline/harvest.h"
#include "timeline/loop.h"
#include "timeline/track.h"

/* Zero means the default throughout. */
struct song_options {
    uint32_t sequence; /* of a format 2 file, from 1 */
    uint32_t samples_per_second;
    const char *encoding;
    bool has_frame_rate;
    enum frame_rate frame_rate;
    struct nmf_options nmf;
};

struct song {
    struct buffer file;  /* always MIDI: for a score, its rendering */
    struct score *score; /* NULL for a MIDI file; see source.h */
    struct packing packing;
    struct song_options options;
    struct smf_layout layout;
    struct damage_log damage;
    struct encoding encoding;
    struct time_map time;
    bool has_smpte_offset;

    struct track *file_tracks;
    size_t file_track_count;

    /* Those that play together: all of them, or in format 2 the chosen one. */
    const struct track *tracks;
    size_t track_count;

    uint32_t event_count;
    uint32_t note_count;
    uint64_t end_tick;
    uint64_t first_note_tick; /* these two are 0 without notes */
    uint64_t last_note_end_tick;
    uint16_t channels;
    uint16_t port_count;      /* at least 1 */
    uint16_t note_port_count; /* those that have notes */
    struct place_list landmarks[LANDMARK_COUNT];
    struct loop loop;
};

/* A damaged file opens, with `damage` filled in. After a failure there is nothing to close. */
bool song_open(struct song *song, const char *path, const struct song_options *options,
               struct failure *failure);

/* As song_open, for a caller who wants to watch it, or to stop it. */
bool song_load(struct song *song, const char *path, const struct song_options *options,
               const struct progress *progress, struct failure *failure);

/* As song_open, from a copy of `bytes`. */
bool song_open_bytes(struct song *song, const void *bytes, size_t size,
                     const struct song_options *options, struct failure *failure);

/* For a file that was made from `model`. It takes over the options, and the bytes themselves. */
bool song_open_like(struct song *song, struct text *bytes, const struct song *model,
                    struct failure *failure);

void song_close(struct song *song);

struct position song_end(const struct song *song);
struct ratio song_seconds(const struct song *song, uint64_t tick);

/* The bars begun before the end. */
int128 song_bar_count(const struct song *song);

/* The rows of the tempo map: tick 0, each change of tempo or meter, and the end. */
size_t song_tempo_row_count(const struct song *song);
uint64_t song_tempo_row_tick(const struct song *song, size_t row);

/* What an SMPTE Offset event says. Under SMPTE division its frames are the division's. */
struct timecode_offset song_smpte_offset(const struct song *song, const struct event *event);

/* The track whose chunk, header included, holds this byte of the file; NULL if none does. */
const struct track *song_track_at(const struct song *song, uint32_t offset);

/* The event that holds this byte of the file, in any sequence. */
bool song_event_at(const struct song *song, uint32_t offset, struct event *event);

bool song_has_track(const struct song *song, const struct track *track);

/* Whether any track is on another port than 0. */
static inline bool song_names_ports(const struct song *song)
{
    return song->port_count > 1 || (song->track_count > 0 && song->tracks[0].port != 0);
}

/* Whether tracks with notes use one channel number on two ports. */
bool song_ports_share_a_channel(const struct song *song);

/* Append UTF-8 that may still hold control characters. */
void song_add_text(struct text *out, const struct song *song, const struct event *event);
void song_add_track_name(struct text *out, const struct song *song, const struct track *track);
