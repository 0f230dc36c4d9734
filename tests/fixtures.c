#include <glob.h>

#include "support/scratch.h"
#include "support/smf_source.h"
#include "support/songs.h"
#include "support/suite.h"

static glob_t fixtures_named(const char *pattern)
{
    glob_t found;

    ck_assert_int_eq(glob(test_format("fixtures/%s", pattern), 0, NULL, &found), 0);
    ck_assert_int_eq(glob(test_format("fixtures/*/%s", pattern), GLOB_APPEND, NULL, &found), 0);
    return found;
}

TEST(every_fixture_equals_its_source)
{
    glob_t files = fixtures_named("*.[mn][im][df]");
    glob_t sources = fixtures_named("*.[sn]mf.txt");

    ck_assert_uint_eq(files.gl_pathc, sources.gl_pathc);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *path = files.gl_pathv[i];
        const char *source =
            strstr(path, ".nmf")
                ? test_format("%s.txt", path)
                : test_format("%.*s.smf.txt", (int)(strlen(path) - strlen(".mid")), path);
        const struct text *expected = assembled(file_contents(source, NULL));
        size_t size = 0;
        const char *bytes = file_contents(path, &size);

        EXPECT_THAT(size == expected->length && memcmp(bytes, expected->bytes, size) == 0,
                    "%s differs from its source: run 'make fixtures'", path);
    }
    globfree(&files);
    globfree(&sources);
}

TEST(a_source_gives_the_bytes_of_the_standard)
{
    static const char expected[] = "MThd\0\0\0\6\0\0\0\1\xE7\x28"
                                   "MTrk\0\0\0\x1E"
                                   "\x00\xFF\x58\x04\x06\x03\x24\x08"
                                   "\x00\x91\x3C\x50"
                                   "\x00\x42\x50"
                                   "\x81\x48\x81\x3C\x40"
                                   "\x00\x42\x40"
                                   "\x00\xC0\x05"
                                   "\x00\xFF\x2F\x00";
    const struct text *bytes = assembled("header 0 smpte 25 40; track running\n"
                                         "0 signature 6/8 click=36 # a comment\n"
                                         "0 note 2 C4,F#4 80 200; +200 program 1 5");

    ck_assert_uint_eq(bytes->length, sizeof expected - 1);
    ck_assert_mem_eq(bytes->bytes, expected, bytes->length);
}

TEST(a_mistake_in_a_source_is_refused_by_line)
{
    struct failure failure;

    ck_assert(!smf_source_assemble("header 0 96\ntrack\n0 on 17 C4 80", test_text(), &failure));
    EXPECT_CONTAINS(failure.message, "line 3");
}

TEST(the_demo_is_undamaged_and_under_a_minute)
{
    const struct song *song = song_fixture("demo");

    ck_assert_uint_eq(song->damage.kept.count, 0);
    ck_assert_int_eq(ratio_floor(song_seconds(song, song->end_tick)) / 15, 3);
}
