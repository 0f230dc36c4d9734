#include "describe/describe.h"

#include "base/number.h"
#include "base/unicode.h"
#include "score/score.h"
#include "smf/names.h"
#include "smf/sysex.h"

enum {
    TITLE_COLUMNS = 9,
    SHOWN_DATA_BYTES = 24,
    RATE_DECIMALS = 3
};

static void add_number_in_brackets(struct text *out, uint8_t number)
{
    text_add(out, " (");
    number_add_integer(out, number);
    text_add_char(out, ')');
}

static void add_labelled(struct text *out, const char *label, int value)
{
    text_add(out, label);
    number_add_integer(out, value);
}

void describe_key(struct text *out, uint8_t channel, uint8_t key)
{
    const char *drum = channel == MIDI_DRUM_CHANNEL ? names_drum(key) : NULL;

    if (drum)
        text_add(out, drum);
    else
        names_add_key(out, key);
    add_number_in_brackets(out, key);
}

void describe_program(struct text *out, uint8_t channel, uint8_t program)
{
    const char *name = names_program(channel, program);

    text_add(out, name ? name : "Drum Kit");
    add_number_in_brackets(out, program);
}

void describe_channels(struct text *out, uint16_t channels)
{
    const char *separator = "";

    for (int first = 0, end = 0; first < MIDI_CHANNELS; first = end + 1) {
        for (end = first; channels >> end & 1;)
            end++;
        if (end == first)
            continue;
        add_labelled(out, separator, first + 1);
        if (end > first + 1)
            add_labelled(out, end > first + 2 ? "-" : ",", end);
        separator = ",";
    }
}

void describe_format(struct text *out, const struct song *song, const char *separator)
{
    if (song->score)
        text_add(out, song->score->format == SCORE_NMF ? "NMF" : "Ratioscore");
    else
        text_format(out, "format %u", song->layout.format);
    text_add(out, separator);
    if (song->layout.format == 2 && song->track_count > 0)
        text_format(out, "sequence %u of %zu", song->tracks[0].index + 1U, song->file_track_count);
    else
        text_format(out, "%zu track%s", song->track_count, PLURAL(song->track_count));
    text_add(out, separator);
    division_add(out, song->time.tempo.division);
}

void describe_text(struct text *out, const struct song *song, const uint8_t *bytes, uint32_t size)
{
    struct text decoded = {0};

    /* No character takes over four bytes, so a line of a screen never decodes a whole novel. */
    const size_t wanted = out->is_fixed ? MIN(size, 4 * out->capacity) : size;

    encoding_decode(&song->encoding, bytes, wanted, &decoded);
    unicode_add_visible(out, decoded.bytes, decoded.length);
    out->is_cut |= decoded.is_cut;
    text_free(&decoded);
}

void describe_track_name(struct text *out, const struct song *song, const struct track *track)
{
    describe_text(out, song, track->file + track->name_offset, track->name_size);
}

static void describe_note(struct text *out, const struct event *event)
{
    describe_key(out, event_channel(event), event->values[0]);
    if (event->type == EVENT_KEY_PRESSURE)
        add_labelled(out, "  pressure ", event->values[1]);
    else if (event->type == EVENT_NOTE_ON && event->values[1] == 0)
        text_add(out, "  velocity 0 = off");
    else if (event->type == EVENT_NOTE_ON || (event->values[1] != 0 && event->values[1] != 64))
        add_labelled(out, "  velocity ", event->values[1]);
}

static void describe_control(struct text *out, const struct event *event)
{
    const uint8_t controller = event->values[0];
    const char *name = names_controller(controller);

    text_add(out, name ? name : "Controller");
    add_number_in_brackets(out, controller);
    add_labelled(out, " = ", event->values[1]);
    if (controller >= CONTROLLER_SUSTAIN && controller <= CONTROLLER_HOLD_2)
        text_add(out, event->values[1] >= 64 ? ", on" : ", off");
}

static void describe_sysex(struct text *out, const struct event *event)
{
    const char *name = sysex_name(event->data, event->data_size);

    if (name)
        text_format(out, "%s  ", name);
    text_add(out, event->data_size > 0 ? "F0 " : "F0");
    text_add_hex_start(out, event->data, event->data_size, SHOWN_DATA_BYTES);
}

static void describe_data(struct text *out, const struct event *event)
{
    text_format(out, "%u byte%s", event->data_size, PLURAL(event->data_size));
    if (event->data_size > 0)
        text_add(out, ": ");
    text_add_hex_start(out, event->data, event->data_size, SHOWN_DATA_BYTES);
}

static void describe_tempo(struct text *out, const struct event *event)
{
    const uint32_t us_per_quarter = event_tempo(event);

    text_format(out, "%u us", us_per_quarter);
    if (us_per_quarter == 0)
        return;
    text_add(out, " = ");
    number_add_fixed(out, quarters_per_minute(us_per_quarter), RATE_DECIMALS);
    text_add(out, " qpm");
}

static void describe_signature(struct text *out, const struct event *event)
{
    const struct signature signature = signature_read(event->data, event->data_size);

    signature_add(out, signature);
    if (event->data_size > 2)
        text_format(out, "  click %u clocks", signature.clocks_per_click);
    if (signature.notated_32nds_per_quarter != DEFAULT_SIGNATURE.notated_32nds_per_quarter)
        text_format(out, ", %u 32nds a quarter", signature.notated_32nds_per_quarter);
}

static void describe_key_signature(struct text *out, const struct event *event)
{
    const char *name = names_key_signature(event->data[0], event->data[1]);
    const int sharps = event_sharps(event);

    text_add(out, name ? name : "no such key");
    if (sharps != 0)
        text_format(out, ", %d %s%s", abs(sharps), sharps > 0 ? "sharp" : "flat",
                    PLURAL(abs(sharps)));
    if (event->data[1] > 1)
        text_format(out, ", mode %u", event->data[1]);
}

static void describe_smpte_offset(struct text *out, const struct song *song,
                                  const struct event *event)
{
    const struct timecode_offset offset = song_smpte_offset(song, event);

    timecode_add(out, offset.start);
    text_format(out, ".%02u at %s fps", offset.hundredths, frame_rate_name(offset.start.rate));
}

static void describe_meta(struct text *out, const struct song *song, const struct event *event)
{
    switch (event->type) {
    case EVENT_SEQUENCE_NUMBER:
        if (event->data_size >= 2)
            number_add_integer(out, big_endian(event->data, 2));
        else
            text_add(out, "by its place in the file");
        break;
    case EVENT_CHANNEL_PREFIX:
        add_labelled(out, "channel ", event->data[0] + 1);
        break;
    case EVENT_PORT:
        number_add_integer(out, event->data[0]);
        break;
    case EVENT_END_OF_TRACK:
        break;
    case EVENT_TEMPO:
        describe_tempo(out, event);
        break;
    case EVENT_SMPTE_OFFSET:
        describe_smpte_offset(out, song, event);
        break;
    case EVENT_TIME_SIGNATURE:
        describe_signature(out, event);
        break;
    case EVENT_KEY_SIGNATURE:
        describe_key_signature(out, event);
        break;
    case EVENT_UNKNOWN_META:
        text_format(out, "type %02X, ", event->meta_type);
        describe_data(out, event);
        break;
    default:
        describe_data(out, event);
        break;
    }
}

static void describe_message(struct text *out, const struct event *event)
{
    const char *system_name = names_system_message(event->status);

    switch (event->type) {
    case EVENT_CONTROL:
        describe_control(out, event);
        break;
    case EVENT_PROGRAM:
        describe_program(out, event_channel(event), event->values[0]);
        break;
    case EVENT_CHANNEL_PRESSURE:
        number_add_integer(out, event->values[0]);
        break;
    case EVENT_PITCH_BEND:
        add_labelled(out, event_bend(event) > MIDI_BEND_CENTRE ? "+" : "",
                     event_bend(event) - MIDI_BEND_CENTRE);
        break;
    case EVENT_SYSEX:
        describe_sysex(out, event);
        break;
    case EVENT_SYSEX_PACKET:
        describe_data(out, event);
        break;
    case EVENT_SYSTEM:
        text_format(out, "%s (%02X), skipped", system_name ? system_name : "Undefined",
                    event->status);
        break;
    case EVENT_INVALID:
        text_add(out, "no status, skipped ");
        describe_data(out, event);
        break;
    default:
        describe_note(out, event);
        break;
    }
}

enum map_status describe_map_status(const struct song *song, const struct event *event)
{
    const enum map_kind kind = event->type == EVENT_TEMPO ? MAP_TEMPO : MAP_SIGNATURE;
    const struct map_entry entry =
        time_map_find_stored(&song->time, kind, event->tick, event->offset);

    return time_map_status(&song->time, kind, entry.index);
}

void describe_details(struct text *out, const struct song *song, const struct event *event)
{
    if (event->status != STATUS_META) {
        describe_message(out, event);
    } else if (event_is_text(event)) {
        text_add_char(out, '"');
        describe_text(out, song, event->data, event->data_size);
        text_add_char(out, '"');
    } else if (event_is_too_short(event)) {
        text_add(out, "too short, ");
        describe_data(out, event);
    } else {
        describe_meta(out, song, event);
    }
    if ((event->type == EVENT_TEMPO || event->type == EVENT_TIME_SIGNATURE) &&
        song_has_track(song, &song->file_tracks[event->track])) {
        const enum map_status status = describe_map_status(song, event);

        if (status != MAP_EFFECTIVE)
            text_format(out, "  (%s)", map_status_name(status));
    }
}

void describe_event(struct text *out, const struct song *song, const struct event *event)
{
    /* What it does comes first, where a narrow screen still shows it. */
    const bool is_silent_note_on = event->type == EVENT_NOTE_ON && event->values[1] == 0;
    const char *title = event_kinds[is_silent_note_on ? EVENT_NOTE_OFF : event->type].title;
    const size_t length = strlen(title);

    text_add_bytes(out, title, length);
    if (event->type == EVENT_END_OF_TRACK)
        return;
    text_add_repeated(out, ' ', 1 + TITLE_COLUMNS - MIN(length, TITLE_COLUMNS));
    if (is_silent_note_on) {
        describe_key(out, event_channel(event), event->values[0]);
        text_add(out, "  by Note On, velocity 0");
    } else {
        describe_details(out, song, event);
    }
}
