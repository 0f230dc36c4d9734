#include "support/wire.h"

static const struct {
    const char *bytes;
    const char *messages;
    unsigned stray_bytes;
} streams[] = {
    {"90 3C 40 3E 40 C1 05 06", "90 3C 40|90 3E 40|C1 05|C1 06|", 0},
    {"90 F8 3C FE 40 F8 3E 40", "F8|FE|90 3C 40|F8|90 3E 40|", 0},
    {"F2 F8 48 01", "F8|F2 48 01|", 0},
    {"F0 7E F8 7F F7 FA", "F8|F0 7E 7F F7|FA|", 0},
    {"F0 01 02 90 3C 40", "F0 01 02 cut|90 3C 40|", 0},
    {"F0 01 F6 F0 02 F0 F7", "F0 01 cut|F6|F0 02 cut|F0 F7|", 0},
    {"90 3C 40 F3 01 3C 40", "90 3C 40|F3 01|", 2},
    {"90 3C 40 F0 F7 3C 40", "90 3C 40|F0 F7|", 2},
    {"3C 40 F7 90 3C 80 3C 00", "80 3C 00|", 5},
    {"F4 F5 F9 FD FF", "F4|F5|F9|FD|FF|", 0},
};

static const char *parse_in_pieces(const struct text *bytes, size_t piece, uint64_t *stray_bytes)
{
    const uint8_t *next = (const uint8_t *)bytes->bytes;
    const uint8_t *end = next + bytes->length;
    struct text *messages = test_text();
    struct wire_parser parser = {0};
    struct wire_message message;

    while (next < end) {
        const uint8_t *piece_end = next + MIN(piece, (size_t)(end - next));

        while (wire_parse(&parser, &next, piece_end, &message)) {
            text_add_hex(messages, message.bytes, message.size);
            text_add(messages, message.is_cut ? " cut|" : "|");
        }
    }
    *stray_bytes = parser.stray_bytes;
    wire_parser_free(&parser);
    return text_string(messages);
}

TEST_EACH(bytes_become_messages, streams)
{
    uint64_t stray_bytes = 0;

    ck_assert_str_eq(parse_in_pieces(bytes_of(row->bytes), 100, &stray_bytes), row->messages);
    ck_assert_uint_eq(stray_bytes, row->stray_bytes);
}

TEST_SEEDS(it_does_not_matter_how_bytes_are_split, 8)
{
    struct text *bytes = test_text();
    uint64_t strays[2] = {0};

    for (int i = 0; i < 4000; i++)
        text_add_char(bytes,
                      (char)random_between(random, random_one_in(random, 6) ? 0xF0 : 0, 255));
    EXPECT(strcmp(parse_in_pieces(bytes, 1, &strays[0]),
                  parse_in_pieces(bytes, bytes->length, &strays[1])) == 0);
    ck_assert_uint_eq(strays[0], strays[1]);
}

TEST(an_endless_sysex_takes_bounded_memory)
{
    const struct wire_message all =
        message_from(test_format("F0 00*%d F7", WIRE_LONGEST_SYSEX + 10));
    const uint8_t *next = all.bytes;
    struct wire_parser parser = {0};
    struct wire_message message;

    EXPECT(wire_parse(&parser, &next, all.bytes + all.size, &message));
    EXPECT(message.is_cut && message.size == WIRE_LONGEST_SYSEX);
    wire_parser_free(&parser);
}
