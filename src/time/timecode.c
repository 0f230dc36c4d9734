#include "time/timecode.h"

#include "base/number.h"

/* Drop-frame skips two labels at the start of every minute but each tenth. */
enum {
    DROPPED_LABELS = 2,
    DROP_FRAMES_PER_MINUTE = 60 * 30 - DROPPED_LABELS,
    DROP_FRAMES_PER_TEN_MINUTES = 10 * DROP_FRAMES_PER_MINUTE + DROPPED_LABELS
};

static const struct {
    const char *name;
    uint8_t labels_per_second;
} rates[FRAME_RATE_COUNT] = {
    [FRAME_RATE_24] = {"24", 24},
    [FRAME_RATE_25] = {"25", 25},
    [FRAME_RATE_29_97] = {"29.97", 30},
    [FRAME_RATE_30] = {"30", 30},
};

struct ratio frame_rate_per_second(enum frame_rate rate)
{
    return rate == FRAME_RATE_29_97 ? ratio_of(30000, 1001)
                                    : ratio_whole(rates[rate].labels_per_second);
}

const char *frame_rate_name(enum frame_rate rate)
{
    return rates[rate].name;
}

bool frame_rate_parse(const char *name, enum frame_rate *rate)
{
    /* A file's header calls 29.97 by its whole part. */
    const char *full_name = strcmp(name, "29") == 0 ? "29.97" : name;

    for (enum frame_rate known = 0; known < FRAME_RATE_COUNT; known++) {
        if (strcmp(full_name, rates[known].name) == 0) {
            *rate = known;
            return true;
        }
    }
    return false;
}

struct timecode timecode_of_frame(int128 frame, enum frame_rate rate)
{
    int128 label = frame;

    if (rate == FRAME_RATE_29_97) {
        const int128 within = frame % DROP_FRAMES_PER_TEN_MINUTES;
        const int128 short_minutes = frame / DROP_FRAMES_PER_TEN_MINUTES * 9 +
                                     (within - DROPPED_LABELS) / DROP_FRAMES_PER_MINUTE;

        label += DROPPED_LABELS * short_minutes;
    }

    const int128 seconds = label / rates[rate].labels_per_second;

    return (struct timecode){
        .hours = seconds / 3600,
        .minutes = (uint8_t)(seconds / 60 % 60),
        .seconds = (uint8_t)(seconds % 60),
        .frames = (uint8_t)(label % rates[rate].labels_per_second),
        .rate = rate,
    };
}

int128 timecode_frame(struct timecode timecode)
{
    const int128 minutes = timecode.hours * 60 + timecode.minutes;
    const int128 label =
        (minutes * 60 + timecode.seconds) * rates[timecode.rate].labels_per_second +
        timecode.frames;

    if (timecode.rate != FRAME_RATE_29_97)
        return label;
    return label - DROPPED_LABELS * (minutes - minutes / 10);
}

bool timecode_exists(struct timecode timecode)
{
    const bool is_dropped = timecode.rate == FRAME_RATE_29_97 && timecode.minutes % 10 != 0 &&
                            timecode.seconds == 0 && timecode.frames < DROPPED_LABELS;

    return timecode.minutes < 60 && timecode.seconds < 60 &&
           timecode.frames < rates[timecode.rate].labels_per_second && !is_dropped;
}

void timecode_add(struct text *text, struct timecode timecode)
{
    if (timecode.hours < 10)
        text_add_char(text, '0');
    number_add_integer(text, timecode.hours);
    text_format(text, ":%02u:%02u%c%02u", timecode.minutes, timecode.seconds,
                timecode.rate == FRAME_RATE_29_97 ? ';' : ':', timecode.frames);
}

struct timecode_offset timecode_offset_read(const uint8_t *data, uint32_t size)
{
    return (struct timecode_offset){
        .start = {data[0] & 0x1F, data[1], data[2], data[3], (enum frame_rate)(data[0] >> 5 & 3)},
        .hundredths = size > 4 ? data[4] : 0,
    };
}

/* At another rate the offset keeps its hours, minutes and seconds, and only its frames scale. */
static struct ratio offset_frames(const struct timecode_offset *offset, enum frame_rate rate)
{
    struct timecode second = offset->start;

    second.frames = 0;
    second.rate = rate;
    return ratio_add(ratio_whole(timecode_frame(second)),
                     ratio_of(((int128)offset->start.frames * 100 + offset->hundredths) *
                                  rates[rate].labels_per_second,
                              (int128)100 * rates[offset->start.rate].labels_per_second));
}

struct timecode timecode_at(struct ratio seconds, const struct timecode_offset *offset,
                            enum frame_rate rate)
{
    const struct ratio elapsed = ratio_multiply(seconds, frame_rate_per_second(rate));

    return timecode_of_frame(ratio_floor(ratio_add(elapsed, offset_frames(offset, rate))), rate);
}

struct ratio timecode_seconds(struct timecode timecode, const struct timecode_offset *offset)
{
    const struct ratio elapsed =
        ratio_subtract(ratio_whole(timecode_frame(timecode)), offset_frames(offset, timecode.rate));

    return ratio_divide(elapsed, frame_rate_per_second(timecode.rate));
}
