#include "time/division.h"

struct division division_from_header(uint16_t bits)
{
    if (bits < 0x8000)
        return (struct division){.ticks_per_quarter = bits};

    const int128 stated_rate = 256 - (bits >> 8);
    enum frame_rate rate = FRAME_RATE_24;

    while (rate < FRAME_RATE_30 && ratio_floor(frame_rate_per_second(rate)) != stated_rate)
        rate++;
    return (struct division){
        .is_smpte = true, .ticks_per_frame = (uint8_t)bits, .frame_rate = rate};
}

void division_add(struct text *text, struct division division)
{
    if (division.is_smpte)
        text_format(text, "%s fps, %u tick%s/frame", frame_rate_name(division.frame_rate),
                    division.ticks_per_frame, PLURAL(division.ticks_per_frame));
    else
        text_format(text, "%u tick%s/quarter", division.ticks_per_quarter,
                    PLURAL(division.ticks_per_quarter));
}
