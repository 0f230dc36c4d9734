#include "support/commands.h"

static const struct {
    const char *words[6];
    const char *says;
} misuses[] = {
    {{NULL}, "Usage:"},
    {{"evnets", WORKED_EXAMPLE}, "did you mean 'events'"},
    {{"events", WORKED_EXAMPLE, "--jsno"}, "did you mean '--json'"},
    {{"events", WORKED_EXAMPLE, "-json"}, "did you mean '--json'"},
    {{"events", WORKED_EXAMPLE, "--raw"}, "'tempo'"},
    {{"events", WORKED_EXAMPLE, "--from"}, "needs a value"},
    {{"events", WORKED_EXAMPLE, "--json=yes"}, "takes no value"},
    {{"events", WORKED_EXAMPLE, "--json", "--csv"}, "not both"},
    {{"events", WORKED_EXAMPLE, "--from=bar=3", "--to=bar=2"}, "lies before"},
    {{"events", WORKED_EXAMPLE, "--from=soon"}, "give a unit"},
    {{"events", WORKED_EXAMPLE, "--track=3"}, "no track 3"},
    {{"events", WORKED_EXAMPLE, "--channel=0"}, "1 to 16"},
    {{"events", WORKED_EXAMPLE, "--type=lyrics"}, "did you mean 'lyric'"},
    {{"events", WORKED_EXAMPLE, "--encoding=runes"}, "unknown encoding"},
    {{"events", WORKED_EXAMPLE, "--color=red"}, "auto, always or never"},
    {{"events", WORKED_EXAMPLE, "--sequence=2"}, "format 2"},
    {{"events", "fixtures/two-sequences.mid", "--sequence=3"}, "the file has 2"},
    {{"events", WORKED_EXAMPLE, WORKED_EXAMPLE}, "unexpected"},
    {{"events", "fixtures/absent.mid"}, "fixtures/absent.mid: cannot open"},
    {{"events"}, "needs FILE"},
    {{"at", WORKED_EXAMPLE}, "needs FILE POS"},
    {{"at", WORKED_EXAMPLE, "end", "--fps=60"}, "29.97"},
    {{"at", WORKED_EXAMPLE, "end", "--sample-rate=0"}, "whole number"},
    {{"step", WORKED_EXAMPLE, "--count=-1"}, "whole number"},
    {{"step", WORKED_EXAMPLE, "--by=tick"}, "clock, spp"},
    {{"tempo", WORKED_EXAMPLE, "--raw", "--grid=bar"}, "not both"},
    {{"info", "--", "--json"}, "--json: cannot open"},
    {{"help", "nothing"}, "no command"},
};

TEST_EACH(misuse_is_explained_with_status_2, misuses)
{
    const char *const *words = row->words;
    const struct outcome outcome = run(words[0], words[1], words[2], words[3], words[4]);

    ck_assert_int_eq(outcome.status, 2);
    ck_assert_str_eq(outcome.out, "");
    EXPECT_CONTAINS(outcome.err, row->says);
}

TEST(options_go_before_or_after_operands)
{
    const char *expected = output_of("events", WORKED_EXAMPLE, "--track", "1", "--csv");

    ck_assert_str_eq(output_of("events", "--csv", "--track=1", WORKED_EXAMPLE), expected);
    ck_assert_str_eq(output_of("--track", "1", "events", "--csv", "--", WORKED_EXAMPLE), expected);
}

static const char *const commands[] = {"info", "events", "notes", "tempo", "at", "step", "midicsv"};

TEST_EACH(every_command_has_help_with_an_example, commands)
{
    const char *help = output_of(*row, "--help");

    EXPECT_CONTAINS(help, test_format("Example:\n  midiscope %s ", *row));
    EXPECT_CONTAINS(output_of("--help"), test_format("\n  %s ", *row));
    ck_assert_str_eq(output_of("help", *row), help);
    for (size_t i = 0; i < count_lines(help); i++)
        ck_assert_uint_le(strlen(line_of(help, i)), 80);
}

TEST(it_tells_its_version)
{
    ck_assert_str_eq(output_of("--version"), "midiscope " MIDISCOPE_VERSION "\n");
}
