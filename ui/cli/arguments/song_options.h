/* song_options.h - the options that many commands share, and opening a song by them.
 *
 * Whatever fails here has been reported.
 */
#pragma once

#include "cli/arguments/arguments.h"
#include "cli/arguments/nmf_options.h"
#include "cli/output/table.h"
#include "timeline/filter.h"

extern const struct option option_json;
extern const struct option option_csv;
extern const struct option option_sequence;
extern const struct option option_encoding;
extern const struct option option_sample_rate;
extern const struct option option_fps;
extern const struct option option_from;
extern const struct option option_to;
extern const struct option option_track;
extern const struct option option_channel;
extern const struct option option_type;

#define FORMAT_OPTIONS &option_csv, &option_json
#define SONG_OPTIONS                                                                               \
    &option_sequence, &option_encoding, &option_sample_rate, &option_fps, NMF_OPTIONS

/* Those given have been checked not to clash. */
enum table_format chosen_format(const struct invocation *invocation);

bool read_song_options(const struct invocation *invocation, struct song_options *options);

/* Opens a song and says nothing of its damage. */
bool open_song(const struct invocation *invocation, const char *path, struct song *song);

/* One line for each kind of damage, or of mistake in a score, that is more than a note. */
void warn_of_damage(const char *path, const struct song *song);

/* Only of what is wrong with a packing or a score, which no repair mends. */
void warn_of_flaws(const char *path, const struct song *song);

/* Runs `work` on the song that the first operand names, having warned of its damage. */
enum exit_status with_song(const struct invocation *invocation,
                           bool (*work)(const struct invocation *invocation,
                                        const struct song *song));

bool read_position(const struct song *song, const char *typed, struct position *position);

/* What --from and --to select. */
struct range {
    struct position from;
    struct position to; /* exclusive; meaningless without `has_to` */
    bool has_to;
    uint64_t first_tick;
    uint64_t end_tick; /* exclusive */
};

bool read_range(const struct invocation *invocation, const struct song *song, struct range *range);

/* What --track, --channel and --type select. */
bool read_filter(const struct invocation *invocation, const struct song *song,
                 struct filter *filter);
