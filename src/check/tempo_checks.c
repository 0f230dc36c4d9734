#include "check/tempo_checks.h"

#include "base/number.h"
#include "check/wire_check.h"
#include "smf/sysex.h"

enum {
    SLOWEST_PLAUSIBLE_US = 6000000, /* 10 qpm */
    FASTEST_PLAUSIBLE_US = 60000,   /* 1000 qpm */
    SLOWEST_USUAL_QPM = 20,
    FASTEST_USUAL_QPM = 300,
    MILLISECONDS_PER_MINUTE = 60000
};

void tempo_add(struct text *out, uint32_t us_per_quarter)
{
    text_format(out, "%u (", us_per_quarter);
    number_add_trimmed(out, quarters_per_minute(us_per_quarter), 3);
    text_add(out, " qpm)");
}

/* Opens a message with the finding's own tempo, and returns that. */
static uint32_t add_subject(struct text *out, const struct song *song,
                            const struct finding *finding)
{
    const uint32_t tempo = song->time.stored[MAP_TEMPO].items[finding->details[0]].us_per_quarter;

    text_add(out, "tempo ");
    tempo_add(out, tempo);
    return tempo;
}

bool tempo_shares_tick(const struct song *song, const struct finding *finding)
{
    return finding->details[0] > 0 &&
           song->time.stored[MAP_TEMPO].items[finding->details[0] - 1].tick == finding->tick;
}

uint32_t tempo_if_bpm(uint32_t stored)
{
    return stored >= SLOWEST_USUAL_QPM && stored <= FASTEST_USUAL_QPM
               ? (uint32_t)ratio_round(quarters_per_minute(stored))
               : 0;
}

uint32_t tempo_if_milliseconds(uint32_t stored)
{
    const uint32_t qpm = MILLISECONDS_PER_MINUTE / MAX(stored, 1);

    return qpm >= SLOWEST_USUAL_QPM && qpm <= FASTEST_USUAL_QPM ? stored * 1000 : 0;
}

static void word_conflict(struct text *out, const struct song *song, const struct finding *finding)
{
    add_subject(out, song, finding);
    text_add(out, " overrides ");
    tempo_add(out, song->time.stored[MAP_TEMPO].items[finding->details[1]].us_per_quarter);
    map_walk_add_winner(out, song, MAP_TEMPO, finding);
}

static void word_implausible(struct text *out, const struct song *song,
                             const struct finding *finding)
{
    const uint32_t tempo = add_subject(out, song, finding);
    const bool may_be_bpm = tempo_if_bpm(tempo) != 0;
    const bool may_be_milliseconds = tempo_if_milliseconds(tempo) != 0;

    if (tempo > SLOWEST_PLAUSIBLE_US) {
        text_add(out, " makes a quarter note last ");
        number_add_trimmed(out, ratio_of(tempo, MICROSECONDS_PER_SECOND), 3);
        text_add(out, " s; the song all but stops. Is it a pause, or a value in the wrong unit?");
        return;
    }
    text_add(out, " is too fast for music; players race through it, or limit it.");
    if (may_be_bpm) {
        text_format(out, " Was qpm stored as microseconds? For %u qpm, store ", tempo);
        number_add_fixed(out, quarters_per_minute(tempo), 0);
        text_add_char(out, '.');
    }
    if (may_be_milliseconds) {
        text_add(out, " Were milliseconds stored as microseconds? Then store ");
        tempo_add(out, tempo * 1000);
        text_add_char(out, '.');
    }
    if (!may_be_bpm && !may_be_milliseconds)
        text_add(out, " Is it meant to hurry through a setup bar?");
}

static void word_too_fast(struct text *out, const struct song *song, const struct finding *finding)
{
    const uint32_t tempo = add_subject(out, song, finding);

    text_add(out, " needs a clock every ");
    number_add_trimmed(out, ratio_of(tempo, CLOCKS_PER_QUARTER), 2);
    text_format(out, " us, and a DIN cable takes %d us to carry one; a follower falls behind.",
                WIRE_US_PER_BYTE);
}

static void word_repeat(struct text *out, const struct song *song, const struct finding *finding)
{
    add_subject(out, song, finding);
    text_add(out, tempo_shares_tick(song, finding)
                      ? " is stated twice on one tick; some programs refuse that."
                      : " is stated again, which changes nothing.");
}

/* details: the message's tempo. */
static void word_sysex(struct text *out, const struct song *song, const struct finding *finding)
{
    text_add(out, "this SysEx sets ");
    tempo_add(out, (uint32_t)finding->details[0]);
    text_add(out, " on Yamaha instruments; all other players use ");
    tempo_add(out, tempo_map_at(&song->time.tempo, finding->tick)->us_per_quarter);
    text_add_char(out, '.');
}

static void word_outside(struct text *out, const struct song *song, const struct finding *finding)
{
    add_subject(out, song, finding);
    text_add(out, " is outside the first track, where some players never look.");
}

static void word_late(struct text *out, const struct song *song, const struct finding *finding)
{
    const uint32_t tempo = tempo_map_at(&song->time.tempo, finding->tick)->us_per_quarter;
    const uint64_t ticks = finding->tick - song->first_note_tick;

    text_add(out, "the first tempo, ");
    tempo_add(out, tempo);
    text_add(out, ", comes ");
    number_add_integer(out, ticks);
    text_format(out,
                " tick%s after the first note; until then the tempo is 120 qpm, but some players "
                "use this one from the start. Was it meant for tick 0?",
                PLURAL(ticks));
}

static void word_missing(struct text *out, const struct song *song, const struct finding *finding)
{
    (void)finding;
    text_add(out, song->time.tempo.division.is_smpte
                      ? "there is no Set Tempo; clocks and bars are counted at 120 qpm."
                      : "there is no Set Tempo; the song plays at 120 qpm.");
}

bool tempo_comes_late(const struct song *song)
{
    const uint64_t tick = song->time.first_usable_tick[MAP_TEMPO];

    return song->note_count > 0 && tick != UINT64_MAX && song->first_note_tick < tick &&
           tempo_map_at(&song->time.tempo, tick)->us_per_quarter != DEFAULT_US_PER_QUARTER;
}

void check_tempo_event(struct finding_log *log, const struct map_walk *walk)
{
    const uint32_t tempo = walk->event->us_per_quarter;

    if (walk->status == MAP_INVALID)
        return;
    if (map_walk_is_outside_first_track(walk))
        map_walk_report(log, walk, FINDING_TEMPO_OUTSIDE_FIRST_TRACK, word_outside);
    if (walk->previous && walk->previous->us_per_quarter == tempo)
        map_walk_report(log, walk, FINDING_TEMPO_REPEAT, word_repeat);
    if (map_walk_wins(walk) && walk->rival)
        map_walk_report(log, walk, FINDING_TEMPO_CONFLICT, word_conflict);
    if (walk->status != MAP_EFFECTIVE)
        return;
    if (tempo > SLOWEST_PLAUSIBLE_US || tempo < FASTEST_PLAUSIBLE_US)
        map_walk_report(log, walk, FINDING_TEMPO_IMPLAUSIBLE, word_implausible);
    if (tempo < WIRE_US_OF_CLOCKS_PER_QUARTER)
        map_walk_report(log, walk, FINDING_TEMPO_TOO_FAST_FOR_CLOCK, word_too_fast);
    if (!walk->in_force && tempo_comes_late(walk->song))
        map_walk_report(log, walk, FINDING_LATE_TEMPO, word_late);
}

void check_first_tempo(struct finding_log *log, const struct song *song)
{
    if (song->time.stored[MAP_TEMPO].count == 0 && song->event_count > 0)
        finding_log_add(log, (struct finding){.code = FINDING_NO_TEMPO, .wording = word_missing});
}

/* A difference of a thousandth is only the rounding of one tempo in two ways. */
void check_sysex_tempos(struct finding_log *log, const struct song *song)
{
    const struct place_list *places = &song->landmarks[LANDMARK_SYSEX_TEMPO];
    struct event event;

    for (size_t i = 0; i < places->count && song_event_at(song, places->items[i].offset, &event);
         i++) {
        const int64_t stated = tempo_map_at(&song->time.tempo, event.tick)->us_per_quarter;
        const uint32_t tempo = sysex_tempo(event.data, event.data_size);
        struct finding finding =
            finding_at_event(FINDING_SYSEX_TEMPO, word_sysex, event.tick, event.offset);

        finding.details[0] = tempo;
        if (llabs(stated - tempo) * 1000 > stated)
            finding_log_add(log, finding);
    }
}
