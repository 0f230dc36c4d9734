/* The tokens that begin with "*". Those that mean nothing to time or pitch are passed over. */
#include <ctype.h>

#include "base/number.h"
#include "import/ratioscore/reader.h"
#include "time/signature.h"

enum {
    SLOWEST_TENTHS = 1,
    FASTEST_TEMPO = 100000,
    LONGEST_GRACE_MS = 1000000,
    MICROSECONDS_PER_MILLISECOND = 1000
};

struct interpretation {
    struct reader *reader;
    struct spine *spine;
    const struct source_place *token;
    struct word word;
    const char *value; /* what follows the name */
};

static bool accepts(const struct interpretation *found, enum reading reading, const char *wanted)
{
    return reader_accepts(found->reader, found->token, &found->word, reading, wanted,
                          "it is ignored");
}

static void add_mark(const struct interpretation *found, struct mark_list *marks, struct mark mark)
{
    mark.moment = reader_next_moment(found->reader);
    mark.origin = reader_add_origin(found->reader, found->spine);
    reader_add_mark(found->reader, marks, mark);
}

/* Whether the spine is one in which tempo and the length of grace notes are set. */
static bool keeps_time(const struct interpretation *found)
{
    const struct spine *timeline = found->reader->timeline;

    return timeline ? found->spine == timeline : spine_is_voice(found->spine->kind);
}

static bool may_set_tempo(const struct interpretation *found)
{
    struct reader *reader = found->reader;
    const struct segment *owner = reader->notation->tempo_segment;
    const struct quotation quoted = source_quote(reader->text, found->token->span);

    /* A second timeline is an alternative to the first, and rightly has tempos of its own. */
    if (!keeps_time(found) && !spine_is_timeline(found->spine->kind))
        flaw_record(reader->flaws, FLAW_MISPLACED_TEMPO, *found->token,
                    "'%s' is ignored: tempo belongs in %s", quoted.text,
                    reader->timeline ? "the timeline's spine" : "a **ratio or **drum spine");
    else if (keeps_time(found) && owner && owner != reader->segment)
        flaw_record(reader->flaws, FLAW_TEMPO_IN_TWO_SEGMENTS, *found->token,
                    "'%s' is ignored: the segment that opens on line %u already sets the "
                    "tempo, for all of them",
                    quoted.text, owner->header_line);
    else
        return keeps_time(found);
    return false;
}

/* A spine that repeats its neighbour's tempo has said nothing wrong. */
static bool repeats_timeline(const struct interpretation *found)
{
    const struct reader *reader = found->reader;
    const struct spine *timeline = reader->timeline;
    const struct source_place *other = timeline ? reader_token(reader, timeline) : NULL;

    return other && found->spine != timeline &&
           source_equals(reader->text, other->span, found->word.text);
}

static void read_tempo(const struct interpretation *found)
{
    struct reader *reader = found->reader;
    struct tempo_mark tempo = {.moment = reader_next_moment(reader)};

    if (repeats_timeline(found) || !may_set_tempo(found))
        return;

    enum reading reading = value_read_number(found->value, &tempo.beats_per_minute);

    if (reading == READING_GOOD &&
        ratio_compare(tempo.beats_per_minute, ratio_whole(FASTEST_TEMPO)) > 0)
        reading = READING_TOO_LARGE;
    if (reading == READING_GOOD &&
        ratio_compare(tempo.beats_per_minute, ratio_of(SLOWEST_TENTHS, 10)) < 0)
        reading = READING_NONSENSE;
    if (!accepts(found, reading, "a tempo from 0.1 to 100000"))
        return;
    tempo.origin = reader_add_origin(reader, found->spine);
    reader->notation->tempo_segment = reader->segment;
    reader->draft->is_out_of_memory |= !ARRAY_PUSH(&reader->notation->tempos, tempo);
}

/* A meter never moves a note, so one that MIDI cannot hold is only left out. */
static void read_meter(const struct interpretation *found)
{
    struct notation *notation = found->reader->notation;
    const char *next = found->value;
    uint64_t numerator;
    uint64_t denominator;

    if (!number_read_integer(&next, &numerator) || *next++ != '/' ||
        !number_read_integer(&next, &denominator) || *next != '\0' || numerator == 0 ||
        numerator > UINT8_MAX ||
        (notation->meter_segment && notation->meter_segment != found->reader->segment))
        return;

    const struct mark *last = notation->bars.count > 0 ? ARRAY_LAST(&notation->bars) : NULL;

    /* Spines usually all state the meter, and the leftmost speaks for them. */
    if (last && last->kind == MARK_METER && last->moment == reader_next_moment(found->reader))
        return;
    for (uint8_t power = 0; power <= SIGNATURE_MAX_POWER; power++) {
        if (denominator == 1U << power) {
            notation->meter_segment = found->reader->segment;
            add_mark(found, &notation->bars,
                     (struct mark){.kind = MARK_METER, .values = {(uint8_t)numerator, power}});
        }
    }
}

static void read_grace(const struct interpretation *found)
{
    struct ratio milliseconds;

    if (!keeps_time(found))
        return;

    enum reading reading = value_read_number(found->value, &milliseconds);

    if (reading == READING_GOOD && ratio_ceiling(milliseconds) > LONGEST_GRACE_MS)
        reading = READING_TOO_LARGE;
    if (accepts(found, reading, "a grace note's length in milliseconds"))
        found->reader->grace_us =
            (uint32_t)ratio_round(ratio_times(milliseconds, MICROSECONDS_PER_MILLISECOND));
}

static void read_reference(const struct interpretation *found)
{
    if (found->spine->kind == SPINE_RATIO)
        reader_take_reference(found->reader, found->token, &found->word,
                              found->value + (*found->value == ':'), &found->spine->reference);
}

static bool take_byte_of_voice(const struct interpretation *found, int *byte)
{
    return found->spine->voice &&
           reader_take_data_byte(found->reader, found->token, &found->word, found->value, byte);
}

static void read_velocity(const struct interpretation *found)
{
    if (!found->spine->has_velocity_spine)
        take_byte_of_voice(found, &found->spine->velocity);
}

static void read_accent_step(const struct interpretation *found)
{
    take_byte_of_voice(found, &found->spine->accent_step);
}

static void read_program(const struct interpretation *found)
{
    int program;

    if (take_byte_of_voice(found, &program))
        add_mark(found, &found->spine->voice->marks,
                 (struct mark){.kind = MARK_PROGRAM, .values = {(uint8_t)program}});
}

static void read_instrument(const struct interpretation *found)
{
    if (found->spine->voice && islower((unsigned char)*found->value))
        add_mark(found, &found->spine->voice->marks, (struct mark){.kind = MARK_INSTRUMENT});
}

static void read_interpretation(struct interpretation *found)
{
    /* Where one name begins another, the longer comes first. */
    static const struct {
        const char *name;
        void (*read)(const struct interpretation *found);
    } known[] = {
        {"*MM", read_tempo},      {"*M", read_meter},       {"*grace:", read_grace},
        {"*ref", read_reference}, {"*vel:", read_velocity}, {"*vstep:", read_accent_step},
        {"*I#", read_program},    {"*I", read_instrument},
    };

    reader_spell(found->reader, found->token, SPINE_OTHER, &found->word);
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const size_t length = strlen(known[i].name);

        if (strncmp(found->word.text, known[i].name, length) == 0) {
            found->value = found->word.text + length + strspn(found->word.text + length, " ");
            known[i].read(found);
            return;
        }
    }
}

void reader_read_interpretations(struct reader *reader)
{
    for (size_t i = 0; i < reader->spines.count; i++) {
        struct interpretation found = {.reader = reader, .spine = &reader->spines.items[i]};

        found.token = reader_datum(reader, found.spine);
        if (found.token)
            read_interpretation(&found);
    }
}
