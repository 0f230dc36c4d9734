#include "timeline/filter.h"
#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

/* One event at each tick from 0 to 7. */
#define SONG                                                                                       \
    "header 1 96; track; 0 tempo 400000; 1 lyric \"a\"; 2 end;"                                    \
    "track; 3 note 1 60 80 1; 5 control 10 7 1; 6 on 16 60 80; 7 end"

static const struct {
    const char *words;
    const char *ticks;
} choices[] = {
    {"", "01234567"},      {"track=1", "012"},
    {"ch=10", "5"},        {"channel=1,10-16", "3456"},
    {"note", "346"},       {"type=note-on,tempo", "036"},
    {"meta trk=2", "7"},   {"words timing", "01"},
    {"track=1 ch=16", ""},
};

TEST_EACH(values_add_up_and_fields_must_all_hold, choices)
{
    const struct song *song = song_from(SONG);
    const struct event_list events = reference_events(song);
    struct text *ticks = test_text();
    struct filter filter;

    ck_assert(filter_parse(&filter, song, row->words, &(struct failure){0}));
    for (size_t i = 0; i < events.count; i++) {
        if (filter_passes(&filter, &events.items[i]))
            text_format(ticks, "%zu", i);
    }
    ck_assert_str_eq(text_string(ticks), row->ticks);
}

static const struct {
    const char *words;
    const char *says;
} mistakes[] = {
    {"track=0", "count from 1"},
    {"track=3", "the file has 2"},
    {"ch=17", "1 to 16"},
    {"ch=5-2", "range"},
    {"tempi", "did you mean 'tempo'"},
    {"colour=60", "cannot filter by"},
    {"key=128", "keys count from 0 to 127"},
    {"5", "track=5"},
    {"track=", "missing"},
};

TEST_EACH(a_mistake_is_named, mistakes)
{
    struct filter filter;
    struct failure failure;

    ck_assert(!filter_parse(&filter, song_from(SONG), row->words, &failure));
    EXPECT_CONTAINS(failure.message, row->says);
}
