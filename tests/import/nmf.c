#include "support/numbers.h"
#include "support/reference.h"
#include "support/scores.h"

/* A run of two graces into a half note, and then an eighth; stored out of order. */
#define PHRASE                                                                                     \
    .section_count = 1, .record_count = 4,                                                         \
    .records = {{192, 48, 7}, {0, -2, 2}, {0, -1, 4}, {0, 192, 0}}

static struct song *song_of(struct nmf_source source)
{
    return score_from_bytes(nmf_bytes(&source), (struct song_options){0});
}

static const char *labels_of(const struct song *song)
{
    const struct event_list events = reference_events(song);
    struct text *labels = test_text();

    for (const struct event *event = events.items; event < events.items + events.count; event++) {
        if (event_is_text(event))
            text_format(labels, "[%u %s] ", (unsigned)event->tick, event_kinds[event->type].name);
        if (event_is_text(event))
            text_format(labels, "%.*s; ", (int)event->data_size, (const char *)event->data);
    }
    return text_string(labels);
}

static const struct {
    struct nmf_options options;
    int first_tick;
    const char *notes;
} performances[] = {
    {{0}, -96, "62:0-48 64:48-96 60:96-1632 67:1632-2016"},
    {{.grace_slot = 20}, -40, "62:0-20 64:20-40 60:40-1576 67:1576-1960"},
    {{.grace_gap = 8}, -96, "62:0-40 64:48-88 60:96-1632 67:1632-2016"},
    {{.scale_eighths = 4}, -96, "62:0-48 64:48-96 60:96-864 67:1632-1824"},
    {{.scale_eighths = 1, .has_bumper = true, .bumper = 100},
     -96,
     "62:0-48 64:48-96 60:96-288 67:1632-1732"},
    {{.has_bumper = true, .bumper = 1000, .gap = 4},
     -96,
     "62:0-48 64:48-96 60:96-1628 67:1632-2012"},
    {{.gap = 500}, -96, "62:0-48 64:48-96 60:96-1132 67:1632-1633"},
};

TEST_EACH(notes_are_performed_by_the_options, performances)
{
    const struct song *song = score_from_bytes(nmf_bytes(&(struct nmf_source){PHRASE}),
                                               (struct song_options){.nmf = row->options});

    ck_assert_str_eq(notes_in_ticks(song), row->notes);
    ck_assert_int_eq(song->score->nmf.first_tick, row->first_tick);
    ck_assert_uint_eq(song->time.tempo.division.ticks_per_quarter, 768);
    ck_assert_uint_eq(song_flaw_count(song), 0);
}

TEST(an_end_comes_before_a_start_of_its_tick)
{
    const struct song *song = song_of((struct nmf_source){
        .section_count = 1, .record_count = 2, .records = {{96, 96, 0}, {0, 96, 0}}});

    EXPECT_CONTAINS(outline_of(song), "768 note_on 60 0, 768 note_on 60 64");
}

TEST(sections_and_cues_are_shown_and_move_neither_end)
{
    const struct song *song = song_of((struct nmf_source){
        .section_count = 2,
        .sections = {0, 144},
        .record_count = 3,
        .records = {{96, 96, 0}, {120, 0, 0, 1, 0, 5}, {288, 0, 0, 0, 1, 7}},
    });

    ck_assert_str_eq(notes_in_ticks(song), "60:0-768");
    ck_assert_uint_eq(song->end_tick, 768);
    ck_assert_str_eq(labels_of(song), "[0 marker] section 0, 768 ticks earlier; "
                                      "[192 cue_point] cue 65541; [384 marker] section 1; "
                                      "[768 cue_point] cue 7, 768 ticks later; ");
}

TEST(cues_alone_stay_where_they_are)
{
    const struct song *song =
        song_of((struct nmf_source){.section_count = 1, .record_count = 1, .records = {{96}}});

    ck_assert_str_eq(labels_of(song), "[0 marker] section 0; [768 cue_point] cue 0; ");
}

static const struct {
    uint16_t basis;
    int32_t rate;
} sample_bases[] = {{1, 44100}, {2, 48000}};

TEST_EACH(a_sample_basis_is_timed_in_seconds, sample_bases)
{
    const struct song *song = song_of((struct nmf_source){
        .basis = row->basis,
        .section_count = 1,
        .record_count = 3,
        .records = {{0, row->rate / 2, 0}, {INT32_MAX, 1, 2}, {(uint32_t)row->rate, -1, 4}},
    });
    const struct note *notes = reference_notes(song).items;

    ck_assert_uint_eq(song_flaw_count(song), 0);
    EXPECT_RATIO(song_seconds(song, notes[0].end_tick), ratio_of(1, 2));
    EXPECT_RATIO(song_seconds(song, notes[2].tick), ratio_of(INT32_MAX, row->rate));

    /* A grace note lasts as long as it does in the other basis: 1/32 s. */
    ck_assert_uint_eq(notes[1].tick, row->rate - row->rate / 32);
}

static const struct {
    struct nmf_record second;
    enum flaw_kind kind;
    uint32_t offset;
    uint32_t note_count;
} bad_records[] = {
    {{0x80000000U, 96, 0, 0, 1}, FLAW_NUMBER_TOO_LARGE, 40, 1},
    {{0x10000000U, 96, 0, 0, 1}, FLAW_NUMBER_TOO_LARGE, 40, 2},
    {{96, INT32_MIN + 1}, FLAW_NUMBER_TOO_LARGE, 40, 2},
    {{96, INT32_MIN}, FLAW_BAD_FIELD, 44, 1},
    {{96, 96, 49}, FLAW_KEY_OUT_OF_RANGE, 48, 2},
    {{96, 96, -61}, FLAW_KEY_OUT_OF_RANGE, 48, 1},
    {{96, 96, 0, 62}, FLAW_BAD_FIELD, 50, 2},
    {{96, 96, 0, 0, 2}, FLAW_BAD_FIELD, 52, 2},
    {{95, 96, 0, 0, 1}, FLAW_TIME_BACKWARDS, 40, 2},
};

TEST_EACH(a_bad_record_is_named_by_number_and_byte, bad_records)
{
    const struct song *song = song_of((struct nmf_source){.section_count = 2,
                                                          .sections = {0, 96},
                                                          .record_count = 2,
                                                          .records = {{0, 96, 0}, row->second}});
    const struct flaw *flaw = only_flaw(song, row->kind);

    ck_assert_uint_eq(flaw->place.record, 2);
    ck_assert_uint_eq(flaw->place.span.offset, row->offset);
    ck_assert_uint_eq(song->note_count, row->note_count);
}

static const struct {
    struct nmf_source source;
    enum flaw_kind kind;
    uint32_t offset;
} bad_headers[] = {
    {{3, 1, {0}, 1, {{0, 96}}}, FLAW_BAD_FIELD, 8},
    {{0, 1, {0}, 0}, FLAW_BAD_FIELD, 12},
    {{0, 1, {5}, 1, {{5, 96}}}, FLAW_BAD_FIELD, 16},
    {{0, 3, {0, 9, 8}, 1, {{0, 96}}}, FLAW_TIME_BACKWARDS, 24},
    {{0, 2, {0, 0x80000000U}, 1, {{0, 96}}}, FLAW_NUMBER_TOO_LARGE, 20},
};

TEST_EACH(a_bad_header_or_section_is_named_by_byte, bad_headers)
{
    const struct song *song = song_of(row->source);

    ck_assert_uint_eq(only_flaw(song, row->kind)->place.span.offset, row->offset);
    ck_assert_uint_eq(song->note_count, row->source.record_count);
}

TEST(a_file_cut_anywhere_keeps_its_whole_records)
{
    struct text *bytes = nmf_bytes(&(struct nmf_source){PHRASE});

    while (--bytes->length >= NMF_SIGNATURE_BYTES) {
        const struct song *song = score_from_bytes(bytes, (struct song_options){0});
        const size_t whole = bytes->length < 20 ? 0 : (bytes->length - 20) / 16;

        EXPECT(song->note_count == whole);
        EXPECT(only_flaw(song, FLAW_CUT_RECORD)->place.record ==
               (bytes->length < 20 ? 0 : whole + 1));
    }
}

TEST(bytes_after_the_last_record_are_told_and_not_read)
{
    struct text *bytes = nmf_bytes(&(struct nmf_source){PHRASE});

    text_add_repeated(bytes, 1, 16);

    const struct song *song = score_from_bytes(bytes, (struct song_options){0});

    ck_assert_uint_eq(only_flaw(song, FLAW_AFTER_LAST_RECORD)->place.span.offset, 84);
    ck_assert_uint_eq(song->note_count, 4);
}
