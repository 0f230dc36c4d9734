/* From the notation's marks to events: grace notes, the ends of notes, tracks and channels. */
#include "import/ratioscore/ticks.h"
#include "smf/midi.h"
#include "time/signature.h"

enum {
    RING_US = MICROSECONDS_PER_SECOND,
    RELEASE_VELOCITY = 64,
    MELODIC_CHANNELS = MIDI_CHANNELS - 1,
    LONGEST_LABEL = 80
};

/* Tempo comes first at its tick. */
enum {
    RANK_AFTER_TEMPO = 1
};

struct performance {
    const struct notation *notation;
    struct draft *draft;
    struct tempo_steps steps;
    ARRAY(struct ratio) beats; /* of each of the draft's events, until ticks are chosen */
};

/* One voice as it is played. */
struct player {
    struct performance *performance;
    uint16_t track;
    uint8_t channel;
    bool shares_channel;
    uint16_t bend;
    const struct mark *previous; /* the last note, hit or rest */
    struct ratio previous_beat;  /* where that began */
    bool is_sounding;
};

/* The place of the event about to be added, whose tick is not yet known. */
static struct draft_place place_at(struct performance *performance, struct ratio beat,
                                   uint16_t track, uint32_t origin)
{
    performance->draft->is_out_of_memory |= !ARRAY_PUSH(&performance->beats, beat);
    return (struct draft_place){.origin = origin, .track = track, .rank = RANK_AFTER_TEMPO};
}

static const struct moment *moment_of(const struct performance *performance,
                                      const struct mark *mark)
{
    return &performance->notation->moments.items[mark->moment];
}

static const struct source_place *token_of(const struct performance *performance,
                                           const struct mark *mark)
{
    return &performance->draft->score->origins.items[mark->origin].place;
}

/* The mark's token as text, less its first `skipped` characters. */
static void add_label(struct performance *performance, const struct mark *mark, uint16_t track,
                      uint8_t meta_type, size_t skipped)
{
    struct draft *draft = performance->draft;
    struct text label = TEXT_ON_STACK(LONGEST_LABEL);

    source_add_text(&label, &draft->score->ratioscore.text, token_of(performance, mark)->span);
    skipped = MIN(skipped, label.length);
    draft_add_meta(draft,
                   place_at(performance, moment_of(performance, mark)->beat, track, mark->origin),
                   meta_type, label.bytes + skipped, label.length - skipped);
}

static void send(struct player *player, struct ratio beat, uint32_t origin, uint8_t status,
                 uint8_t first, uint8_t second)
{
    draft_add_channel(player->performance->draft,
                      place_at(player->performance, beat, player->track, origin),
                      status | player->channel, first, second);
}

static void release(struct player *player, struct ratio beat, uint32_t origin)
{
    if (!player->is_sounding)
        return;

    /* Only where time runs backwards could a note end before it began. */
    if (ratio_compare(beat, player->previous_beat) < 0)
        beat = player->previous_beat;
    send(player, beat, origin, STATUS_NOTE_OFF, player->previous->values[0], RELEASE_VELOCITY);
    player->is_sounding = false;
}

static void check_grace(const struct player *player, const struct mark *mark)
{
    const struct performance *performance = player->performance;
    const struct mark *previous = player->previous;

    if (previous && previous->kind != MARK_REST && moment_of(performance, previous)->is_grace &&
        ratio_compare(moment_of(performance, previous)->beat, moment_of(performance, mark)->beat) ==
            0)
        flaw_record(&performance->draft->score->flaws, FLAW_TWO_GRACES,
                    *token_of(performance, mark),
                    "a second grace note follows the one on line %u, which Ratioscore does not "
                    "support; it takes half of that one's time",
                    token_of(performance, previous)->line);
}

/* A grace note is early by its length, or by half the time since the note before if that is less.
 */
static struct ratio grace_onset(const struct player *player, const struct mark *mark)
{
    const struct tempo_steps *steps = &player->performance->steps;
    const struct ratio beat = moment_of(player->performance, mark)->beat;
    const struct ratio us = tempo_steps_us_at(steps, beat);
    struct ratio earliest = ratio_whole(0);

    if (player->previous && player->previous->moment == mark->moment)
        return player->previous_beat;
    check_grace(player, mark);
    if (player->previous && ratio_compare(player->previous_beat, beat) <= 0)
        earliest = ratio_multiply(ratio_add(us, tempo_steps_us_at(steps, player->previous_beat)),
                                  ratio_of(1, 2));

    const struct ratio wanted = ratio_subtract(us, ratio_whole(mark->grace_us));

    return tempo_steps_beat_at(steps, ratio_compare(wanted, earliest) > 0 ? wanted : earliest);
}

static void play_note(struct player *player, const struct mark *mark)
{
    const struct moment *moment = moment_of(player->performance, mark);
    const struct ratio onset = moment->is_grace ? grace_onset(player, mark) : moment->beat;

    release(player, onset, mark->origin);
    if (mark->kind == MARK_NOTE && (mark->bend != player->bend || player->shares_channel)) {
        send(player, onset, mark->origin, STATUS_PITCH_BEND, mark->bend & MIDI_DATA_MAX,
             (uint8_t)(mark->bend >> 7));
        player->bend = mark->bend;
    }
    send(player, onset, mark->origin, STATUS_NOTE_ON, mark->values[0], mark->values[1]);
    player->previous = mark;
    player->previous_beat = onset;
    player->is_sounding = true;
    if (mark->kind == MARK_HIT)
        release(player, onset, mark->origin);
}

/* A grace note ends on its beat, unless another takes over before then. */
static void end_grace(struct player *player, const struct mark *next)
{
    if (!player->is_sounding)
        return;

    const struct moment *own = moment_of(player->performance, player->previous);
    const struct moment *coming = moment_of(player->performance, next);
    const bool is_taken_over =
        next->kind == MARK_NOTE && ratio_compare(coming->beat, own->beat) == 0;

    if (own->is_grace && !is_taken_over)
        release(player, own->beat, player->previous->origin);
}

static struct ratio end_of(const struct performance *performance, const struct moment *end)
{
    const struct tempo_steps *steps = &performance->steps;

    if (!end->lets_notes_ring)
        return end->beat;
    return tempo_steps_beat_at(
        steps, ratio_add(tempo_steps_us_at(steps, end->beat), ratio_whole(RING_US)));
}

static void play_mark(struct player *player, const struct mark *mark)
{
    const struct moment *moment = moment_of(player->performance, mark);

    if (mark->kind == MARK_PROGRAM) {
        send(player, moment->beat, mark->origin, STATUS_PROGRAM, mark->values[0], 0);
        return;
    }
    if (mark->kind == MARK_INSTRUMENT) {
        add_label(player->performance, mark, player->track, META_INSTRUMENT_NAME, strlen("*I"));
        return;
    }
    end_grace(player, mark);
    if (mark->kind == MARK_END) {
        release(player, end_of(player->performance, moment), mark->origin);
    } else if (mark->kind == MARK_REST) {
        release(player, moment->beat, mark->origin);
        player->previous = mark;
        player->previous_beat = moment->beat;
    } else {
        play_note(player, mark);
    }
}

static void play_voice(struct performance *performance, size_t index)
{
    const struct voice *voice = &performance->notation->voices.items[index];
    const uint8_t melodic = (uint8_t)(index % MELODIC_CHANNELS);
    struct player player = {
        .performance = performance,
        .track = (uint16_t)(index + 1),
        .channel = voice->is_drum ? MIDI_DRUM_CHANNEL
                                  : (uint8_t)(melodic + (melodic >= MIDI_DRUM_CHANNEL)),
        .shares_channel = performance->notation->voices.count > MELODIC_CHANNELS,
        .bend = MIDI_BEND_CENTRE,
    };

    draft_add_meta(performance->draft,
                   place_at(performance, ratio_whole(0), player.track, voice->origin),
                   META_TRACK_NAME, voice->name, strlen(voice->name));
    for (size_t i = 0; i < voice->marks.count; i++)
        play_mark(&player, &voice->marks.items[i]);
}

static void add_bars(struct performance *performance)
{
    const struct mark_list *bars = &performance->notation->bars;

    for (size_t i = 0; i < bars->count; i++) {
        const struct mark *mark = &bars->items[i];

        if (mark->kind == MARK_BARLINE) {
            add_label(performance, mark, 0, META_MARKER, 0);
            continue;
        }

        const uint8_t data[] = {mark->values[0], mark->values[1],
                                DEFAULT_SIGNATURE.clocks_per_click,
                                DEFAULT_SIGNATURE.notated_32nds_per_quarter};

        draft_add_meta(performance->draft,
                       place_at(performance, moment_of(performance, mark)->beat, 0, mark->origin),
                       META_TIME_SIGNATURE, data, sizeof data);
    }
}

/* The end of the longest segment, if no note rings on past it. */
static struct ratio last_beat(const struct notation *notation)
{
    struct ratio last = ratio_whole(0);

    for (size_t i = 0; i < notation->moments.count; i++) {
        if (ratio_compare(notation->moments.items[i].beat, last) > 0)
            last = notation->moments.items[i].beat;
    }
    return last;
}

/* Gives a Time Signature a click on each beat. Where the score's beat takes several quarters, it
 * is lengthened so that the bars stay where they are. */
static void fit_meter(uint8_t *data, uint32_t quarters_per_beat)
{
    for (; quarters_per_beat > 1; quarters_per_beat /= 2) {
        if (data[1] > 0)
            data[1]--;
        else if (data[0] <= UINT8_MAX / 2)
            data[0] *= 2;
    }
    data[2] = (uint8_t)MAX(4 * CLOCKS_PER_QUARTER >> data[1], 1);
}

static void give_ticks(struct performance *performance)
{
    struct draft *draft = performance->draft;
    const struct ratio *beats = performance->beats.items;
    const struct tick_scale scale =
        tick_scale_choose(&performance->steps, beats, performance->beats.count);

    draft->division = scale.division;
    draft->score->ratioscore.quarters_per_beat = scale.quarters_per_beat;
    draft->end_tick = tick_scale_round(scale, *ARRAY_LAST(&performance->beats));
    for (size_t i = 0; i < draft->events.count; i++) {
        struct draft_event *event = &draft->events.items[i];

        event->place.tick = tick_scale_round(scale, beats[i]);
        if (event->status == STATUS_META && event->values[0] == META_TIME_SIGNATURE)
            fit_meter((uint8_t *)draft->data.bytes + event->data_offset, scale.quarters_per_beat);
    }
    ticks_add_tempos(draft, &performance->steps, scale);
}

void notation_perform(const struct notation *notation, struct draft *draft)
{
    struct performance performance = {.notation = notation, .draft = draft};

    draft->format = 1;
    draft->track_count = (uint16_t)(notation->voices.count + 1);
    if (tempo_steps_build(&performance.steps, notation)) {
        add_bars(&performance);
        for (size_t i = 0; i < notation->voices.count; i++)
            play_voice(&performance, i);
        draft->is_out_of_memory |= !ARRAY_PUSH(&performance.beats, last_beat(notation));
    } else {
        draft->is_out_of_memory = true;
    }
    if (!draft->is_out_of_memory && !draft->data.is_cut)
        give_ticks(&performance);
    ARRAY_FREE(&performance.beats);
    ARRAY_FREE(&performance.steps);
}
