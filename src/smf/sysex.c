#include "smf/sysex.h"

#include "base/array.h"

enum {
    ANY = 0x100 /* a device number, mostly */
};

struct sysex_pattern {
    const char *name;
    bool is_reset;
    uint8_t size;
    uint16_t start[8];
};

/* The first match wins, so makers come after their messages. */
static const struct sysex_pattern patterns[] = {
    {"GM System On", true, 4, {0x7E, ANY, 0x09, 0x01}},
    {"GM System Off", false, 4, {0x7E, ANY, 0x09, 0x02}},
    {"GM2 System On", true, 4, {0x7E, ANY, 0x09, 0x03}},
    {"GS Reset", true, 8, {0x41, ANY, 0x42, 0x12, 0x40, 0x00, 0x7F, 0x00}},
    {"GS System Mode", true, 7, {0x41, ANY, 0x42, 0x12, 0x00, 0x00, 0x7F}},
    {"XG System On", true, 7, {0x43, ANY, 0x4C, 0x00, 0x00, 0x7E, 0x00}},
    {"XG Reset All", true, 7, {0x43, ANY, 0x4C, 0x00, 0x00, 0x7F, 0x00}},
    {"Identity Request", false, 4, {0x7E, ANY, 0x06, 0x01}},
    {"Identity Reply", false, 4, {0x7E, ANY, 0x06, 0x02}},
    {"Time Code Full Frame", false, 4, {0x7F, ANY, 0x01, 0x01}},
    {"Bar Marker", false, 4, {0x7F, ANY, 0x03, 0x01}},
    {"Master Volume", false, 4, {0x7F, ANY, 0x04, 0x01}},
    {"Master Balance", false, 4, {0x7F, ANY, 0x04, 0x02}},
    {"Master Fine Tuning", false, 4, {0x7F, ANY, 0x04, 0x03}},
    {"Master Coarse Tuning", false, 4, {0x7F, ANY, 0x04, 0x04}},
    {"Show Control", false, 3, {0x7F, ANY, 0x02}},
    {"Machine Control", false, 3, {0x7F, ANY, 0x06}},
    {"MIDI Tuning", false, 3, {0x7F, ANY, 0x08}},
    {"MIDI Tuning", false, 3, {0x7E, ANY, 0x08}},
    {"GS Parameter", false, 4, {0x41, ANY, 0x42, 0x12}},
    {"XG Parameter", false, 3, {0x43, ANY, 0x4C}},
    {"Yamaha Tempo", false, 3, {0x43, 0x7E, 0x01}},
    {"Sequential", false, 1, {0x01}},
    {"Moog", false, 1, {0x04}},
    {"Kurzweil", false, 1, {0x07}},
    {"Ensoniq", false, 1, {0x0F}},
    {"E-mu", false, 1, {0x18}},
    {"Kawai", false, 1, {0x40}},
    {"Roland", false, 1, {0x41}},
    {"Korg", false, 1, {0x42}},
    {"Yamaha", false, 1, {0x43}},
    {"Casio", false, 1, {0x44}},
    {"Akai", false, 1, {0x47}},
    {"Non-commercial", false, 1, {0x7D}},
    {"Universal", false, 1, {0x7E}},
    {"Universal Real Time", false, 1, {0x7F}},
};

static const struct sysex_pattern *recognise(const uint8_t *data, uint32_t size)
{
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        const struct sysex_pattern *pattern = &patterns[i];
        uint32_t same = 0;

        while (same < MIN(size, pattern->size) &&
               (pattern->start[same] == ANY || pattern->start[same] == data[same]))
            same++;
        if (same == pattern->size)
            return pattern;
    }
    return NULL;
}

const char *sysex_name(const uint8_t *data, uint32_t size)
{
    const struct sysex_pattern *pattern = recognise(data, size);

    return pattern ? pattern->name : NULL;
}

bool sysex_is_reset(const uint8_t *data, uint32_t size)
{
    const struct sysex_pattern *pattern = recognise(data, size);

    return pattern && pattern->is_reset;
}

uint32_t sysex_tempo(const uint8_t *data, uint32_t size)
{
    uint32_t us_per_quarter = 0;

    if (size < 7 || memcmp(data, "\x43\x7E\x01", 3) != 0)
        return 0;
    for (size_t i = 3; i < 7; i++)
        us_per_quarter = us_per_quarter << 7 | (data[i] & MIDI_DATA_MAX);
    return us_per_quarter;
}
