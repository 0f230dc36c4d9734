/* The table, and for each of its codes a fixture that raises it and a near miss that does not. */
#include "check/checker.h"
#include "support/checked.h"
#include "support/scores.h"
#include "support/scratch.h"
#include "support/songs.h"
#include "support/suite.h"

static const struct checker *checked_fixture(const struct finding_kind *kind, const char *suffix)
{
    return checked(song_at(finding_fixture(kind, suffix)));
}

TEST_EACH(its_fixture_raises_it, finding_kinds)
{
    const enum finding_code code = (enum finding_code)(row - finding_kinds);
    const struct checker *checker = checked_fixture(row, "");

    EXPECT_THAT(checker->counts[code] == 1, "%s: %u", row->name, checker->counts[code]);
    ck_assert_uint_gt(strlen(message_of(checker, code)), 30);
}

TEST_EACH(its_near_miss_does_not, finding_kinds)
{
    const struct checker *checker = checked_fixture(row, ".near");

    EXPECT_THAT(checker->counts[row - finding_kinds] == 0, "%s is raised", row->name);
    EXPECT(row->topic < TOPIC_SCORES ||
           checker_count(checker, SEVERITY_ERROR) + checker_count(checker, SEVERITY_WARNING) == 0);
}

TEST_EACH(its_row_is_whole_and_found_by_name, finding_kinds)
{
    enum finding_code code;
    struct failure failure;

    ck_assert(finding_code_named(row->name, &code, &failure));
    ck_assert_ptr_eq(&finding_kinds[code], row);
    ck_assert(row->title && row->meaning && row->reaction &&
              (row->mend || row->request || row->advice));
    ck_assert(code == 0 || row[-1].topic <= row->topic);
    for (const char *line = row->example; line; line = strchr(line + 1, '\n'))
        ck_assert_uint_le(strcspn(line + 1, "\n"), 72);
}

TEST(a_mistyped_name_gets_a_suggestion)
{
    enum finding_code code;
    struct failure failure;

    ck_assert(!finding_code_named("stuck-notes", &code, &failure));
    EXPECT_CONTAINS(failure.message, "did you mean 'stuck-note'");
}

TEST(a_place_in_a_text_is_a_line_and_a_column)
{
    struct text *place = test_text();

    finding_add_place(place, song_fixture("demo"), &(struct finding){.line = 3, .column = 7});
    ck_assert_str_eq(text_string(place), "line 3, column 7");
}
