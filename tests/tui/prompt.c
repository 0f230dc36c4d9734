#include <sys/stat.h>

#include "support/scratch.h"
#include "tui/rig.h"

static const char *const lines[][2] = {
    {":br\t", "break "},
    {":ba\t", "bar="},
    {":ti\tm\t", "time"},
    {":break ch\t10 ty\tnote_of\t", "break channel=10 type=note_off "},
    {":break finding=stuck-n\t", "break finding=stuck-note "},
    {":fix --si\tst\t", "fix --signature start@"},
    {":fix --mend stuck-pedal,cut-n\t", "fix --mend stuck-pedal,cut-note "},
    {":fix --tr\t", "fix --trim"},
    {":w fixtures/worked-example.m\t", "w fixtures/worked-example.mid "},
    {":w fixt\t", "w fixtures/"},
    {"fve\t", "velocity="},
    {":zz\t", "zz"},
    {":one two\027three", "one three"},
    {":one two\001\033d\005 \031", " two one"},
    {":one two\033b\013\002\002x", "onxe "},
    {":one two\033[1;5D\025\006x", "txwo"},
    {":bar=2\r:bar=3\r/F4\r:" UP UP, "bar=2"},
    {":bar=2\r:bar=3\r:bar=2\r:" UP UP UP, "bar=3"},
    {":bar=2\r:draft" UP DOWN DOWN, "draft"},
};

TEST_EACH(it_completes_edits_and_remembers, lines)
{
    struct rig *rig = rig_open(DEMO);

    rig_type(rig, (*row)[0]);
    ck_assert_str_eq(rig->app.prompt.line, (*row)[1]);
}

TEST(several_choices_are_listed_above_the_line)
{
    struct rig *rig = rig_open(DEMO);

    rig_type(rig, ":fix --tr\t");
    EXPECT_SHOWN(rig, "--trim --trim-start\n:fix --trim\n");
}

TEST(a_path_with_spaces_is_completed_as_one_word)
{
    struct rig *rig = rig_open(DEMO);

    ck_assert_int_eq(mkdir(scratch_path("my songs"), 0700), 0);
    rig_type(rig, test_format(":w %s\tnew.mid\r", scratch_path("my")));
    EXPECT_CONTAINS(file_contents(test_format("%s/new.mid", scratch_path("my songs")), NULL),
                    "MThd");
}

TEST(a_character_may_arrive_in_pieces)
{
    struct rig *rig = rig_open(DEMO);

    rig_type(rig, "/a\xE3");
    rig_type(rig, "\x81");
    rig_type(rig, "\x82z\xC3y");
    ck_assert_str_eq(rig->app.prompt.line, "aあzy");
}

TEST(the_foot_offers_what_fits_the_view)
{
    struct rig *rig = rig_open(DEMO);

    EXPECT_NOT_SHOWN(rig, "m M mute");
    rig_type(rig, "4v");
    EXPECT_SHOWN(rig, "m M mute, solo");
    rig_type(rig, "6v");
    EXPECT_SHOWN(rig, ":saw rank");
    EXPECT_SHOWN(rig, "? help q quit");
}

TEST(saw_says_what_may_be_chance)
{
    struct rig *rig = rig_open("fixtures/walkthroughs/jig.mid");

    rig_type(rig, ":saw end@22.345\r");
    EXPECT_SHOWN(rig, "No known mistake explains what you saw.");
    EXPECT_CONTAINS(rig_selected_line(rig), "adds-tail by chance");
    rig_type(rig, ":saw\r:saw end@38\r");
    EXPECT_SHOWN(rig, "This may be chance.");
}

TEST(saw_ranks_the_players_and_outlasts_a_reload)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, ":saw end@6.000\r");
    EXPECT_CONTAINS(rig_selected_line(rig), "ignores-tempo fits");
    rig_type(rig, "r:saw nonsense\r");
    EXPECT_SHOWN(rig, "'nonsense': ");
    EXPECT_SHOWN(rig, "Saw end@6.000. 2 players fit what you saw equally well");
    rig_type(rig, ":saw bar=2@0.100\r");
    EXPECT_SHOWN(rig, "No known player fits");
    rig_type(rig, ":saw\r");
    EXPECT_CONTAINS(rig_selected_line(rig), "correct");
    EXPECT_NOT_SHOWN(rig, "misses by");
}
