#include "diff/note_list.h"

#include <math.h>

#include "timeline/note_reader.h"

static bool read_notes(struct note_list *list, enum note_ends ends, const struct progress *progress)
{
    const struct song *song = list->song;
    struct note_reader reader;

    if (!note_reader_open(&reader, song))
        return false;
    for (; list->count < song->note_count && note_reader_next(&reader, &list->notes[list->count]);
         list->count++) {
        struct note *note = &list->notes[list->count];

        if (list->count % NOTES_PER_REPORT == 0 &&
            !progress_report(progress, list->count, song->note_count))
            break;
        if (ends == ENDS_AS_HEARD) {
            note->end_tick = note->heard_end_tick;
            note->end_offset = note->heard_ending == HEARD_ENDED ? note->offset : 0;
        }
        list->spans[list->count] =
            (struct span){ratio_approximate(song_seconds(song, note->tick)),
                          ratio_approximate(song_seconds(song, note->end_tick))};
    }

    const bool is_whole = !reader.is_out_of_memory && progress_report(progress, 1, 1);

    note_reader_close(&reader);
    return is_whole;
}

static void sort_by_key(struct note_list *list)
{
    uint32_t next[MIDI_KEYS];

    memset(list->key_runs, 0, sizeof list->key_runs);
    for (uint32_t i = 0; i < list->count; i++)
        list->key_runs[note_list_key(list, i) + 1]++;
    for (unsigned key = 0; key < MIDI_KEYS; key++) {
        next[key] = list->key_runs[key];
        list->key_runs[key + 1] += list->key_runs[key];
    }
    for (uint32_t i = 0; i < list->count; i++) {
        const uint32_t place = next[note_list_key(list, i)]++;

        list->by_key[place] = i;
        list->starts_by_key[place] = list->spans[i].start;
    }
}

static bool make_room(struct note_list *list, const struct song *song, size_t count)
{
    *list = (struct note_list){
        .song = song,
        .notes = calloc(count + 1, sizeof *list->notes),
        .spans = calloc(count + 1, sizeof *list->spans),
        .shift_seconds = ratio_whole(0),
        .key_mask = MIDI_DATA_MAX,
        .by_key = calloc(count + 1, sizeof *list->by_key),
        .starts_by_key = calloc(count + 1, sizeof *list->starts_by_key),
    };
    return list->notes && list->spans && list->by_key && list->starts_by_key;
}

bool note_list_load(struct note_list *list, const struct song *song, enum note_ends ends,
                    const struct progress *progress)
{
    if (!make_room(list, song, song->note_count) || !read_notes(list, ends, progress)) {
        note_list_free(list);
        return false;
    }
    sort_by_key(list);
    return true;
}

bool note_list_of_times(struct note_list *list, const struct song *clock,
                        const struct time_list *times)
{
    if (!make_room(list, clock, times->notes.count)) {
        note_list_free(list);
        return false;
    }

    const int64_t early_us = times->notes.count > 0 ? MAX(0, -times->notes.items[0].start_us) : 0;

    list->shift_seconds = ratio_of(-early_us, MICROSECONDS_PER_SECOND);
    for (; list->count < times->notes.count; list->count++) {
        const struct listed_note *listed = &times->notes.items[list->count];
        const int64_t end_us = MAX(listed->start_us, listed->end_us);

        list->notes[list->count] = (struct note){
            .tick = (uint64_t)(listed->start_us + early_us),
            .end_tick = (uint64_t)(end_us + early_us),
            .offset = listed->line,
            .end_offset = listed->has_end ? listed->line : 0,
            .key = listed->key,
        };
        list->spans[list->count] = (struct span){(double)listed->start_us / MICROSECONDS_PER_SECOND,
                                                 (double)end_us / MICROSECONDS_PER_SECOND};
    }
    list->key_mask = times->has_keys ? MIDI_DATA_MAX : 0;
    sort_by_key(list);
    return true;
}

void note_list_forget_keys(struct note_list *list)
{
    list->key_mask = 0;
    sort_by_key(list);
}

void note_list_keep_one_of_each_chord(struct note_list *list)
{
    uint32_t kept = 0;

    for (uint32_t i = 0; i < list->count; i++) {
        if (kept == 0 || list->notes[i].tick != list->notes[kept - 1].tick) {
            list->notes[kept] = list->notes[i];
            list->spans[kept++] = list->spans[i];
        }
    }
    list->count = kept;
    sort_by_key(list);
}

void note_list_keep(struct note_list *list, uint32_t first, uint32_t end)
{
    list->count = end - first;
    memmove(list->notes, list->notes + first, list->count * sizeof *list->notes);
    memmove(list->spans, list->spans + first, list->count * sizeof *list->spans);
    sort_by_key(list);
}

void note_list_shift(struct note_list *list, struct ratio seconds)
{
    list->shift_seconds = ratio_add(list->shift_seconds, seconds);
    for (uint32_t i = 0; i < list->count; i++) {
        list->spans[i].start += ratio_approximate(seconds);
        list->spans[i].end += ratio_approximate(seconds);
    }
    sort_by_key(list);
}

struct ratio note_list_seconds(const struct note_list *list, uint64_t tick)
{
    const struct ratio seconds = song_seconds(list->song, tick);

    return list->shift_seconds.numerator == 0 ? seconds : ratio_add(seconds, list->shift_seconds);
}

struct position note_list_position(const struct note_list *list, uint64_t tick)
{
    struct position position = position_at_tick(&list->song->time, tick);

    position.seconds = note_list_seconds(list, tick);
    return position;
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

struct onset_search {
    const struct span *spans;
    double seconds;
};

static bool starts_before(const void *context, size_t index)
{
    const struct onset_search *search = context;

    return search->spans[index].start < search->seconds;
}

uint32_t note_list_seek(const struct note_list *list, double seconds)
{
    return (uint32_t)bisect(list->count, starts_before,
                            &(struct onset_search){list->spans, seconds});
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
