#include "import/packing/clip.h"

#include "import/packing/event_pile.h"
#include "smf/midi.h"

#define CLIP_MAGIC "SMF2CLIP"

enum {
    GROUPS = 16,
    ASSUMED_DIVISION = 96,
    TEMPO_UNITS_PER_US = 100,
    SLOWEST_TEMPO_US = 0xFFFFFF,
    MOST_SYSEX_BYTES = 6,
    MOST_TEXT_BYTES = 12
};

/* The first four bits of a Universal MIDI Packet. */
enum packet_type {
    TYPE_UTILITY = 0x0,
    TYPE_SYSTEM = 0x1,
    TYPE_MIDI_1 = 0x2,
    TYPE_SYSEX = 0x3,
    TYPE_MIDI_2 = 0x4,
    TYPE_DATA = 0x5,
    TYPE_FLEX = 0xD,
    TYPE_STREAM = 0xF
};

enum packet_status {
    UTILITY_DIVISION = 0x30,
    UTILITY_DELTA = 0x40,
    MIDI_2_RPN = 0x20,
    MIDI_2_NRPN = 0x30,
    STREAM_START_OF_CLIP = 0x20,
    STREAM_END_OF_CLIP = 0x21,
    FLEX_TEMPO = 0x0000, /* these have their bank in the high byte */
    FLEX_SIGNATURE = 0x0001,
    FLEX_KEY = 0x0005,
    FLEX_FIRST_TEXT = 0x0100,
    FLEX_CLIP_NAME = 0x0103,
    FLEX_COPYRIGHT = 0x0104,
    FLEX_LYRIC = 0x0201,
    FLEX_LAST_TEXT = 0x02FF
};

/* Where a packet stands in a message that may take several. */
enum form {
    FORM_WHOLE,
    FORM_START,
    FORM_MIDDLE,
    FORM_END
};

struct long_message {
    struct piled_event event;
    struct text data;
    struct source_place place;
    bool is_open;
};

struct clip {
    struct flaw_log *flaws;
    struct event_pile pile;
    struct source_place place; /* of the packet in hand */
    uint64_t tick;
    uint32_t division;
    uint16_t groups_used;
    bool has_started;
    bool has_ended;
    struct long_message sysex[GROUPS];
    struct long_message texts[GROUPS];
};

bool clip_has_magic(const uint8_t *bytes, size_t size)
{
    return size >= strlen(CLIP_MAGIC) && memcmp(bytes, CLIP_MAGIC, strlen(CLIP_MAGIC)) == 0;
}

static void leave_out(struct clip *clip, const char *what)
{
    flaw_record(clip->flaws, FLAW_MIDI_2_ONLY, clip->place,
                "%s has no place in a MIDI 1.0 file, and is left out", what);
}

static struct piled_event meta_event(uint64_t tick, uint16_t track, uint8_t type)
{
    return (struct piled_event){
        .tick = tick, .track = track, .status = STATUS_META, .meta_type = type};
}

static struct piled_event group_event(struct clip *clip, const uint8_t *packet, uint8_t status)
{
    const uint8_t group = packet[0] % GROUPS;
    const uint16_t track = (uint16_t)(group + 1);

    if (group > 0 && !(clip->groups_used >> group & 1))
        event_pile_add(&clip->pile, meta_event(0, track, META_PORT), &group, 1);
    clip->groups_used |= (uint16_t)(1U << group);
    return (struct piled_event){.tick = clip->tick, .track = track, .status = status};
}

/* On the packet's group and channel. */
static void add_voice(struct clip *clip, const uint8_t *packet, uint8_t kind, unsigned first,
                      unsigned second)
{
    const uint8_t data[] = {first & MIDI_DATA_MAX, second & MIDI_DATA_MAX};

    event_pile_add(&clip->pile, group_event(clip, packet, kind | (packet[1] & 0x0F)), data, 2);
}

/* The default translation of the specification: each value keeps its highest bits. */
static void translate_voice(struct clip *clip, const uint8_t *packet)
{
    const uint8_t kind = packet[1] & 0xF0;
    const uint32_t value = big_endian(packet + 4, 4);
    const unsigned coarse = value >> 25;
    const unsigned fine = value >> 18;

    switch (kind) {
    case STATUS_NOTE_ON:
        add_voice(clip, packet, kind, packet[2], MAX(coarse, 1));
        break;
    case STATUS_NOTE_OFF:
    case STATUS_KEY_PRESSURE:
    case STATUS_CONTROL:
        add_voice(clip, packet, kind, packet[2], coarse);
        break;
    case STATUS_PROGRAM:
        if (packet[3] & 1) {
            add_voice(clip, packet, STATUS_CONTROL, CONTROLLER_BANK, packet[6]);
            add_voice(clip, packet, STATUS_CONTROL, CONTROLLER_BANK_FINE, packet[7]);
        }
        add_voice(clip, packet, kind, packet[4], 0);
        break;
    case STATUS_CHANNEL_PRESSURE:
        add_voice(clip, packet, kind, coarse, 0);
        break;
    case STATUS_PITCH_BEND:
        add_voice(clip, packet, kind, fine, coarse);
        break;
    case MIDI_2_RPN:
    case MIDI_2_NRPN:
        add_voice(clip, packet, STATUS_CONTROL,
                  kind == MIDI_2_RPN ? CONTROLLER_RPN : CONTROLLER_NRPN, packet[2]);
        add_voice(clip, packet, STATUS_CONTROL,
                  kind == MIDI_2_RPN ? CONTROLLER_RPN_FINE : CONTROLLER_NRPN_FINE, packet[3]);
        add_voice(clip, packet, STATUS_CONTROL, CONTROLLER_DATA, coarse);
        add_voice(clip, packet, STATUS_CONTROL, CONTROLLER_DATA_FINE, fine);
        break;
    default:
        leave_out(clip, "a per-note or relative controller");
        break;
    }
}

static void abandon(struct clip *clip, struct long_message *message)
{
    if (message->is_open)
        flaw_record(clip->flaws, FLAW_BAD_RECORD, message->place,
                    "the message that starts here never ends, and is left out");
    message->is_open = false;
}

/* A message of several packets takes the time of its first. */
static void add_piece(struct clip *clip, struct long_message *message, enum form form,
                      struct piled_event event, const uint8_t *bytes, size_t size)
{
    if (form == FORM_WHOLE || form == FORM_START) {
        abandon(clip, message);
        text_clear(&message->data);
        *message = (struct long_message){event, message->data, clip->place, true};
    } else if (!message->is_open) {
        flaw_record(clip->flaws, FLAW_BAD_RECORD, clip->place,
                    "the packet continues a message that never started, and is left out");
        return;
    }
    text_add_bytes(&message->data, (const char *)bytes, size);
    if (form == FORM_START || form == FORM_MIDDLE)
        return;
    if (event.status == STATUS_SYSEX)
        text_add_char(&message->data, (char)STATUS_SYSEX_END);
    event_pile_add(&clip->pile, message->event, message->data.bytes, message->data.length);
    clip->pile.data.is_cut |= message->data.is_cut;
    message->is_open = false;
}

static void read_sysex(struct clip *clip, const uint8_t *packet)
{
    const unsigned form = packet[1] >> 4;
    const unsigned size = packet[1] & 0x0F;

    if (form > FORM_END || size > MOST_SYSEX_BYTES)
        flaw_record(clip->flaws, FLAW_BAD_RECORD, clip->place,
                    "no SysEx packet has the status %02X; it is left out", packet[1]);
    else
        add_piece(clip, &clip->sysex[packet[0] % GROUPS], (enum form)form,
                  group_event(clip, packet, STATUS_SYSEX), packet + 2, size);
}

static void read_tempo(struct clip *clip, uint32_t units)
{
    const uint64_t nearest_us = ((uint64_t)units + TEMPO_UNITS_PER_US / 2) / TEMPO_UNITS_PER_US;
    const uint32_t us = (uint32_t)MIN(nearest_us, SLOWEST_TEMPO_US);
    const uint8_t data[] = {(uint8_t)(us >> 16), (uint8_t)(us >> 8), (uint8_t)us};

    if (us * TEMPO_UNITS_PER_US != units)
        flaw_record(clip->flaws, us == nearest_us ? FLAW_MIDI_2_ONLY : FLAW_BAD_RECORD, clip->place,
                    "a MIDI 1.0 file cannot hold the tempo of %u.%02u us a quarter; read as %u",
                    units / TEMPO_UNITS_PER_US, units % TEMPO_UNITS_PER_US, us);
    event_pile_add(&clip->pile, meta_event(clip->tick, 0, META_TEMPO), data, sizeof data);
}

/* A clip names the tonic, from A as 1, where a MIDI file names the mode. */
static void read_key(struct clip *clip, uint8_t byte)
{
    const int sharps = (byte >> 4) - (byte & 0x80 ? 16 : 0);
    const int minor_tonic = (sharps + 14) * 4 % 7 + 1;
    const uint8_t data[] = {(uint8_t)sharps, (byte & 0x0F) == minor_tonic};

    if (sharps < -7)
        leave_out(clip, "a key signature that is not standard");
    else
        event_pile_add(&clip->pile, meta_event(clip->tick, 0, META_KEY_SIGNATURE), data, 2);
}

static uint8_t meta_type_of_text(uint32_t status)
{
    switch (status) {
    case FLEX_CLIP_NAME:
        return META_TRACK_NAME;
    case FLEX_COPYRIGHT:
        return META_COPYRIGHT;
    case FLEX_LYRIC:
        return META_LYRIC;
    default:
        return META_TEXT;
    }
}

static void read_flex(struct clip *clip, const uint8_t *packet)
{
    const uint32_t status = big_endian(packet + 2, 2);
    const uint8_t *data = packet + 4;

    if (status == FLEX_TEMPO)
        read_tempo(clip, big_endian(data, 4));
    else if (status == FLEX_SIGNATURE)
        event_pile_add(&clip->pile, meta_event(clip->tick, 0, META_TIME_SIGNATURE),
                       (uint8_t[]){data[0], data[1], 24, data[2] != 0 ? data[2] : 8}, 4);
    else if (status == FLEX_KEY)
        read_key(clip, data[0]);
    else if (status >= FLEX_FIRST_TEXT && status <= FLEX_LAST_TEXT)
        add_piece(clip, &clip->texts[packet[0] % GROUPS], (enum form)(packet[1] >> 6),
                  meta_event(clip->tick, 0, meta_type_of_text(status)), data,
                  strnlen((const char *)data, MOST_TEXT_BYTES));
    else
        leave_out(clip, "a metronome setting, chord name or other Flex Data");
}

/* Time counts from here, and what came before sets the instruments up. */
static void start_clip(struct clip *clip)
{
    if (clip->has_started) {
        flaw_record(clip->flaws, FLAW_MISPLACED_RECORD, clip->place,
                    "a second Start of Clip; ignored");
        return;
    }
    for (size_t i = 0; i < clip->pile.events.count; i++)
        clip->pile.events.items[i].tick = 0;
    clip->tick = 0;
    clip->has_started = true;
}

static void read_utility(struct clip *clip, const uint8_t *packet)
{
    const uint32_t value = big_endian(packet + 1, 3) & 0xFFFFF;

    if ((packet[1] & 0xF0) == UTILITY_DELTA)
        clip->tick += value;
    else if ((packet[1] & 0xF0) == UTILITY_DIVISION && clip->division == 0)
        clip->division = value & UINT16_MAX;
    else if ((packet[1] & 0xF0) == UTILITY_DIVISION && clip->division != (value & UINT16_MAX))
        flaw_record(clip->flaws, FLAW_BAD_RECORD, clip->place,
                    "a second number of ticks a quarter; the first, %u, is kept", clip->division);
}

static void read_packet(struct clip *clip, const uint8_t *packet)
{
    const enum packet_type type = packet[0] >> 4;
    const uint32_t stream_status = big_endian(packet, 2) & 0x3FF;

    if (type == TYPE_UTILITY)
        read_utility(clip, packet);
    else if (type == TYPE_MIDI_1 && midi_is_status(packet[1]) && packet[1] < STATUS_SYSEX)
        add_voice(clip, packet, packet[1] & 0xF0, packet[2], packet[3]);
    else if (type == TYPE_MIDI_2)
        translate_voice(clip, packet);
    else if (type == TYPE_SYSEX)
        read_sysex(clip, packet);
    else if (type == TYPE_FLEX)
        read_flex(clip, packet);
    else if (type == TYPE_STREAM && stream_status == STREAM_START_OF_CLIP)
        start_clip(clip);
    else if (type == TYPE_STREAM && stream_status == STREAM_END_OF_CLIP)
        clip->has_ended = true;
    else if (type == TYPE_SYSTEM || type == TYPE_STREAM || type == TYPE_DATA)
        leave_out(clip, type == TYPE_DATA ? "a packet of 8-bit data" : "a system message");
    else
        flaw_record(clip->flaws, FLAW_BAD_RECORD, clip->place,
                    "no packet is defined that begins %02X %02X; it is left out", packet[0],
                    packet[1]);
}

static void read_packets(struct clip *clip, const struct buffer *file)
{
    static const uint8_t words_by_type[16] = {1, 1, 1, 2, 2, 4, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4};
    struct source_span *span = &clip->place.span;

    clip->place = (struct source_place){.span.offset = strlen(CLIP_MAGIC), .record = 1};
    for (; span->offset < file->size && !clip->has_ended; clip->place.record++) {
        const uint32_t size = 4U * words_by_type[file->bytes[span->offset] >> 4];

        if (size > file->size - span->offset) {
            flaw_record(clip->flaws, FLAW_BAD_RECORD, clip->place,
                        "the file ends inside this packet; did a copy stop early?");
            return;
        }
        read_packet(clip, file->bytes + span->offset);
        span->offset += size;
    }
    if (span->offset < file->size)
        flaw_record(clip->flaws, FLAW_MISPLACED_RECORD, clip->place,
                    "%u byte%s after End of Clip; not read", file->size - span->offset,
                    PLURAL(file->size - span->offset));
    else if (!clip->has_ended)
        flaw_record(clip->flaws, FLAW_MISPLACED_RECORD, clip->place,
                    "no End of Clip; the clip ends at its last packet");
}

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    while (b != 0) {
        const uint64_t rest = a % b;

        a = b;
        b = rest;
    }
    return a;
}

/* A clip's division has one bit more than a MIDI file's. */
static void fit_division(struct clip *clip, struct source_place start)
{
    const uint32_t stated = clip->division;
    uint64_t divisor = stated;
    uint32_t factor = 2;

    for (size_t i = 0; i < clip->pile.events.count; i++)
        divisor = common_divisor(divisor, clip->pile.events.items[i].tick);
    while (divisor > 1 && divisor % factor != 0)
        factor++;
    clip->division = stated / factor;
    for (size_t i = 0; i < clip->pile.events.count; i++) {
        uint64_t *tick = &clip->pile.events.items[i].tick;

        *tick = *tick / stated * clip->division +
                (*tick % stated * clip->division + stated / 2) / stated;
    }
    flaw_record(clip->flaws, FLAW_MIDI_2_ONLY, start,
                "a MIDI 1.0 file cannot hold %u ticks a quarter; read at %u, which %s", stated,
                clip->division, divisor > 1 ? "moves nothing" : "moves events by up to a tick");
}

static void finish(struct clip *clip)
{
    const struct source_place start = {.span.offset = strlen(CLIP_MAGIC), .record = 1};

    for (size_t group = 0; group < GROUPS; group++) {
        abandon(clip, &clip->sysex[group]);
        abandon(clip, &clip->texts[group]);
        text_free(&clip->sysex[group].data);
        text_free(&clip->texts[group].data);
    }
    event_pile_add(&clip->pile, meta_event(clip->tick, 0, META_END_OF_TRACK), NULL, 0);
    if (!clip->has_started)
        flaw_record(clip->flaws, FLAW_MISPLACED_RECORD, start,
                    "no Start of Clip; time counts from the first packet");
    if (clip->division == 0) {
        flaw_record(clip->flaws, clip->tick > 0 ? FLAW_BAD_RECORD : FLAW_MISPLACED_RECORD, start,
                    "no packet gives the ticks a quarter; read as %d", ASSUMED_DIVISION);
        clip->division = ASSUMED_DIVISION;
    }
    if (clip->division > SMF_HIGHEST_DIVISION)
        fit_division(clip, start);
}

bool clip_read(struct unpacking *unpacking, const struct buffer *file)
{
    struct clip clip = {.flaws = unpacking->flaws};

    read_packets(&clip, file);
    finish(&clip);

    const bool is_written = event_pile_write(&clip.pile, 1, (uint16_t)clip.division,
                                             &unpacking->out, unpacking->failure);

    event_pile_free(&clip.pile);
    return is_written;
}
