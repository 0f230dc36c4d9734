/* Bytes from a cable, into a follower and a recording. Each chunk begins with its length and with
 * how long after the last it arrives. */
#include <assert.h>

#include "transport/follower.h"
#include "transport/recording.h"

static const char file[] =
    "MThd\0\0\0\6\0\0\0\1\0\x64"
    "MTrk\0\0\0\x1B"
    "\0\xB0\x40\x7F\0\x90\x3C\x40\x07\xFF\x51\3\1\0\1\x8F\0\x80\x3C\0\0\xC0\5\0\xFF\x2F\0";

static void expect_readable(const struct recording *recording)
{
    struct text saved = {0};
    struct failure failure;
    struct song song;

    if (!recording_write(recording, &saved, &failure) ||
        !song_open_bytes(&song, saved.bytes, saved.length, &(struct song_options){0}, &failure))
        abort();
    assert(song.note_count == recording->note_count);
    assert(song.damage.counts[DAMAGE_NO_STATUS] + song.damage.counts[DAMAGE_BAD_DATA_BYTE] == 0);
    song_close(&song);
    text_free(&saved);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static struct stepper stepper;
    const uint8_t *end = bytes + size;
    struct wire_parser parser = {0};
    struct recording recording = {0};
    struct wire_message message;
    struct failure failure;
    struct song song;
    int64_t now_ns = 1;

    if (!song_open_bytes(&song, file, sizeof file - 1, &(struct song_options){0}, &failure) ||
        !stepper_open(&stepper, &song, (struct stepper_listener){0}))
        abort();

    struct follower follower =
        follower_start(&stepper, (struct follow_options){size & 1, (enum estimate)(size >> 1 & 1)});

    while (end - bytes > 2) {
        const uint8_t *chunk_end = bytes + MIN(2 + bytes[0] % 16, end - bytes);

        now_ns += (int64_t)(bytes[1] % 16) << 2 * (bytes[1] / 16);
        follower_advance(&follower, now_ns);
        for (bytes += 2; wire_parse(&parser, &bytes, chunk_end, &message);) {
            assert(message.size > 0 && midi_is_status(message.bytes[0]));
            follower_receive(&follower, &message, now_ns);
            recording_add(&recording, &message, now_ns);
        }
        assert(bytes == chunk_end);
    }
    expect_readable(&recording);
    recording_free(&recording);
    wire_parser_free(&parser);
    stepper_close(&stepper);
    song_close(&song);
    return 0;
}
