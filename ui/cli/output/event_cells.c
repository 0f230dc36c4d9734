#include "cli/output/event_cells.h"

#include "cli/output/position_cells.h"
#include "cli/output/score_cells.h"
#include "describe/describe.h"
#include "smf/names.h"
#include "smf/sysex.h"

const struct column column_key = {.name = "key"};
const struct column column_velocity = {.name = "velocity"};

static const struct column delta = {.name = "delta"};
static const struct column bytes = {.name = "bytes"};
static const struct column controller = {.name = "controller"};
static const struct column program = {.name = "program"};
static const struct column value = {.name = "value"};
static const struct column bend = {.name = "bend"};
static const struct column tempo = {.name = "tempo"};
static const struct column qpm = {.name = "qpm", .keeps_zeros = true};
static const struct column signature = {.name = "signature"};
static const struct column numerator = {.name = "numerator"};
static const struct column denominator = {.name = "denominator"};
static const struct column clocks_per_click = {.name = "clocks_per_click"};
static const struct column notated_32nds = {.name = "notated_32nds"};
static const struct column sharps = {.name = "sharps"};
static const struct column minor = {.name = "minor"};
static const struct column timecode = {.name = "timecode"};
static const struct column meta_type = {.name = "meta_type"};
static const struct column name = {.name = "name"};
static const struct column text = {.name = "text"};
static const struct column description = {
    .name = "description", .heading = "event", .alignment = ALIGN_LEFT, .is_not_in_json = true};

void add_event_columns(struct table *table, const struct song *song)
{
    add_score_columns(table, song);
    table_add_columns(table,
                      COLUMN_LIST(&column_track, &column_offset, &delta, &bytes, &column_type,
                                  &column_channel, &column_key, &column_velocity, &controller,
                                  &program, &value, &bend, &tempo, &qpm, &signature, &numerator,
                                  &denominator, &clocks_per_click, &notated_32nds, &sharps, &minor,
                                  &timecode, &meta_type, &name, &text, &description));
}

static void write_name(struct table *table, const char *known_as)
{
    if (known_as)
        table_word(table, &name, known_as);
}

static void write_channel_fields(struct table *table, const struct event *event)
{
    table_integer(table, &column_channel, event_channel(event) + 1);
    switch (event->type) {
    case EVENT_CONTROL:
        table_integer(table, &controller, event->values[0]);
        table_integer(table, &value, event->values[1]);
        write_name(table, names_controller(event->values[0]));
        break;
    case EVENT_PROGRAM:
        table_integer(table, &program, event->values[0]);
        write_name(table, names_program(event_channel(event), event->values[0]));
        break;
    case EVENT_CHANNEL_PRESSURE:
        table_integer(table, &value, event->values[0]);
        break;
    case EVENT_PITCH_BEND:
        table_integer(table, &value, event_bend(event));
        table_integer(table, &bend, event_bend(event) - MIDI_BEND_CENTRE);
        break;
    default:
        table_integer(table, &column_key, event->values[0]);
        table_integer(table, event->type == EVENT_KEY_PRESSURE ? &value : &column_velocity,
                      event->values[1]);
        break;
    }
}

static void write_signature_fields(struct table *table, const struct event *event)
{
    const struct signature stored = signature_read(event->data, event->data_size);
    struct text written = TEXT_ON_STACK(16);

    signature_add(&written, stored);
    table_word(table, &signature, text_string(&written));
    table_integer(table, &numerator, stored.numerator);
    if (stored.denominator_power <= SIGNATURE_MAX_POWER)
        table_integer(table, &denominator, 1 << stored.denominator_power);
    table_integer(table, &clocks_per_click, stored.clocks_per_click);
    table_integer(table, &notated_32nds, stored.notated_32nds_per_quarter);
}

static void write_other_fields(struct table *table, const struct song *song,
                               const struct event *event)
{
    struct text written = TEXT_ON_STACK(32);

    switch (event->type) {
    case EVENT_SYSEX:
        write_name(table, sysex_name(event->data, event->data_size));
        break;
    case EVENT_SYSTEM:
        write_name(table, names_system_message(event->status));
        break;
    case EVENT_SEQUENCE_NUMBER:
        if (event->data_size >= 2)
            table_integer(table, &value, big_endian(event->data, 2));
        break;
    case EVENT_CHANNEL_PREFIX:
        table_integer(table, &value, event->data[0] + 1);
        break;
    case EVENT_PORT:
        table_integer(table, &value, event->data[0]);
        break;
    case EVENT_TEMPO:
        table_integer(table, &tempo, event_tempo(event));
        if (event_tempo(event) != 0)
            table_ratio(table, &qpm, quarters_per_minute(event_tempo(event)));
        break;
    case EVENT_SMPTE_OFFSET:
        timecode_add(&written, song_smpte_offset(song, event).start);
        table_word(table, &timecode, text_string(&written));
        break;
    case EVENT_TIME_SIGNATURE:
        write_signature_fields(table, event);
        break;
    case EVENT_KEY_SIGNATURE:
        table_integer(table, &sharps, event_sharps(event));
        table_boolean(table, &minor, event->data[1] != 0);
        write_name(table, names_key_signature(event->data[0], event->data[1]));
        break;
    case EVENT_UNKNOWN_META:
        table_integer(table, &meta_type, event->meta_type);
        break;
    default:
        break;
    }
}

static void write_words(struct table *table, const struct column *column, const struct song *song,
                        const struct event *event,
                        void (*put_in_words)(struct text *, const struct song *,
                                             const struct event *))
{
    struct text words = {0};

    if (!table_shows(table, column))
        return;
    put_in_words(&words, song, event);
    table_text(table, column, &words);
    text_free(&words);
}

void write_event(struct table *table, const struct song *song, const struct event *event)
{
    write_score_cells(table, song, event->offset);
    table_integer(table, &column_track, event->track + 1);
    write_source_offset(table, song, event->offset);
    table_integer(table, &delta, event->delta);
    table_hex(table, &bytes, event_bytes(event), event->size);
    table_word(table, &column_type, event_kinds[event->type].name);
    if (event_is_channel(event))
        write_channel_fields(table, event);
    else if (event_is_text(event))
        write_words(table, &text, song, event, song_add_text);
    else if (!event_is_too_short(event))
        write_other_fields(table, song, event);
    if (event->type == EVENT_TEMPO || event->type == EVENT_TIME_SIGNATURE)
        table->style = STYLE_TIMING;
    write_words(table, &description, song, event, describe_event);
}
