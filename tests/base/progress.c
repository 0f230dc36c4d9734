#include "base/progress.h"

#include "support/numbers.h"

static bool note_percent(void *context, unsigned percent)
{
    *(unsigned *)context = percent;
    return percent < 70;
}

TEST(a_part_of_a_part_reports_its_share_of_the_whole)
{
    unsigned percent = 0;
    const struct progress whole = {note_percent, &percent};
    const struct progress second_half = progress_part(&whole, 1, 2, 2);
    const struct progress third_quarter = progress_part(&second_half, 0, 1, 2);

    ck_assert(progress_report(&third_quarter, 2, 5));
    ck_assert_uint_eq(percent, 60);
    ck_assert(!progress_report(&third_quarter, 9, 5));
    ck_assert_uint_eq(percent, 75);
}

TEST(work_that_nobody_listens_to_goes_on)
{
    const struct progress part = progress_part(NULL, 0, 1, 2);

    ck_assert(progress_report(NULL, 1, 2));
    ck_assert(progress_report(&part, 0, 0));
}
