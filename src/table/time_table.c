#include "table/time_table.h"

/* Before three digits a comma may part thousands, though not in the seconds of beats. So may a
 * point, where a spreadsheet wrote semicolons and the unit is too small to need decimals. */
static bool is_in_doubt(const struct time_table *table, char mark, enum time_unit unit)
{
    if (unit == UNIT_SECONDS || unit == UNIT_UNSTATED)
        return mark == ',' && !table->options.has_labels;
    return mark == ',' || (mark == '.' && table->separator == ';');
}

static bool choose_decimal_mark(struct time_table *table, struct failure *failure)
{
    struct cell doubtful = {0};
    uint32_t doubtful_line = 0;

    for (size_t i = 0; i < table->rows.count; i++) {
        const struct time_row *row = &table->rows.items[i];

        for (enum cell_role role = CELL_START; role <= CELL_DURATION; role++) {
            struct cell_number number;

            if (!cell_read_number(row->cells[role], '.', &number))
                continue;
            if (number.proven_mark || number.doubtful_mark)
                table->decimal_mark = (char)(number.proven_mark | number.doubtful_mark);
            if (number.proven_mark)
                return true;
            if (!doubtful_line &&
                is_in_doubt(table, number.doubtful_mark,
                            number.unit != UNIT_UNSTATED ? number.unit : row->units[role])) {
                doubtful_line = row->line;
                doubtful = row->cells[role];
            }
        }
    }
    return !doubtful_line || FAIL(failure,
                                  "line %u: the mark in '%s' may start decimals or part thousands; "
                                  "write the numbers with no mark for thousands",
                                  doubtful_line, cell_quote(doubtful).text);
}

bool time_table_add_row(struct time_table *table, const struct time_row *row,
                        struct failure *failure)
{
    const struct cell type = row->cells[CELL_TYPE];
    int64_t velocity;
    const bool is_release =
        (type.length >= 3 && cell_is((struct cell){type.start + type.length - 3, 3}, "off")) ||
        (cell_read_whole(row->cells[CELL_VELOCITY], '.', &velocity) && velocity == 0);

    return is_release || ARRAY_PUSH(&table->rows, *row) || FAIL_NO_MEMORY(failure);
}

bool time_table_read(struct time_table *table, const uint8_t *bytes, size_t size,
                     struct time_table_options options, struct failure *failure)
{
    struct text decoded = {0};
    const bool is_decoded = plain_text_decode(&decoded, bytes, size);

    *table = (struct time_table){.options = options, .decimal_mark = '.'};
    plain_text_simplify(&table->text, text_string(&decoded), decoded.length);
    text_free(&decoded);
    if (!is_decoded || table->text.is_cut)
        return FAIL_NO_MEMORY(failure);

    const char *text = text_string(&table->text);
    const bool is_read = time_table_is_json(text) ? time_table_read_json(table, text, failure)
                                                  : time_table_read_lines(table, text, failure);

    return is_read && choose_decimal_mark(table, failure);
}

void time_table_free(struct time_table *table)
{
    ARRAY_FREE(&table->rows);
    text_free(&table->text);
}

bool time_table_time(const struct time_table *table, const struct time_row *row,
                     enum cell_role role, struct table_time *time)
{
    const uint32_t per_second[UNIT_UNSTATED + 1] = {1, 1000, 1000000,
                                                    table->options.samples_per_second, 1};
    struct cell_number number;

    if (!cell_read_number(row->cells[role], table->decimal_mark, &number))
        return false;
    time->unit = number.unit != UNIT_UNSTATED ? number.unit : table->options.unit;
    if (time->unit == UNIT_UNSTATED)
        time->unit = row->units[role];
    if (time->unit == UNIT_UNSTATED && row->priorities[CELL_START] > 0)
        time->unit = row->units[CELL_START];

    const struct ratio unit_seconds = ratio_of(1, MAX(per_second[time->unit], 1));

    time->seconds = ratio_multiply(number.value, unit_seconds);
    time->step_seconds = ratio_multiply(number.step, unit_seconds);
    return true;
}
