#include "smf/event.h"

#include "base/array.h"
#include "base/buffer.h"

enum {
    TICKS_BACK_PAST_START = 1 << 16
};

const struct event_kind event_kinds[EVENT_TYPE_COUNT] = {
    [EVENT_NOTE_OFF] = {.name = "note_off", .title = "Note Off"},
    [EVENT_NOTE_ON] = {.name = "note_on", .title = "Note On"},
    [EVENT_KEY_PRESSURE] = {.name = "key_pressure", .title = "Key Pressure"},
    [EVENT_CONTROL] = {.name = "control", .title = "Control"},
    [EVENT_PROGRAM] = {.name = "program", .title = "Program"},
    [EVENT_CHANNEL_PRESSURE] = {.name = "channel_pressure", .title = "Channel Pressure"},
    [EVENT_PITCH_BEND] = {.name = "pitch_bend", .title = "Pitch Bend"},
    [EVENT_SYSEX] = {.name = "sysex", .title = "SysEx"},
    [EVENT_SYSEX_PACKET] = {.name = "sysex_packet", .title = "SysEx Packet"},
    [EVENT_SYSTEM] = {.name = "system", .title = "System"},
    [EVENT_INVALID] = {.name = "invalid", .title = "Invalid"},
    [EVENT_SEQUENCE_NUMBER] = {"sequence_number", "Sequence Number", META_SEQUENCE_NUMBER, 0, 0},
    [EVENT_TEXT] = {"text", "Text", META_TEXT, 0, 0},
    [EVENT_COPYRIGHT] = {"copyright", "Copyright", META_COPYRIGHT, 0, 0},
    [EVENT_TRACK_NAME] = {"track_name", "Track Name", META_TRACK_NAME, 0, 0},
    [EVENT_INSTRUMENT_NAME] = {"instrument_name", "Instrument", META_INSTRUMENT_NAME, 0, 0},
    [EVENT_LYRIC] = {"lyric", "Lyric", META_LYRIC, 0, 0},
    [EVENT_MARKER] = {"marker", "Marker", META_MARKER, 0, 0},
    [EVENT_CUE_POINT] = {"cue_point", "Cue Point", META_CUE_POINT, 0, 0},
    [EVENT_PROGRAM_NAME] = {"program_name", "Program Name", META_PROGRAM_NAME, 0, 0},
    [EVENT_DEVICE_NAME] = {"device_name", "Device Name", META_DEVICE_NAME, 0, 0},
    [EVENT_CHANNEL_PREFIX] = {"channel_prefix", "Channel Prefix", META_CHANNEL_PREFIX, 0, 1},
    [EVENT_PORT] = {"port", "Port", META_PORT, 0, 1},
    [EVENT_END_OF_TRACK] = {"end_of_track", "End of Track", META_END_OF_TRACK, 0, 0},
    [EVENT_TEMPO] = {"tempo", "Set Tempo", META_TEMPO, 3, 3},
    [EVENT_SMPTE_OFFSET] = {"smpte_offset", "SMPTE Offset", META_SMPTE_OFFSET, 5, 4},
    [EVENT_TIME_SIGNATURE] = {"time_signature", "Time Signature", META_TIME_SIGNATURE, 4, 2},
    [EVENT_KEY_SIGNATURE] = {"key_signature", "Key Signature", META_KEY_SIGNATURE, 2, 2},
    [EVENT_SEQUENCER_SPECIFIC] = {"sequencer_specific", "Sequencer Specific",
                                  META_SEQUENCER_SPECIFIC, 0, 0},
    [EVENT_UNKNOWN_META] = {.name = "unknown_meta", .title = "Unknown Meta"},
};

enum event_type event_type_of_meta(uint8_t meta_type)
{
    enum event_type type = EVENT_SEQUENCE_NUMBER;

    while (type < EVENT_UNKNOWN_META && event_kinds[type].meta_type != meta_type)
        type++;
    return type;
}

uint32_t event_delta_size(const struct event *event)
{
    const uint8_t *bytes = event_bytes(event);
    uint32_t size = 1;

    while (bytes[size - 1] & 0x80)
        size++;
    return size;
}

uint32_t event_tempo(const struct event *event)
{
    return event_is_too_short(event) ? 0 : big_endian(event->data, 3);
}

uint32_t event_ticks_back(const struct event *event, uint64_t tick_before)
{
    const uint32_t back = SMF_QUANTITY_MAX + 1U - event->delta;

    /* An empty Text after the longest delta is how a writer bridges a still longer gap. */
    if (back == 1 && event->type == EVENT_TEXT && event->data_size == 0)
        return 0;
    return back <= CLAMP(tick_before, TICKS_BACK_PAST_START, SMF_MOST_TICKS_BACK) ? back : 0;
}
