#include "support/repairs.h"

#include "support/checked.h"
#include "support/suite.h"

static void free_repair(void *repair)
{
    repair_free(repair);
}

struct repair *repair_of(const struct song *song, struct edit_list edits)
{
    struct repair *repair = test_memory(sizeof *repair);
    struct failure failure;

    EXPECT_THAT(repair_song(repair, song, &edits, NULL, &failure), "%s", failure.message);
    return until_test_ends(repair, free_repair);
}

bool is_same_file(const struct song *a, const struct song *b)
{
    return a->file.size == b->file.size && memcmp(a->file.bytes, b->file.bytes, a->file.size) == 0;
}

const struct song *repaired(const struct song *song, struct edit_list edits)
{
    const struct repair *repair = repair_of(song, edits);
    const struct song *fixed = &repair->song;
    const struct checker *checker = checked(fixed);
    const struct repair *again = repair_of(fixed, PLAIN);

    EXPECT(is_same_file(fixed, &again->song) && again->changes.lines.length == 0);
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        const bool may_stay = !finding_kinds[code].mend || code == FINDING_UNKNOWN_CHUNK;

        EXPECT_THAT(again->changes.mended[code] == 0 && (may_stay || checker->counts[code] == 0),
                    "%s is left", finding_kinds[code].name);
        EXPECT(finding_kinds[code].mend || repair->changes.mended[code] == 0);
    }
    return fixed;
}
