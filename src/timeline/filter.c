#include "timeline/filter.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

#include "base/number.h"
#include "base/spelling.h"
#include "smf/names.h"

#define TYPE_RANGE(first, last) ((UINT32_C(2) << (last)) - (UINT32_C(1) << (first)))

_Static_assert(EVENT_TYPE_COUNT < 32, "a filter has one bit for each type");

enum {
    LONGEST_WORD = 255
};

static const struct {
    const char *name;
    uint32_t types;
} type_groups[] = {
    {"note", TYPE_RANGE(EVENT_NOTE_OFF, EVENT_NOTE_ON)},
    {"meta", TYPE_RANGE(EVENT_SEQUENCE_NUMBER, EVENT_UNKNOWN_META)},
    {"words", TYPE_RANGE(EVENT_TEXT, EVENT_DEVICE_NAME)},
    {"timing", TYPE_RANGE(EVENT_TEMPO, EVENT_TIME_SIGNATURE)},
};

/* Copies the next run of characters that are not `separators`. False when there is none. */
static bool take_word(const char **input, const char *separators, char word[LONGEST_WORD + 1])
{
    *input += strspn(*input, separators);

    const size_t length = strcspn(*input, separators);

    memcpy(word, *input, MIN(length, LONGEST_WORD));
    word[MIN(length, LONGEST_WORD)] = '\0';
    *input += length;
    return length > 0;
}

static bool add_type(struct filter *filter, char *name, struct failure *failure)
{
    struct spelling spelling = {.typed = name};
    uint32_t types = 0;

    for (char *dash = name; (dash = strchr(dash, '-'));)
        *dash = '_';
    for (size_t i = 0; i < COUNT_OF(type_groups); i++) {
        types |= strcasecmp(name, type_groups[i].name) == 0 ? type_groups[i].types : 0;
        spelling_offer(&spelling, type_groups[i].name);
    }
    for (enum event_type type = 0; type < EVENT_TYPE_COUNT; type++) {
        types |= strcasecmp(name, event_kinds[type].name) == 0 ? UINT32_C(1) << type : 0;
        spelling_offer(&spelling, event_kinds[type].name);
    }
    filter->types |= types;
    if (types != 0)
        return true;
    if (spelling.closest)
        return FAIL(failure, "unknown type '%s'; did you mean '%s'?", name, spelling.closest);
    return FAIL(failure, "unknown type '%s'; try note, control, program, sysex, tempo or meta",
                name);
}

static bool read_range(const char *word, uint64_t *first, uint64_t *last)
{
    if (!number_read_integer(&word, first))
        return false;
    *last = *first;
    if (*word == '-') {
        word++;
        if (!number_read_integer(&word, last))
            return false;
    }
    return *word == '\0' && *first <= *last;
}

static bool add_channels(struct filter *filter, uint64_t first, uint64_t last,
                         struct failure *failure)
{
    if (first < 1 || last > MIDI_CHANNELS)
        return FAIL(failure, "channels count from 1 to %d", MIDI_CHANNELS);
    filter->channels |= (uint16_t)((1U << last) - (1U << (first - 1)));
    return true;
}

static bool add_tracks(struct filter *filter, const struct song *song, uint64_t first,
                       uint64_t last, struct failure *failure)
{
    if (first < 1)
        return FAIL(failure, "tracks count from 1");
    if (last > song->file_track_count)
        return FAIL(failure, "no track %" PRIu64 ": the file has %zu", last,
                    song->file_track_count);
    if (first == last && !song_has_track(song, &song->file_tracks[first - 1]))
        return FAIL(failure, "track %" PRIu64 " is another sequence of this format 2 file", first);
    for (uint64_t track = first - 1; track < last; track++)
        filter->tracks[track / 64] |= UINT64_C(1) << track % 64;
    filter->has_tracks = true;
    return true;
}

static bool add_data_values(uint128 *values, const char *what, uint64_t first, uint64_t last,
                            struct failure *failure)
{
    if (last > MIDI_DATA_MAX)
        return FAIL(failure, "%s count from 0 to %d", what, MIDI_DATA_MAX);
    for (uint64_t value = first; value <= last; value++)
        *values |= (uint128)1 << value;
    return true;
}

/* "C#4" */
static bool add_named_key(struct filter *filter, const char *word)
{
    for (unsigned key = 0; key < MIDI_KEYS; key++) {
        struct text name = TEXT_ON_STACK(8);

        names_add_key(&name, (uint8_t)key);
        if (strcasecmp(word, text_string(&name)) == 0) {
            filter->keys |= (uint128)1 << key;
            return true;
        }
    }
    return false;
}

static bool add_value(struct filter *filter, const struct song *song, enum filter_field field,
                      char *word, struct failure *failure)
{
    uint64_t first;
    uint64_t last;

    if (field == FILTER_TYPE)
        return add_type(filter, word, failure);
    if (!read_range(word, &first, &last))
        return FAIL(failure, "'%s' is neither a number nor a range such as 2-4", word);
    if (field == FILTER_KEY)
        return add_data_values(&filter->keys, "keys", first, last, failure);
    if (field == FILTER_VELOCITY)
        return add_data_values(&filter->velocities, "velocities", first, last, failure);
    return field == FILTER_CHANNEL ? add_channels(filter, first, last, failure)
                                   : add_tracks(filter, song, first, last, failure);
}

bool filter_add(struct filter *filter, const struct song *song, enum filter_field field,
                const char *list, struct failure *failure)
{
    char word[LONGEST_WORD + 1];

    if (!take_word(&list, ", ", word))
        return FAIL(failure, "a value is missing");
    do {
        if (!add_value(filter, song, field, word, failure))
            return false;
    } while (take_word(&list, ", ", word));
    return true;
}

static bool find_field(const char *name, enum filter_field *field)
{
    static const char *const names[FILTER_FIELD_COUNT][2] = {
        [FILTER_TRACK] = {"track", "trk"},       [FILTER_CHANNEL] = {"channel", "ch"},
        [FILTER_TYPE] = {"type", "event"},       [FILTER_KEY] = {"key", "pitch"},
        [FILTER_VELOCITY] = {"velocity", "vel"},
    };

    for (enum filter_field known = 0; known < FILTER_FIELD_COUNT; known++) {
        if (strcasecmp(name, names[known][0]) == 0 || strcasecmp(name, names[known][1]) == 0) {
            *field = known;
            return true;
        }
    }
    return false;
}

bool filter_parse(struct filter *filter, const struct song *song, const char *words,
                  struct failure *failure)
{
    char word[LONGEST_WORD + 1];
    enum filter_field field = FILTER_TYPE;
    bool lacks_value = false;

    *filter = (struct filter){0};
    while (take_word(&words, "=, ", word)) {
        lacks_value = find_field(word, &field);
        if (lacks_value)
            continue;
        if (*words == '=')
            return FAIL(
                failure,
                "cannot filter by '%s'; use track=, channel=, type=, key= or velocity=", word);
        if (field == FILTER_KEY && add_named_key(filter, word))
            continue;
        if (!isdigit((unsigned char)word[0]))
            field = FILTER_TYPE;
        else if (field == FILTER_TYPE)
            return FAIL(failure, "say what %s is: track=%s or channel=%s", word, word, word);
        if (!add_value(filter, song, field, word, failure))
            return false;
    }
    return !lacks_value || FAIL(failure, "a value is missing");
}
