#include "evidence/time_list.h"
#include "support/suite.h"

/* The notes as "start_us[-end_us][:key]", or the failure. */
static const char *read_bytes(const char *bytes, size_t size)
{
    struct text *notes = test_text();
    struct time_list list;
    struct failure failure;

    if (!time_list_read(&list, (const uint8_t *)bytes, size,
                        &(struct list_options){.song_seconds = 2}, &failure))
        return test_format("%s", failure.message);
    for (size_t i = 0; i < list.notes.count; i++) {
        text_format(notes, "%s%ld", i > 0 ? " " : "", list.notes.items[i].start_us);
        if (list.notes.items[i].has_end)
            text_format(notes, "-%ld", list.notes.items[i].end_us);
        if (list.has_keys)
            text_format(notes, ":%u", list.notes.items[i].key);
    }
    if (list.has_length)
        text_format(notes, " lasts %ld", list.length_us);
    if (list.skipped_count > 0)
        text_format(notes, " skips line %u", list.first_skipped_line);
    time_list_free(&list);
    return text_string(notes);
}

#define BARE "500000 1250000"
#define KEYED "500000:60 1250000:61"

static const struct {
    const char *text;
    const char *notes;
} forms[] = {
    {"0.5\n1.25\n", BARE},
    {"1.25\r\n\r\n.5", BARE},
    {"\uFEFF# onsets\r5e-1\r+1.25000000000000000001\r", BARE},
    {"500 ms\n0:01.25\n", BARE},
    {"seconds\n0,5\n1,25\n", BARE},
    {"sample\n24000\n60000\n", BARE},
    {"\u22120.5\n", "-500000"},
    {"seconds,key\n0.5,60\n1.25,61\n", KEYED},
    {"Note\tTime (ms)\nC4\t500\nDb4\t1250\n", KEYED},
    {"sep=;\nThe time of each note\n\"pitch\";\"time\";\n60;0,5;\n;;\n61.0;1,25;\n", KEYED},
    {"time_ms,midi\n\"500.0\",60\n\"1,250.0\",61\n", KEYED},
    {"  start   key\n  0.5     60\n  1.25    61\n", KEYED},
    {"tick,seconds,player_seconds,key,sample,offset\n1,9,0.5,60,7,7\n2,9,1.25,61,7,7\n", KEYED},
    {"time,key,velocity\n0.5,60,9\n0.7,60,0\ntime,key,velocity\n1.25,61,9\n", KEYED},
    {"time,type,note\n0.5,note_on,60\n0.7,note_off,60\n1.25,note_on,61\n", KEYED},
    {"seconds,key\n0.5,60\n1.25,61\nTotal,121\n", KEYED " skips line 4"},
    {"seconds,key\n0.5,60\n1.25,61\n#REF!,62\n#NOTES\n", KEYED " skips line 4"},
    {"onset,offset\n0.5,0.75\n1.25,\n", "500000-750000 1250000"},
    {"startMs,duration\n500,250\n", "500000-750000"},
    {"time,note,end\nms,,ms\n500,60,750\n", "500000-750000:60"},
    {"[info] ready\ntime\n\uFF10\uFF0E\uFF15\n1.25\n", BARE},
    {"```json\n// onsets\n[0.5, 1.25]\n```\n", BARE},
    {"[0.5, 1.25]", BARE},
    {"{\"times_ms\": [500, 1250]}", BARE},
    {"{\"seconds\":0.5,\"key\":60}\n{\"seconds\":\"1.25\",\"key\":61,\"times\":[9],\"x\":{\"time\":"
     "9}}\n",
     "500000:60 1250000:61"},
    {"[{'time': 0.5, 'note': 60}, {time: 1.25, note: 61}]", KEYED},
    {"{\"header\":{\"tempos\":[{\"time\":0}]},\"duration\":2,\"tracks\":[{\"notes\":[{\"time\":0.5,"
     "\"midi\":60,\"name\":\"a \\\"b\"}]}]}",
     "500000:60 lasts 2000000"},
    {"Length: 0:06.625\n", " lasts 6625000"},
};

TEST_EACH(each_form_is_read, forms)
{
    ck_assert_str_eq(read_bytes(row->text, strlen(row->text)), row->notes);
}

TEST(utf_16_is_read)
{
    static const char text[] = "\xFF\xFEm\0s\0\r\0\n\0"
                               "5\0";

    ck_assert_str_eq(read_bytes(text, sizeof text - 1), "5000");
}

static const struct {
    const char *text;
    const char *complaint;
} refusals[] = {
    {"hello\n", "no times found"},
    {"0\n500\n1250\n", "may be milliseconds or samples"},
    {"time\n0\n500\n1250\n", "may be milliseconds or samples"},
    {"0,60\n1,61\n", "line 1 seems to have several columns"},
    {"tick,key\n0,60\n", "ticks and beats do not say"},
    {"ms;key\n500;60\n1.250;61\n", "line 3: the mark in '1.250'"},
    {"ms\n500\n1,250\n", "line 3: the mark in '1,250'"},
    {"seconds,key\n0,60\n0,5,61\n", "line 3 has 3 cells"},
    {"[0.5,\n1", "line 2: the JSON ends too soon"},
    {"[[0.5, 60]]", "which number is the time"},
    {"{\"time\" 1}", "needs a colon"},
};

TEST_EACH(what_is_unclear_is_refused, refusals)
{
    EXPECT_CONTAINS(read_bytes(row->text, strlen(row->text)), row->complaint);
}
