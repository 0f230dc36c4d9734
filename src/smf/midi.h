/* midi.h - the numbers of MIDI 1.0 and of the Standard MIDI File. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    MIDI_CHANNELS = 16,
    MIDI_KEYS = 128,
    MIDI_DRUM_CHANNEL = 9, /* counted from 0 */
    MIDI_DATA_MAX = 0x7F,
    MIDI_PLAIN_VELOCITY = 64,
    MIDI_PEDAL_DOWN = 64, /* and above */
    MIDI_BEND_CENTRE = 0x2000,
    MIDI_SONG_POSITION_MAX = 0x3FFF,
    SMF_QUANTITY_MAX = 0x0FFFFFFF,
    SMF_MOST_TICKS_BACK = 1 << 24, /* a delta this close to the limit may be a negative one */
    SMF_HIGHEST_DIVISION = 0x7FFF,
    SMF_MAX_PORTS = 256,
    SMF_MAX_TRACKS = 65535
};

/* From the M of MThd. */
enum smf_header {
    SMF_FORMAT_OFFSET = 8,
    SMF_TRACK_COUNT_OFFSET = 10,
    SMF_DIVISION_OFFSET = 12,
    SMF_HEADER_BYTES = 14
};

enum midi_status {
    STATUS_NOTE_OFF = 0x80,
    STATUS_NOTE_ON = 0x90,
    STATUS_KEY_PRESSURE = 0xA0,
    STATUS_CONTROL = 0xB0,
    STATUS_PROGRAM = 0xC0,
    STATUS_CHANNEL_PRESSURE = 0xD0,
    STATUS_PITCH_BEND = 0xE0,
    STATUS_SYSEX = 0xF0,
    STATUS_QUARTER_FRAME = 0xF1,
    STATUS_SONG_POSITION = 0xF2,
    STATUS_SONG_SELECT = 0xF3,
    STATUS_SYSEX_END = 0xF7,
    STATUS_CLOCK = 0xF8,
    STATUS_START = 0xFA,
    STATUS_CONTINUE = 0xFB,
    STATUS_STOP = 0xFC,
    STATUS_META = 0xFF
};

enum midi_controller {
    CONTROLLER_BANK = 0,
    CONTROLLER_MODULATION = 1,
    CONTROLLER_DATA = 6,
    CONTROLLER_VOLUME = 7,
    CONTROLLER_BALANCE = 8,
    CONTROLLER_PAN = 10,
    CONTROLLER_EXPRESSION = 11,
    CONTROLLER_BANK_FINE = 32,
    CONTROLLER_DATA_FINE = 38,
    CONTROLLER_SUSTAIN = 64,
    CONTROLLER_PORTAMENTO = 65,
    CONTROLLER_SOSTENUTO = 66,
    CONTROLLER_SOFT = 67,
    CONTROLLER_HOLD_2 = 69,
    CONTROLLER_SOUND_FIRST = 70,
    CONTROLLER_SOUND_LAST = 79,
    CONTROLLER_PORTAMENTO_KEY = 84,
    CONTROLLER_REVERB = 91,
    CONTROLLER_INCREMENT = 96,
    CONTROLLER_DECREMENT = 97,
    CONTROLLER_NRPN_FINE = 98,
    CONTROLLER_NRPN = 99,
    CONTROLLER_RPN_FINE = 100,
    CONTROLLER_RPN = 101,
    CONTROLLER_EMIDI_TRACK = 110, /* these four have no standard; games use them */
    CONTROLLER_LOOP_POINT = 111,
    CONTROLLER_LOOP_START = 116,
    CONTROLLER_LOOP_END = 117,
    CONTROLLER_ALL_SOUND_OFF = 120, /* the first channel mode message */
    CONTROLLER_RESET_ALL = 121,
    CONTROLLER_ALL_NOTES_OFF = 123 /* the modes after it end notes too */
};

enum smf_meta {
    META_SEQUENCE_NUMBER = 0x00,
    META_TEXT = 0x01,
    META_COPYRIGHT = 0x02,
    META_TRACK_NAME = 0x03,
    META_INSTRUMENT_NAME = 0x04,
    META_LYRIC = 0x05,
    META_MARKER = 0x06,
    META_CUE_POINT = 0x07,
    META_PROGRAM_NAME = 0x08,
    META_DEVICE_NAME = 0x09,
    META_CHANNEL_PREFIX = 0x20,
    META_PORT = 0x21,
    META_END_OF_TRACK = 0x2F,
    META_TEMPO = 0x51,
    META_SMPTE_OFFSET = 0x54,
    META_TIME_SIGNATURE = 0x58,
    META_KEY_SIGNATURE = 0x59,
    META_SEQUENCER_SPECIFIC = 0x7F
};

static inline bool midi_is_status(uint8_t byte)
{
    return byte > MIDI_DATA_MAX;
}

/* The data bytes that follow a status on the wire. SysEx has no fixed number, and gives 0. */
static inline unsigned midi_data_bytes(uint8_t status)
{
    if (status < STATUS_SYSEX)
        return (status & 0xE0) == STATUS_PROGRAM ? 1 : 2;
    if (status == STATUS_SONG_POSITION)
        return 2;
    return status == STATUS_QUARTER_FRAME || status == STATUS_SONG_SELECT;
}
