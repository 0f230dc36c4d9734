#include "import/packing/midicsv.h"

#include <inttypes.h>

#include "base/spelling.h"
#include "import/packing/event_pile.h"
#include "import/packing/midicsv_text.h"
#include "smf/midi.h"
#include "table/cell_number.h"

#define LATEST_TICK INT64_C(0xFFFFFFFFF)

enum {
    MOST_FIELDS = 5
};

/* What a record holds besides its fields. */
enum shape {
    SHAPE_FIELDS,
    SHAPE_TEXT,
    SHAPE_DATA, /* a length, and that many bytes */
    SHAPE_BEND,
    SHAPE_KEY,
    SHAPE_UNKNOWN_META,
    SHAPE_HEADER,
    SHAPE_START_TRACK,
    SHAPE_END_OF_FILE
};

struct field {
    const char *name;
    int64_t lowest;
    int64_t highest;
};

// clang-format off
#define DATA_BYTE(name) {name, 0, MIDI_DATA_MAX}
#define BYTE(name) {name, 0, UINT8_MAX}

static const struct record_type {
    const char *name;
    uint8_t status;
    uint8_t meta_type;
    enum shape shape;
    struct field fields[MOST_FIELDS]; /* after the channel; each as wide as its highest value */
} record_types[] = {
    {"Note_on_c", STATUS_NOTE_ON, 0, SHAPE_FIELDS, {DATA_BYTE("note"), DATA_BYTE("velocity")}},
    {"Note_off_c", STATUS_NOTE_OFF, 0, SHAPE_FIELDS, {DATA_BYTE("note"), DATA_BYTE("velocity")}},
    {"Control_c", STATUS_CONTROL, 0, SHAPE_FIELDS, {DATA_BYTE("controller"), DATA_BYTE("value")}},
    {"Pitch_bend_c", STATUS_PITCH_BEND, 0, SHAPE_BEND, {{"bend", 0, 0x3FFF}}},
    {"Program_c", STATUS_PROGRAM, 0, SHAPE_FIELDS, {DATA_BYTE("program")}},
    {"Channel_aftertouch_c", STATUS_CHANNEL_PRESSURE, 0, SHAPE_FIELDS, {DATA_BYTE("pressure")}},
    {"Poly_aftertouch_c", STATUS_KEY_PRESSURE, 0, SHAPE_FIELDS,
     {DATA_BYTE("note"), DATA_BYTE("pressure")}},
    {"System_exclusive", STATUS_SYSEX, 0, SHAPE_DATA, {{0}}},
    {"System_exclusive_packet", STATUS_SYSEX_END, 0, SHAPE_DATA, {{0}}},
    {"Tempo", STATUS_META, META_TEMPO, SHAPE_FIELDS, {{"tempo", 0, 0xFFFFFF}}},
    {"Time_signature", STATUS_META, META_TIME_SIGNATURE, SHAPE_FIELDS,
     {BYTE("numerator"), BYTE("denominator"), BYTE("click"), BYTE("count of 32nd notes")}},
    {"Key_signature", STATUS_META, META_KEY_SIGNATURE, SHAPE_KEY, {{"key", INT8_MIN, UINT8_MAX}}},
    {"SMPTE_offset", STATUS_META, META_SMPTE_OFFSET, SHAPE_FIELDS,
     {BYTE("hour"), BYTE("minute"), BYTE("second"), BYTE("frame"), BYTE("part of a frame")}},
    {"Sequence_number", STATUS_META, META_SEQUENCE_NUMBER, SHAPE_FIELDS,
     {{"number", 0, UINT16_MAX}}},
    {"MIDI_port", STATUS_META, META_PORT, SHAPE_FIELDS, {BYTE("port")}},
    {"Channel_prefix", STATUS_META, META_CHANNEL_PREFIX, SHAPE_FIELDS, {BYTE("channel")}},
    {"Text_t", STATUS_META, META_TEXT, SHAPE_TEXT, {{0}}},
    {"Copyright_t", STATUS_META, META_COPYRIGHT, SHAPE_TEXT, {{0}}},
    {"Title_t", STATUS_META, META_TRACK_NAME, SHAPE_TEXT, {{0}}},
    {"Instrument_name_t", STATUS_META, META_INSTRUMENT_NAME, SHAPE_TEXT, {{0}}},
    {"Lyric_t", STATUS_META, META_LYRIC, SHAPE_TEXT, {{0}}},
    {"Marker_t", STATUS_META, META_MARKER, SHAPE_TEXT, {{0}}},
    {"Cue_point_t", STATUS_META, META_CUE_POINT, SHAPE_TEXT, {{0}}},
    {"Sequencer_specific", STATUS_META, META_SEQUENCER_SPECIFIC, SHAPE_DATA, {{0}}},
    {"Unknown_meta_event", STATUS_META, 0, SHAPE_UNKNOWN_META, {{0}}},
    {"End_track", STATUS_META, META_END_OF_TRACK, SHAPE_FIELDS, {{0}}},
    {"Start_track", STATUS_META, META_END_OF_TRACK, SHAPE_START_TRACK, {{0}}},
    {"Header", 0, 0, SHAPE_HEADER, {{0}}},
    {"End_of_file", 0, 0, SHAPE_END_OF_FILE, {{0}}},
};
// clang-format on

struct track_progress {
    const char *last_line; /* NULL while it has no record */
    int64_t tick;
    bool has_ended;
};

struct reading {
    struct unpacking *unpacking;
    char separator;
    struct event_pile pile;
    struct track_progress *tracks; /* by number */
    const char *header;
    int64_t format;
    int64_t track_count;
    int64_t division;
    bool is_header_padded;
    bool has_ended;
    bool knows_marks; /* what the marks in its times are; that takes a pass over the text */
    bool marks_thousands;

    /* Of the line in hand. */
    struct cell_reader line;
    bool is_line_padded; /* a blank stands before its type, as midicsv writes it */
    struct text data;
    struct failure mistake;
    const char *mistake_at;
};

#define MISTAKE(reading, at, ...)                                                                  \
    ((reading)->mistake_at = (at), FAIL(&(reading)->mistake, __VA_ARGS__))

/* A table need not begin in the first column. */
static struct cell_reader record_at(const char *start, char separator)
{
    struct cell_reader line = cell_reader_unwrapping(start, separator);

    while (!line.is_wrapped && *line.next == separator &&
           (separator != ';' || line.next[1] == ';' || is_digit(line.next[1])))
        line.next++;
    return line;
}

/* The mark in a number such as "1.920", which may part thousands or start decimals; else 0. */
static char doubtful_mark_in(struct cell cell)
{
    struct cell_number number = {0};

    if (!cell_is_digits(cell))
        cell_read_number(cell, 0, &number);
    return number.doubtful_mark;
}

static bool read_number(struct reading *reading, struct field field, int64_t *value)
{
    const struct cell cell = cell_next(&reading->line);

    if (cell.length == 0)
        return MISTAKE(reading, cell.start, "the %s is missing", field.name);
    if (!cell_read_whole(cell, 0, value))
        return MISTAKE(reading, cell.start, "the %s '%s' is not a whole number", field.name,
                       cell_quote(cell).text);
    if (*value % 1000 == 0 && doubtful_mark_in(cell) != 0 &&
        doubtful_mark_in(cell) != reading->separator)
        return MISTAKE(reading, cell.start,
                       "the %s '%s' may be %" PRId64 " or %" PRId64 ": write digits only",
                       field.name, cell_quote(cell).text, *value / 1000, *value);
    return (*value >= field.lowest && *value <= field.highest) ||
           MISTAKE(reading, cell.start, "the %s %s is outside %" PRId64 " to %" PRId64, field.name,
                   cell_quote(cell).text, field.lowest, field.highest);
}

/* As "240.125" where commas divide the cells, or "240,125" where semicolons do. */
static bool may_be_fraction(struct cell cell, char separator)
{
    const char mark = doubtful_mark_in(cell);
    int64_t value;

    return ((mark == '.' && separator == ',') || (mark == ',' && separator == ';')) &&
           !cell_read_whole(cell, mark, &value);
}

/* They do if there are several such times, and neither a fraction nor a long number with no mark.
 */
static bool times_mark_thousands(const char *text, char separator)
{
    int64_t first_marked = 0;
    bool has_two_marked = false;

    for (; *text != '\0'; text = next_line(text)) {
        struct cell_reader line = record_at(text, separator);
        int64_t value;

        cell_next(&line);

        const struct cell cell = cell_next(&line);

        if (!is_digit(*cell.start))
            continue;
        if (count_digits(cell.start) > 3 || !cell_read_whole(cell, 0, &value))
            return false;
        if (may_be_fraction(cell, separator)) {
            has_two_marked |= first_marked != 0 && value != first_marked;
            first_marked = first_marked != 0 ? first_marked : value;
        }
    }
    return has_two_marked;
}

/* Scaling the times in a spreadsheet leaves fractions, and three decimals look like thousands. */
static bool read_time(struct reading *reading, int64_t *tick)
{
    struct cell_reader ahead = reading->line;
    const struct cell cell = cell_next(&ahead);

    if (may_be_fraction(cell, reading->separator)) {
        if (!reading->knows_marks)
            reading->marks_thousands =
                times_mark_thousands(reading->unpacking->text, reading->separator);
        reading->knows_marks = true;
        if (!reading->marks_thousands)
            return MISTAKE(reading, cell.start, "the time '%s' is not a whole number",
                           cell_quote(cell).text);
    }
    return read_number(reading, (struct field){"time", 0, LATEST_TICK}, tick);
}

static const struct record_type *type_named(struct cell cell)
{
    for (size_t i = 0; i < COUNT_OF(record_types); i++) {
        if (cell_is(cell, record_types[i].name))
            return &record_types[i];
    }
    return NULL;
}

static bool read_type(struct reading *reading, const struct record_type **type)
{
    const struct cell cell = cell_next(&reading->line);

    reading->is_line_padded =
        cell.start[-1] != reading->separator && strchr(" \t\xA0", cell.start[-1]);
    *type = type_named(cell);
    if (*type)
        return true;

    const struct quotation name = cell_quote(cell);
    struct spelling spelling = {.typed = name.text};

    for (size_t i = 0; i < COUNT_OF(record_types); i++)
        spelling_offer(&spelling, record_types[i].name);
    if (spelling.closest)
        return MISTAKE(reading, cell.start, "there is no record '%s' (the nearest is %s)",
                       name.text, spelling.closest);
    return MISTAKE(reading, cell.start, "there is no record '%s'", name.text);
}

static bool read_fields(struct reading *reading, const struct record_type *type)
{
    for (size_t i = 0; i < MOST_FIELDS && type->fields[i].name; i++) {
        int64_t value;

        if (!read_number(reading, type->fields[i], &value))
            return false;
        if (type->shape == SHAPE_BEND)
            value = (value & MIDI_DATA_MAX) << 8 | value >> 7;
        for (int shift = 16; shift >= 0; shift -= 8) {
            if (type->fields[i].highest >> shift != 0)
                text_add_char(&reading->data, (char)((uint64_t)value >> shift));
        }
    }
    return true;
}

static bool read_data(struct reading *reading)
{
    const char *length_at = skip_blanks(reading->line.next, reading->separator);
    int64_t length;
    int64_t byte;

    if (!read_number(reading, (struct field){"length", 0, SMF_QUANTITY_MAX}, &length))
        return false;
    while (!cells_are_empty(reading->line)) {
        if (!read_number(reading, (struct field)BYTE("byte"), &byte))
            return false;
        text_add_char(&reading->data, (char)byte);
    }
    return (size_t)length == reading->data.length ||
           MISTAKE(reading, length_at, "the length is %" PRId64 ", and %zu byte%s follow%s", length,
                   reading->data.length, PLURAL(reading->data.length),
                   reading->data.length == 1 ? "s" : "");
}

static bool read_mode(struct reading *reading)
{
    const struct cell cell = cell_next(&reading->line);

    text_add_char(&reading->data, (char)cell_is(cell, "minor"));
    return cell_is(cell, "minor") || cell_is(cell, "major") ||
           MISTAKE(reading, cell.start, "the mode '%s' is neither major nor minor",
                   cell_quote(cell).text);
}

static bool read_text(struct reading *reading)
{
    const char *start = skip_blanks(reading->line.next, reading->separator);
    const enum padding padding = reading->is_line_padded     ? PADDING_IN_LINE
                                 : reading->is_header_padded ? PADDING_IN_HEADER
                                                             : PADDING_NONE;
    const enum text_ending text = midicsv_read_text(&reading->line, padding, &reading->data);

    if (text == TEXT_FOLLOWED)
        unpacking_flaw(
            reading->unpacking, FLAW_MISPLACED_RECORD, start,
            "what follows this text's closing quote is ignored; write a quote inside a text twice");
    return text != TEXT_UNCLOSED || MISTAKE(reading, start, "the text has no closing quote");
}

static bool read_body(struct reading *reading, const struct record_type *type,
                      struct piled_event *event)
{
    int64_t number = 0;

    if (type->status < STATUS_SYSEX &&
        !read_number(reading, (struct field){"channel", 0, MIDI_CHANNELS - 1}, &number))
        return false;
    event->status = (uint8_t)(type->status | number);
    event->meta_type = type->meta_type;
    switch (type->shape) {
    case SHAPE_TEXT:
        return read_text(reading);
    case SHAPE_UNKNOWN_META:
        if (!read_number(reading, (struct field)BYTE("type"), &number))
            return false;
        event->meta_type = (uint8_t)number;
        return read_data(reading);
    case SHAPE_DATA:
        return read_data(reading);
    default:
        return read_fields(reading, type) && (type->shape != SHAPE_KEY || read_mode(reading));
    }
}

/* midicsv writes an SMPTE division as a negative number. */
static bool read_header(struct reading *reading, const char *line)
{
    if (reading->header)
        return MISTAKE(reading, line, "this is a second Header");
    if (!read_number(reading, (struct field){"format", 0, UINT16_MAX}, &reading->format) ||
        !read_number(reading, (struct field){"track count", 0, SMF_MAX_TRACKS},
                     &reading->track_count) ||
        !read_number(reading, (struct field){"division", INT16_MIN, UINT16_MAX},
                     &reading->division))
        return false;
    reading->header = line;
    reading->is_header_padded = reading->is_line_padded;
    return true;
}

static void follow_track(struct reading *reading, const struct record_type *type,
                         const struct piled_event *event, const char *line)
{
    struct track_progress *track = &reading->tracks[event->track];
    const int64_t tick = (int64_t)event->tick;

    if (tick < track->tick && type->shape != SHAPE_START_TRACK)
        unpacking_flaw(reading->unpacking, FLAW_MISPLACED_RECORD, line,
                       "time %" PRId64 " comes after time %" PRId64 " in track %u; the track is "
                       "sorted by time",
                       tick, track->tick, event->track);
    else if (track->has_ended)
        unpacking_flaw(reading->unpacking, FLAW_MISPLACED_RECORD, line,
                       "track %u goes on after its End_track; it is read to its last record",
                       event->track);
    *track = (struct track_progress){
        line, tick, type->shape == SHAPE_FIELDS && event->meta_type == META_END_OF_TRACK};
}

static bool read_record(struct reading *reading, const char *line)
{
    const struct record_type *type;
    int64_t track;
    int64_t tick;

    if (!read_number(reading, (struct field){"track", 0, SMF_MAX_TRACKS}, &track) ||
        !read_time(reading, &tick) || !read_type(reading, &type))
        return false;
    if (type->shape == SHAPE_HEADER)
        return read_header(reading, line);
    reading->has_ended |= type->shape == SHAPE_END_OF_FILE;
    if (type->shape == SHAPE_END_OF_FILE)
        return true;
    if (track == 0)
        return MISTAKE(reading, line, "tracks count from 1");

    struct piled_event event = {.tick = (uint64_t)tick, .track = (uint16_t)track};

    text_clear(&reading->data);
    if (!read_body(reading, type, &event))
        return false;
    if (!cells_are_empty(reading->line))
        unpacking_flaw(reading->unpacking, FLAW_MISPLACED_RECORD,
                       skip_blanks(reading->line.next, reading->separator),
                       "%s has no more fields; what follows them is ignored", type->name);
    follow_track(reading, type, &event, line);
    event_pile_add(&reading->pile, event, reading->data.bytes, reading->data.length);
    reading->pile.data.is_cut |= reading->data.is_cut;
    return true;
}

/* Besides comments, a spreadsheet may have titles above the records and notes below. */
static bool is_remark(const struct reading *reading)
{
    struct cell_reader line = reading->line;
    const struct cell first = cell_next(&line);
    int64_t number;

    if (*reading->line.next == ';' ||
        (first.length == 0 ? cells_are_empty(line)
                           : strchr("#;", *first.start) && !is_spreadsheet_error(first.start)))
        return true;
    if (reading->header && !reading->has_ended)
        return false;

    const struct cell second = cell_next(&line);

    return !type_named(cell_next(&line)) &&
           (!cell_read_whole(first, 0, &number) || !cell_read_whole(second, 0, &number));
}

static void check_endings(struct reading *reading, const char *last_line)
{
    struct unpacking *unpacking = reading->unpacking;
    int64_t count = 0;

    for (unsigned number = 1; number <= SMF_MAX_TRACKS; number++) {
        const struct track_progress *track = &reading->tracks[number];

        count += track->last_line != NULL;
        if (track->last_line && !track->has_ended)
            unpacking_flaw(unpacking, FLAW_MISPLACED_RECORD, track->last_line,
                           "no End_track follows; track %u ends at its last event", number);
    }
    if (count != reading->track_count)
        unpacking_flaw(unpacking, FLAW_MISPLACED_RECORD, reading->header,
                       "the Header promises %" PRId64 " track%s and the text has %" PRId64,
                       reading->track_count, PLURAL(reading->track_count), count);
    if (!reading->has_ended)
        unpacking_flaw(unpacking, FLAW_MISPLACED_RECORD, last_line,
                       "no End_of_file follows; has the text lost its end?");
}

static bool fail_without_header(const struct unpacking *unpacking)
{
    const struct flaw_log *flaws = unpacking->flaws;

    for (size_t i = 0; i < flaws->kept.count; i++) {
        const struct flaw *flaw = &flaws->kept.items[i];

        if (flaw->kind == FLAW_BAD_RECORD)
            return FAIL(unpacking->failure, "midicsv text with no usable Header: line %u: %s",
                        flaw->place.line, flaw->message);
    }
    return FAIL(unpacking->failure, "midicsv text with no Header, which gives the division: begin "
                                    "it with a line such as '0, 0, Header, 1, 2, 480'");
}

static bool read_lines(struct reading *reading)
{
    struct unpacking *unpacking = reading->unpacking;
    const char *last_line = unpacking->text;

    for (const char *line = unpacking->text; *line != '\0'; line = next_line(line)) {
        reading->line = record_at(line, reading->separator);
        if (is_remark(reading))
            continue;
        last_line = line;
        if (!read_record(reading, line))
            unpacking_flaw(unpacking, FLAW_BAD_RECORD, reading->mistake_at,
                           "%s; the line is left out", reading->mistake.message);
    }
    if (!reading->header)
        return fail_without_header(unpacking);
    check_endings(reading, last_line);
    return event_pile_write(&reading->pile, (uint16_t)reading->format, (uint16_t)reading->division,
                            &unpacking->out, unpacking->failure);
}

bool midicsv_read(struct unpacking *unpacking, char separator)
{
    struct reading reading = {.unpacking = unpacking,
                              .separator = separator,
                              .tracks = calloc(SMF_MAX_TRACKS + 1, sizeof *reading.tracks)};
    const bool is_read = reading.tracks ? read_lines(&reading) : FAIL_NO_MEMORY(unpacking->failure);

    free(reading.tracks);
    text_free(&reading.data);
    event_pile_free(&reading.pile);
    return is_read;
}

/* Empty cells are passed over, so that one out of place is reported by its line. */
static bool is_telling_record(struct cell_reader line)
{
    int64_t number;

    for (int filled = 0; *line.next != '\n' && *line.next != '\0';) {
        const struct cell cell = cell_next(&line);

        if (cell.length > 0 && filled++ == 2)
            return type_named(cell) != NULL;
        if (cell.length > 0 && !cell_read_whole(cell, 0, &number))
            return false;
    }
    return false;
}

char midicsv_find_separator(const char *text)
{
    for (const char *line = text; *line != '\0' && line - text < UNPACKING_SEARCH_BYTES;
         line = next_line(line)) {
        for (const char *separator = ",;\t|"; *separator != '\0'; separator++) {
            if (is_telling_record(record_at(line, *separator)))
                return *separator;
        }
    }
    return 0;
}
