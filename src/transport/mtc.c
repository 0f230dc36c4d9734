#include "transport/mtc.h"

enum {
    PIECES_PER_FRAME = 4,
    HOURS_PER_DAY = 24,
    DEVICE_OFFSET = 2,
    HOURS_OFFSET = 5
};

/* A universal real-time SysEx, to every device. */
static const uint8_t full_frame_start[HOURS_OFFSET] = {STATUS_SYSEX, 0x7F, 0x7F, 0x01, 0x01};

struct ratio mtc_seconds(const struct time_map *map, int128 quarter_frame)
{
    const struct timecode frame =
        timecode_of_frame(quarter_frame / PIECES_PER_FRAME, map->frame_rate);

    return ratio_add(timecode_seconds(frame, &map->timecode_offset),
                     ratio_divide(ratio_of(quarter_frame % PIECES_PER_FRAME, PIECES_PER_FRAME),
                                  frame_rate_per_second(map->frame_rate)));
}

int128 mtc_first_quarter_frame(const struct time_map *map, const struct position *position)
{
    const int128 under_way = timecode_frame(position_timecode(map, position)) * PIECES_PER_FRAME;
    const int128 run = under_way - under_way % MTC_PIECES;

    return ratio_compare(mtc_seconds(map, run), position->seconds) < 0 ? run + MTC_PIECES : run;
}

static uint8_t rate_and_hours(struct timecode timecode)
{
    return (uint8_t)(timecode.rate << 5 | (unsigned)(timecode.hours % HOURS_PER_DAY));
}

struct message mtc_quarter_frame(int128 quarter_frame, enum frame_rate rate)
{
    const unsigned piece = (unsigned)(quarter_frame % MTC_PIECES);
    const struct timecode time =
        timecode_of_frame((quarter_frame - piece) / PIECES_PER_FRAME, rate);
    const unsigned fields[] = {time.frames, time.seconds, time.minutes, rate_and_hours(time)};

    return message_of(STATUS_QUARTER_FRAME,
                      (uint8_t)(piece << 4 | (fields[piece / 2] >> piece % 2 * 4 & 0x0F)), 0);
}

void mtc_full_frame(uint8_t bytes[MTC_FULL_FRAME_SIZE], struct timecode timecode)
{
    const uint8_t rest[] = {rate_and_hours(timecode), timecode.minutes, timecode.seconds,
                            timecode.frames, STATUS_SYSEX_END};

    memcpy(bytes, full_frame_start, sizeof full_frame_start);
    memcpy(bytes + HOURS_OFFSET, rest, sizeof rest);
}

/* The bytes are in the order of a full frame, which is also that of an SMPTE Offset. */
static enum mtc_news take_time(struct mtc_reader *reader, const uint8_t *hours_first)
{
    const struct timecode time = timecode_offset_read(hours_first, 4).start;

    if (!timecode_exists(time) || time.hours >= HOURS_PER_DAY)
        return MTC_BROKEN;
    reader->time = time;
    reader->has_time = true;
    return MTC_TIME;
}

void mtc_expect_any_time(struct mtc_reader *reader)
{
    reader->expected_count = 0;
}

static struct timecode a_run_after(struct timecode time)
{
    time = timecode_of_frame(timecode_frame(time) + MTC_PIECES / PIECES_PER_FRAME, time.rate);
    time.hours %= HOURS_PER_DAY;
    return time;
}

/* One wrong run is one jump, and not a second when the right time comes back. */
static enum mtc_news follow_run(struct mtc_reader *reader)
{
    const struct timecode time = reader->time;
    bool has_jumped = reader->expected_count > 0;

    for (size_t i = 0; i < reader->expected_count; i++) {
        if (reader->expected[i].rate == time.rate &&
            timecode_frame(reader->expected[i]) == timecode_frame(time))
            has_jumped = false;
    }
    reader->expected[1] = a_run_after(reader->expected[0]);
    reader->expected[0] = a_run_after(time);
    reader->expected_count = has_jumped ? 2 : 1;
    return has_jumped ? MTC_JUMP : MTC_TIME;
}

static enum mtc_news read_piece(struct mtc_reader *reader, uint8_t data)
{
    const unsigned piece = data >> 4;
    const unsigned nibble = data & 0x0FU;
    const bool is_broken = reader->is_in_step && piece != reader->next_piece;
    uint8_t *fields = reader->fields;

    fields[piece / 2] = (uint8_t)(piece % 2 == 0 ? nibble : nibble << 4 | (fields[piece / 2] & 15));
    reader->is_in_step = piece == 0 || (reader->is_in_step && !is_broken);
    reader->next_piece = (uint8_t)((piece + 1) % MTC_PIECES);
    if (is_broken)
        return MTC_BROKEN;
    if (!reader->is_in_step || reader->next_piece != 0)
        return MTC_NOTHING;

    /* The bits above each field are reserved, and a reader must ignore them. */
    const uint8_t time[] = {fields[3], fields[2] & 0x3F, fields[1] & 0x3F, fields[0] & 0x1F};

    return take_time(reader, time) == MTC_TIME ? follow_run(reader) : MTC_BROKEN;
}

static bool is_full_frame(const struct wire_message *message)
{
    for (size_t i = 0; i < HOURS_OFFSET && i < message->size; i++) {
        if (i != DEVICE_OFFSET && message->bytes[i] != full_frame_start[i])
            return false;
    }
    return message->size == MTC_FULL_FRAME_SIZE && !message->is_cut;
}

enum mtc_news mtc_read(struct mtc_reader *reader, const struct wire_message *message)
{
    if (message->bytes[0] == STATUS_QUARTER_FRAME) {
        const enum mtc_news news = read_piece(reader, message->bytes[1]);

        if (news == MTC_BROKEN)
            mtc_expect_any_time(reader);
        return news;
    }
    if (!is_full_frame(message))
        return MTC_NOTHING;
    reader->is_in_step = false;
    mtc_expect_any_time(reader);
    return take_time(reader, message->bytes + HOURS_OFFSET);
}
