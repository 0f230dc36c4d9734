#include "repair/taps.h"
#include "support/suite.h"

/* The times, with a star on each downbeat; or the failure. */
static const char *read_at_rate(const char *text, uint32_t samples_per_second)
{
    struct text *times = test_text();
    struct tap_list taps = {0};
    struct failure failure;
    struct buffer file;

    ck_assert(buffer_copy(&file, text, strlen(text), &failure));

    const bool is_read = taps_from_labels(&taps, &file, samples_per_second, &failure);

    for (size_t i = 0; i < taps.count; i++)
        text_format(times, "%s%g%s", i > 0 ? " " : "", taps.items[i].seconds,
                    taps.items[i].is_downbeat ? "*" : "");
    ARRAY_FREE(&taps);
    buffer_free(&file);
    return is_read ? text_string(times) : test_format("%s", failure.message);
}

#define WALTZ "0.5 1* 1.5 2 2.5*"
#define UNMARKED "0.5 1 1.5 2 2.5"

static const char *const spellings[][2] = {
    {"# by hand\n\n  0.5\r  1  DB\r1.5\r2 , b\r2.5 db,3/4", WALTZ},
    {"\uFEFF0,5\t0,5\t3\n\\\t20\t90\n1\t1\t1\n1,5\t1,5\n2\t2\n2,5\t2,5\t1\n", WALTZ},
    {"```\nMy beats\ntime,label\n---\n0.5,\n,,\n1,db\n1.5\n2\n2.5,db,3/4\n```\n", WALTZ},
    {"5.0e-01 1.0 0.0\n1.0 0.0 1.0\n1.5 1.0 0.0\n2.0 0.0 0.0\n2.5 1.0 1.0\n", WALTZ},
    {"beat,seconds\n3,0.5\n1,1\n2,1.5\n3,2\n1,2.5\n", WALTZ},
    {",time,label\n0,0.5,b\n1,1,db\n2,1.5,b\n3,2,b\n4,2.5,db\n", WALTZ},
    {"time,label,note\n0.5,3,x\n1,1,x\n1.5,2,x\n2,3,x\n2.5,1,x\n", WALTZ},
    {"Time (ms);Downbeat\n500;no\n1000;yes\n1500;no\n2000;no\n2500;TRUE\n", WALTZ},
    {"\"0,5\",b\n1,db\n\"1,5\",b\n2,b\n\"2,5\",db\n", WALTZ},
    {"0.5,\"1.3\"\n1.0,\"2.1\"\n1.5,\"2.2\"\n2.0,\"2.3\"\n2.5,\"3.1\"\n", WALTZ},
    {"0.5 2\n1 0\n1.5 1\n2 2\n2.5 0\n", WALTZ},
    {"0.5 3 1\n1 1 2\n1.5 2 2\n2 3 2\n2.5 1 3\n", WALTZ},
    {"bar,time\n1,0.5\n2,1\n2,1.5\n2,2\n3,2.5\n", WALTZ},
    {"Beat times\n0.5\t1.3\n1\t2.1\n1.5\t2.2\n2\t2.3\n2.5\t3.1\n", WALTZ},
    {"Beat times\n0.5,b\n1,db\n1.5,b\n2,b\n2.5,db\n", WALTZ},
    {"Take 2\n# start of song\n0:00.5 3\n0:01 1\n0:01.5 2\n0:02 3\n0:02.5 1\n", WALTZ},
    {"{\"beats\": [{\"time\": 0.5, \"beat\": 1}, {\"time\": 1, \"beat\": 2}]}", "0.5* 1"},
    {"0.5 1.0 1.0\n1.0 1.0 0.0\n", "0.5* 1"},
    {"5.0e-01;1\n1.0e+00;10\n", "0.5* 1"},
    {"[0.5, 1, 1.5, 2, 2.5]", UNMARKED},
    {"seconds\n0,5\n1\n1,5\n2\n2,5\n", UNMARKED},
    {"sample\n22050\n44100\n", "0.5 1"},
    {"0,52\n1,05\n", "0.52 1.05"},
    {"1,000\tdb\n1,500\n", "1* 1.5"},
    {"0,1\n1,2\n2,1\n", "0* 1 2*"},
    {"0.0\t1.0\n1.0\t2.0\n2.0\t3.0\n3.0\t4.0\tdb\n", "0 1 2 3*"},
    {"0.0\t0.5\t\n0.5\t1.0\t\n1.0\t1.5\t\n", "0 0.5 1"},
    {"0.5 Verse 1\n1\n1.5 Chorus 1\n", "0.5 1 1.5"},
    {"seconds,key,track\n0.5,Db4,1\n1,C4,1\n", "0.5 1"},
};

TEST_EACH(labels_are_read_as_programs_and_people_write_them, spellings)
{
    ck_assert_str_eq(read_at_rate((*row)[0], 44100), (*row)[1]);
}

static const char *const refusals[][2] = {
    {"1\n2\nthree\n", "line 3: expected a time such as 1.25, and found 'three'"},
    {"1\n2\n1.5\n", "line 3: the beat at 1.500 s must come"},
    {"1\n2\n#N/A\n4\n", "line 3: a formula has failed"},
    {"1\n2\n30\n", "line 3: no tempo is slow enough"},
    {"500\n1000\n", "name their unit in a header"},
    {"sample\n0\n24000\n", "line 2: the times count samples at an unknown rate"},
    {"NaN,1\n2,2.1\n3,3\n", "line 1: expected a time"},
    {"about 0.5\n1\n2\n", "line 1: expected a time"},
    {"0.5\ntime\n1\n2\n", "line 2: expected a time"},
    {"-1\n2\n", "line 1: expected a time"},
    {"1\n", "it gives 1 beat,"},
    {"0,52\n1,61\n2,75\n", "line 1: the comma after '0' may start decimals"},
    {"time,label\n0,52\n1,61\n", "line 2: the comma after '0'"},
    {"time,label\n0,52,db\n1,61,b\n", "line 2 has 3 cells"},
    {"0,0.5,db\n1,1.1,b\n2,1.7,b\n", "line 1: the times may be in column 1 or in column 2"},
    {"1.0 b 0.5\n2.0 db 1.1\n3.0 b 1.7\n", "in column 1 or in column 3"},
    {"1.1;0.5\n1.2;1\n1.3;1.5\n2.1;2\n", "in column 1 or in column 2"},
    {"beat,seconds\n1,?\n2,?\n", "line 2: expected a time"},
    {"index,label\n0,db\n1,b\n", "line 2: by its heading the first column is a count"},
    {"{\"beats\": [0, 1], \"downbeats\": [0]}", "does not say which beats it marks"},
};

TEST_EACH(what_is_unclear_is_refused_by_line, refusals)
{
    EXPECT_CONTAINS(read_at_rate((*row)[0], 0), (*row)[1]);
}
