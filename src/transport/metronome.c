#include "transport/metronome.h"

#include "check/meter_checks.h"

enum {
    HIGH_WOOD_BLOCK = 76,
    LOW_WOOD_BLOCK = 77,
    PLAIN_VELOCITY = 90
};

static struct ratio click_quarters(struct signature signature)
{
    if (!signature_click_fits(signature))
        signature = signature_of(signature.numerator, signature.denominator_power);
    return signature_click_fits(signature)
               ? ratio_of(signature.clocks_per_click, CLOCKS_PER_QUARTER)
               : signature_beat_quarters(signature);
}

static struct position click_near(const struct time_map *time, const struct position *position,
                                  bool may_stay)
{
    const struct ratio bar_start = meter_map_bar_start(&time->meter, position->bar - 1);
    const struct ratio next_bar = meter_map_bar_start(&time->meter, position->bar);
    const struct ratio spacing = click_quarters(position->signature);
    const struct ratio passed = ratio_divide(ratio_subtract(position->quarter, bar_start), spacing);
    const int128 index = may_stay ? ratio_ceiling(passed) : ratio_floor(passed) + 1;
    const struct ratio click = ratio_reduce(ratio_add(bar_start, ratio_times(spacing, index)));

    return position_at_quarter(time, ratio_compare(click, next_bar) < 0 ? click : next_bar);
}

struct position metronome_click_from(const struct time_map *time, const struct position *position)
{
    return click_near(time, position, true);
}

struct position metronome_click_after(const struct time_map *time, const struct position *position)
{
    return click_near(time, position, false);
}

bool metronome_is_accented(const struct song *song, const struct position *click)
{
    return position_is_on_bar_line(click) && (click->bar > 1 || !song_has_pickup(song));
}

void metronome_send(const struct message_sink *sink, enum click_voice voice, bool is_accented)
{
    const uint8_t key = is_accented ? HIGH_WOOD_BLOCK : LOW_WOOD_BLOCK;

    if (voice == CLICK_BUILT_IN) {
        message_send(sink, message_of(is_accented ? STATUS_ACCENTED_CLICK : STATUS_CLICK, 0, 0));
        return;
    }
    message_send(sink, message_of(STATUS_NOTE_ON | MIDI_DRUM_CHANNEL, key,
                                  is_accented ? MIDI_DATA_MAX : PLAIN_VELOCITY));
    message_send(sink, message_of(STATUS_NOTE_OFF | MIDI_DRUM_CHANNEL, key, 0));
}
