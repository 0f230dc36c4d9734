/* mistakes.h - the small functions that the stages of a player are made of. */
#pragma once

#include "player/player.h"

/* For the tempo stage, and the first also for the bar stage. */
map_event_filter reads_nothing;
map_event_filter reads_first_track;
map_event_filter reads_after_tick_0;
map_event_filter reads_first_of_a_tick;
uint32_t first_stored_tempo(const struct song *song);
uint32_t last_stored_tempo(const struct song *song);
uint32_t last_tempo_in_file(const struct song *song);
uint32_t tempo_of_100_qpm(const struct song *song);
uint32_t tempo_of_125_qpm(const struct song *song);
uint32_t opening_tempo_or_125_qpm(const struct song *song);

/* For the clock stage. */
uint32_t click_as_division(const struct song *song);
uint32_t division_in_whole_clocks(const struct song *song);
uint32_t division_raised_to_whole_clocks(const struct song *song);
uint32_t raw_division(const struct song *song);
struct ratio tick_times_denominator(const struct timing *timing);
struct ratio tick_over_denominator(const struct timing *timing);
struct ratio tick_of_dotted_beat(const struct timing *timing);
struct ratio tick_of_signed_division(const struct timing *timing);
struct ratio tick_at_29_frames(const struct timing *timing);
struct ratio tick_of_rounded_qpm(const struct timing *timing);
struct ratio tick_of_floored_qpm(const struct timing *timing);
struct ratio tick_of_whole_microseconds(const struct timing *timing);
struct ratio tick_in_1024ths_of_ms(const struct timing *timing);
struct ratio tick_in_24ths_of_us(const struct timing *timing);
struct ratio tick_44100_at_48000(const struct timing *timing);
struct ratio tick_48000_at_44100(const struct timing *timing);
gap_adder gaps_floored_to_ms;
gap_adder gaps_rounded_to_ms;
gap_adder gaps_floored_to_256ths_of_ms;
gap_adder gaps_added_to_float;

/* For the span stage. */
uint64_t end_of_last_note(const struct song *song);
uint64_t tick_of_last_channel_event(const struct song *song);

/* For the bar stage. */
struct signature first_stored_signature(const struct song *song);
struct signature last_stored_signature(const struct song *song);
struct meter meter_over_four(struct signature signature);
struct meter meter_over_power(struct signature signature);
struct meter meter_over_square(struct signature signature);
struct meter meter_of_dotted_beats(struct signature signature);
