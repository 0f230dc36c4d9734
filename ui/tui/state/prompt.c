#include "tui/state/prompt.h"

#include "tui/state/app.h"
#include "tui/state/completion.h"
#include "tui/state/keys.h"

void prompt_open(struct prompt *prompt, const struct prompt_kind *kind)
{
    prompt->kind = kind;
    prompt->line[0] = '\0';
    prompt->caret = 0;
    prompt->recalled = 0;
}

static size_t character_before(const struct prompt *prompt, size_t at)
{
    while (at > 0 && unicode_is_continuation((uint8_t)prompt->line[--at]))
        continue;
    return at;
}

static size_t character_after(const struct prompt *prompt, size_t at)
{
    while (prompt->line[at] != '\0' && unicode_is_continuation((uint8_t)prompt->line[++at]))
        continue;
    return at;
}

static size_t word_before(const struct prompt *prompt, size_t at)
{
    while (at > 0 && prompt->line[at - 1] == ' ')
        at--;
    while (at > 0 && prompt->line[at - 1] != ' ')
        at--;
    return at;
}

static size_t word_after(const struct prompt *prompt, size_t at)
{
    at += strspn(prompt->line + at, " ");
    return at + strcspn(prompt->line + at, " ");
}

static void cut(struct prompt *prompt, size_t start, size_t end)
{
    memmove(prompt->line + start, prompt->line + end, strlen(prompt->line + end) + 1);
    prompt->caret = start;
}

static void kill_text(struct prompt *prompt, size_t start, size_t end)
{
    if (start < end)
        *(char *)copy_bytes(prompt->killed, prompt->line + start, end - start) = '\0';
    cut(prompt, start, end);
}

void prompt_insert(struct prompt *prompt, const char *string)
{
    const size_t length = strlen(string);
    char *at = prompt->line + prompt->caret;

    if (strlen(prompt->line) + length >= sizeof prompt->line)
        return;
    memmove(at + length, at, strlen(at) + 1);
    for (size_t i = 0; i < length; i++)
        at[i] = string[i];
    prompt->caret += length;
}

static void insert_key(struct prompt *prompt, int32_t key)
{
    struct text bytes = TEXT_ON_STACK(8);

    if (key < UNICODE_INVALID && !unicode_is_control((uint32_t)key))
        unicode_add(&bytes, (uint32_t)key);
    prompt_insert(prompt, text_string(&bytes));
}

/* False for a key that moves no caret. */
static bool move_caret(struct prompt *prompt, int32_t key)
{
    if (key == SPECIAL(KEY_LEFT) || key == CONTROL('B'))
        prompt->caret = character_before(prompt, prompt->caret);
    else if (key == SPECIAL(KEY_RIGHT) || key == CONTROL('F'))
        prompt->caret = character_after(prompt, prompt->caret);
    else if (key == WORD_LEFT || key == ALT('b'))
        prompt->caret = word_before(prompt, prompt->caret);
    else if (key == WORD_RIGHT || key == ALT('f'))
        prompt->caret = word_after(prompt, prompt->caret);
    else if (key == SPECIAL(KEY_HOME) || key == CONTROL('A'))
        prompt->caret = 0;
    else if (key == SPECIAL(KEY_END) || key == CONTROL('E'))
        prompt->caret = strlen(prompt->line);
    else
        return false;
    return true;
}

static void edit(struct prompt *prompt, int32_t key)
{
    const size_t caret = prompt->caret;

    if (key == RUBOUT)
        cut(prompt, character_before(prompt, caret), caret);
    else if (key == SPECIAL(KEY_DC) || key == CONTROL('D'))
        cut(prompt, caret, character_after(prompt, caret));
    else if (key == CONTROL('W'))
        kill_text(prompt, word_before(prompt, caret), caret);
    else if (key == ALT('d'))
        kill_text(prompt, caret, word_after(prompt, caret));
    else if (key == CONTROL('U'))
        kill_text(prompt, 0, caret);
    else if (key == CONTROL('K'))
        kill_text(prompt, caret, strlen(prompt->line));
    else if (key == CONTROL('Y'))
        prompt_insert(prompt, prompt->killed);
    else
        insert_key(prompt, key);
}

/* A line that is there already moves to the front. */
static void remember(struct prompt *prompt)
{
    struct past_line *history = prompt->history;
    size_t older = 0;

    if (prompt->line[0] == '\0')
        return;
    while (older + 1 < PROMPT_HISTORY_LINES &&
           (history[older].kind != prompt->kind || strcmp(history[older].line, prompt->line) != 0))
        older++;
    memmove(history + 1, history, older * sizeof *history);
    history[0].kind = prompt->kind;
    memcpy(history[0].line, prompt->line, sizeof prompt->line);
}

static void recall(struct prompt *prompt, bool is_older)
{
    size_t place = prompt->recalled;

    if (place == 0)
        memcpy(prompt->draft, prompt->line, sizeof prompt->line);
    do {
        if (place == (is_older ? PROMPT_HISTORY_LINES : 0))
            return;
        place = is_older ? place + 1 : place - 1;
    } while (place > 0 && prompt->history[place - 1].kind != prompt->kind);
    memcpy(prompt->line, place > 0 ? prompt->history[place - 1].line : prompt->draft,
           sizeof prompt->line);
    prompt->caret = strlen(prompt->line);
    prompt->recalled = place;
}

static void accept_line(struct app *app)
{
    struct prompt *prompt = &app->prompt;
    const struct prompt_kind *kind = prompt->kind;
    struct failure failure;

    remember(prompt);
    prompt->kind = NULL;
    if (!kind->accept(app, prompt->line, &failure))
        app_say_in_full(app, ROLE_ERROR, failure.message);
}

void prompt_handle_key(struct app *app, int32_t key)
{
    struct prompt *prompt = &app->prompt;

    if (key == ENTER)
        accept_line(app);
    else if (key == ESCAPE || key == CONTROL('G') || (key == RUBOUT && prompt->line[0] == '\0'))
        prompt->kind = NULL;
    else if (key == '\t')
        completion_run(app);
    else if (key == SPECIAL(KEY_UP) || key == CONTROL('P'))
        recall(prompt, true);
    else if (key == SPECIAL(KEY_DOWN) || key == CONTROL('N'))
        recall(prompt, false);
    else if (!move_caret(prompt, key))
        edit(prompt, key);
}

int prompt_draw(const struct prompt *prompt, struct pen *pen)
{
    char before_caret[PROMPT_MAX_BYTES] = {0};
    size_t start = 0;

    pen_write(pen, ROLE_KEY, prompt->kind->label);
    memcpy(before_caret, prompt->line, prompt->caret);
    while (start < prompt->caret && string_columns(before_caret + start) >= pen_room(pen))
        start = character_after(prompt, start);
    pen_write(pen, ROLE_PLAIN, before_caret + start);

    const int caret_column = pen->column;

    if (prompt->line[0] == '\0')
        pen_format(pen, ROLE_FAINT, " %s", prompt->kind->hint);
    else
        pen_write(pen, ROLE_PLAIN, prompt->line + prompt->caret);
    return caret_column;
}
