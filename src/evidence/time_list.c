#include "evidence/time_list.h"

#include "smf/midi.h"
#include "table/time_table.h"
#include "time/time_map.h"

enum {
    COARSEST_STEP_US = 20000
};

const char *const time_unit_names[UNIT_UNSTATED + 1] = {"seconds", "ms", "us", "samples", NULL};

struct listed_time {
    int64_t us;
    struct table_time exact;
};

static bool read_time(const struct time_table *table, const struct time_row *row,
                      enum cell_role role, struct listed_time *time)
{
    if (!time_table_time(table, row, role, &time->exact))
        return false;

    const int128 us = ratio_round(ratio_times(time->exact.seconds, MICROSECONDS_PER_SECOND));

    time->us = (int64_t)CLAMP(us, -LIST_MOST_US, LIST_MOST_US);
    return time->us == us;
}

static void note_unit(struct time_list *list, enum time_unit unit)
{
    list->is_unit_assumed |= unit == UNIT_UNSTATED;
    list->unit = unit == UNIT_UNSTATED ? UNIT_SECONDS : unit;
}

static int64_t step_us_of(struct listed_time time)
{
    const int128 us = ratio_round(ratio_times(time.exact.step_seconds, MICROSECONDS_PER_SECOND));

    return (int64_t)MIN(us, LIST_MOST_US);
}

static bool read_count(struct cell cell, uint32_t *count)
{
    int64_t value;

    if (!cell_read_whole(cell, '.', &value) || value < 0 || value > INT32_MAX)
        return false;
    *count = (uint32_t)value;
    return true;
}

/* "60", or a name such as "C#4", where middle C is C4. */
static bool read_key(struct cell cell, uint8_t *key)
{
    static const int steps[] = {9, 11, 0, 2, 4, 5, 7}; /* from A to G */
    int64_t value;
    int64_t step = 0;
    int64_t factor = 1;

    if (cell.length > 1 && (cell.start[0] | 0x20) >= 'a' && (cell.start[0] | 0x20) <= 'g') {
        const int accidental = (cell.start[1] == '#') - (cell.start[1] == 'b');
        const size_t letters = accidental == 0 ? 1 : 2;

        step = 12 + steps[(cell.start[0] | 0x20) - 'a'] + accidental;
        factor = 12;
        cell = (struct cell){cell.start + letters, cell.length - letters};
    }
    if (!cell_read_whole(cell, '.', &value))
        return false;
    value = CLAMP(value, -MIDI_KEYS, MIDI_KEYS) * factor + step;
    *key = (uint8_t)value;
    return value >= 0 && value < MIDI_KEYS;
}

static bool read_note(struct time_list *list, const struct time_table *table,
                      const struct time_row *row, struct listed_note *note)
{
    struct listed_time start;
    struct listed_time other;

    *note = (struct listed_note){.line = row->line};
    if (!read_time(table, row, CELL_START, &start) ||
        (list->has_keys && !read_key(row->cells[CELL_KEY], &note->key)))
        return false;
    note->start_us = note->end_us = start.us;
    note->has_end = true;
    if (read_time(table, row, CELL_END, &other))
        note->end_us = other.us;
    else if (read_time(table, row, CELL_DURATION, &other))
        note->end_us = CLAMP(start.us + other.us, -LIST_MOST_US, LIST_MOST_US);
    else
        note->has_end = false;
    list->has_ends |= note->has_end;
    list->has_bars &= read_count(row->cells[CELL_BAR], &note->bar);
    list->has_beats &= list->has_bars && read_count(row->cells[CELL_BEAT], &note->beat);
    list->length_step_us = step_us_of(start);
    note_unit(list, start.exact.unit);
    return true;
}

static bool read_notes(struct time_list *list, const struct time_table *table,
                       struct failure *failure)
{
    struct listed_note note;

    for (size_t i = 0; i < table->rows.count && !list->has_keys; i++)
        list->has_keys = read_key(table->rows.items[i].cells[CELL_KEY], &note.key);
    list->has_bars = list->has_beats = true;
    for (size_t i = 0; i < table->rows.count; i++) {
        if (!read_note(list, table, &table->rows.items[i], &note)) {
            if (list->skipped_count++ == 0)
                list->first_skipped_line = table->rows.items[i].line;
        } else if (!ARRAY_PUSH(&list->notes, note)) {
            return FAIL_NO_MEMORY(failure);
        }
    }
    list->has_bars &= list->notes.count > 0;
    list->has_beats &= list->has_bars;
    return true;
}

static void read_length(struct time_list *list, const struct time_table *table)
{
    struct listed_time length;

    if (!read_time(table, &table->length, CELL_DURATION, &length))
        return;
    list->has_length = true;
    list->length_us = length.us;
    list->length_step_us = step_us_of(length);
    if (list->notes.count == 0)
        note_unit(list, length.exact.unit);
}

/* Some programs count from 0. */
static void count_from_one(struct time_list *list)
{
    bool has_bar_0 = false;
    bool has_beat_0 = false;

    for (size_t i = 0; i < list->notes.count; i++) {
        has_bar_0 |= list->notes.items[i].bar == 0;
        has_beat_0 |= list->notes.items[i].beat == 0;
    }
    for (size_t i = 0; i < list->notes.count; i++) {
        list->notes.items[i].bar += has_bar_0;
        list->notes.items[i].beat += has_beat_0;
    }
}

static int compare_starts(const void *first, const void *second)
{
    const struct listed_note *a = first;
    const struct listed_note *b = second;

    if (a->start_us != b->start_us)
        return ORDER_OF(a->start_us, b->start_us);
    return a->line != b->line ? ORDER_OF(a->line, b->line) : ORDER_OF(a->key, b->key);
}

void time_list_sort(struct time_list *list)
{
    ARRAY_SORT(&list->notes, compare_starts);
}

static bool is_a_list(const struct time_list *list, struct failure *failure)
{
    if (list->notes.count == 0 && !list->has_length)
        return FAIL_FOR(failure, CAUSE_NOT_A_LIST,
                        "no times found: a list has one number a line, or a column or JSON field "
                        "named seconds, time, time_ms or sample");
    if (list->skipped_count > 4 * list->notes.count + 20)
        return FAIL_FOR(failure, CAUSE_NOT_A_LIST,
                        "most lines hold no time of a note, from line %u on",
                        list->first_skipped_line);
    return true;
}

static bool unit_is_plain(const struct time_list *list, double song_seconds,
                          struct failure *failure)
{
    const int64_t span_us = list->notes.count > 1
                                ? ARRAY_LAST(&list->notes)->start_us - list->notes.items[0].start_us
                            : list->notes.count == 1 ? list->notes.items[0].start_us
                                                     : list->length_us;
    const double span = (double)span_us / MICROSECONDS_PER_SECOND;

    if (!list->is_unit_assumed || song_seconds <= 0 || span < LIST_MOST_STRETCH * song_seconds)
        return true;
    return FAIL_FOR(
        failure, CAUSE_UNKNOWN_UNIT,
        "the times name no unit, and cover %.0f where the song has %.1f seconds, so they "
        "may be milliseconds or samples",
        span, song_seconds);
}

bool time_list_read(struct time_list *list, const uint8_t *bytes, size_t size,
                    const struct list_options *options, struct failure *failure)
{
    const bool has_rate = options->samples_per_second != 0;
    const struct time_table_options table_options = {
        .unit = options->has_unit ? options->unit : UNIT_UNSTATED,
        .samples_per_second = has_rate ? options->samples_per_second : DEFAULT_SAMPLES_PER_SECOND};
    struct time_table table;

    *list = (struct time_list){.samples_per_second = table_options.samples_per_second};

    bool is_read = time_table_read(&table, bytes, size, table_options, failure) &&
                   read_notes(list, &table, failure);

    read_length(list, &table);
    time_table_free(&table);
    count_from_one(list);
    time_list_sort(list);
    list->is_rate_assumed = list->unit == UNIT_SAMPLES && !has_rate;
    is_read =
        is_read && is_a_list(list, failure) && unit_is_plain(list, options->song_seconds, failure);
    if (!is_read)
        time_list_free(list);
    return is_read;
}

void time_list_free(struct time_list *list)
{
    ARRAY_FREE(&list->notes);
    *list = (struct time_list){0};
}

static bool all_lie_on(const struct time_list *list, int64_t step_us)
{
    for (size_t i = 0; i < list->notes.count; i++) {
        if (list->notes.items[i].start_us % step_us != 0)
            return false;
    }
    return true;
}

int64_t time_list_step_us(const struct time_list *list)
{
    int64_t step_us = 0;

    for (int64_t tried_us = 1000; tried_us <= COARSEST_STEP_US; tried_us += 1000)
        step_us = all_lie_on(list, tried_us) ? tried_us : step_us;
    return step_us;
}
