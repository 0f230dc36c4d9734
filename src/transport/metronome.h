/* metronome.h - where a metronome clicks, and the messages that make it heard. */
#pragma once

#include "timeline/song.h"
#include "transport/message.h"

enum click_voice {
    CLICK_NONE,
    CLICK_WOOD_BLOCK, /* on the drum channel, for any General MIDI device */
    CLICK_BUILT_IN    /* our own synthesizer's, which no event of the song can change or silence */
};

/* For the built-in voice: two real-time statuses that MIDI leaves undefined. */
enum {
    STATUS_CLICK = 0xF9,
    STATUS_ACCENTED_CLICK = 0xFD
};

/* The first click at or after a position, and the first after it. They are the signature's own, or
 * on the felt beat if those fit no beat, and each bar starts them afresh. */
struct position metronome_click_from(const struct time_map *time, const struct position *position);
struct position metronome_click_after(const struct time_map *time, const struct position *position);

/* On a bar line, unless it starts an upbeat. */
bool metronome_is_accented(const struct song *song, const struct position *click);

void metronome_send(const struct message_sink *sink, enum click_voice voice, bool is_accented);
