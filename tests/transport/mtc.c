#include "transport/mtc.h"
#include "support/wire.h"

static const char *time_read(const struct mtc_reader *reader)
{
    struct text *text = test_text();

    timecode_add(text, reader->time);
    return text_string(text);
}

TEST(quarter_frames_spell_a_time)
{
    const int128 frame = timecode_frame((struct timecode){1, 37, 52, 16, FRAME_RATE_30});
    uint8_t pieces[MTC_PIECES];

    for (int i = 0; i < MTC_PIECES; i++)
        pieces[i] = mtc_quarter_frame(frame * 4 + i, FRAME_RATE_30).bytes[1];
    ck_assert_str_eq(hex_of(pieces, sizeof pieces), "00 11 24 33 45 52 61 76");
}

TEST_SEEDS(what_is_written_is_read_back_at_every_rate, 12)
{
    const enum frame_rate rate = (enum frame_rate)random_below(random, FRAME_RATE_COUNT);
    const int128 first = (int128)random_below(random, 1000000) * MTC_PIECES;
    struct mtc_reader reader = {0};

    for (int128 piece = first + 3; piece < first + 400; piece++) {
        const struct message sent = mtc_quarter_frame(piece, rate);
        const bool ends_run = piece % MTC_PIECES == 7 && piece > first + 7;

        EXPECT(mtc_read(&reader, &(struct wire_message){sent.bytes, 2}) ==
               (ends_run ? MTC_TIME : MTC_NOTHING));
        EXPECT(!ends_run ||
               (timecode_frame(reader.time) == (piece - 7) / 4 && reader.time.rate == rate));
    }
}

TEST(a_full_frame_wraps_at_a_day_and_may_be_for_any_device)
{
    uint8_t bytes[MTC_FULL_FRAME_SIZE];
    struct mtc_reader reader = {0};

    mtc_full_frame(bytes, (struct timecode){25, 1, 0, 2, FRAME_RATE_29_97});
    ck_assert_str_eq(hex_of(bytes, sizeof bytes), "F0 7F 7F 01 01 41 01 00 02 F7");
    bytes[2] = 0x10;
    ck_assert_int_eq(mtc_read(&reader, &(struct wire_message){bytes, sizeof bytes}), MTC_TIME);
    ck_assert_str_eq(time_read(&reader), "01:01:00;02");
    bytes[8] = 0;
    ck_assert_int_eq(mtc_read(&reader, &(struct wire_message){bytes, sizeof bytes}), MTC_BROKEN);
}

TEST(a_missing_piece_is_told_once_and_gives_no_time)
{
    static const uint8_t pieces[] = {0x00, 0x10, 0x30, 0x40, 0x50, 0x60, 0x70};
    struct mtc_reader reader = {0};

    for (size_t i = 0; i < COUNT_OF(pieces); i++)
        ck_assert_int_eq(mtc_read(&reader, &(struct wire_message){(uint8_t[]){0xF1, pieces[i]}, 2}),
                         i == 2 ? MTC_BROKEN : MTC_NOTHING);
}
