#include "tui/state/keys.h"

#include <curses.h>

#include "base/array.h"

int32_t key_read(void)
{
    wint_t code;
    const int kind = get_wch(&code);

    if (kind == ERR)
        return NO_KEY;

    const int32_t key = kind == KEY_CODE_YES ? SPECIAL((int32_t)code) : (int32_t)code;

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
