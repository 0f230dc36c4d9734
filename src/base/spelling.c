#include "base/spelling.h"

#include <ctype.h>
#include <string.h>

#include "base/array.h"

enum {
    LONGEST_WORD = 40
};

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Letters inserted, dropped, changed, or swapped with a neighbour. */
static size_t count_edits(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1];

    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t best = MAX(i, j);

            if (i > 0 && j > 0) {
                best = MIN(edits[i - 1][j], edits[i][j - 1]) + 1;
                best = MIN(best, edits[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            }
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = MIN(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    }
    return edits[a_length][b_length];
}

void spelling_offer(struct spelling *spelling, const char *known)
{
    const size_t typed_length = strlen(spelling->typed);
    const size_t known_length = strlen(known);

    if (typed_length > LONGEST_WORD || known_length > LONGEST_WORD)
        return;

    const bool is_prefix = typed_length >= 2 && strncmp(spelling->typed, known, typed_length) == 0;
    const size_t distance =
        is_prefix ? 1 : count_edits(spelling->typed, typed_length, known, known_length);

    if (distance <= MAX(1, (known_length + 1) / 3) &&
        (!spelling->closest || distance < spelling->distance)) {
        spelling->closest = known;
        spelling->distance = distance;
    }
}
