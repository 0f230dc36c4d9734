#include "support/repairs.h"

#include "common/edit_options.h"
#include "common/shell_words.h"
#include "support/checked.h"
#include "support/suite.h"

static void free_repair(void *repair)
{
    repair_free(repair);
}

static void free_edits(void *edits)
{
    edit_list_free(edits);
}

static const struct edit_list *read_edits(const char *options, struct failure *failure)
{
    struct edit_list *edits = until_test_ends(test_memory(sizeof *edits), free_edits);

    for (struct text *word; shell_take_word(&options, word = test_text());) {
        const char *name = text_string(word) + strlen("--");
        const size_t length = strcspn(name, "=");
        struct text *value = test_text();
        enum edit_kind kind = 0;

        while (strncmp(edit_options[kind].name, name, length) != 0 ||
               edit_options[kind].name[length] != '\0')
            EXPECT(++kind < EDIT_KIND_COUNT);
        if (name[length] == '=')
            text_add(value, name + length + 1);
        else if (option_takes_next_word(&edit_options[kind]))
            shell_take_word(&options, value);
        if (!edit_list_read(edits, kind, text_string(value), failure))
            return NULL;
    }
    return edits;
}

const struct edit_list *edits_of(const char *options)
{
    struct failure failure;
    const struct edit_list *edits = read_edits(options, &failure);

    EXPECT_THAT(edits, "%s", failure.message);
    return edits;
}

const char *refusal_of(const struct song *song, const char *options)
{
    struct failure *failure = test_memory(sizeof *failure);
    const struct edit_list *edits = read_edits(options, failure);

    EXPECT(!edits || !repair_song(&(struct repair){0}, song, edits, NULL, failure));
    return failure->message;
}

struct repair *repair_of(const struct song *song, const char *options)
{
    struct repair *repair = test_memory(sizeof *repair);
    struct failure failure;

    EXPECT_THAT(repair_song(repair, song, edits_of(options), NULL, &failure), "%s: %s", options,
                failure.message);
    return until_test_ends(repair, free_repair);
}

bool is_same_file(const struct song *a, const struct song *b)
{
    return a->file.size == b->file.size && memcmp(a->file.bytes, b->file.bytes, a->file.size) == 0;
}

const struct song *repaired(const struct song *song, const char *options)
{
    const struct repair *repair = repair_of(song, options);
    const struct song *fixed = &repair->song;
    const struct checker *checker = checked(fixed);
    const struct repair *again = repair_of(fixed, "");

    EXPECT(is_same_file(fixed, &again->song) && again->changes.lines.length == 0);
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        const bool may_stay = !finding_kinds[code].mend || code == FINDING_UNKNOWN_CHUNK;

        EXPECT_THAT(again->changes.mended[code] == 0 && (may_stay || checker->counts[code] == 0),
                    "%s is left", finding_kinds[code].name);
        EXPECT(finding_kinds[code].mend || repair->changes.mended[code] == 0);
    }
    return fixed;
}
