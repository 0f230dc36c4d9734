#include "tui/state/prompt.h"

#include "tui/state/app.h"
#include "tui/state/keys.h"

void prompt_open(struct prompt *prompt, const struct prompt_kind *kind)
{
    prompt->kind = kind;
    prompt->line[0] = '\0';
    prompt->caret = 0;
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

static void cut(struct prompt *prompt, size_t start, size_t end)
{
    memmove(prompt->line + start, prompt->line + end, strlen(prompt->line + end) + 1);
    prompt->caret = start;
}

static void insert(struct prompt *prompt, uint32_t character)
{
    struct text bytes = TEXT_ON_STACK(8);
    char *at = prompt->line + prompt->caret;

    unicode_add(&bytes, character);
    if (strlen(prompt->line) + bytes.length >= sizeof prompt->line)
        return;
    memmove(at + bytes.length, at, strlen(at) + 1);
    memcpy(at, bytes.bytes, bytes.length);
    prompt->caret += bytes.length;
}

static void edit(struct prompt *prompt, int32_t key)
{
    const size_t caret = prompt->caret;

    switch (key) {
    case RUBOUT:
        cut(prompt, character_before(prompt, caret), caret);
        break;
    case SPECIAL(KEY_DC):
    case CONTROL('D'):
        cut(prompt, caret, character_after(prompt, caret));
        break;
    case CONTROL('W'):
        cut(prompt, word_before(prompt, caret), caret);
        break;
    case CONTROL('U'):
        cut(prompt, 0, caret);
        break;
    case SPECIAL(KEY_LEFT):
        prompt->caret = character_before(prompt, caret);
        break;
    case SPECIAL(KEY_RIGHT):
        prompt->caret = character_after(prompt, caret);
        break;
    case SPECIAL(KEY_HOME):
    case CONTROL('A'):
        prompt->caret = 0;
        break;
    case SPECIAL(KEY_END):
    case CONTROL('E'):
        prompt->caret = strlen(prompt->line);
        break;
    default:
        if (key < UNICODE_INVALID && !unicode_is_control((uint32_t)key))
            insert(prompt, (uint32_t)key);
        break;
    }
}

static void accept_line(struct app *app)
{
    struct prompt *prompt = &app->prompt;
    struct failure failure;

    prompt->last_kind = prompt->kind;
    memcpy(prompt->last_line, prompt->line, sizeof prompt->line);
    prompt->kind = NULL;
    if (!prompt->last_kind->accept(app, prompt->line, &failure))
        app_say(app, ROLE_ERROR, "%s", failure.message);
}

void prompt_handle_key(struct app *app, int32_t key)
{
    struct prompt *prompt = &app->prompt;

    if (key == ENTER) {
        accept_line(app);
    } else if (key == ESCAPE || (key == RUBOUT && prompt->line[0] == '\0')) {
        prompt->kind = NULL;
    } else if (key == SPECIAL(KEY_UP) && prompt->last_kind == prompt->kind) {
        memcpy(prompt->line, prompt->last_line, sizeof prompt->line);
        prompt->caret = strlen(prompt->line);
    } else {
        edit(prompt, key);
    }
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
