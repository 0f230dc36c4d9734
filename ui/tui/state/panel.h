/* panel.h - a part of the screen with rows to move through.
 *
 * A panel says what its rows are and draws the visible ones. Scrolling, following the playhead,
 * the mouse and searching are written once, against this table.
 */
#pragma once

#include "time/position.h"
#include "tui/drawing/pen.h"

struct app;
struct query;

struct panel {
    const struct panel_ops *ops;
    size_t selected;
    size_t top;
    size_t page_rows; /* as last drawn */
    bool wants_centring;
};

struct panel_ops {
    const char *title;
    size_t (*row_count)(struct app *app);
    void (*draw)(struct app *app, struct panel *panel, struct rect area);

    /* The rest may be NULL. */
    size_t (*playhead_row)(struct app *app);
    bool (*row_position)(struct app *app, size_t row, struct position *position);
    bool (*row_track)(struct app *app, size_t row, uint16_t *track);
    bool (*row_matches)(struct app *app, size_t row, const struct query *query);

    /* What Enter does, where that is not to put the playhead there. The panel may be empty. */
    void (*enter)(struct app *app, size_t row);

    /* The row one step away, where that is not the next. */
    size_t (*neighbour)(struct app *app, size_t row, bool is_forward);

    /* The user has moved the selection, and other panels may want to follow. */
    void (*selection_moved)(struct app *app, size_t row);
};

/* The upper views, in the order of their tabs, and then the rest. */
enum panel_id {
    PANEL_TIMELINE,
    PANEL_BYTES,
    PANEL_ROLL,
    PANEL_TRACKS,
    PANEL_FINDINGS,
    PANEL_PLAYERS,
    PANEL_DIFF, /* only with two files */
    VIEW_COUNT,
    PANEL_TEMPO = VIEW_COUNT,
    PANEL_HELP,
    PANEL_COUNT
};

/* Selects a row as the user does, or the last if there are fewer. */
void panel_select(struct app *app, struct panel *panel, size_t row);

/* Moves the selection on the program's behalf, and tells no other panel. */
void panel_show(struct app *app, struct panel *panel, size_t row);

void panel_move(struct app *app, struct panel *panel, int64_t rows);
void panel_page(struct app *app, struct panel *panel, int64_t pages);

/* Scrolls `top` so that line `selected` of `count` is among the `height` shown. */
void panel_scroll(struct panel *panel, size_t selected, size_t count, size_t height);

typedef void row_drawer(struct app *app, const void *context, size_t row, struct pen *line);

/* Draws a list with one row on each line, and makes its rows clickable. */
void panel_draw_rows(struct app *app, struct panel *panel, struct rect area, row_drawer *draw_row,
                     const void *context);
