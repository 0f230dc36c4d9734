#include "support/program.h"
#include "support/scratch.h"
#include "tui/rig.h"

#define NOTES(third)                                                                               \
    "0 note 1 C4 80 48; 96 note 1 D4 80 48; " third "; 288 note 1 F4 80 48; 384 note 1 G4 80 48;"
#define A "header 0 96; track; " NOTES("192 note 1 E4 80 48") "480 note 1 A4 80 48; 768 end"
#define B "header 0 96; track; " NOTES("216 note 1 E4 80 48") "600 note 1 C5 80 48; 768 end"

static struct rig *open_both(void)
{
    struct rig *rig = rig_open(scratch_song("a.mid", A));
    struct failure failure;

    ck_assert_msg(other_open(&rig->app, scratch_song("b.mid", B), &(struct evidence_options){0},
                             NULL, &failure),
                  "%s", failure.message);
    rig_type(rig, "");
    return rig;
}

TEST(the_differing_notes_are_rows_to_step_through)
{
    struct rig *rig = open_both();

    EXPECT_SHOWN(rig, "[Diff]");
    EXPECT_SHOWN(rig, "5 paired, 3 differ");
    EXPECT_SHOWN(rig, "+0.125 s");
    EXPECT_CONTAINS(rig_selected_line(rig), "1:3:0 1.000 1.125 1 E4 (64) starts 0.125 s late");
    rig_type(rig, "j\r");
    EXPECT_CONTAINS(rig_line(rig, "▶"), "A4 (69) missing from B");
    EXPECT_SHOWN(rig, "tick 480 ");
    rig_type(rig, "j\r");
    EXPECT_CONTAINS(rig_line(rig, "▶"), "3.125 C5 (72) only in B");
    EXPECT_SHOWN(rig, "tick 600 ");
}

TEST(the_roll_marks_where_b_starts_elsewhere)
{
    struct rig *rig = open_both();
    size_t marks = 0;

    rig_type(rig, "3v");
    for (const char *next = rig_screen(rig); (next = strstr(next, "◇")); next++)
        marks++;
    EXPECT_SHOWN(rig, "◇ B");
    ck_assert_uint_eq(marks, 1 + 2);
}

TEST(it_follows_a_change_to_either_file)
{
    struct rig *rig = open_both();

    scratch_song("b.mid", A);
    rig_pass_ms(rig, 0);
    rig_pass_ms(rig, 100);
    EXPECT_SHOWN(rig, "The notes sound at the same times");
    rig_type(rig, ":fix --tempo start@60\r");
    EXPECT_SHOWN(rig, "constant ratio of 0.5");
    rig_type(rig, test_format(":w! %s\r", rig->app.other.path));
    EXPECT_SHOWN(rig, "never written");
    for (int size = 0; size < 12; size++) {
        rig_resize(rig, 50 + 13 * size, 14 + size);
        EXPECT_SHOWN(rig, "B: b.mid");
    }
}

TEST(with_no_terminal_it_is_diff)
{
    const char *a = scratch_song("a.mid", A);
    const char *b = scratch_song("b.mid", B);

    ck_assert_str_eq(run(a, b).out, run("diff", a, b).out);
    ck_assert_int_eq(run(a, b).status, 1);
}
