#include "tui/state/keys.h"

#include <wchar.h>

#include "base/array.h"

/* Curses would drop the start of a character whose end has yet to arrive, so that is kept here. */
static mbstate_t partial_character;

/* Reading from the screen's own window would also send it, even to a terminal that has stalled. */
static WINDOW *keyboard;

void keys_start(void)
{
    static const struct {
        const char *bytes;
        int32_t key;
    } more[] = {
        {"\033b", ALT('b')},      {"\033f", ALT('f')},       {"\033d", ALT('d')},
        {"\033[1;5D", WORD_LEFT}, {"\033[1;5C", WORD_RIGHT},
    };

    keyboard = newpad(1, 1);
    keypad(keyboard, TRUE);
    nodelay(keyboard, TRUE);
    partial_character = (mbstate_t){0};
    for (size_t i = 0; i < COUNT_OF(more); i++) {
        define_key(more[i].bytes, 0);
        define_key(more[i].bytes, more[i].key - SPECIAL(0));
    }
}

/* NO_KEY while the character is not whole. A byte that cuts one short stands for itself. */
static int32_t add_byte(char byte)
{
    wchar_t character = 0;

    for (int attempt = 0; attempt < 2; attempt++) {
        if (mbrtowc(&character, &byte, 1, &partial_character) != (size_t)-1)
            break;
        partial_character = (mbstate_t){0};
    }
    return (int32_t)character;
}

int32_t key_read(void)
{
    int32_t key = NO_KEY;

    for (int code; key == NO_KEY && (code = wgetch(keyboard)) != ERR;)
        key = code > UINT8_MAX ? SPECIAL(code) : add_byte((char)code);

    switch (key) {
    case '\r':
    case SPECIAL(KEY_ENTER):
        return ENTER;
    case CONTROL('H'):
    case SPECIAL(KEY_BACKSPACE):
        return RUBOUT;
    default:
        return key;
    }
}

void key_add_name(struct text *out, int32_t key)
{
    static const struct {
        int32_t key;
        const char *name;
    } names[] = {
        {' ', "Space"},
        {'\t', "Tab"},
        {ENTER, "Enter"},
        {ESCAPE, "Esc"},
        {SPECIAL(KEY_BTAB), "Shift-Tab"},
        {SPECIAL(KEY_UP), "Up"},
        {SPECIAL(KEY_DOWN), "Down"},
        {SPECIAL(KEY_LEFT), "Left"},
        {SPECIAL(KEY_RIGHT), "Right"},
        {SPECIAL(KEY_PPAGE), "PgUp"},
        {SPECIAL(KEY_NPAGE), "PgDn"},
        {SPECIAL(KEY_HOME), "Home"},
        {SPECIAL(KEY_END), "End"},
    };

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i].key == key) {
            text_add(out, names[i].name);
            return;
        }
    }
    if (key < ' ')
        text_format(out, "Ctrl-%c", key + '@');
    else
        unicode_add(out, (uint32_t)key);
}
