/* describe.h - an event in words, safe to show on a terminal. */
#pragma once

#include "timeline/song.h"

/* "Note On   E5 (76)  velocity 80": the type's title, padded, and then the details. */
void describe_event(struct text *out, const struct song *song, const struct event *event);

/* "E5 (76)  velocity 80" */
void describe_details(struct text *out, const struct song *song, const struct event *event);

/* "E5 (76)", or "Acoustic Snare (38)" on the drum channel. */
void describe_key(struct text *out, uint8_t channel, uint8_t key);

/* "Acoustic Grand Piano (0)" */
void describe_program(struct text *out, uint8_t channel, uint8_t program);

/* "1-3,10", from a bit for each channel. */
void describe_channels(struct text *out, uint16_t channels);

/* "format 1, 2 tracks, 96 ticks/quarter"; a score has its format's name first. */
void describe_format(struct text *out, const struct song *song, const char *separator);

/* Text from the file, with control characters spelled out. */
void describe_text(struct text *out, const struct song *song, const uint8_t *bytes, uint32_t size);
void describe_track_name(struct text *out, const struct song *song, const struct track *track);

/* What became of a Set Tempo or Time Signature event in one of the song's tracks. */
enum map_status describe_map_status(const struct song *song, const struct event *event);
