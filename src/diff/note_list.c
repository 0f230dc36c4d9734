#include "diff/note_list.h"

#include <math.h>

#include "timeline/note_reader.h"

static bool read_notes(struct note_list *list, enum note_ends ends)
{
    const struct song *song = list->song;
    struct note_reader reader;

    if (!note_reader_open(&reader, song))
        return false;
    for (; list->count < song->note_count && note_reader_next(&reader, &list->notes[list->count]);
         list->count++) {
        struct note *note = &list->notes[list->count];

        if (ends == ENDS_AS_HEARD) {
            note->end_tick = note->heard_end_tick;
            note->end_offset = note->heard_ending == HEARD_ENDED ? note->offset : 0;
        }
        list->spans[list->count] =
            (struct span){ratio_approximate(song_seconds(song, note->tick)),
                          ratio_approximate(song_seconds(song, note->end_tick))};
    }

    const bool is_whole = !reader.is_out_of_memory;

    note_reader_close(&reader);
    return is_whole;
}

static void sort_by_key(struct note_list *list)
{
    uint32_t next[MIDI_KEYS];

    for (uint32_t i = 0; i < list->count; i++)
        list->key_runs[list->notes[i].key + 1]++;
    for (unsigned key = 0; key < MIDI_KEYS; key++) {
        next[key] = list->key_runs[key];
        list->key_runs[key + 1] += list->key_runs[key];
    }
    for (uint32_t i = 0; i < list->count; i++) {
        const uint32_t place = next[list->notes[i].key]++;

        list->by_key[place] = i;
        list->starts_by_key[place] = list->spans[i].start;
    }
}

bool note_list_load(struct note_list *list, const struct song *song, enum note_ends ends)
{
    const size_t room = (size_t)song->note_count + 1;

    *list = (struct note_list){
        .song = song,
        .notes = calloc(room, sizeof *list->notes),
        .spans = calloc(room, sizeof *list->spans),
        .by_key = calloc(room, sizeof *list->by_key),
        .starts_by_key = calloc(room, sizeof *list->starts_by_key),
    };
    if (!list->notes || !list->spans || !list->by_key || !list->starts_by_key ||
        !read_notes(list, ends)) {
        note_list_free(list);
        return false;
    }
    sort_by_key(list);
    return true;
}

void note_list_free(struct note_list *list)
{
    free(list->notes);
    free(list->spans);
    free(list->by_key);
    free(list->starts_by_key);
    *list = (struct note_list){0};
}

size_t note_list_longest_run(const struct note_list *list)
{
    size_t longest = 0;

    for (unsigned key = 0; key < MIDI_KEYS; key++)
        longest = MAX(longest, note_list_key_count(list, key));
    return longest;
}

uint32_t note_list_seek_key(const struct note_list *list, unsigned key, double seconds)
{
    const uint32_t first = list->key_runs[key];

    return first + (uint32_t)count_times_before(list->starts_by_key + first,
                                                note_list_key_count(list, key), seconds);
}

double note_list_nearest_start(const struct note_list *list, unsigned key, double seconds)
{
    const uint32_t place = note_list_seek_key(list, key, seconds);
    const double later = place < list->key_runs[key + 1] ? list->starts_by_key[place] : INFINITY;
    const double earlier = place > list->key_runs[key] ? list->starts_by_key[place - 1] : INFINITY;

    return fabs(earlier - seconds) < fabs(later - seconds) ? earlier : later;
}
