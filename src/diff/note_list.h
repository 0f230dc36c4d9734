/* note_list.h - every note of a song with its seconds, by time and by key.
 *
 * The seconds here are for pairing and fitting. What is shown is worked out again from the ticks.
 */
#pragma once

#include "base/progress.h"
#include "evidence/time_list.h"
#include "timeline/notes.h"

enum {
    NOTES_PER_REPORT = 4096 /* of progress */
};

struct span {
    double start;
    double end;
};

enum note_ends {
    ENDS_AS_WRITTEN,
    ENDS_AS_HEARD
};

struct note_list {
    const struct song *song;
    uint32_t count;
    struct note *notes;         /* by start */
    struct span *spans;         /* theirs */
    struct ratio shift_seconds; /* added to its song's times; a list may have times below 0 */
    uint8_t key_mask;           /* 0 where keys are not compared, which makes all of them one */

    /* Indexes of the notes, by key and then by start. Each key's run starts at `key_runs[key]`. */
    uint32_t *by_key;
    double *starts_by_key;
    uint32_t key_runs[MIDI_KEYS + 1];
};

/* False when memory runs out, or it is stopped. A zeroed list may be freed. */
bool note_list_load(struct note_list *list, const struct song *song, enum note_ends ends,
                    const struct progress *progress);

/* `clock` is a song whose ticks are microseconds. A note's `offset` is its line. */
bool note_list_of_times(struct note_list *list, const struct song *clock,
                        const struct time_list *times);

/* Each of these two changes a list in order to compare it with one that says less. */
void note_list_forget_keys(struct note_list *list);
void note_list_keep_one_of_each_chord(struct note_list *list);

/* Keeps the notes from `first` up to `end`. */
void note_list_keep(struct note_list *list, uint32_t first, uint32_t end);
void note_list_shift(struct note_list *list, struct ratio seconds);

void note_list_free(struct note_list *list);

struct position note_list_position(const struct note_list *list, uint64_t tick);
struct ratio note_list_seconds(const struct note_list *list, uint64_t tick);

/* The key that a note is paired within. */
static inline uint8_t note_list_key(const struct note_list *list, uint32_t index)
{
    return list->notes[index].key & list->key_mask;
}

static inline uint32_t note_list_key_count(const struct note_list *list, unsigned key)
{
    return list->key_runs[key + 1] - list->key_runs[key];
}

/* The most notes that any one key has. */
size_t note_list_longest_run(const struct note_list *list);

/* The first note that starts at or after a time. */
uint32_t note_list_seek(const struct note_list *list, double seconds);

/* The place in `by_key` of the key's first note that starts at or after a time. */
uint32_t note_list_seek_key(const struct note_list *list, unsigned key, double seconds);

/* The start of the key's note that is nearest a time; infinite if the key has none. */
double note_list_nearest_start(const struct note_list *list, unsigned key, double seconds);

/* One that is never released has no end that a player could mistime. */
static inline bool note_is_released(const struct note *note)
{
    return note->end_offset != 0;
}
