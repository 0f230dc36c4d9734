/* rig.h - the screen on a pipe: keys go through curses and the real loop, and time is made up. */
#pragma once

#include "support/suite.h"
#include "tui/state/app.h"
#include "tui/terminal.h"

#define DEMO "fixtures/demo.mid"
#define WORKED_EXAMPLE "fixtures/worked-example.mid"

/* As an xterm sends them. */
#define UP "\033OA"
#define DOWN "\033OB"
#define RIGHT "\033OC"
#define LEFT "\033OD"
#define HOME "\033OH"
#define END "\033OF"
#define PAGE_UP "\033[5~"
#define PAGE_DOWN "\033[6~"

#define EXPECT_SHOWN(rig, part) EXPECT_CONTAINS(rig_screen(rig), part)
#define EXPECT_NOT_SHOWN(rig, part) EXPECT_LACKS(rig_screen(rig), part)

/* Zero means 80x24, in UTF-8 and colour. */
struct rig_options {
    int columns;
    int lines;
    bool is_ascii;
    bool is_monochrome;
    bool is_not_started; /* the loop has not turned, so no slow work is done */
};

struct rig {
    struct app app;
    struct terminal terminal;
    FILE *output;
    int keyboard;
    int64_t now_ns;

    struct progress job_listener;
    atomic_bool holds_jobs;
    atomic_uint hold_percent;
    atomic_bool is_holding;
};

/* Each is closed when the test ends. */
struct rig *rig_open(const char *path);
struct rig *rig_open_with(const char *path, struct rig_options options);

/* Types, waiting after each key for the worker, and then turns the loop until it would sleep. */
void rig_type(struct rig *rig, const char *keys);

/* Types, and turns the loop just once. */
void rig_type_hastily(struct rig *rig, const char *keys);

/* Each job stands still once it has come so far, until it is released. Keys do not wait for it. */
void rig_hold_jobs(struct rig *rig, unsigned percent);
void rig_release_jobs(struct rig *rig);

void rig_pass_ms(struct rig *rig, int64_t milliseconds);
void rig_resize(struct rig *rig, int columns, int lines);

enum rig_button {
    LEFT_BUTTON = 0,
    WHEEL_UP = 64,
    WHEEL_DOWN = 65
};

/* On the first character of `text`, which must be on the screen. */
void rig_press(struct rig *rig, enum rig_button button, const char *text);

/* What the terminal shows, with each run of spaces as one so that tests outlast a column's width.
 */
const char *rig_screen(struct rig *rig);

/* The first line that holds `part`, in the same form. */
const char *rig_line(struct rig *rig, const char *part);

/* The row in reverse video. */
const char *rig_selected_line(struct rig *rig);

/* A line exactly as it is drawn, from 0. */
const char *rig_exact_line(struct rig *rig, int line);
