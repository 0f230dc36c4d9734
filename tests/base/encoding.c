#include "base/encoding.h"
#include "support/suite.h"

static const struct {
    const char *forced; /* NULL to guess */
    const char *bytes;
    const char *decoded;
} texts[] = {
    {NULL, "Flûte", "Flûte"},
    {NULL, "Fl\xFBte \x80", "Flûte €"},
    {"Shift_JIS", "\x83\x73\x83\x41\x83\x6D\x87\x40", "ピアノ①"},
    {"Shift_JIS", "a\x83", "a�"},
    {"ISO-8859-1", "\x93hi\x94", "“hi”"},
    {"Windows-1252", "é", "Ã©"},
    {"UTF-8", "a\xFFz", "a�z"},
};

TEST_EACH(text_becomes_valid_utf8, texts)
{
    struct encoding encoding = {0};
    struct text text = TEXT_ON_STACK(64);

    if (row->forced)
        ck_assert(encoding_force(&encoding, row->forced, &(struct failure){0}));
    else
        encoding_guess(&encoding, row->bytes, strlen(row->bytes));
    encoding_decode(&encoding, (const uint8_t *)row->bytes, strlen(row->bytes), &text);
    ck_assert_str_eq(text_string(&text), row->decoded);
    encoding_close(&encoding);
}

TEST(a_long_text_is_converted_whole)
{
    struct encoding encoding = {0};
    struct text *text = test_text();
    uint8_t euros[1000];

    memset(euros, 0x80, sizeof euros);
    ck_assert(encoding_force(&encoding, "Windows-1252", &(struct failure){0}));
    encoding_decode(&encoding, euros, sizeof euros, text);
    ck_assert_uint_eq(text->length, sizeof euros * strlen("€"));
    EXPECT_LACKS(text_string(text), "�");
    encoding_close(&encoding);
}
