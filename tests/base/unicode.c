#include "base/unicode.h"
#include "support/suite.h"

TEST(every_character_is_read_as_it_was_written)
{
    for (uint32_t character = 0; character < UNICODE_INVALID; character++) {
        const bool is_surrogate = character >= 0xD800 && character <= 0xDFFF;
        struct text text = TEXT_ON_STACK(8);
        size_t index = 0;

        unicode_add(&text, character);
        EXPECT(unicode_read(text.bytes, text.length, &index) ==
               (is_surrogate ? UNICODE_INVALID : character));
        EXPECT(index == (is_surrogate ? 1 : text.length));
    }
}

static const struct {
    const char *bytes;
    const char *visible;
} spellings[] = {
    {"é 日本", "é 日本"},
    {"a\n\r\tb", "a\\n\\r\\tb"},
    {"\033[2J\x7F", "\\x1B[2J\\x7F"},
    {"\xC2\x9B", "\\u009B"},
    {"\xE2\x80\xAE\xE2\x80\xAC", "\\u202E\\u202C"},
    {"\xC0\xAF", "\\xC0\\xAF"},
    {"\xE6\x97", "\\xE6\\x97"},
    {"\xF4\x90\x80\x80", "\\xF4\\x90\\x80\\x80"},
};

TEST_EACH(controls_and_invalid_bytes_are_spelled_out, spellings)
{
    struct text text = TEXT_ON_STACK(64);

    unicode_add_visible(&text, row->bytes, strlen(row->bytes));
    ck_assert_str_eq(text_string(&text), row->visible);
}

TEST(wide_characters_take_two_columns_and_accents_none)
{
    static const char text[] = "日本e\xCC\x81";

    ck_assert_uint_eq(unicode_columns(text, strlen(text)), 5);
}
