#include "transport/cue.h"

#include "base/number.h"

struct cue cue_for_playing(const struct position *from, const struct position *to)
{
    return (struct cue){
        .clocks = ratio_ceiling(position_clock(to)) - ratio_ceiling(position_clock(from)),
    };
}

struct cue cue_for_jump(const struct position *to)
{
    const int128 spp = position_spp(to);

    if (spp > MIDI_SONG_POSITION_MAX)
        return (struct cue){.locates = true, .is_unreachable = true};
    return (struct cue){
        .locates = true,
        .spp = (uint16_t)spp,
        .clocks = ratio_ceiling(position_clock(to)) - spp * CLOCKS_PER_SONG_POSITION,
    };
}

void cue_send(struct cue cue, const struct message_sink *sink)
{
    if (cue.locates && !cue.is_unreachable) {
        message_send(sink, message_of(STATUS_STOP, 0, 0));
        message_send(sink, message_song_position(cue.spp));
        message_send(sink, message_of(STATUS_CONTINUE, 0, 0));
    }
    for (int128 i = 0; i < cue.clocks; i++)
        message_send(sink, message_of(STATUS_CLOCK, 0, 0));
}

void cue_describe(struct text *out, struct cue cue, const char *times)
{
    const struct message locate = message_song_position(cue.spp);

    if (cue.is_unreachable) {
        text_add(out, "beyond Song Position");
        return;
    }
    if (cue.locates) {
        text_format(out, "%02X ", STATUS_STOP);
        text_add_hex(out, locate.bytes, locate.size);
        text_format(out, " %02X%s", STATUS_CONTINUE, cue.clocks > 0 ? " " : "");
    } else if (cue.clocks == 0) {
        text_add(out, "no clock");
    }
    if (cue.clocks > 0)
        text_format(out, "%02X", STATUS_CLOCK);
    if (cue.clocks > 1) {
        text_format(out, " %s", times);
        number_add_integer(out, cue.clocks);
    }
}
