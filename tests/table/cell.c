#include "table/cell.h"
#include "support/suite.h"

static const struct {
    const char *line;
    char separator;
    const char *cells;
} lines[] = {
    {"a, b ,,\"c,d\"\nnext", ',', "[a][b][][c,d]"},
    {"12\" single,b", ',', "[12\" single][b]"},
    {"\"say \"\",\"\" now\";'b';", ';', "[say \"\",\"\" now][b][]"},
    {"\ta\t\u00A0b\u00A0", '\t', "[][a][b]"},
    {"  a \t b  ", ' ', "[a][b]"},
    {"\"a, b\";;", ',', "[a][b]"},
};

TEST_EACH(a_line_is_divided_into_its_cells, lines)
{
    struct cell_reader reader = cell_reader_unwrapping(row->line, row->separator);
    struct text *cells = test_text();

    while (!reader.is_at_end) {
        const struct cell cell = cell_next(&reader);

        text_format(cells, "[%.*s]", (int)cell.length, cell.start);
    }
    ck_assert_str_eq(text_string(cells), row->cells);
}

TEST(a_failed_formula_is_no_comment)
{
    ck_assert(!is_comment("#N/A,1") && !is_comment("#DIV/0!"));
    ck_assert(is_comment("#NOTES") && is_comment("#Really?"));
}
