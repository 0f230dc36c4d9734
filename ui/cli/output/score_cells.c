#include "cli/output/score_cells.h"

#include "cli/output/position_cells.h"
#include "timeline/source.h"

enum {
    TOKEN_BYTES = 256
};

/* A table knows a column by its address, so each of the engine's gets a lasting one here. */
static const struct column *column_of(const struct song *song, size_t index)
{
    static struct column columns[SCORE_MAX_COLUMNS];
    const struct score_column *own = score_column(song->score, index);

    columns[index] = (struct column){.name = own->name,
                                     .heading = own->heading,
                                     .alignment = own->is_text ? ALIGN_LEFT : ALIGN_NUMBER};
    return &columns[index];
}

void add_score_columns(struct table *table, const struct song *song)
{
    for (size_t i = 0; i < song_column_count(song); i++)
        table_add_columns(table, COLUMN_LIST(column_of(song, i)));
}

void write_score_cells(struct table *table, const struct song *song, uint32_t event_offset)
{
    if (!song_is_score(song))
        return;
    for (size_t i = 0; i < song_column_count(song); i++) {
        struct text text = TEXT_ON_STACK(TOKEN_BYTES);
        int64_t number;

        if (score_cell_number(song->score, i, event_offset, &number))
            table_integer(table, column_of(song, i), number);
        else if (score_cell_text(song->score, i, event_offset, &text))
            table_text(table, column_of(song, i), &text);
    }
}

void write_source_offset(struct table *table, const struct song *song, uint32_t event_offset)
{
    struct source_place place = {.span.offset = event_offset};

    if (!song_is_score(song) || song_source_of(song, event_offset, &place))
        table_integer(table, &column_offset, place.span.offset);
    else
        table_null(table, &column_offset);
}
