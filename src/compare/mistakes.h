/* mistakes.h - the small functions that the rows of players.c are made of. */
#pragma once

#include "compare/players.h"

/* For `start`. */
void start_at_first_tempo(const struct song *song, struct belief *belief);
void start_at_last_tempo(const struct song *song, struct belief *belief);
void start_at_125_qpm(const struct song *song, struct belief *belief);
void start_with_click_as_division(const struct song *song, struct belief *belief);
void start_with_whole_clocks(const struct song *song, struct belief *belief);
void start_with_raw_division(const struct song *song, struct belief *belief);
void start_in_first_signature(const struct song *song, struct belief *belief);
void start_in_last_signature(const struct song *song, struct belief *belief);

/* For `hears`. */
bool hears_nothing(const struct song *song, const struct map_event *event);
bool hears_first_track(const struct song *song, const struct map_event *event);
bool hears_after_tick_0(const struct song *song, const struct map_event *event);
bool hears_first_of_a_tick(const struct song *song, const struct map_event *event);

/* For `seconds_per_tick`. */
struct ratio tick_times_denominator(const struct belief *belief);
struct ratio tick_over_denominator(const struct belief *belief);
struct ratio tick_of_dotted_beat(const struct belief *belief);
struct ratio tick_of_rounded_qpm(const struct belief *belief);
struct ratio tick_of_floored_qpm(const struct belief *belief);
struct ratio tick_of_whole_microseconds(const struct belief *belief);
struct ratio tick_44100_at_48000(const struct belief *belief);
struct ratio tick_48000_at_44100(const struct belief *belief);

/* For `after_gap`. */
struct ratio gap_by_tempo_at_end(struct ratio seconds, const struct gap *gap);
struct ratio gap_by_tempo_before(struct ratio seconds, const struct gap *gap);
struct ratio gap_floored_to_ms(struct ratio seconds, const struct gap *gap);
struct ratio gap_rounded_to_ms(struct ratio seconds, const struct gap *gap);
struct ratio gap_added_to_float(struct ratio seconds, const struct gap *gap);

/* For `read_meter`. */
struct meter meter_over_four(struct signature signature);
struct meter meter_over_power(struct signature signature);
struct meter meter_over_square(struct signature signature);
