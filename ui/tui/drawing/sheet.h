/* sheet.h - the columns of a panel's list, which drop out by priority as the window narrows. */
#pragma once

#include "base/ratio.h"
#include "timeline/song.h"
#include "tui/drawing/pen.h"

enum {
    SHEET_MAX_COLUMNS = 24,
    SHEET_GUTTER = 2, /* for the playhead, and a finding's mark */
    ALWAYS_SHOWN = 0,
    NEVER_SHOWN = -1
};

/* A sheet of positions starts with these, and numbers its own columns from the last. */
enum position_column {
    COLUMN_TICK,
    COLUMN_CLOCK,
    COLUMN_SPP,
    COLUMN_QUARTER,
    COLUMN_BAR_BEAT,
    COLUMN_SECONDS,
    COLUMN_PLAYER,
    COLUMN_DRIFT,
    POSITION_COLUMN_COUNT
};

struct sheet_column {
    const char *heading; /* NULL for a number that the sheet does not use */
    int drop_order;      /* the highest goes first */
    int head_width;      /* of a number, before its first point or colon; 0 for text */
    int tail_width;
    bool tail_is_rare; /* so the heading stands over the head */
    int stretch;       /* its share of any room to spare */
    int left;          /* set by sheet_begin */
};

#define NUMBER_COLUMN(title, order, head, tail)                                                    \
    {                                                                                              \
        .heading = (title), .drop_order = (order), .head_width = (head), .tail_width = (tail)      \
    }
#define TEXT_COLUMN(title, order, width, share)                                                    \
    {                                                                                              \
        .heading = (title), .drop_order = (order), .tail_width = (width), .stretch = (share)       \
    }

struct sheet {
    struct sheet_column columns[SHEET_MAX_COLUMNS];

    /* Columns from this drop order up are shown only if they leave so much room to stretch. */
    int extras_from;
    int room_before_extras;
};

/* Fills in the position columns, wide enough for any event of the song. */
void sheet_add_positions(struct sheet *sheet, const struct song *song, int spp_drop_order,
                         int quarter_drop_order);

/* Places the columns, and draws their headings on the line that it takes from `area`. */
void sheet_begin(struct sheet *sheet, struct rect *area);

static inline bool sheet_shows(const struct sheet *sheet, size_t column)
{
    return sheet->columns[column].heading && sheet->columns[column].drop_order != NEVER_SHOWN;
}

/* A pen for the whole of a cell; one with no room if the column has dropped out. */
struct pen sheet_pen(const struct sheet *sheet, const struct pen *line, size_t column);

void sheet_text(const struct sheet *sheet, const struct pen *line, size_t column, enum role role,
                const char *string);
void sheet_number(const struct sheet *sheet, const struct pen *line, size_t column, enum role role,
                  struct ratio value, unsigned decimals);
void sheet_position(const struct sheet *sheet, const struct pen *line, enum role role,
                    const struct position *position);

int count_digits(int128 value);

/* Room for ":beat:tick" under any of the song's signatures. */
int bar_beat_tail_width(const struct time_map *time);
