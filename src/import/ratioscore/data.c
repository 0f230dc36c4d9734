/* The lines that take time: their place on the timeline, and their notes. */
#include <math.h>

#include "base/number.h"
#include "import/ratioscore/reader.h"
#include "smf/midi.h"

enum {
    BEND_PER_KEY = MIDI_BEND_CENTRE / 2 /* at the default range of two semitones */
};

/* So that a pitch exactly between two keys rounds up, however its logarithm came out. */
#define PITCH_TOLERANCE 1e-9

static const char *wanted_of(enum spine_kind timeline)
{
    if (timeline == SPINE_RECIP)
        return "a rhythm";
    return spine_gives_positions(timeline) ? "a position" : "a length";
}

/* The position or the length that the line's time token gives. */
static bool read_time_token(struct reader *reader, struct ratio *beats)
{
    const enum spine_kind kind = reader->timeline->kind;
    const struct source_place *token = reader_token(reader, reader->timeline);
    const bool is_position = spine_gives_positions(kind);
    const char *happens =
        is_position ? "the line is put at the time of the one before" : "the line takes no time";
    struct word word;

    if (!token)
        return false;
    reader->time_token = token->span;
    reader_spell(reader, token, kind, &word);

    enum reading reading = value_read_beats(word.text, kind, beats);

    if (reading == READING_NEGATIVE) {
        flaw_record(reader->flaws, FLAW_TIME_BACKWARDS, *token, "'%s' is negative; %s",
                    source_quote(reader->text, token->span).text, happens);
        return false;
    }
    if (reading == READING_GOOD &&
        ratio_ceiling(is_position ? *beats : ratio_add(reader->beat, *beats)) > LAST_BEAT)
        return reader_accepts(reader, token, &word, READING_TOO_LARGE,
                              "a score, which may last a million beats", happens);
    return reader_accepts(reader, token, &word, reading, wanted_of(kind), happens);
}

static struct moment place_by_length(struct reader *reader)
{
    struct moment moment = {.beat = reader->beat};
    struct ratio length = ratio_whole(1);

    if (!reader->timeline || read_time_token(reader, &length)) {
        moment.is_grace = length.numerator == 0;
        reader->beat = ratio_bound_denominator(ratio_add(reader->beat, length));
    }
    return moment;
}

static struct moment place_by_position(struct reader *reader)
{
    const bool follows_position = reader->last_line_has_position;
    struct ratio beat;

    reader->last_line_has_position = read_time_token(reader, &beat);
    if (!reader->last_line_has_position)
        return (struct moment){.beat = reader->beat};

    const struct source_place *token = reader_token(reader, reader->timeline);
    const int order = ratio_compare(beat, reader->beat);

    if (order < 0)
        flaw_record(reader->flaws, FLAW_TIME_BACKWARDS, *token,
                    "'%s' is earlier than '%s' on line %u; both are shown where they say",
                    source_quote(reader->text, token->span).text,
                    source_quote(reader->text, reader->position.span).text, reader->position.line);
    if (order == 0 && follows_position)
        ARRAY_LAST(&reader->notation->moments)->is_grace = true;
    reader->position = *token;
    reader->beat = ratio_bound_denominator(beat);
    return (struct moment){.beat = reader->beat};
}

/* Removes the signs that do not bear on pitch, and returns the velocity that they give. */
static uint8_t take_signs(const struct spine *spine, char *word)
{
    char *kept = word;
    int accents = 0;

    for (; *word; word++) {
        accents += (*word == 'V') - (*word == 'v');
        if (!strchr(" HhVv", *word))
            *kept++ = *word;
    }
    *kept = '\0';

    const int step = spine->has_velocity_spine ? 0 : spine->accent_step;

    return (uint8_t)CLAMP(spine->velocity + accents * step, 1, MIDI_DATA_MAX);
}

static bool is_playable(struct reader *reader, const struct source_place *token, double key)
{
    if (key >= 0 && key < MIDI_KEYS)
        return true;
    flaw_record(reader->flaws, FLAW_KEY_OUT_OF_RANGE, *token,
                "'%s' is key %.6g, and MIDI has 0 to 127; it is not played",
                source_quote(reader->text, token->span).text, key);
    return false;
}

static void read_note(struct reader *reader, const struct spine *spine,
                      const struct source_place *token, struct mark mark)
{
    struct word word;
    double pitch = 0;

    reader_spell(reader, token, SPINE_RATIO, &word);
    if (strchr(word.text, '_'))
        return;
    mark.kind = MARK_REST;
    mark.origin = reader_add_origin(reader, spine);
    mark.values[1] = take_signs(spine, word.text);
    if (strcmp(word.text, "0") != 0 &&
        reader_accepts(reader, token, &word, value_read_pitch(word.text, spine->reference, &pitch),
                       "a pitch", "it is read as a rest")) {
        const double key = floor(pitch + 0.5 + PITCH_TOLERANCE);

        if (is_playable(reader, token, key)) {
            mark.kind = MARK_NOTE;
            mark.values[0] = (uint8_t)key;
            mark.bend = (uint16_t)(MIDI_BEND_CENTRE + lround((pitch - key) * BEND_PER_KEY));
        }
    }
    reader_add_mark(reader, &spine->voice->marks, mark);
}

static void read_hits(struct reader *reader, const struct spine *spine,
                      const struct source_place *token, struct mark mark)
{
    struct word word;
    char *rest = NULL;
    enum reading reading = READING_GOOD;

    reader_spell(reader, token, SPINE_DRUM, &word);
    mark.kind = MARK_HIT;
    mark.origin = reader_add_origin(reader, spine);
    for (char *hit = strtok_r(word.text, " ", &rest); hit; hit = strtok_r(NULL, " ", &rest)) {
        const char *digits = hit;
        uint64_t key = 0;

        mark.values[1] = take_signs(spine, hit);
        if (*hit == '\0' || hit[strspn(hit, "0123456789")] != '\0') {
            reading = READING_NONSENSE;
        } else if (!number_read_integer(&digits, &key)) {
            reading = READING_TOO_LARGE;
        } else if (key != 0 && is_playable(reader, token, (double)key)) {
            mark.values[0] = (uint8_t)key;
            reader_add_mark(reader, &spine->voice->marks, mark);
        }
    }
    reader_accepts(reader, token, &word, reading, "a list of drum keys",
                   "what is no key is not played");
}

/* A **ref spine tunes every voice, and a **vel spine serves the nearest voice on its left. */
static void read_settings(struct reader *reader)
{
    struct spine *voice = NULL;

    for (size_t i = 0; i < reader->spines.count; i++) {
        struct spine *spine = &reader->spines.items[i];
        const struct source_place *token = reader_datum(reader, spine);
        struct word word;

        voice = spine->voice ? spine : voice;
        if (!token || (spine->kind != SPINE_REF && spine->kind != SPINE_VEL))
            continue;
        reader_spell(reader, token, spine->kind, &word);
        if (spine->kind == SPINE_VEL && voice)
            reader_take_data_byte(reader, token, &word, word.text, &voice->velocity);
        if (spine->kind == SPINE_REF &&
            reader_take_reference(reader, token, &word, word.text, &spine->reference)) {
            for (size_t other = 0; other < reader->spines.count; other++)
                reader->spines.items[other].reference = spine->reference;
        }
    }
}

static bool is_null_line(const struct reader *reader)
{
    for (size_t i = 0; i < reader->spines.count; i++) {
        if (reader_datum(reader, &reader->spines.items[i]))
            return false;
    }
    return true;
}

void reader_read_data(struct reader *reader)
{
    struct notation *notation = reader->notation;
    const struct mark mark = {.moment = (uint32_t)notation->moments.count};

    if (reader->timeline && is_null_line(reader))
        return;

    const struct moment moment = reader->timeline && spine_gives_positions(reader->timeline->kind)
                                     ? place_by_position(reader)
                                     : place_by_length(reader);

    reader->draft->is_out_of_memory |= !ARRAY_PUSH(&notation->moments, moment);
    read_settings(reader);
    for (size_t i = 0; i < reader->spines.count; i++) {
        const struct spine *spine = &reader->spines.items[i];
        const struct source_place *token = reader_datum(reader, spine);

        if (token && spine->voice)
            (spine->kind == SPINE_DRUM ? read_hits : read_note)(reader, spine, token, mark);
    }
}
