#include "base/encoding.h"
#include "support/suite.h"

static const struct {
    const char *forced; /* NULL to guess */
    const char *bytes;
    const char *decoded;
} texts[] = {
    {NULL, "Flûte", "Flûte"},
    {NULL, "Fl\xFBte \x80", "Flûte €"},
    {"Shift_JIS", "\x83\x73\x83\x41\x83\x6D", "ピアノ"},
    {"Shift_JIS", "a\x83", "a�"},
    {"ISO-8859-1", "\x93hi\x94", "“hi”"},
    {"Windows-1252", "é", "Ã©"},
    {"CP1258", "a\x81z", "a�z"},
    {"ISO-2022-JP", "\x1B$B$5\xFF$/\x1B(Ba", "さ�くa"},
#ifdef __GLIBC__
    {"Shift_JIS", "\x87\x40", "①"},
    {NULL, "Ti\xCCnh ma\xDEi", "Tình mãi"},
#else
    {NULL, "Ti\xCCnh ma\xDEi", "Ti\u0300nh ma\u0303i"},
#endif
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

TEST(a_letter_held_back_is_kept_at_any_length)
{
    struct encoding encoding = {0};
    uint8_t letters[600];

    memset(letters, 'a', sizeof letters);
    ck_assert(encoding_force(&encoding, "CP1258", &(struct failure){0}));
    for (size_t length = 1; length <= sizeof letters; length++) {
        struct text text = TEXT_ON_STACK(sizeof letters + 1);

        encoding_decode(&encoding, letters, length, &text);
        EXPECT_THAT(text.length == length, "%zu of %zu", text.length, length);
    }
    encoding_close(&encoding);
}
