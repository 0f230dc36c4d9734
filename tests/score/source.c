/* A score as it was saved: its encodings, and the ties between its bytes and its events. */
#include <iconv.h>

#include "describe/anatomy.h"
#include "import/score_reader.h"
#include "support/reference.h"
#include "support/scores.h"
#include "support/suite.h"

#define TUNE                                                                                       \
    "!!!RDF**ratio: ré = 9/8;**recip|**ratio|**drum;*MM120|*ref:C4|*;=1|=1|=1;4.|1|36 42;"        \
    "q|5/4|.;8|ré|38;4|0|.;*-|*-|*-"

static const struct nmf_source nmf_tune = {
    .section_count = 2,
    .sections = {0, 96},
    .record_count = 3,
    .records = {{96, 48, 7, 3, 1, 1}, {0, -1, 2}, {48, 0, 0, 0, 0, 9}},
};

static const struct saving {
    const char *encoding;
    const char *start;
    const char *tab;
    const char *line_end;
} savings[] = {
    {"UTF-8", "", "\t", "\n"},
    {"UTF-8", "\uFEFF", "\t", "\r\n"},
    {"UTF-8", "", "\t", "\r"},
    {"UTF-8", "\n\n", " \t\t", " \t\n\n"},
    {"UTF-8", "", "\t", "\u00A0\r\r\n"},
    {"WINDOWS-1252", "", "\t", "\r\n"},
    {"UTF-16LE", "\uFEFF", "\t", "\r\n"},
    {"UTF-16BE", "\uFEFF", "\t", "\n"},
    {"UTF-16LE", "", "\t", "\n"},
    {"UTF-16BE", "", "\t", "\r"},
    {"UTF-32LE", "\uFEFF", "\t", "\n"},
    {"UTF-32BE", "\uFEFF", "\t", "\n"},
};

static struct text *encoded(struct text *text, const char *encoding)
{
    struct text *bytes = test_text();
    iconv_t converter = iconv_open(encoding, "UTF-8");
    char *input = text->bytes;
    size_t left = text->length;
    size_t room = 4 * left;

    ck_assert(text_reserve(bytes, room));

    char *output = bytes->bytes;

    ck_assert_uint_eq(iconv(converter, &input, &left, &output, &room), 0);
    iconv_close(converter);
    bytes->length = (size_t)(output - bytes->bytes);
    return bytes;
}

static struct text *saved_tune(const struct saving *saving)
{
    struct text *text = test_text();

    text_add(text, saving->start);
    for (const char *next = TUNE; *next; next++) {
        if (*next == '|' || *next == ';')
            text_add(text, *next == '|' ? saving->tab : saving->line_end);
        else
            text_add_char(text, *next);
    }
    return encoded(text, saving->encoding);
}

static const char *cells_of(const struct song *song, uint32_t event_offset)
{
    struct text *cells = test_text();

    for (size_t i = 0; i < song_column_count(song); i++) {
        text_format(cells, "%s%s=", i > 0 ? " " : "", score_column(song->score, i)->name);
        score_add_cell(cells, song->score, i, event_offset);
    }
    return text_string(cells);
}

static void expect_pieces_to_cover(const struct song *song)
{
    struct piece piece = {0};
    struct piece again;

    for (uint32_t offset = 0; offset < song_source(song)->size; offset++) {
        if (offset == piece.offset + piece.size)
            anatomy_piece_at(song, offset, &piece);
        anatomy_piece_at(song, offset, &again);
        EXPECT(again.offset == piece.offset && again.size == piece.size);
        EXPECT(offset >= piece.offset && offset - piece.offset < piece.size);
        for (const struct part *part = piece.parts; part < piece.parts + piece.part_count; part++)
            EXPECT(part->offset >= piece.offset &&
                   part->offset + part->size <= piece.offset + piece.size);
    }
    EXPECT(piece.offset + piece.size == song_source(song)->size);
}

static void expect_notes_to_lead_back(const struct song *song)
{
    const struct note_list notes = reference_notes(song);

    for (const struct note *note = notes.items; note < notes.items + notes.count; note++) {
        struct source_place place;
        struct source_place again;
        struct event event;

        EXPECT(song_source_of(song, note->offset, &place));
        EXPECT(song_event_at_source(song, place.span.offset + place.span.size - 1, &event));
        EXPECT(song_source_of(song, event.offset, &again));
        EXPECT(event_starts_note(&event) && again.span.offset == place.span.offset);
    }
}

TEST_EACH(a_score_reads_the_same_however_it_was_saved, savings)
{
    const struct text *bytes = saved_tune(row);
    const struct song *song = score_from_bytes(bytes, (struct song_options){0});
    struct text *token = test_text();
    struct source_place place;

    ck_assert_uint_eq(song_flaw_count(song), 0);
    ck_assert_str_eq(outline_of(song), outline_of(ratioscore_from(TUNE)));

    const uint32_t note_offset = reference_notes(song).items[4].offset;

    EXPECT_CONTAINS(cells_of(song, note_offset), "spine=2 token=ré");
    text_add(token, "ré");
    token = encoded(token, row->encoding);
    ck_assert(song_source_of(song, note_offset, &place));
    ck_assert_uint_eq(place.span.size, token->length);
    ck_assert_mem_eq(bytes->bytes + place.span.offset, token->bytes, token->length);
    expect_pieces_to_cover(song);
    expect_notes_to_lead_back(song);
}

TEST(columns_say_where_a_note_came_from)
{
    const struct song *text = ratioscore_from(TUNE);
    const struct song *nmf = score_from_bytes(nmf_bytes(&nmf_tune), (struct song_options){0});

    ck_assert_str_eq(cells_of(text, reference_notes(text).items[3].offset),
                     "time_token=q line=6 column=3 spine=2 token=5/4");
    ck_assert_str_eq(cells_of(text, reference_notes(text).items[4].end_offset),
                     "time_token=4 line=8 column=3 spine=2 token=0");
    ck_assert_str_eq(cells_of(nmf, reference_notes(nmf).items[1].offset),
                     "record=1 reference=96 weight=48 articulation=3 section=1 layer=2 "
                     "performed_ticks=384");
    expect_pieces_to_cover(nmf);
    expect_notes_to_lead_back(nmf);
}

static const char *parts_at(const struct song *song, uint32_t offset)
{
    struct text *parts = test_text();
    struct piece piece;

    anatomy_piece_at(song, offset, &piece);
    text_add(parts, piece.title);
    for (const struct part *part = piece.parts; part < piece.parts + piece.part_count; part++)
        text_format(parts, "; %s@%u+%u %s", part->label, part->offset, part->size, part->meaning);
    return text_string(parts);
}

TEST(a_record_divides_into_its_fields)
{
    const struct song *song = score_from_bytes(nmf_bytes(&nmf_tune), (struct song_options){0});

    EXPECT_CONTAINS(parts_at(song, 3), "basis@8+2 0: 96 quanta/quarter; sections@10+2 2");
    ck_assert_str_eq(parts_at(song, 21), "Section; start@20+4 section 1 starts at quantum 96");
    ck_assert_str_eq(parts_at(song, 39),
                     "Note; offset@24+4 quantum 96 of the piece; "
                     "weight@28+4 48: measured, played for 384 ticks; pitch@32+2 7: G4 (67); "
                     "art@34+2 articulation 3; section@36+2 1; layer@38+2 layer 2");
    EXPECT_CONTAINS(parts_at(song, 56), "0: cue 9, not played");
}

TEST(a_line_divides_into_its_tokens_and_its_time_leads_to_its_note)
{
    const struct song *song = ratioscore_from("**recip|**ratio;4|1;4.|2;*-|*-");
    struct event event;

    ck_assert_str_eq(parts_at(song, 20), "Data; **recip@20+2 4.  lasts 1.5 beats; "
                                         "**ratio@23+1 2  Note On   C5 (72)  velocity 64");
    ck_assert(song_event_at_source(song, 20, &event));
    ck_assert(event_starts_note(&event) && event.values[0] == 72);
}

TEST(a_wide_line_makes_several_pieces)
{
    const struct song *song =
        ratioscore_from("**ratio|**a|**a|**a|**a|**a|**a|**drum;1|.|.|.|.|.|.|36");

    EXPECT_CONTAINS(parts_at(song, 53), "Data; other@51+1 .; **drum@53+2 36  Note On");
    expect_pieces_to_cover(song);
}

static const struct {
    const char *bytes;
    size_t size;
} others[] = {
#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }
    BYTES(""),
    BYTES("**kern\n4c\n*-\n"),
    BYTES("**ratio** is bold\n"),
    BYTES("**ratio of two lengths\n"),
    BYTES("\x72\xED\xF0\x78NOI"),
    BYTES("MThd\0\0\0\6\n**ratio\n"),
};

TEST_EACH(what_only_resembles_a_score_is_not_one, others)
{
    ck_assert_int_eq(score_recognise((const uint8_t *)row->bytes, row->size), SCORE_NONE);
}

TEST_SEEDS(any_change_to_a_score_leaves_a_sound_song, 20)
{
    static const char signs[] = "\t\n\r !*-=./%+,q0019(^)_\xFF\x80";

    for (int round = 0; round < 25; round++) {
        struct text *bytes = random_one_in(random, 3) ? nmf_bytes(&nmf_tune)
                                                      : saved_tune(&RANDOM_ITEM(random, savings));

        for (unsigned changes = random_between(random, 1, 6); changes > 0; changes--)
            bytes->bytes[random_below(random, bytes->length)] = RANDOM_ITEM(random, signs);
        bytes->length -= random_below(random, 4);
        if (score_recognise((const uint8_t *)bytes->bytes, bytes->length) == SCORE_NONE)
            continue;

        const struct song *song = score_from_bytes(bytes, (struct song_options){0});

        expect_pieces_to_cover(song);
        expect_notes_to_lead_back(song);
    }
}
