#include "support/commands.h"

#define NO_CLICK "fixtures/walkthroughs/no-click.mid"

TEST(a_row_has_the_found_beside_the_stated)
{
    EXPECT_FIELDS(output_of("beats", NO_CLICK, "--json"),
                  "tick=0 bar=1 grid=other qpm=144 signature=3/4 stated_qpm=120 "
                  "stated_signature=4/4 sampled=false");
    EXPECT_FIELDS(output_of("beats", "fixtures/waltz.mid", "--json"),
                  "grid=kept qpm=150 signature=3/4 downbeat_seconds=0");
}

TEST(what_is_not_sure_is_null)
{
    EXPECT_FIELDS(output_of("beats", "fixtures/findings/free-time.mid", "--json"),
                  "grid=free qpm=null signature=null downbeat_seconds=null");
    EXPECT_FIELDS(output_of("beats", "fixtures/findings/no-notes.mid", "--json"),
                  "grid=unknown qpm=null confidence=0");
}

TEST(regrid_takes_its_tempo_only_after_an_equals_sign)
{
    const char *fixed = scratch_path("fixed.mid");

    output_of("fix", "--regrid", NO_CLICK, "-o", fixed);
    EXPECT_FIELDS(output_of("beats", fixed, "--json"),
                  "grid=kept stated_qpm=143.999885 stated_signature=3/4");
    output_of("fix", "--regrid=72", NO_CLICK, "-o", fixed, "--force");
    EXPECT_FIELDS(output_of("at", fixed, "20s", "--json"), "tempo=833333");
    EXPECT_CONTAINS(run("fix", "fixtures/findings/free-time.mid", "-o", "-", "--regrid").err,
                    "--beats");
}
