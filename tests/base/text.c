#include "base/number.h"
#include "support/suite.h"

TEST(a_text_on_the_heap_grows)
{
    struct text *text = test_text();

    ck_assert_str_eq(text_string(text), "");
    text_add(text, "a");
    text_format(text, "%01000d", 7);
    ck_assert_uint_eq(strlen(text_string(text)), 1001);
    ck_assert_int_eq(text->bytes[1000], '7');
    ck_assert(!text->is_cut);
}

TEST(a_fixed_text_is_cut_between_characters)
{
    struct text added = TEXT_ON_STACK(6);
    struct text formatted = TEXT_ON_STACK(6);

    text_add(&added, "ab日本");
    text_format(&formatted, "abc%s", "日本");
    ck_assert_str_eq(text_string(&added), "ab日");
    ck_assert_str_eq(text_string(&formatted), "abc");
    ck_assert(added.is_cut && formatted.is_cut);
}

TEST(nothing_is_added_after_a_cut)
{
    struct text text = TEXT_ON_STACK(8);

    number_add_fixed(&text, ratio_of(1234567895, 10), 1);
    text_add(&text, " s");
    text_format(&text, "%d", 1);
    ck_assert(text.is_cut);
    ck_assert_int_eq(strncmp(text_string(&text), "123456789.5", text.length), 0);
    text_clear(&text);
    text_add(&text, "again");
    ck_assert_str_eq(text_string(&text), "again");
}

TEST(long_hex_ends_with_dots)
{
    struct text text = TEXT_ON_STACK(32);

    text_add_hex_start(&text, (const uint8_t[]){0x90, 0x3C, 0x0A}, 3, 2);
    EXPECT_CONTAINS(text_string(&text), "90 3C");
    EXPECT_CONTAINS(text_string(&text), "...");
    EXPECT_LACKS(text_string(&text), "0A");
}
