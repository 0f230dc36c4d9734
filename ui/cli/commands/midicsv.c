/* The format is that of midicsv(5), so this is the one command that bypasses the row writer. */
#include <stdio.h>

#include "base/number.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/batches.h"

enum {
    LONGEST_CHANNEL_LINE = 96,
    BATCH_EVENTS = 4096
};

struct record_name {
    char text[32];
    size_t length;
};

#define RECORD_NAME(name)                                                                          \
    {                                                                                              \
        ", " name, sizeof ", " name - 1                                                            \
    }

/* A type with no name here is written as an unknown meta event, or not at all. */
static const struct record_name record_names[EVENT_TYPE_COUNT] = {
    [EVENT_NOTE_OFF] = RECORD_NAME("Note_off_c"),
    [EVENT_NOTE_ON] = RECORD_NAME("Note_on_c"),
    [EVENT_KEY_PRESSURE] = RECORD_NAME("Poly_aftertouch_c"),
    [EVENT_CONTROL] = RECORD_NAME("Control_c"),
    [EVENT_PROGRAM] = RECORD_NAME("Program_c"),
    [EVENT_CHANNEL_PRESSURE] = RECORD_NAME("Channel_aftertouch_c"),
    [EVENT_PITCH_BEND] = RECORD_NAME("Pitch_bend_c"),
    [EVENT_SYSEX] = RECORD_NAME("System_exclusive"),
    [EVENT_SYSEX_PACKET] = RECORD_NAME("System_exclusive_packet"),
    [EVENT_SEQUENCE_NUMBER] = RECORD_NAME("Sequence_number"),
    [EVENT_TEXT] = RECORD_NAME("Text_t"),
    [EVENT_COPYRIGHT] = RECORD_NAME("Copyright_t"),
    [EVENT_TRACK_NAME] = RECORD_NAME("Title_t"),
    [EVENT_INSTRUMENT_NAME] = RECORD_NAME("Instrument_name_t"),
    [EVENT_LYRIC] = RECORD_NAME("Lyric_t"),
    [EVENT_MARKER] = RECORD_NAME("Marker_t"),
    [EVENT_CUE_POINT] = RECORD_NAME("Cue_point_t"),
    [EVENT_CHANNEL_PREFIX] = RECORD_NAME("Channel_prefix"),
    [EVENT_PORT] = RECORD_NAME("MIDI_port"),
    [EVENT_TEMPO] = RECORD_NAME("Tempo"),
    [EVENT_SMPTE_OFFSET] = RECORD_NAME("SMPTE_offset"),
    [EVENT_TIME_SIGNATURE] = RECORD_NAME("Time_signature"),
    [EVENT_KEY_SIGNATURE] = RECORD_NAME("Key_signature"),
    [EVENT_SEQUENCER_SPECIFIC] = RECORD_NAME("Sequencer_specific"),
};

/* Text so short that it is copied whole, in one move, whatever its length. */
struct snippet {
    char text[15];
    uint8_t length;
};

struct listing {
    struct snippet data_fields[MIDI_DATA_MAX + 1]; /* ", 60" */
    struct snippet line_start;                     /* "2, " */
    const struct track *track;
    struct track_reader reader;
};

static struct snippet snippet_of(const char *before, unsigned number, const char *after)
{
    struct snippet snippet;

    snippet.length =
        (uint8_t)snprintf(snippet.text, sizeof snippet.text, "%s%u%s", before, number, after);
    return snippet;
}

static inline char *write_snippet(char *out, const struct snippet *snippet)
{
    memcpy(out, snippet, sizeof *snippet);
    return out + snippet->length;
}

/* Nearly every line, so it is written with one check for room. */
static void add_channel_line(struct text *text, const struct listing *listing,
                             const struct event *event)
{
    const struct record_name *name = &record_names[event->type];

    if (!text_reserve(text, LONGEST_CHANNEL_LINE))
        return;

    char *out = write_snippet(text->bytes + text->length, &listing->line_start);

    out = digits_write_whole(out, event->tick);
    memcpy(out, name->text, sizeof name->text);
    out = write_snippet(out + name->length, &listing->data_fields[event_channel(event)]);
    if (event->type == EVENT_PITCH_BEND) {
        out = digits_write_whole(copy_bytes(out, ", ", 2), event_bend(event));
    } else {
        out = write_snippet(out, &listing->data_fields[event->values[0]]);
        if (event->data_size == 2)
            out = write_snippet(out, &listing->data_fields[event->values[1]]);
    }
    *out++ = '\n';
    text->length = (size_t)(out - text->bytes);
}

static void add_field(struct text *text, int128 value)
{
    text_add(text, ", ");
    number_add_integer(text, value);
}

static void add_byte_fields(struct text *text, const uint8_t *bytes, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        add_field(text, bytes[i]);
}

static void add_counted_data(struct text *text, const struct event *event)
{
    add_field(text, event->data_size);
    add_byte_fields(text, event->data, event->data_size);
}

/* The format takes text for ISO 8859-1, and writes in octal what has no glyph there. */
static void add_quoted_text(struct text *text, const struct event *event)
{
    text_add(text, ", \"");
    for (uint32_t i = 0; i < event->data_size; i++) {
        const uint8_t byte = event->data[i];

        if (byte < ' ' || (byte > '~' && byte <= 0xA0))
            text_format(text, "\\%03o", byte);
        else
            text_add_repeated(text, (char)byte, byte == '"' || byte == '\\' ? 2 : 1);
    }
    text_add_char(text, '"');
}

static void add_own_fields(struct text *text, const struct event *event)
{
    switch (event->type) {
    case EVENT_SEQUENCE_NUMBER:
        add_field(text, big_endian(event->data, 2));
        break;
    case EVENT_CHANNEL_PREFIX:
    case EVENT_PORT:
        add_field(text, event->data[0]);
        break;
    case EVENT_TEMPO:
        add_field(text, event_tempo(event));
        break;
    case EVENT_SMPTE_OFFSET:
    case EVENT_TIME_SIGNATURE:
        add_byte_fields(text, event->data, event_kinds[event->type].meta_size);
        break;
    case EVENT_KEY_SIGNATURE:
        text_format(text, ", %d, \"%s\"", event_sharps(event), event->data[1] ? "minor" : "major");
        break;
    default:
        if (event_is_text(event))
            add_quoted_text(text, event);
        else
            add_counted_data(text, event);
        break;
    }
}

/* A meta event too short for its record is written as an unknown one, which loses nothing. */
static void add_other_record(struct text *text, const struct event *event)
{
    const struct record_name *name = &record_names[event->type];
    const uint32_t needed =
        event->type == EVENT_SEQUENCE_NUMBER ? 2 : event_kinds[event->type].meta_size;

    number_add_integer(text, event->track + 1);
    add_field(text, event->tick);
    if (name->length > 0 && event->data_size >= needed && !event_is_too_short(event)) {
        text_add_bytes(text, name->text, name->length);
        add_own_fields(text, event);
    } else {
        text_format(text, ", Unknown_meta_event, %u", event->meta_type);
        add_counted_data(text, event);
    }
}

static size_t read_batch(void *context, void *items, size_t most)
{
    struct event *events = items;
    struct listing *listing = context;
    struct track_reader reader = listing->reader;
    size_t count = 0;

    while (count < most && track_read(listing->track, &reader, &events[count]))
        count++;
    listing->reader = reader;
    return count;
}

static void write_batch(void *context, const void *items, size_t count, struct output *output)
{
    const struct event *events = items;

    for (const struct event *event = events; event < events + count; event++) {
        if (event_is_channel(event)) {
            add_channel_line(&output->text, context, event);
        } else if (event->type != EVENT_SYSTEM && event->type != EVENT_INVALID &&
                   event->type != EVENT_END_OF_TRACK) {
            add_other_record(&output->text, event);
            output_end_line(output);
        }
    }
}

static void write_track(struct output *output, struct listing *listing, const struct track *track)
{
    listing->line_start = snippet_of("", track->index + 1U, ", ");
    listing->track = track;
    listing->reader = track_start(track);
    text_format(&output->text, "%u, 0, Start_track", track->index + 1U);
    output_end_line(output);
    write_in_batches(output, &(struct batch_job){read_batch, write_batch, listing, BATCH_EVENTS,
                                                 track->event_count, sizeof(struct event),
                                                 events_must_wait});
    number_add_integer(&output->text, track->index + 1);
    add_field(&output->text, track->end_tick);
    text_add(&output->text, ", End_track");
    output_end_line(output);
}

static bool write_records(const struct invocation *invocation, const struct song *song)
{
    const struct smf_layout *layout = &song->layout;
    struct output *output = invocation->output;
    struct listing listing;

    for (unsigned value = 0; value < COUNT_OF(listing.data_fields); value++)
        listing.data_fields[value] = snippet_of(", ", value, "");
    text_format(&output->text, "0, 0, Header, %u, %zu, %d", layout->stated_format,
                song->file_track_count, (int16_t)layout->stated_division);
    output_end_line(output);
    for (size_t i = 0; i < song->file_track_count; i++)
        write_track(output, &listing, &song->file_tracks[i]);
    text_add(&output->text, "0, 0, End_of_file");
    output_end_line(output);
    return true;
}

static enum exit_status run(const struct invocation *invocation)
{
    return with_song(invocation, write_records);
}

const struct command command_midicsv = {
    .name = "midicsv",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .task = TASK_READ,
    .summary = "Write the file as midicsv does",
    .description = "Writes what midicsv(1) writes, byte for byte, for csvmidi to turn back. Of a\n"
                   "damaged file it writes all that can be read, and of a score its rendering.",
    .example = "midiscope midicsv song.mid > song.csv",
    .options = OPTION_LIST(NMF_OPTIONS),
    .run = run,
};
