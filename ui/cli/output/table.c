#include "cli/output/table.h"

#include "base/array.h"
#include "base/number.h"
#include "base/unicode.h"
#include "cli/output/quoting.h"
#include "time/position.h"

void table_open(struct table *table, struct output *output, enum table_format format)
{
    *table = (struct table){.output = output, .format = format};
}

void table_add_columns(struct table *table, const struct column *const *columns)
{
    for (; *columns && table->column_count < TABLE_MAX_COLUMNS; columns++) {
        if (!table_shows(table, *columns))
            continue;
        table->columns[table->column_count++] = *columns;
        if (table->format == FORMAT_TEXT)
            text_grid_add_column(&table->grid, *columns);
    }
}

static void write_csv_header(struct table *table)
{
    if (table->has_header)
        return;
    table->has_header = true;
    for (size_t i = 0; i < table->column_count; i++)
        text_format(&table->output->text, "%s%s", i > 0 ? "," : "", table->columns[i]->name);
    output_end_line(table->output);
}

/* Starts every cell up to and including the one at `place`. */
static struct text *advance_to(struct table *table, size_t place)
{
    if (table->format == FORMAT_CSV)
        write_csv_header(table);
    for (; table->next_column <= place; table->next_column++) {
        if (table->format == FORMAT_TEXT)
            text_grid_begin_cell(&table->grid, table->style);
        else if (table->next_column > 0)
            text_add_char(&table->output->text, ',');
    }
    return table->format == FORMAT_TEXT ? &table->grid.cells : &table->output->text;
}

/* A large file has hundreds of millions of these, so each takes one check for room. */
static inline struct text *begin_json_value(struct table *table, const struct column *column)
{
    struct text *out = &table->output->text;
    const size_t name_length = column ? strlen(column->name) : 0;

    if (!text_reserve(out, name_length + sizeof ",\"\":"))
        return out;

    char *end = out->bytes + out->length;

    *end = table->needs_comma ? ',' : '{';
    end += table->needs_comma || table->next_column == 0;
    if (column) {
        *end++ = '"';
        end = copy_bytes(end, column->name, name_length);
        *end++ = '"';
        *end++ = ':';
    }
    out->length = (size_t)(end - out->bytes);
    table->next_column++;
    table->needs_comma = true;
    return out;
}

/* Where the cell's value goes, or NULL if this table has no such column. */
static inline struct text *begin_cell(struct table *table, const struct column *column)
{
    if (column && !table_shows(table, column))
        return NULL;
    if (table->format == FORMAT_JSON)
        return begin_json_value(table, column);
    for (size_t place = table->next_column; place < table->column_count; place++) {
        if (table->columns[place] == column)
            return advance_to(table, place);
    }
    return NULL;
}

/* Nearly all the cells of a long CSV are the next of their row, and there is room for them. Returns
 * where such a one goes, after its comma, or else NULL. */
static inline char *begin_quickly(struct table *table, const struct column *column)
{
    const struct text *out = &table->output->text;
    const size_t place = table->next_column;

    if (table->format != FORMAT_CSV || place >= table->column_count ||
        table->columns[place] != column || !table->has_header || out->is_cut ||
        out->length + 1 + NUMBER_MAX_BYTES >= out->capacity)
        return NULL;
    out->bytes[out->length] = ',';
    table->next_column++;
    return out->bytes + out->length + (place > 0);
}

static inline void end_quickly(const struct table *table, const char *end)
{
    table->output->text.length = (size_t)(end - table->output->text.bytes);
}

void table_integer(struct table *table, const struct column *column, int128 value)
{
    char *start = value == (uint64_t)value ? begin_quickly(table, column) : NULL;

    if (start) {
        end_quickly(table, digits_write_whole(start, (uint64_t)value));
        return;
    }

    struct text *out = begin_cell(table, column);

    if (out)
        number_add_integer(out, value);
}

_Static_assert(TIME_DECIMALS == 6, "CSV is written in millionths");

void table_small_ratio(struct table *table, const struct column *column, uint64_t numerator,
                       uint64_t denominator)
{
    char *start = begin_quickly(table, column);

    if (start)
        end_quickly(table,
                    number_write_millionths(start, numerator, denominator, column->keeps_zeros));
    else
        table_any_ratio(table, column, ratio_of(numerator, denominator));
}

void table_any_ratio(struct table *table, const struct column *column, struct ratio value)
{
    struct text *out = begin_cell(table, column);
    const unsigned decimals = table->format == FORMAT_TEXT ? column->text_decimals : TIME_DECIMALS;

    if (out && column->keeps_zeros)
        number_add_fixed(out, value, decimals);
    else if (out)
        number_add_trimmed(out, value, decimals);
}

void table_boolean(struct table *table, const struct column *column, bool value)
{
    static const char *const words[2][2] = {{"false", "true"}, {"no", "yes"}};
    struct text *out = begin_cell(table, column);

    if (out)
        text_add(out, words[table->format == FORMAT_TEXT][value]);
}

void table_null(struct table *table, const struct column *column)
{
    struct text *out = begin_cell(table, column);

    if (out && table->format != FORMAT_CSV)
        text_add(out, table->format == FORMAT_JSON ? "null" : "-");
}

static void add_json_quote(const struct table *table, struct text *out)
{
    if (table->format == FORMAT_JSON)
        text_add_char(out, '"');
}

void table_hex(struct table *table, const struct column *column, const uint8_t *bytes, size_t count)
{
    struct text *out = begin_cell(table, column);

    if (out) {
        add_json_quote(table, out);
        text_add_hex(out, bytes, count);
        add_json_quote(table, out);
    }
}

void table_word(struct table *table, const struct column *column, const char *word)
{
    struct text *out = begin_cell(table, column);

    if (out) {
        add_json_quote(table, out);
        text_add(out, word);
        add_json_quote(table, out);
    }
}

static void write_untrusted(struct table *table, const struct column *column, const char *bytes,
                            size_t length)
{
    struct text *out = begin_cell(table, column);

    if (!out)
        return;
    if (table->format == FORMAT_JSON)
        quote_for_json(out, bytes, length);
    else if (table->format == FORMAT_CSV)
        quote_for_csv(out, bytes, length);
    else
        unicode_add_visible(out, bytes, length);
}

void table_text(struct table *table, const struct column *column, const struct text *text)
{
    /* A text that could not grow ran out of memory, and the output must not pass for whole. */
    table->output->text.is_cut |= text->is_cut && !text->is_fixed;
    write_untrusted(table, column, text->bytes, text->length);
}

void table_string(struct table *table, const struct column *column, const char *string)
{
    write_untrusted(table, column, string, strlen(string));
}

static void begin_nested(struct table *table, const struct column *column, char bracket)
{
    text_add_char(begin_json_value(table, column), bracket);
    table->needs_comma = false;
}

static void end_nested(struct table *table, char bracket)
{
    text_add_char(&table->output->text, bracket);
    table->needs_comma = true;
}

void table_begin_list(struct table *table, const struct column *column)
{
    begin_nested(table, column, '[');
}

void table_end_list(struct table *table)
{
    end_nested(table, ']');
}

void table_begin_object(struct table *table, const struct column *column)
{
    begin_nested(table, column, '{');
}

void table_end_object(struct table *table)
{
    end_nested(table, '}');
}

static void finish_cells(struct table *table)
{
    if (table->format == FORMAT_JSON)
        text_add(&table->output->text, table->next_column == 0 ? "{}" : "}");
    else
        advance_to(table, table->column_count - 1);
    table->next_column = 0;
    table->needs_comma = false;
    table->style = STYLE_PLAIN;
}

void table_end_row(struct table *table)
{
    finish_cells(table);
    if (table->format == FORMAT_TEXT)
        text_grid_end_row(&table->grid, table->output);
    else
        output_end_line(table->output);
}

void table_end_sample_row(struct table *table)
{
    finish_cells(table);
    text_grid_end_sample_row(&table->grid);
}

static void write_pending(struct table *table)
{
    if (table->format == FORMAT_TEXT)
        text_grid_write(&table->grid, table->output);
    else if (table->format == FORMAT_CSV)
        write_csv_header(table);
}

void table_flush(struct table *table)
{
    write_pending(table);
    output_flush(table->output);
}

void table_close(struct table *table)
{
    write_pending(table);
    text_free(&table->grid.cells);
}

void table_fork(struct table *fork, const struct table *table, struct output *output)
{
    *fork = *table;
    fork->output = output;
    fork->has_header = true;
}

void table_keep_row_start(const struct table *table, size_t start, struct row_start *kept)
{
    const struct text *out = &table->output->text;

    kept->length = out->length - start <= sizeof kept->bytes ? out->length - start : 0;
    kept->next_column = table->next_column;
    if (kept->length > 0)
        memcpy(kept->bytes, out->bytes + start, kept->length);
}

void table_repeat_row_start(struct table *table, const struct row_start *kept)
{
    text_add_bytes(&table->output->text, kept->bytes, kept->length);
    table->next_column = kept->next_column;
    table->needs_comma = true;
}
