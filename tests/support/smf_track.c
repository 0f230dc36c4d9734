#include "support/smf_track.h"

#define MAX_TICK (INT64_MAX / 4)

struct event_word {
    const char *word;
    void (*read)(struct source_track *track, struct words *words, uint8_t code);
    uint8_t code; /* a status, or a meta type */
};

void source_add_big_endian(struct text *out, int64_t value, unsigned byte_count)
{
    while (byte_count-- > 0)
        text_add_char(out, (char)((uint64_t)value >> 8 * byte_count));
}

static void add_quantity(struct text *out, uint64_t value)
{
    for (unsigned shift = 63; shift > 0; shift -= 7)
        if (value >> shift != 0)
            text_add_char(out, (char)(0x80 | value >> shift));
    text_add_char(out, (char)(value & 0x7F));
}

static void add_byte(struct source_track *track, int64_t byte)
{
    source_add_big_endian(&track->bytes, byte, 1);
}

/* The bytes added from now on belong to this event. */
static void begin_event(struct source_track *track, int64_t tick, bool has_delta)
{
    if (!ARRAY_PUSH(&track->events, (struct source_event){tick, track->bytes.length, has_delta}))
        abort();
}

static void add_message(struct source_track *track, int64_t tick, int64_t status, int64_t first,
                        int64_t second)
{
    begin_event(track, tick, true);
    add_byte(track, status);
    add_byte(track, first);
    if ((status & 0xE0) != 0xC0)
        add_byte(track, second);
}

static void begin_meta(struct source_track *track, int64_t tick, uint8_t type, size_t size)
{
    begin_event(track, tick, true);
    add_byte(track, 0xFF);
    add_byte(track, type);
    add_quantity(&track->bytes, size);
}

static int64_t read_channel(struct words *words)
{
    return words_number(words, 1, 16) - 1;
}

static void read_two_values(struct source_track *track, struct words *words, uint8_t status)
{
    const int64_t channel = read_channel(words);
    const uint8_t first = words_key(words);

    add_message(track, track->tick, status | channel, first, words_number(words, 0, 127));
}

static void read_one_value(struct source_track *track, struct words *words, uint8_t status)
{
    const int64_t channel = read_channel(words);

    add_message(track, track->tick, status | channel, words_number(words, 0, 127), 0);
}

static void read_bend(struct source_track *track, struct words *words, uint8_t status)
{
    const int64_t channel = read_channel(words);
    const int64_t value = words_number(words, 0, 16383);

    add_message(track, track->tick, status | channel, value % 128, value / 128);
}

static void read_note(struct source_track *track, struct words *words, uint8_t status)
{
    const int64_t channel = read_channel(words);
    uint8_t keys[16];
    size_t count = 0;

    do
        keys[count++] = words_key(words);
    while (count < COUNT_OF(keys) && words_take_mark(words, ","));
    const int64_t velocity = words_number(words, 1, 127);
    const int64_t length = words_number(words, 0, MAX_TICK);

    for (size_t i = 0; i < count; i++) {
        add_message(track, track->tick, status | channel, keys[i], velocity);
        add_message(track, track->tick + length, 0x80 | channel, keys[i], 64);
    }
}

static void read_phrase(struct source_track *track, struct words *words, uint8_t status)
{
    const int64_t channel = read_channel(words);
    const int64_t velocity = words_number(words, 1, 127);

    for (int64_t tick = track->tick; words_remain(words);) {
        const uint8_t key = words_key(words);

        if (!words_take_mark(words, ":"))
            words_fail(words, "KEY:TICKS");
        const int64_t length = words_number(words, 1, MAX_TICK);

        add_message(track, tick, status | channel, key, velocity);
        add_message(track, tick + length - length / 16, 0x80 | channel, key, 64);
        tick += length;
    }
}

static void read_tempo(struct source_track *track, struct words *words, uint8_t type)
{
    begin_meta(track, track->tick, type, 3);
    source_add_big_endian(&track->bytes, words_number(words, 0, 0xFFFFFF), 3);
}

static void read_signature(struct source_track *track, struct words *words, uint8_t type)
{
    begin_meta(track, track->tick, type, 4);
    add_byte(track, words_number(words, 0, 255));
    const int64_t denominator = words_take_mark(words, "/") ? words_number(words, 1, 128) : 0;

    if (__builtin_popcountll((uint64_t)denominator) != 1) {
        words_fail(words, "a power of two after '/'");
        return;
    }
    add_byte(track, __builtin_ctzll((uint64_t)denominator));
    add_byte(track, words_take_mark(words, "click=") ? words_number(words, 0, 255) : 24);
    add_byte(track, 8);
}

static void read_key(struct source_track *track, struct words *words, uint8_t type)
{
    begin_meta(track, track->tick, type, 2);
    add_byte(track, words_number(words, -128, 127));
    const bool is_minor = words_take(words, "minor");

    if (!is_minor && !words_take(words, "major"))
        words_fail(words, "major or minor");
    add_byte(track, is_minor);
}

static void read_end(struct source_track *track, struct words *words, uint8_t type)
{
    (void)words;
    begin_meta(track, track->tick, type, 0);
    track->needs_no_end = true;
}

/* The rest of the statement, after its length. */
static void read_counted(struct source_track *track, struct words *words)
{
    struct text data = {0};

    words_bytes(words, &data);
    add_quantity(&track->bytes, data.length);
    text_add_bytes(&track->bytes, text_string(&data), data.length);
    text_free(&data);
}

static void read_sysex(struct source_track *track, struct words *words, uint8_t status)
{
    begin_event(track, track->tick, true);
    add_byte(track, status);
    read_counted(track, words);
}

static void read_text(struct source_track *track, struct words *words, uint8_t type)
{
    begin_event(track, track->tick, true);
    add_byte(track, 0xFF);
    add_byte(track, type);
    read_counted(track, words);
}

static void read_hex(struct source_track *track, struct words *words, uint8_t unused)
{
    (void)unused;
    begin_event(track, track->tick, true);
    words_bytes(words, &track->bytes);
}

static const struct event_word event_words[] = {
    {"on", read_two_values, 0x90},
    {"off", read_two_values, 0x80},
    {"control", read_two_values, 0xB0},
    {"key-pressure", read_two_values, 0xA0},
    {"program", read_one_value, 0xC0},
    {"pressure", read_one_value, 0xD0},
    {"bend", read_bend, 0xE0},
    {"note", read_note, 0x90},
    {"phrase", read_phrase, 0x90},
    {"sysex", read_sysex, 0xF0},
    {"packet", read_sysex, 0xF7},
    {"text", read_text, 0x01},
    {"copyright", read_text, 0x02},
    {"name", read_text, 0x03},
    {"instrument", read_text, 0x04},
    {"lyric", read_text, 0x05},
    {"marker", read_text, 0x06},
    {"cue", read_text, 0x07},
    {"end", read_end, 0x2F},
    {"tempo", read_tempo, 0x51},
    {"smpte-offset", read_text, 0x54},
    {"signature", read_signature, 0x58},
    {"key", read_key, 0x59},
    {"hex", read_hex, 0},
};

static void read_event(struct source_track *track, struct words *words)
{
    for (size_t i = 0; i < COUNT_OF(event_words); i++) {
        if (words_take(words, event_words[i].word)) {
            event_words[i].read(track, words, event_words[i].code);
            return;
        }
    }
    words_fail(words, "an event");
}

static void read_repeat(struct source_track *track, struct words *words)
{
    const int64_t count = words_number(words, 1, INT32_MAX);
    const int64_t interval = words_number(words, 0, INT32_MAX);
    const int64_t first_tick = track->tick;
    const char *event = words->next;

    words->last_pass = count - 1;
    for (words->pass = 0; words->pass < count; words->pass++) {
        words->next = event;
        track->tick = first_tick + words->pass * interval;
        read_event(track, words);
    }
    words->last_pass = 0;
    track->tick = first_tick;
}

void source_track_read(struct source_track *track, struct words *words)
{
    if (words_take(words, "raw")) {
        begin_event(track, track->tick, false);
        words_bytes(words, &track->bytes);
        return;
    }
    const int64_t origin = words_take_mark(words, "+") ? track->tick : 0;

    track->tick = origin + words_number(words, 0, MAX_TICK);
    if (words_take(words, "repeat"))
        read_repeat(track, words);
    else
        read_event(track, words);
}

static int compare_events(const void *first, const void *second)
{
    const struct source_event *a = first;
    const struct source_event *b = second;

    return a->tick != b->tick ? ORDER_OF(a->tick, b->tick) : ORDER_OF(a->start, b->start);
}

static void sort_events(struct source_track *track)
{
    size_t end = track->bytes.length;

    for (size_t i = track->events.count; i-- > 0; end = track->events.items[i].start)
        track->events.items[i].size = end - track->events.items[i].start;
    ARRAY_SORT(&track->events, compare_events);
}

void source_track_finish(struct source_track *track, struct text *out)
{
    const char *all_bytes = text_string(&track->bytes);
    int64_t tick = 0;
    uint8_t last_status = 0;

    sort_events(track);
    for (size_t i = 0; i < track->events.count; i++) {
        const struct source_event *event = &track->events.items[i];
        const uint8_t status = (uint8_t)all_bytes[event->start];
        const bool omits_status = track->uses_running_status && event->size > 0 &&
                                  status == last_status && status >= 0x80 && status < 0xF0;

        if (event->has_delta)
            add_quantity(out, (uint64_t)(event->tick - tick));
        text_add_bytes(out, all_bytes + event->start + omits_status, event->size - omits_status);
        tick = event->tick;
        last_status = status;
    }
    if (!track->needs_no_end)
        text_add_bytes(out, "\x00\xFF\x2F\x00", 4);
    ARRAY_FREE(&track->events);
    text_free(&track->bytes);
    *track = (struct source_track){0};
}
