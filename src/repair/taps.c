#include "repair/taps.h"

#include "base/number.h"
#include "repair/tap_labels.h"

#define SHORTEST_BEAT_SECONDS 0.06
#define LONGEST_BEAT_SECONDS ((double)LONGEST_US_PER_QUARTER / MICROSECONDS_PER_SECOND)
#define LATEST_SECONDS 1e7

static bool add_tap(struct tap_list *taps, struct tap tap, struct failure *failure)
{
    const double before = taps->count > 0 ? ARRAY_LAST(taps)->seconds : tap.seconds - 1;

    if (tap.seconds > LATEST_SECONDS)
        return FAIL(failure, "no song has a beat at %.0f s", tap.seconds);
    if (tap.seconds - before < SHORTEST_BEAT_SECONDS)
        return FAIL(failure, "the beat at %.3f s must come at least %.2f s after the one at %.3f s",
                    tap.seconds, SHORTEST_BEAT_SECONDS, before);
    if (tap.seconds - before > LONGEST_BEAT_SECONDS)
        return FAIL(
            failure,
            "no tempo is slow enough for a beat from %.3f s to %.3f s; add beats between them",
            before, tap.seconds);
    return ARRAY_PUSH(taps, tap) || FAIL_NO_MEMORY(failure);
}

static bool has_enough(const struct tap_list *taps, struct failure *failure)
{
    return taps->count >= 2 || FAIL(failure, "it gives %zu beat%s, and a tempo needs two",
                                    taps->count, PLURAL(taps->count));
}

/* Notes that are nearer than any two beats are one tap. */
static bool taps_from_track(struct tap_list *taps, const struct song *song, const char *typed,
                            struct failure *failure)
{
    struct event event;
    uint64_t number;

    if (!number_read_integer(&typed, &number) || *typed != '\0' || number < 1 ||
        number > song->file_track_count)
        return FAIL(failure, "the tracks run from 1 to %zu", song->file_track_count);

    const struct track *track = &song->file_tracks[number - 1];

    for (struct track_reader reader = track_seek_offset(track, track->start_offset);
         track_read(track, &reader, &event);) {
        if (!event_starts_note(&event))
            continue;

        const struct tap tap = {ratio_approximate(song_seconds(song, event.tick)), false};

        if ((taps->count == 0 ||
             tap.seconds - ARRAY_LAST(taps)->seconds >= SHORTEST_BEAT_SECONDS) &&
            !add_tap(taps, tap, failure))
            return false;
    }
    return has_enough(taps, failure);
}

/* A line such as "0,52" was divided at its comma. A decimal point elsewhere shows that this was
 * right, and so do labels that count beats. */
static bool has_no_cut_decimal(const struct time_table *table, struct failure *failure)
{
    const struct label_column next = label_column_of(table, COLUMN_AFTER_TIME);
    const struct time_row *cut = NULL;

    if (next.ends == table->rows.count ||
        (next.jumps == 0 && (next.falls > 0 || table->has_header)))
        return true;
    for (size_t i = 0; i < table->rows.count; i++) {
        const struct time_row *row = &table->rows.items[i];
        const char *rest = row->after_start.next;

        if (row->after_start.separator != ',' || !cell_is_number(row->cells[CELL_START]))
            continue;
        if (!cell_is_digits(row->cells[CELL_START]) || rest[count_digits(rest)] == '.')
            return true;
        if (!cut && is_digit(*rest) && (!table->has_header || rest == row->cells[CELL_LABEL].start))
            cut = row;
    }
    return !cut ||
           FAIL(failure,
                "line %u: the comma after '%s' may start decimals or divide two cells; say which "
                "with the header `seconds` or `seconds,beat`",
                cut->line, cell_quote(cut->cells[CELL_START]).text);
}

/* Whole numbers or bar.beat that no header names may be a count, and another column the times. */
static bool has_one_column_of_times(const struct time_table *table, struct failure *failure)
{
    const struct label_column first = label_column_of(table, CELL_START);
    const size_t count = table->rows.count;

    if (table->has_header || first.numbers == 0 || (first.has_fraction && !first.is_bar_and_beat))
        return true;
    if (table->begins_with_count)
        return FAIL(failure,
                    "line %u: by its heading the first column is a count; name the column of times "
                    "`seconds`",
                    table->rows.items[0].line);
    for (size_t i = 0; i < COLUMNS_AFTER_TIME; i++) {
        const struct label_column column = label_column_of(table, COLUMN_AFTER_TIME + i);

        if (2 * column.rises >= count && 2 * column.ends <= count && !column.is_bar_and_beat &&
            (column.jumps > column.falls || column.falls == 0))
            return FAIL(failure,
                        "line %u: the times may be in column 1 or in column %zu; name the columns "
                        "in a header such as `index,seconds`",
                        table->rows.items[0].line, i + 2);
    }
    return true;
}

static bool add_row(struct tap_list *taps, const struct time_table *table,
                    const struct time_row *row, struct failure *failure)
{
    const struct cell cell = row->cells[CELL_START];
    struct table_time time;

    if (cell.length > 0 && is_spreadsheet_error(cell.start))
        return FAIL(failure, "a formula has failed here, and its beat is missing");
    if (!time_table_time(table, row, CELL_START, &time) || time.seconds.numerator < 0)
        return FAIL(failure, "expected a time such as 1.25, and found '%s'", cell_quote(cell).text);
    if (time.unit == UNIT_SAMPLES && table->options.samples_per_second == 0)
        return FAIL_FOR(failure, CAUSE_UNKNOWN_RATE, "the times count samples at an unknown rate");

    const double seconds = ratio_approximate(time.seconds);

    if (time.unit == UNIT_UNSTATED && taps->count == 1 &&
        seconds - taps->items[0].seconds > LONGEST_BEAT_SECONDS)
        return FAIL(failure,
                    "no tempo is slow enough for a beat from %.3f s to %.3f s; if the times are "
                    "not seconds, name their unit in a header such as time_ms",
                    taps->items[0].seconds, seconds);
    return add_tap(taps, (struct tap){seconds, false}, failure);
}

static bool read_table(struct time_table *table, const struct buffer *file,
                       uint32_t samples_per_second, struct failure *failure)
{
    const struct time_table_options options = {UNIT_UNSTATED, samples_per_second,
                                               .has_labels = true};

    return time_table_read(table, file->bytes, file->size, options, failure);
}

bool taps_from_labels(struct tap_list *taps, const struct buffer *file, uint32_t samples_per_second,
                      struct failure *failure)
{
    struct time_table table;
    bool is_read = read_table(&table, file, samples_per_second, failure) &&
                   has_no_cut_decimal(&table, failure) && has_one_column_of_times(&table, failure);

    for (size_t i = 0; is_read && i < table.rows.count; i++) {
        const struct time_row *row = &table.rows.items[i];
        struct failure reason;

        is_read = add_row(taps, &table, row, &reason) ||
                  FAIL_FOR(failure, reason.cause, "line %u: %.300s", row->line, reason.message);
    }
    if (is_read)
        labels_mark_downbeats(&table, taps);
    time_table_free(&table);
    return is_read && has_enough(taps, failure);
}

static bool starts_like_labels(const struct buffer *start, struct failure *failure)
{
    struct time_table table;

    read_table(&table, start, 0, failure);

    const bool has_time =
        table.rows.count > 0 && cell_is_number(table.rows.items->cells[CELL_START]);

    time_table_free(&table);
    return has_time || FAIL(failure, "it is not a list of times");
}

bool taps_read(struct tap_list *taps, const struct song *song, const char *source,
               struct failure *failure)
{
    static const char prefix[] = "track=";
    struct buffer file = {0};
    struct failure reason;
    const bool is_read =
        strncmp(source, prefix, strlen(prefix)) == 0
            ? taps_from_track(taps, song, source + strlen(prefix), &reason)
            : buffer_load(&file, source, starts_like_labels, &reason) &&
                  taps_from_labels(taps, &file, song->options.samples_per_second, &reason);

    buffer_free(&file);
    return is_read ||
           FAIL_FOR(failure, reason.cause, "beats '%.100s': %.350s", source, reason.message);
}
