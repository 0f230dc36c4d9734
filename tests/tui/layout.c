#include "support/scratch.h"
#include "tui/rig.h"
#include "tui/state/actions.h"
#include "tui/state/keys.h"

static const struct rig_options sizes[] = {
    {80, 24}, {60, 20}, {100, 30}, {160, 50}, {250, 70}, {80, 24, .is_ascii = true},
};

TEST_EACH(the_three_panels_open_together, sizes)
{
    struct rig *rig = rig_open_with(DEMO, *row);

    EXPECT_SHOWN(rig, "[Timeline]");
    EXPECT_SHOWN(rig, "Track Name");
    EXPECT_SHOWN(rig, "Tempo map");
    EXPECT_SHOWN(rig, "tick 0 clock 0 SPP 0");
    EXPECT_SHOWN(rig, "? help q quit");
    for (const char *const *word =
             (const char *const[]){"tick", "clock", "bar:beat", "seconds", NULL};
         *word; word++) {
        EXPECT_CONTAINS(rig_line(rig, " event"), *word);
        EXPECT_CONTAINS(rig_line(rig, " qpm "), *word);
    }
}

TEST(a_resize_keeps_the_selection_and_a_tiny_window_says_so)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "/6/8\r");
    EXPECT_NOT_SHOWN(rig, "offset");
    rig_resize(rig, 20, 5);
    EXPECT_SHOWN(rig, "Window too small");
    rig_resize(rig, 170, 40);
    EXPECT_SHOWN(rig, "offset delta bytes");
    EXPECT_CONTAINS(rig_selected_line(rig), "Time Signature 6/8");
}

TEST(outside_utf8_every_view_is_ascii)
{
    struct rig *rig = rig_open_with(DEMO, (struct rig_options){.is_ascii = true});

    rig_type(rig, "9]l");
    for (int view = 0; view < VIEW_COUNT; view++) {
        for (const char *next = rig_screen(rig); *next; next++)
            EXPECT_THAT((uint8_t)*next < 0x7F, "view %d has %.8s", view, next);
        rig_type(rig, "v");
    }
}

static int count_coloured_cells(void)
{
    int count = 0;

    for (int line = 0; line < LINES; line++) {
        for (int column = 0; column < COLS; column++) {
            cchar_t cell = {0};

            mvin_wch(line, column, &cell);
            count += PAIR_NUMBER(cell.attr) != 0;
        }
    }
    return count;
}

static const bool monochrome[] = {false, true};

TEST_EACH(without_colour_the_selection_and_playhead_still_show, monochrome)
{
    struct rig *rig = rig_open_with(DEMO, (struct rig_options){.is_monochrome = *row});

    ck_assert_int_eq(count_coloured_cells() == 0, *row);
    EXPECT_CONTAINS(rig_selected_line(rig), "▶");
}

TEST(help_lists_every_action_and_q_leaves_it_first)
{
    struct rig *rig = rig_open_with(DEMO, (struct rig_options){80, 80});

    rig_type(rig, "?");
    for (size_t i = 0; i < action_count; i++)
        EXPECT_SHOWN(rig, actions[i].heading ? actions[i].heading : actions[i].help);
    rig_type(rig, "q");
    EXPECT_SHOWN(rig, "[Timeline]");
    ck_assert(!rig->app.wants_to_quit);
    rig_type(rig, "q");
    ck_assert(rig->app.wants_to_quit);
}

TEST(no_key_has_two_actions)
{
    static bool is_bound[SPECIAL(KEY_MAX)];

    for (size_t i = 0; i < action_count * KEYS_PER_DIRECTION * 2; i++) {
        const struct action *action = &actions[i / 2 / KEYS_PER_DIRECTION];
        const int32_t key = (i % 2 ? action->back : action->forward)[i / 2 % KEYS_PER_DIRECTION];

        ck_assert_msg(key == NO_KEY || !is_bound[key], "%s", action->help);
        is_bound[key] = true;
    }
}

static const char *const odd_songs[] = {
    "header 1 96",
    "header 1 96; cut 5",
    "header 0 96; track",
    "header 0 0; track no-end; raw 00 3C 40; bytes 00*40",
    "header 2 96; track; 0 note 1 0,127 1 0; track; 0 tempo 1",
    "header 0 1; track; 0 tempo 16777215; 0 signature 255/1; 0 on 1 C4 1; 268435455 end",
    "header 0 32767; track; 0 tempo 1; 0 signature 1/128; 0 repeat 9 1 note 10 20..120 127 1",
    "header 0 smpte 29 80; track; 0 repeat 40 7 tempo 300007..700001; 90 signature 7/8",
};

TEST_EACH(random_keys_and_sizes_leave_a_whole_screen, odd_songs)
{
    static const char keys[] = "..,><lh][eE}{gG+- jjkk\r\rnN\tvvvVoszZr123";
    struct random random = {.state = (uint64_t)(row - odd_songs)};
    struct rig *rig = rig_open(scratch_song("odd.mid", *row));

    rig_type(rig, "/e\r");
    for (int i = 0; i < 250; i++) {
        rig_type(rig, test_format("%c", keys[random_below(&random, sizeof keys - 1)]));
        rig->now_ns += NANOSECONDS_PER_SECOND / 10;
        if (i % 25 == 0)
            rig_resize(rig, 45 + (int)random_below(&random, 160),
                       12 + (int)random_below(&random, 30));
    }
    rig_resize(rig, 80, 24);
    rig_type(rig, "\033g");
    EXPECT_SHOWN(rig, "tick 0 clock 0 SPP 0 (F2 00 00) bar 1:1:0 0.000000 s");
}

TEST(no_key_acts_unseen_behind_the_help)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "? " END);
    EXPECT_CONTAINS(rig_selected_line(rig), "Quit");
    rig_type(rig, ".");
    EXPECT_SHOWN(rig, "PAUSED");
    EXPECT_SHOWN(rig, "tick 4 clock 1 ");
}

TEST(a_narrow_screen_keeps_the_sequence_and_the_seconds)
{
    struct rig *rig = rig_open("fixtures/two-sequences.mid");

    EXPECT_SHOWN(rig, "sequence 1 of 2");
    rig = rig_open_with(DEMO, (struct rig_options){50, 14});
    rig_type(rig, ":tick=16340\r");
    EXPECT_SHOWN(rig, "tick 16340 SPP 136 +1 bar 10:2:20 19.379 s");
}
