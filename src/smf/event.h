/* event.h - one event of a track, as a small value that points into the file's buffer. */
#pragma once

#include <stddef.h>

#include "smf/midi.h"

/* The channel messages come first, in the order of their status bytes. */
enum event_type {
    EVENT_NOTE_OFF,
    EVENT_NOTE_ON,
    EVENT_KEY_PRESSURE,
    EVENT_CONTROL,
    EVENT_PROGRAM,
    EVENT_CHANNEL_PRESSURE,
    EVENT_PITCH_BEND,
    EVENT_SYSEX,
    EVENT_SYSEX_PACKET,
    EVENT_SYSTEM,  /* a wire message that has no place in a file */
    EVENT_INVALID, /* data bytes with no status */
    EVENT_SEQUENCE_NUMBER,
    EVENT_TEXT,
    EVENT_COPYRIGHT,
    EVENT_TRACK_NAME,
    EVENT_INSTRUMENT_NAME,
    EVENT_LYRIC,
    EVENT_MARKER,
    EVENT_CUE_POINT,
    EVENT_PROGRAM_NAME,
    EVENT_DEVICE_NAME,
    EVENT_CHANNEL_PREFIX,
    EVENT_PORT,
    EVENT_END_OF_TRACK,
    EVENT_TEMPO,
    EVENT_SMPTE_OFFSET,
    EVENT_TIME_SIGNATURE,
    EVENT_KEY_SIGNATURE,
    EVENT_SEQUENCER_SPECIFIC,
    EVENT_UNKNOWN_META,
    EVENT_TYPE_COUNT
};

enum event_flag {
    EVENT_RUNNING_STATUS = 1, /* the status byte is not stored */
    EVENT_LONG_QUANTITY = 2,  /* the delta or the length took over four bytes */
    EVENT_BAD_DATA = 4        /* a data byte was above 127 */
};

struct event {
    uint64_t tick;
    const uint8_t *data; /* after the status, and after the length where there is one */
    uint32_t data_size;
    uint32_t offset; /* in the file, of the delta's first byte */
    uint32_t size;   /* as stored, with the delta */
    uint32_t delta;
    enum event_type type;
    uint16_t track; /* an index into the song's tracks */
    uint8_t status;
    uint8_t meta_type;
    uint8_t values[2]; /* of a channel message, each limited to 127 */
    uint8_t flags;
};

struct event_kind {
    const char *name;  /* for scripts: "note_on" */
    const char *title; /* for people: "Note On" */
    uint8_t meta_type;
    uint8_t meta_size;        /* what the standard gives it, if that is fixed */
    uint8_t usable_meta_size; /* with fewer bytes it says nothing */
};

extern const struct event_kind event_kinds[EVENT_TYPE_COUNT];

enum event_type event_type_of_meta(uint8_t meta_type);

static inline bool event_is_channel(const struct event *event)
{
    return event->type <= EVENT_PITCH_BEND;
}

static inline bool event_is_text(const struct event *event)
{
    return event->type >= EVENT_TEXT && event->type <= EVENT_DEVICE_NAME;
}

/* From 0. */
static inline uint8_t event_channel(const struct event *event)
{
    return event->status & 0x0F;
}

static inline bool event_starts_note(const struct event *event)
{
    return event->type == EVENT_NOTE_ON && event->values[1] != 0;
}

static inline bool event_ends_note(const struct event *event)
{
    return event->type <= EVENT_NOTE_ON && !event_starts_note(event);
}

static inline bool event_ends_sysex(const struct event *event)
{
    return event->data_size > 0 && event->data[event->data_size - 1] == STATUS_SYSEX_END;
}

/* From 0 to 16383. */
static inline uint16_t event_bend(const struct event *event)
{
    return (uint16_t)(event->values[1] << 7 | event->values[0]);
}

static inline bool event_is_too_short(const struct event *event)
{
    return event->data_size < event_kinds[event->type].usable_meta_size;
}

/* Of a Key Signature that is not too short; flats are negative. */
static inline int event_sharps(const struct event *event)
{
    return event->data[0] - (event->data[0] > INT8_MAX ? 256 : 0);
}

/* The event as stored: `size` bytes, from the delta on. */
static inline const uint8_t *event_bytes(const struct event *event)
{
    return event->data + event->data_size - event->size;
}

/* How many of those bytes are the delta. */
uint32_t event_delta_size(const struct event *event);

/* How far back the delta goes, if it is a negative number cut to 28 bits; else 0. `tick_before` is
 * that of the event before, with any earlier such deltas undone. */
uint32_t event_ticks_back(const struct event *event, uint64_t tick_before);

/* Microseconds per quarter of a Set Tempo; 0 if it is too short to say. */
uint32_t event_tempo(const struct event *event);
