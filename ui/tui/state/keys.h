/* keys.h - a key as one number: a Unicode character, or a curses KEY_ code above them all. */
#pragma once

#include <curses.h>

#include "base/text.h"
#include "base/unicode.h"

#define SPECIAL(curses_key) (UNICODE_INVALID + (curses_key))
#define CONTROL(letter) ((letter)&0x1F)

#define ALT(letter) SPECIAL(0x1000 + (letter))
#define WORD_LEFT SPECIAL(0x1100)
#define WORD_RIGHT SPECIAL(0x1101)

enum {
    NO_KEY = 0,
    ENTER = '\n',
    ESCAPE = 0x1B,
    RUBOUT = 0x7F
};

/* Teaches curses the keys that it lacks. Call it once curses has started. */
void keys_start(void);

/* The next key that is waiting, or NO_KEY. Enter and Backspace have one code each. */
int32_t key_read(void);

/* "j", "Space", "PgDn". */
void key_add_name(struct text *out, int32_t key);

/* Before version 6, as on macOS, ncurses has no fifth button. It gives the wheel's turn downwards
 * as a report of the position. */
#if NCURSES_MOUSE_VERSION > 1
#define WHEEL_EVENTS (BUTTON4_PRESSED | BUTTON5_PRESSED)
#else
#define WHEEL_EVENTS (BUTTON4_PRESSED | REPORT_MOUSE_POSITION)
#endif
