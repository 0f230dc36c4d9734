#include "base/charset.h"

#include <strings.h>
#ifdef HAVE_UCHARDET
#include <uchardet.h>
#endif

#include "base/array.h"
#include "base/library.h"
#include "base/vietnamese.h"

enum {
    FIRST_HIGH_BYTE = 0x80,
    FIRST_LETTER_BYTE = 0xC0, /* in the Cyrillic, Greek, Hebrew and Arabic code pages */
    FIRST_LONG_UTF8_LEAD = 0xE0,
    FEWEST_LETTERS_OF_A_SCRIPT = 6,
    MOST_ACCIDENTAL_BYTES = 6,
    FIRST_KANA_BYTE = 0xA1,
    VOICED_MARK = 0xDE,
    SEMI_VOICED_MARK = 0xDF,
    MOST_KANA_PER_MARK = 16,
    FEWEST_BYTES_TO_BE_SURE = 24
};

struct byte_range {
    uint8_t first;
    uint8_t last;
};

/* Each set's punctuation, kana and commonest ideographs. GBK and Big5 overlap, and the first that
 * fits is taken. */
static const struct everyday_set {
    const char *name;
    struct byte_range leads[2];
    struct byte_range trails[2];
} everyday_sets[] = {
    {"Shift_JIS", {{0x81, 0x83}, {0x88, 0x98}}, {{0x40, 0x7E}, {0x80, 0xFC}}},
    {"GB18030", {{0xA1, 0xA3}, {0xB0, 0xD7}}, {{0xA1, 0xFE}, {0xA1, 0xFE}}},
    {"Big5", {{0xA1, 0xA1}, {0xA4, 0xC6}}, {{0x40, 0x7E}, {0xA1, 0xFE}}},
};

static bool is_within(const struct byte_range ranges[2], uint8_t byte)
{
    return (byte >= ranges[0].first && byte <= ranges[0].last) ||
           (byte >= ranges[1].first && byte <= ranges[1].last);
}

static bool is_ascii_letter(uint8_t byte)
{
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

/* An accent or a curly quote and the letter after it can pass for a pair, but then they stand
 * inside a Latin word. So can a row of ornaments, but then both bytes are the same. */
static bool fits(const struct everyday_set *set, const uint8_t *bytes, size_t length)
{
    size_t telling_pairs = 0;
    size_t pairs_in_words = 0;
    size_t pair_end = SIZE_MAX;

    for (size_t i = 0; i < length; i++) {
        if (bytes[i] < FIRST_HIGH_BYTE)
            continue;
        if (i + 1 == length || !is_within(set->leads, bytes[i]) ||
            !is_within(set->trails, bytes[i + 1]))
            return false;

        const bool follows_pair = i == pair_end;

        if ((i > 0 && !follows_pair && is_ascii_letter(bytes[i - 1])) ||
            (i + 2 < length && is_ascii_letter(bytes[i + 2])))
            pairs_in_words++;
        else if (bytes[i] != bytes[i + 1])
            telling_pairs += (size_t)follows_pair * 2 + (bytes[i + 1] >= FIRST_HIGH_BYTE);
        pair_end = ++i + 1;
    }
    return telling_pairs >= 2 + pairs_in_words;
}

static bool takes_voicing(uint8_t kana, uint8_t mark)
{
    const bool is_in_h_row = kana >= 0xCA && kana <= 0xCE;

    return is_in_h_row || (mark == VOICED_MARK && (kana == 0xB3 || (kana >= 0xB6 && kana <= 0xC4)));
}

/* Shift-JIS has katakana of one byte, usual in track names, which pass for pairs of GBK or for
 * capitals of other alphabets. Their voicing marks give them away: many, and each after a kana that
 * can take one. */
static bool is_half_width_katakana(const uint8_t *bytes, size_t length)
{
    size_t kana = 0;
    size_t marks = 0;
    bool has_non_letter = false;

    for (size_t i = 0; i < length; i++) {
        if (bytes[i] < FIRST_HIGH_BYTE)
            continue;
        if (is_within(everyday_sets[0].leads, bytes[i])) {
            i++;
            continue;
        }
        if (bytes[i] < FIRST_KANA_BYTE || bytes[i] > SEMI_VOICED_MARK ||
            (bytes[i] >= VOICED_MARK && (i == 0 || !takes_voicing(bytes[i - 1], bytes[i]))))
            return false;
        kana++;
        marks += bytes[i] >= VOICED_MARK;
        has_non_letter |= bytes[i] < FIRST_LETTER_BYTE;
    }
    return has_non_letter && kana > 2 && marks * MOST_KANA_PER_MARK >= kana;
}

/* In Latin text accented letters stand alone, and in other alphabets they make whole words. */
static bool is_in_another_alphabet(const uint8_t *bytes, size_t length)
{
    size_t high = 0;
    size_t joined = 0;
    size_t in_latin_words = 0;

    for (size_t i = 0; i < length; i++) {
        high += bytes[i] >= FIRST_HIGH_BYTE;
        if (i == 0 || bytes[i] == bytes[i - 1])
            continue;

        const uint8_t lower = MIN(bytes[i], bytes[i - 1]);
        const uint8_t higher = MAX(bytes[i], bytes[i - 1]);

        joined += lower >= FIRST_HIGH_BYTE && higher >= FIRST_LETTER_BYTE;
        in_latin_words += is_ascii_letter(lower) && higher >= FIRST_HIGH_BYTE;
    }
    return high >= FEWEST_LETTERS_OF_A_SCRIPT && 3 * joined >= high && 4 * in_latin_words < joined;
}

/* Appends nothing if it has no answer. */
static void ask_detector(struct text *name, const char *sample, size_t length)
{
#ifdef HAVE_UCHARDET
    struct detector_calls {
        __typeof__(uchardet_new) *create;
        __typeof__(uchardet_handle_data) *feed;
        __typeof__(uchardet_data_end) *finish;
        __typeof__(uchardet_get_charset) *name;
        __typeof__(uchardet_delete) *destroy;
    } calls;
    static const struct library_function functions[] = {
        {"uchardet_new", offsetof(struct detector_calls, create)},
        {"uchardet_handle_data", offsetof(struct detector_calls, feed)},
        {"uchardet_data_end", offsetof(struct detector_calls, finish)},
        {"uchardet_get_charset", offsetof(struct detector_calls, name)},
        {"uchardet_delete", offsetof(struct detector_calls, destroy)},
    };
    struct failure failure;

    if (!library_load("libuchardet.so.0", functions, COUNT_OF(functions), &calls, &failure))
        return;

    uchardet_t detector = calls.create();

    if (calls.feed(detector, sample, length) == 0) {
        calls.finish(detector);
        if (strncasecmp(calls.name(detector), "UTF-", strlen("UTF-")) != 0)
            text_add(name, calls.name(detector));
    }
    calls.destroy(detector);
#else
    (void)name;
    (void)sample;
    (void)length;
#endif
}

bool charset_is_double_byte(const char *name)
{
    static const char *const prefixes[] = {"Shift_JIS", "CP932", "GB", "Big5", "EUC-", "UHC"};

    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        if (strncasecmp(name, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    }
    return false;
}

/* The detector is sound on a verse. On a few names it misses the East Asian sets, and picks among
 * the Latin ones almost at random. */
static const char *judge(const char *detected, const uint8_t *bytes, size_t length)
{
    if (vietnamese_is_likely(bytes, length))
        return VIETNAMESE_CHARSET;
    if (is_half_width_katakana(bytes, length))
        return "Shift_JIS";
    if (charset_is_double_byte(detected))
        return detected;
    for (size_t i = 0; i < COUNT_OF(everyday_sets); i++) {
        if (fits(&everyday_sets[i], bytes, length))
            return everyday_sets[i].name;
    }
    return detected[0] != '\0' && is_in_another_alphabet(bytes, length) ? detected
                                                                        : CHARSET_DEFAULT;
}

/* Such signs are the same in nearly every code page, and so are right whichever is meant. */
static bool is_common_sign(uint8_t byte)
{
    return strchr("\x85\x91\x92\x93\x94\x95\x96\x97\x99\xA0\xA7\xA9\xAB\xAE\xB0\xB7\xBB", byte);
}

static bool is_western(const char *name)
{
    return strcasecmp(name, CHARSET_DEFAULT) == 0 || strcasecmp(name, "ISO-8859-1") == 0 ||
           strcasecmp(name, "ISO-8859-15") == 0;
}

bool charset_guess(struct text *name, const char *sample, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)sample;
    struct text detected = TEXT_ON_STACK(40);
    size_t telling_bytes = 0;

    ask_detector(&detected, sample, length);

    const char *guess = judge(text_string(&detected), bytes, length);

    text_add(name, guess);
    for (size_t i = 0; i < length; i++)
        telling_bytes +=
            bytes[i] >= FIRST_HIGH_BYTE && !(is_western(guess) && is_common_sign(bytes[i]));
    if (!is_western(guess))
        return telling_bytes >= FEWEST_BYTES_TO_BE_SURE;
    return telling_bytes == 0 ||
           (telling_bytes >= FEWEST_BYTES_TO_BE_SURE && is_western(text_string(&detected)));
}

bool charset_may_be_utf8_by_accident(const char *bytes, size_t length)
{
    size_t high = 0;

    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = (uint8_t)bytes[i];

        if (byte >= FIRST_LONG_UTF8_LEAD || is_ascii_letter(byte))
            return false;
        high += byte >= FIRST_HIGH_BYTE;
    }
    return high > 0 && high <= MOST_ACCIDENTAL_BYTES;
}
