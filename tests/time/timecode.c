#include "support/numbers.h"
#include "support/songs.h"

static const struct {
    enum frame_rate rate;
    int labels_per_second;
} rates[] = {{FRAME_RATE_24, 24}, {FRAME_RATE_25, 25}, {FRAME_RATE_29_97, 30}, {FRAME_RATE_30, 30}};

TEST_EACH(labels_count_as_a_clock_on_the_wall_would, rates)
{
    int frame = 0;

    for (int label = 0; label < 61 * 60 * row->labels_per_second; label++) {
        const int second = label / row->labels_per_second;
        const struct timecode expected = {second / 3600, second / 60 % 60, second % 60,
                                          label % row->labels_per_second, row->rate};
        const bool is_dropped = row->rate == FRAME_RATE_29_97 && expected.seconds == 0 &&
                                expected.frames < 2 && expected.minutes % 10 != 0;
        const struct timecode actual = timecode_of_frame(frame, row->rate);

        EXPECT(timecode_exists(expected) == !is_dropped);
        if (is_dropped)
            continue;
        EXPECT(actual.hours == expected.hours && actual.minutes == expected.minutes &&
               actual.seconds == expected.seconds && actual.frames == expected.frames);
        EXPECT(timecode_frame(expected) == frame);
        frame++;
    }
}

static const struct {
    const char *source;
    const char *position;
    const char *label;
} labels[] = {
    {"header 0 96; track", "time=1.999", "00:00:01:29"},
    {"header 0 96; track", "time=25:00:00", "25:00:00:00"},
    {"header 0 smpte 24 4; track", "time=1.5", "00:00:01:12"},
    {"header 0 96; track; 0 smpte-offset 21 00 00 18 00", "time=0.04", "01:00:01:00"},
    {"header 0 96; track; 0 smpte-offset 60 00 00 00 32", "time=0.017", "00:00:00:01"},
    {"header 0 96; track; 0 smpte-offset 40 01 00 02 00", "tick=0", "00:01:00;02"},
    {"header 0 smpte 25 40; track; 0 smpte-offset 01 00 00 00 00", "tick=999", "01:00:00:24"},
};

TEST_EACH(timecode_is_the_frame_under_way_plus_the_offset, labels)
{
    const struct song *song = song_from(row->source);
    const struct position position = song_position(song, row->position);

    ck_assert_str_eq(label_of(position_timecode(&song->time, &position)), row->label);
}
