#include "smf/writer.h"

#include "support/songs.h"
#include "support/suite.h"

static void expect_file(struct smf_writer *writer, const char *source)
{
    const struct text *expected = assembled(source);
    struct failure failure;

    ck_assert(smf_writer_finish(writer, &failure));
    ck_assert_uint_eq(writer->bytes.length, expected->length);
    ck_assert_mem_eq(writer->bytes.bytes, expected->bytes, expected->length);
    text_free(&writer->bytes);
}

TEST(running_status_never_crosses_a_meta_or_sysex_event)
{
    struct smf_writer writer = smf_writer_start(1, 480, true);

    smf_begin_track(&writer);
    smf_write_channel(&writer, 0, 0x90, 60, 80);
    ck_assert_uint_eq(smf_write_channel(&writer, 128, 0x90, 60, 0), 26);
    smf_write_tempo(&writer, 128, 663130);
    smf_write_channel(&writer, 128, 0x90, 62, 1);
    smf_write_sysex(&writer, 16512, 0xF0, "\x7D\xF7", 2);
    smf_write_channel(&writer, 16512, 0x90, 62, 0);
    smf_end_track(&writer, 0);
    smf_begin_track(&writer);
    smf_write_channel(&writer, 5, 0xC3, 40, 99);
    smf_end_track(&writer, 7);
    expect_file(&writer,
                "header 1 480; track no-end; raw 00 90 3C 50 81 00 3C 00 00 FF 51 03 0A 1E "
                "5A 00 90 3E 01 81 80 00 F0 02 7D F7 00 90 3E 00 00 FF 2F 00; "
                "track; 5 program 4 40; 7 end");
}

TEST(a_gap_too_long_for_a_delta_is_bridged)
{
    struct smf_writer writer = smf_writer_start(0, 96, false);

    smf_begin_track(&writer);
    smf_end_track(&writer, SMF_LONGEST_DELTA + 2);
    expect_file(&writer, "header 0 96; track no-end; raw F7 FF FF 7F FF 01 00 02 FF 2F 00");
}
