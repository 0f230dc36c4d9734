#include "evidence/time_list.h"

#include "base/encoding.h"
#include "evidence/list_number.h"
#include "time/time_map.h"

enum {
    TEXT_SAMPLE_BYTES = 4096,
    QUOTED_BYTES = 40,
    COARSEST_STEP_US = 20000
};

const char *const time_unit_names[UNIT_UNSTATED + 1] = {"seconds", "ms", "us", "samples", NULL};

static const char *wide_encoding(const uint8_t *bytes, size_t size)
{
    if (size >= 2 && bytes[0] + bytes[1] == 0xFF + 0xFE)
        return "UTF-16";
    if (size >= 4 && bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0)
        return "UTF-16LE";
    return NULL;
}

bool time_list_is_possible(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < MIN(size, TEXT_SAMPLE_BYTES); i++) {
        if (bytes[i] < '\t' && (bytes[i] != 0 || !wide_encoding(bytes, size)))
            return false;
    }
    return true;
}

/* What editors and spreadsheets put in the place of plain characters. */
static void add_plain(struct text *out, const char *text, size_t length)
{
    static const struct {
        const char *fancy;
        const char *plain;
    } forms[] = {
        {"\r\n", "\n"},   {"\r", "\n"},     {"\x1A", ""},    {"\uFEFF", ""},  {"\u200B", ""},
        {"\u00A0", " "},  {"\u202F", " "},  {"\u2009", " "}, {"\u3000", " "}, {"\u2212", "-"},
        {"\u00B5", "u"},  {"\u03BC", "u"},  {"\u266F", "#"}, {"\u266D", "b"}, {"\u2019", "'"},
        {"\u201C", "\""}, {"\u201D", "\""}, {"\xA0", " "},
    };

    for (size_t at = 0; at < length;) {
        const uint8_t *bytes = (const uint8_t *)text + at;

        /* From U+FF01 to U+FF3F, the full-width forms of digits and signs. */
        if (length - at >= 3 && bytes[0] == 0xEF && bytes[1] == 0xBC && bytes[2] > 0x80 &&
            bytes[2] < 0xC0) {
            text_add_char(out, (char)(bytes[2] - 0x80 + ' '));
            at += 3;
            continue;
        }

        size_t form = text[at] >= ' ' && text[at] <= '~' ? COUNT_OF(forms) : 0;

        while (form < COUNT_OF(forms) &&
               (strlen(forms[form].fancy) > length - at ||
                memcmp(text + at, forms[form].fancy, strlen(forms[form].fancy)) != 0))
            form++;
        if (form < COUNT_OF(forms))
            text_add(out, forms[form].plain);
        else if (text[at] != '\0')
            text_add_char(out, text[at]);
        at += form < COUNT_OF(forms) ? strlen(forms[form].fancy) : 1;
    }
}

static bool make_plain(struct text *out, const uint8_t *bytes, size_t size, struct failure *failure)
{
    const char *name = wide_encoding(bytes, size);
    struct encoding encoding = {0};
    struct text narrow = {0};

    if (!name) {
        add_plain(out, (const char *)bytes, size);
        return !out->is_cut || FAIL_NO_MEMORY(failure);
    }
    if (!encoding_force(&encoding, name, failure))
        return false;
    encoding_decode(&encoding, bytes, size, &narrow);
    encoding_close(&encoding);
    add_plain(out, narrow.bytes, narrow.length);

    const bool is_whole = !narrow.is_cut && !out->is_cut;

    text_free(&narrow);
    return is_whole || FAIL_NO_MEMORY(failure);
}

struct reading {
    struct time_list *list;
    const struct list_rows *rows;
    const struct list_options *options;
    char decimal_mark;
    struct failure *failure;
};

/* A point before three digits is a decimal point, unless the list is of the kind that a
 * spreadsheet writes with decimal commas, and counts in a unit too small to need decimals. */
static bool is_in_doubt(const struct reading *reading, const struct list_number *number,
                        enum time_unit unit)
{
    return number->doubtful_mark == ',' ||
           (number->doubtful_mark == '.' && reading->rows->has_semicolons && unit != UNIT_SECONDS &&
            unit != UNIT_UNSTATED);
}

static bool choose_decimal_mark(struct reading *reading)
{
    const struct list_row *doubtful_row = NULL;
    struct cell doubtful = {0};

    reading->decimal_mark = '.';
    for (size_t i = 0; i < reading->rows->rows.count; i++) {
        const struct list_row *row = &reading->rows->rows.items[i];

        for (enum cell_role role = CELL_START; role <= CELL_DURATION; role++) {
            struct list_number number;

            if (!list_number_read(row->cells[role], '.', &number))
                continue;
            if (number.proven_mark) {
                reading->decimal_mark = number.proven_mark;
                return true;
            }
            if (!doubtful_row && is_in_doubt(reading, &number, row->units[role])) {
                doubtful_row = row;
                doubtful = row->cells[role];
            }
        }
    }
    return !doubtful_row ||
           FAIL(reading->failure,
                "line %u: the mark in '%.*s' may start decimals or part thousands; "
                "write the numbers with no mark for thousands",
                doubtful_row->line, (int)MIN(doubtful.length, QUOTED_BYTES), doubtful.start);
}

static struct ratio us_per_unit(const struct time_list *list, enum time_unit unit)
{
    if (unit == UNIT_SAMPLES)
        return ratio_of(MICROSECONDS_PER_SECOND, list->samples_per_second);
    if (unit == UNIT_MICROSECONDS)
        return ratio_whole(1);
    return ratio_whole(unit == UNIT_MILLISECONDS ? 1000 : MICROSECONDS_PER_SECOND);
}

struct listed_time {
    int64_t us;
    int64_t step_us;
    enum time_unit unit;
};

static bool read_time(const struct reading *reading, const struct list_row *row,
                      enum cell_role role, struct listed_time *time)
{
    struct list_number number;

    if (!list_number_read(row->cells[role], reading->decimal_mark, &number))
        return false;
    time->unit = number.unit;
    if (time->unit == UNIT_UNSTATED && reading->options->has_unit)
        time->unit = reading->options->unit;
    if (time->unit == UNIT_UNSTATED)
        time->unit = row->units[role];
    if (time->unit == UNIT_UNSTATED && row->merits[CELL_START] > 0)
        time->unit = row->units[CELL_START];

    const struct ratio factor = us_per_unit(reading->list, time->unit);
    const int128 us = ratio_round(ratio_multiply(number.value, factor));

    time->us = (int64_t)CLAMP(us, -LIST_MOST_US, LIST_MOST_US);
    time->step_us = (int64_t)MIN(ratio_round(ratio_multiply(number.step, factor)), LIST_MOST_US);
    return time->us == us;
}

static void note_unit(struct time_list *list, enum time_unit unit)
{
    list->is_unit_assumed |= unit == UNIT_UNSTATED;
    list->unit = unit == UNIT_UNSTATED ? UNIT_SECONDS : unit;
}

static bool read_count(struct cell cell, uint32_t *count)
{
    struct list_number number;

    if (!list_number_read(cell, '.', &number) || !ratio_is_whole(number.value) ||
        number.value.numerator < 0 || ratio_floor(number.value) > INT32_MAX)
        return false;
    *count = (uint32_t)ratio_floor(number.value);
    return true;
}

static bool is_release(const struct list_row *row)
{
    const struct cell type = row->cells[CELL_TYPE];
    uint32_t velocity;

    return (type.length >= 3 && cell_is((struct cell){type.start + type.length - 3, 3}, "off")) ||
           (read_count(row->cells[CELL_VELOCITY], &velocity) && velocity == 0);
}

static bool read_note(const struct reading *reading, const struct list_row *row,
                      struct listed_note *note)
{
    struct time_list *list = reading->list;
    struct listed_time start;
    struct listed_time other;

    *note = (struct listed_note){.line = row->line};
    if (!read_time(reading, row, CELL_START, &start) ||
        (list->has_keys && !list_key_read(row->cells[CELL_KEY], &note->key)))
        return false;
    note->start_us = note->end_us = start.us;
    note->has_end = true;
    if (read_time(reading, row, CELL_END, &other))
        note->end_us = other.us;
    else if (read_time(reading, row, CELL_DURATION, &other))
        note->end_us = CLAMP(start.us + other.us, -LIST_MOST_US, LIST_MOST_US);
    else
        note->has_end = false;
    list->has_ends |= note->has_end;
    list->has_bars &= read_count(row->cells[CELL_BAR], &note->bar);
    list->has_beats &= list->has_bars && read_count(row->cells[CELL_BEAT], &note->beat);
    list->length_step_us = start.step_us;
    note_unit(list, start.unit);
    return true;
}

static bool has_any_key(const struct list_rows *rows)
{
    uint8_t key;

    for (size_t i = 0; i < rows->rows.count; i++) {
        if (list_key_read(rows->rows.items[i].cells[CELL_KEY], &key))
            return true;
    }
    return false;
}

static bool read_notes(const struct reading *reading)
{
    struct time_list *list = reading->list;

    list->has_keys = has_any_key(reading->rows);
    list->has_bars = list->has_beats = true;
    for (size_t i = 0; i < reading->rows->rows.count; i++) {
        const struct list_row *row = &reading->rows->rows.items[i];
        struct listed_note note;

        if (is_release(row))
            continue;
        if (!read_note(reading, row, &note)) {
            if (list->skipped_count++ == 0)
                list->first_skipped_line = row->line;
        } else if (!ARRAY_PUSH(&list->notes, note)) {
            return FAIL_NO_MEMORY(reading->failure);
        }
    }
    return true;
}

static void read_length(const struct reading *reading)
{
    struct listed_time length;

    if (!read_time(reading, &reading->rows->length, CELL_DURATION, &length))
        return;
    reading->list->has_length = true;
    reading->list->length_us = length.us;
    reading->list->length_step_us = length.step_us;
    if (reading->list->notes.count == 0)
        note_unit(reading->list, length.unit);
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

static bool is_a_list(const struct reading *reading)
{
    const struct time_list *list = reading->list;

    if (list->notes.count == 0 && !list->has_length)
        return FAIL_FOR(reading->failure, CAUSE_NOT_A_LIST,
                        "no times found: a list has one number a line, or a column or JSON field "
                        "named seconds, time, time_ms or sample");
    if (list->skipped_count > 4 * list->notes.count + 20)
        return FAIL_FOR(reading->failure, CAUSE_NOT_A_LIST,
                        "most lines hold no time of a note, from line %u on",
                        list->first_skipped_line);
    return true;
}

static bool unit_is_plain(const struct reading *reading)
{
    const struct time_list *list = reading->list;
    const int64_t span_us = list->notes.count > 1
                                ? ARRAY_LAST(&list->notes)->start_us - list->notes.items[0].start_us
                            : list->notes.count == 1 ? list->notes.items[0].start_us
                                                     : list->length_us;
    const double span = (double)span_us / MICROSECONDS_PER_SECOND;
    const double song_seconds = reading->options->song_seconds;

    if (!list->is_unit_assumed || song_seconds <= 0 || span < LIST_MOST_STRETCH * song_seconds)
        return true;
    return FAIL_FOR(
        reading->failure, CAUSE_UNKNOWN_UNIT,
        "the times name no unit, and cover %.0f where the song has %.1f seconds, so they "
        "may be milliseconds or samples",
        span, song_seconds);
}

static bool interpret(struct reading *reading)
{
    struct time_list *list = reading->list;

    list->samples_per_second = reading->options->samples_per_second;
    if (list->samples_per_second == 0)
        list->samples_per_second = DEFAULT_SAMPLES_PER_SECOND;
    if (!choose_decimal_mark(reading) || !read_notes(reading))
        return false;
    read_length(reading);
    count_from_one(list);
    time_list_sort(list);
    list->has_bars &= list->notes.count > 0;
    list->has_beats &= list->has_bars;
    list->is_rate_assumed = list->unit == UNIT_SAMPLES && reading->options->samples_per_second == 0;
    return is_a_list(reading) && unit_is_plain(reading);
}

bool time_list_read(struct time_list *list, const uint8_t *bytes, size_t size,
                    const struct list_options *options, struct failure *failure)
{
    struct text text = {0};
    struct list_rows rows = {0};
    struct reading reading = {.list = list, .rows = &rows, .options = options, .failure = failure};
    bool is_read = make_plain(&text, bytes, size, failure);
    const char *plain = text_string(&text);

    *list = (struct time_list){0};
    is_read =
        is_read &&
        (list_is_json(plain) ? list_rows_of_json : list_rows_of_table)(&rows, plain, failure) &&
        interpret(&reading);
    ARRAY_FREE(&rows.rows);
    text_free(&text);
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
