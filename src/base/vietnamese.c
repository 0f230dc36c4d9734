/* Each word of Vietnamese is one syllable, and in CP1258 its tone is a byte after a vowel. Other
 * languages use the same bytes for letters, but in longer words and after consonants. */
#include "base/vietnamese.h"

#include <string.h>

#include "base/array.h"

#define PLAIN_VOWELS "aeiouyAEIOUY"
#define CONSONANTS "bcdghklmnpqrstvxBCDGHKLMNPQRSTVX\xF0\xD0"
#define MARKED_VOWELS "\xE2\xEA\xF4\xE3\xF5\xFD\xC2\xCA\xD4\xC3\xD5\xDD"
#define VOWELS_WITH_TONES "\xE0\xE1\xE8\xE9\xED\xF3\xF9\xFA\xC0\xC1\xC8\xC9\xCD\xD3\xD9\xDA"
#define TONES "\xCC\xEC\xD2\xDE\xF2"
#define PUNCTUATION "\x85\x91\x92\x93\x94\x96\x97\xA0\xA9\xAB\xAE\xBB"

enum {
    LONGEST_WORD = 9,
    FITTING_WORDS_PER_MISFIT = 8
};

static bool is_in_word(uint8_t byte)
{
    return byte >= 0x80 ? !strchr(PUNCTUATION, byte) : (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static bool is_syllable(const char *word)
{
    static const char *const endings[] = {"", "c", "ch", "m", "n", "ng", "nh", "p", "t"};
    const size_t consonants = strspn(word, CONSONANTS);
    const char *vowels = word + consonants;
    const size_t count = strspn(vowels, PLAIN_VOWELS MARKED_VOWELS VOWELS_WITH_TONES TONES);
    size_t tones = 0;

    for (size_t i = 0; i < count; i++)
        tones += strchr(TONES VOWELS_WITH_TONES, vowels[i]) != NULL;
    if (consonants > 3 || count == 0 || count > 4 || tones > 1 || strchr(TONES, vowels[0]))
        return false;
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (strcasecmp(vowels + count, endings[i]) == 0)
            return true;
    }
    return false;
}

/* Whether no Western reading of a syllable makes sense: Italian has a vowel and a grave at the end
 * of a word, but nothing has a capital after a small letter, or eth at the start. */
static bool is_telling(const char *word)
{
    const char *tone = strpbrk(word, TONES);

    if (!strpbrk(word, PLAIN_VOWELS "cghlmnrt"))
        return false;
    if (word[0] == '\xF0' || strstr(word, "\xFD\xF5"))
        return true;
    return tone && (strchr(MARKED_VOWELS, tone[-1]) || tone[1] != '\0' ||
                    (strchr("\xCC\xD2\xDE", *tone) && tone[-1] >= 'a'));
}

bool vietnamese_is_likely(const uint8_t *bytes, size_t length)
{
    size_t fitting = 0;
    size_t misfits = 0;
    bool has_telling_word = false;

    for (size_t end = 0; end < length; end++) {
        const size_t start = end;
        char word[LONGEST_WORD + 1] = "";
        bool is_ascii = true;

        for (; end < length && is_in_word(bytes[end]); end++)
            is_ascii &= bytes[end] < 0x80;
        if (is_ascii)
            continue;
        if (end - start <= LONGEST_WORD)
            memcpy(word, bytes + start, end - start);
        if (is_syllable(word)) {
            fitting++;
            has_telling_word |= is_telling(word);
        } else {
            misfits++;
        }
    }
    return has_telling_word && fitting >= FITTING_WORDS_PER_MISFIT * misfits;
}
