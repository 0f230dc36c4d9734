#include "table/plain_text.h"
#include "support/suite.h"

#define BYTES(literal)                                                                             \
    {                                                                                              \
        (literal), sizeof(literal) - 1                                                             \
    }

static const struct {
    const char *bytes;
    size_t size;
} saved[] = {
    BYTES("a\nb"),
    BYTES("\uFEFFa\r\nb\x1A"),
    BYTES("\xFF\xFE"
          "a\0\r\0b\0"),
    BYTES("\0a\0\n\0b"),
    BYTES("\xFF\xFE\0\0a\0\0\0\n\0\0\0b\0\0\0"),
};

TEST_EACH(every_encoding_and_line_end_gives_the_same_text, saved)
{
    struct text *text = test_text();

    ck_assert(plain_text_is_likely((const uint8_t *)row->bytes, row->size));
    ck_assert(plain_text_decode(text, (const uint8_t *)row->bytes, row->size));
    ck_assert_str_eq(text_string(text), "a\nb");
}

TEST(zeros_and_films_are_no_text)
{
    ck_assert(!plain_text_is_likely((const uint8_t[64]){0}, 64));
    ck_assert(!plain_text_is_likely((const uint8_t *)"\0\0\0 ftypisomiso2avc1", 20));
}
