#include "check/setup_checks.h"

#include "base/number.h"
#include "describe/describe.h"
#include "smf/sysex.h"
#include "timeline/channel_state.h"
#include "timeline/cursor.h"

enum {
    RESETS_LOOKED_AT = 100,
    NRPN_HALVES = 3,
    RPN_HALVES = 12
};

#define RESET_SECONDS ratio_of(50, 1000)

static struct event event_at(const struct song *song, uint64_t offset)
{
    struct event event = {0};

    song_event_at(song, (uint32_t)offset, &event);
    return event;
}

static void add_program(struct text *out, uint8_t channel, uint64_t program)
{
    text_add(out, "program ");
    describe_program(out, channel, (uint8_t)program);
}

/* details: the offset of the note, and the program that it gets. */
static void word_late(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct event program = event_at(song, finding->offset);

    add_program(out, event_channel(&program), program.values[0]);
    text_format(out, " follows a note of channel %u on the same tick, so that note is played with ",
                event_channel(&program) + 1U);
    add_program(out, event_channel(&program), finding->details[1]);
    text_add(out, ". Does the exporter sort programs after notes?");
}

/* details: the offsets of the program, and of the first note after it. */
static void word_bank(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct event bank = event_at(song, finding->offset);

    text_format(out, "Bank Select %u on channel %u comes after ", bank.values[1],
                event_channel(&bank) + 1U);
    add_program(out, event_channel(&bank), event_at(song, finding->details[0]).values[0]);
    text_add(out, ", so the notes are played from the old bank.");
}

/* details: the channel, and a bit for each setting. */
static void word_wiped(struct text *out, const struct song *song, const struct finding *finding)
{
    static const char *const names[SETTING_COUNT] = {"program", "volume", "pan", "expression",
                                                     "bend range"};
    const struct event reset = event_at(song, finding->offset);
    const char *separator = "";

    text_format(out, "%s undoes the ", sysex_name(reset.data, reset.data_size));
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        if (!(finding->details[1] >> setting & 1))
            continue;
        text_format(out, "%s%s", separator, names[setting]);
        separator = __builtin_popcountll(finding->details[1] >> setting) > 2 ? ", " : " and ";
    }
    text_format(out,
                " of channel %u, whose later notes get the default. Was it meant to come first?",
                (unsigned)finding->details[0] + 1);
}

/* details: the offset of the note, and the program that its track chose. */
static void word_conflict(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct event program = event_at(song, finding->offset);

    add_program(out, event_channel(&program), program.values[0]);
    text_format(out, " takes over channel %u from track %u, which chose ",
                event_channel(&program) + 1U, event_at(song, finding->details[0]).track + 1U);
    add_program(out, event_channel(&program), finding->details[1]);
    text_add(out, " and still plays there. Did the exporter give both tracks one channel?");
}

static void word_incomplete(struct text *out, const struct song *song,
                            const struct finding *finding)
{
    const struct event entry = event_at(song, finding->offset);

    text_format(out, "Data Entry on channel %u comes with %s RPN or NRPN number before it.",
                event_channel(&entry) + 1U, finding->details[0] == 0 ? "no" : "only half of an");
}

/* details: the tick of the next message. */
static void word_too_close(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct event reset = event_at(song, finding->offset);
    const struct ratio seconds =
        ratio_subtract(song_seconds(song, finding->details[0]), song_seconds(song, finding->tick));

    text_format(out, "%s has ", sysex_name(reset.data, reset.data_size));
    number_add_trimmed(out, ratio_times(seconds, 1000), 1);
    text_add(out, " ms before the next channel message; hardware needs about 50.");
}

static struct event_place place_of(const struct event *event)
{
    return (struct event_place){event->tick, event->offset, event->track};
}

static void report(struct finding_log *log, enum finding_code code, finding_wording *wording,
                   struct event_place place, uint64_t first, uint64_t second)
{
    struct finding finding = finding_at_event(code, wording, place.tick, place.offset);

    finding.details[0] = first;
    finding.details[1] = second;
    finding_log_add(log, finding);
}

bool setup_check_open(struct setup_check *check, const struct song *song)
{
    check->song = song;
    check->own_programs = calloc(song->file_track_count + 1, sizeof *check->own_programs);
    return check->own_programs != NULL;
}

void setup_check_close(struct setup_check *check)
{
    free(check->own_programs);
}

static void set(struct channel_setup *channel, enum setting setting, bool is_default)
{
    const uint8_t bit = (uint8_t)(1U << setting);

    channel->changed = (uint8_t)(is_default ? channel->changed & ~bit : channel->changed | bit);
    channel->unplayed |= bit;
    channel->wiped &= (uint8_t)~bit;
}

/* A track that has chosen a program on this very tick, or that leaves the choice to another, is
 * not waiting for this one. */
static bool is_for_note_before(const struct setup_check *check, const struct event *program)
{
    const struct channel_setup *channel = &check->channels[event_channel(program)];
    const struct event_place *note = &channel->first_note;

    if (note->offset == 0 || note->tick != program->tick || program->values[0] == channel->program)
        return false;
    if (note->track != program->track)
        return check->own_programs[note->track][event_channel(program)] == 0;
    return channel->program_event.offset == 0 || channel->program_event.tick != program->tick ||
           channel->program_event.track != program->track;
}

static void take_program(struct setup_check *check, struct finding_log *log,
                         const struct event *event)
{
    struct channel_setup *channel = &check->channels[event_channel(event)];

    if (is_for_note_before(check, event))
        report(log, FINDING_LATE_PROGRAM, word_late, place_of(event), channel->first_note.offset,
               channel->program);
    check->own_programs[event->track][event_channel(event)] = event->values[0] + 1;
    channel->program = event->values[0];
    channel->program_event = place_of(event);
    memcpy(channel->program_bank, channel->bank, sizeof channel->bank);
    channel->late_bank.offset = 0;
    channel->has_played = channel->is_conflict_told = false;
    set(channel, SETTING_PROGRAM, channel->program == 0);
}

/* Channel 10 plays drums whatever its bank, and one track's bank is not for another's program. */
static void take_bank(struct channel_setup *channel, const struct event *event)
{
    channel->bank[event->values[0] == CONTROLLER_BANK_FINE] = event->values[1];
    if (memcmp(channel->bank, channel->program_bank, sizeof channel->bank) == 0)
        channel->late_bank.offset = 0;
    else if (channel->program_event.offset != 0 && channel->program_event.track == event->track &&
             !channel->has_played && channel->late_bank.offset == 0 &&
             event_channel(event) != MIDI_DRUM_CHANNEL)
        channel->late_bank = place_of(event);
}

static void take_number(struct channel_setup *channel, uint8_t controller, uint8_t value)
{
    const unsigned kind = controller >= CONTROLLER_RPN_FINE ? RPN_HALVES : NRPN_HALVES;

    channel->number_halves =
        (uint8_t)((channel->number_halves & kind) | 1U << (controller - CONTROLLER_NRPN_FINE));
    channel->number[controller & 1] = value;
}

static void take_data(struct channel_setup *channel, struct finding_log *log,
                      const struct event *event)
{
    if (channel->number_halves != RPN_HALVES && channel->number_halves != NRPN_HALVES)
        report(log, FINDING_INCOMPLETE_PARAMETER, word_incomplete, place_of(event),
               channel->number_halves, 0);
    else if (channel->number_halves == RPN_HALVES && (channel->number[0] | channel->number[1]) == 0)
        set(channel, SETTING_BEND_RANGE, event->values[1] == 2);
}

static void take_control(struct channel_setup *channel, struct finding_log *log,
                         const struct event *event)
{
    const uint8_t controller = event->values[0];
    const bool is_default = event->values[1] == controller_default(controller);

    if (controller == CONTROLLER_BANK || controller == CONTROLLER_BANK_FINE)
        take_bank(channel, event);
    else if (controller == CONTROLLER_VOLUME)
        set(channel, SETTING_VOLUME, is_default);
    else if (controller == CONTROLLER_PAN)
        set(channel, SETTING_PAN, is_default);
    else if (controller == CONTROLLER_EXPRESSION || controller == CONTROLLER_RESET_ALL)
        set(channel, SETTING_EXPRESSION, is_default || controller == CONTROLLER_RESET_ALL);
    else if (controller >= CONTROLLER_NRPN_FINE && controller <= CONTROLLER_RPN)
        take_number(channel, controller, event->values[1]);
    else if (controller == CONTROLLER_DATA)
        take_data(channel, log, event);
}

/* A track without notes sets programs on behalf of the others. */
static bool is_taken_over(const struct setup_check *check, const struct event *note)
{
    const struct channel_setup *channel = &check->channels[event_channel(note)];
    const uint8_t own = check->own_programs[note->track][event_channel(note)];

    return own != 0 && own != channel->program + 1 && channel->program_event.offset != 0 &&
           !channel->is_conflict_told && event_channel(note) != MIDI_DRUM_CHANNEL &&
           check->song->file_tracks[channel->program_event.track].note_count > 0;
}

static void take_note(struct setup_check *check, struct finding_log *log, const struct event *event)
{
    struct channel_setup *channel = &check->channels[event_channel(event)];

    if (channel->late_bank.offset != 0)
        report(log, FINDING_UNUSED_BANK, word_bank, channel->late_bank,
               channel->program_event.offset, event->offset);
    if (channel->wiped != 0 && channel->wiper.offset != check->told_reset_offset) {
        report(log, FINDING_RESET_WIPES_SETUP, word_wiped, channel->wiper, event_channel(event),
               channel->wiped);
        check->told_reset_offset = channel->wiper.offset;
    }
    if (is_taken_over(check, event)) {
        report(log, FINDING_CHANNEL_CONFLICT, word_conflict, channel->program_event, event->offset,
               check->own_programs[event->track][event_channel(event)] - 1U);
        channel->is_conflict_told = true;
    }
    if (channel->first_note.offset == 0 || channel->first_note.tick != event->tick)
        channel->first_note = place_of(event);
    channel->late_bank.offset = 0;
    channel->wiped = channel->unplayed = 0;
    channel->has_played = true;
}

void setup_check_take(struct setup_check *check, struct finding_log *log, const struct event *event)
{
    if (event_starts_note(event))
        take_note(check, log, event);
    else if (event->type == EVENT_CONTROL)
        take_control(&check->channels[event_channel(event)], log, event);
    else if (event->type == EVENT_PROGRAM)
        take_program(check, log, event);
}

/* In the middle of a song a reset may be meant to undo what has been used, but not the program. */
void setup_check_reset(struct setup_check *check, uint8_t channel_index, const struct event *reset)
{
    struct channel_setup *channel = &check->channels[channel_index];
    const uint8_t lost = channel->changed & (channel->unplayed | 1U << SETTING_PROGRAM);

    *channel = (struct channel_setup){
        .wiper = channel->wiped != 0 ? channel->wiper : place_of(reset),
        .wiped = channel->wiped | lost,
    };
}

bool find_free_channel(const struct song *song, uint8_t port, uint8_t *channel)
{
    unsigned used = 1U << MIDI_DRUM_CHANNEL;

    for (size_t i = 0; i < song->track_count; i++)
        used |= song->tracks[i].port == port ? song->tracks[i].channels : 0;
    *channel = (uint8_t)__builtin_ctz(~used);
    return *channel < MIDI_CHANNELS;
}

static void check_reset(struct finding_log *log, struct cursor *cursor, struct event_place reset)
{
    const struct song *song = cursor->song;
    const struct position ready =
        position_at_seconds(&song->time, ratio_add(song_seconds(song, reset.tick), RESET_SECONDS));
    struct event event = event_at(song, reset.offset);

    cursor_seek_event(cursor, &event);
    while (cursor_next_before(cursor, position_next_tick(&ready), &event)) {
        if (event_is_channel(&event) &&
            song->file_tracks[event.track].port == song->file_tracks[reset.track].port) {
            report(log, FINDING_RESET_TOO_CLOSE, word_too_close, reset, event.tick, 0);
            return;
        }
    }
}

void check_resets(struct finding_log *log, const struct song *song)
{
    const struct place_list *resets = &song->landmarks[LANDMARK_RESET];
    struct cursor cursor;

    if (resets->count == 0)
        return;
    if (!cursor_open(&cursor, song)) {
        log->is_out_of_memory = true;
        return;
    }
    for (size_t i = 0; i < MIN(resets->count, RESETS_LOOKED_AT); i++)
        check_reset(log, &cursor, resets->items[i]);
    cursor_close(&cursor);
}
