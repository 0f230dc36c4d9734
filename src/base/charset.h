/* charset.h - which legacy character set some text is in. */
#pragma once

#include "base/text.h"

#define CHARSET_DEFAULT "Windows-1252"

/* Appends a name for iconv. `sample` is not valid UTF-8, and its texts are a line each. Without
 * uchardet, only Shift-JIS, GBK and Big5 in everyday characters are told from the default, and
 * Vietnamese. Returns whether the guess is a sure one. */
bool charset_guess(struct text *name, const char *sample, size_t length);

/* Whether it spends two bytes on an East Asian character. */
bool charset_is_double_byte(const char *name);

/* Whether valid UTF-8 may be a syllable or two of such a set: about one GBK character in eight is
 * also the UTF-8 of an accented, Greek or Cyrillic letter. */
bool charset_may_be_utf8_by_accident(const char *bytes, size_t length);
