#include "tui/rig.h"

#include <locale.h>
#include <poll.h>
#include <unistd.h>
#include <wchar.h>

#include "base/unicode.h"
#include "tui/loop.h"
#include "tui/panels/panels.h"

static void close_rig(void *thing)
{
    struct rig *rig = thing;

    rig->holds_jobs = false;
    terminal_close(&rig->terminal);
    app_close(&rig->app);
    fclose(rig->terminal.input);
    fclose(rig->output);
    close(rig->keyboard);
}

static bool hold_job(void *context, unsigned percent)
{
    struct rig *rig = context;

    while (rig->holds_jobs && percent >= rig->hold_percent) {
        rig->is_holding = true;
        poll(NULL, 0, 1);
    }
    rig->is_holding = false;
    return true;
}

struct rig *rig_open_with(const char *path, struct rig_options options)
{
    struct rig *rig = test_memory(sizeof *rig);
    struct failure failure;
    int ends[2];

    ck_assert_ptr_nonnull(setlocale(LC_CTYPE, options.is_ascii ? "C" : "C.UTF-8"));
    ck_assert_int_eq(pipe(ends), 0);
    setenv("COLUMNS", test_format("%d", options.columns ? options.columns : 80), true);
    setenv("LINES", test_format("%d", options.lines ? options.lines : 24), true);
    setenv("ESCDELAY", "0", true);
    rig->keyboard = ends[1];
    rig->output = fopen("/dev/null", "we");
    rig->now_ns = NANOSECONDS_PER_SECOND;
    ck_assert_msg(app_open(&rig->app, path, &(struct song_options){0}, all_panels, &failure), "%s",
                  failure.message);
    ck_assert_msg(terminal_open(&rig->terminal, "xterm-256color", fdopen(ends[0], "r"), rig->output,
                                !options.is_monochrome, &failure),
                  "%s", failure.message);

    rig->job_listener = (struct progress){.report = hold_job, .context = rig};
    rig->app.worker.listener = &rig->job_listener;

    /* Curses takes a pipe for a terminal of seven bits. */
    meta(stdscr, TRUE);
    if (!options.is_not_started)
        rig_type(rig, "");
    return until_test_ends(rig, close_rig);
}

struct rig *rig_open(const char *path)
{
    return rig_open_with(path, (struct rig_options){0});
}

void rig_type_hastily(struct rig *rig, const char *keys)
{
    EXPECT(write(rig->keyboard, keys, strlen(keys)) == (ssize_t)strlen(keys));
    loop_turn(&rig->app, rig->now_ns);
}

/* Returns when there is no job, or it is held. */
static void await_jobs(struct rig *rig)
{
    while (worker_is_busy(&rig->app.worker)) {
        const bool is_held = rig->holds_jobs && rig->is_holding;

        poll(&(struct pollfd){.fd = rig->app.worker.bell.descriptor, .events = POLLIN}, 1, 1);
        loop_turn(&rig->app, rig->now_ns);
        if (is_held)
            return;
    }
}

/* What follows an Esc may be part of the same key. */
static size_t next_key_length(const char *keys)
{
    size_t length = *keys == '\033' ? strlen(keys) : *keys != '\0';

    while (unicode_is_continuation((uint8_t)keys[length]))
        length++;
    return length;
}

void rig_type(struct rig *rig, const char *keys)
{
    do {
        const size_t length = next_key_length(keys);

        rig_type_hastily(rig, test_format("%.*s", (int)length, keys));
        await_jobs(rig);
        keys += length;
    } while (*keys != '\0');
    while (work_is_due(&rig->app)) {
        loop_turn(&rig->app, rig->now_ns);
        await_jobs(rig);
    }
}

void rig_hold_jobs(struct rig *rig, unsigned percent)
{
    rig->hold_percent = percent;
    rig->holds_jobs = true;
}

void rig_release_jobs(struct rig *rig)
{
    rig->holds_jobs = false;
    rig_type(rig, "");
}

void rig_pass_ms(struct rig *rig, int64_t milliseconds)
{
    rig->now_ns += milliseconds * (NANOSECONDS_PER_SECOND / 1000);
    rig_type(rig, "");
}

void rig_resize(struct rig *rig, int columns, int lines)
{
    resizeterm(lines, columns);
    rig_type(rig, "");
}

static const char *window_line(WINDOW *window, int line)
{
    struct text *text = test_text();
    wchar_t characters[1024] = {0};
    int cursor_line = getcury(window);
    int cursor_column = getcurx(window);

    mvwinnwstr(window, line, 0, characters, COUNT_OF(characters) - 1);
    wmove(window, cursor_line, cursor_column);
    for (const wchar_t *next = characters; *next; next++)
        unicode_add(text, (uint32_t)*next);
    return text_string(text);
}

const char *rig_exact_line(struct rig *rig, int line)
{
    (void)rig;
    return window_line(curscr, line);
}

static const char *squeezed_line(struct rig *rig, int line)
{
    struct text *text = test_text();

    for (const char *next = rig_exact_line(rig, line); *next; next++) {
        if (*next != ' ' || (text->length > 0 && next[1] != ' ' && next[1] != '\0'))
            text_add_char(text, *next);
    }
    return text_string(text);
}

const char *rig_screen(struct rig *rig)
{
    struct text *text = test_text();

    for (int line = 0; line < LINES; line++)
        text_format(text, "%s\n", squeezed_line(rig, line));
    return text_string(text);
}

static int find_line(struct rig *rig, const char *part)
{
    for (int line = 0; line < LINES; line++) {
        if (strstr(squeezed_line(rig, line), part))
            return line;
    }
    ck_abort_msg("no \"%s\" on:\n%.2000s", part, rig_screen(rig));
}

const char *rig_line(struct rig *rig, const char *part)
{
    return squeezed_line(rig, find_line(rig, part));
}

const char *rig_selected_line(struct rig *rig)
{
    for (int line = 0; line < LINES; line++) {
        if (mvinch(line, 1) & A_REVERSE)
            return squeezed_line(rig, line);
    }
    ck_abort_msg("no selection on:\n%.2000s", rig_screen(rig));
}

void rig_press(struct rig *rig, enum rig_button button, const char *text)
{
    const int line = find_line(rig, text);
    const char *exact = rig_exact_line(rig, line);
    const char *found = strstr(exact, text);

    ck_assert_ptr_nonnull(found);

    const size_t column = unicode_columns(exact, (size_t)(found - exact));

    const char *place = test_format("\033[<%d;%zu;%d", button, column + 1, line + 1);

    /* A tap's release comes with its press. */
    rig_type(rig, button == LEFT_BUTTON ? test_format("%sM%sm", place, place)
                                        : test_format("%sM", place));
}
