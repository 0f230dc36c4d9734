#include "check/checker.h"

#include "base/parallel.h"
#include "check/beat_checks.h"
#include "check/damage_checks.h"
#include "check/delta_check.h"
#include "check/heard_walk.h"
#include "check/meter_checks.h"
#include "check/note_checks.h"
#include "check/score_checks.h"
#include "check/song_checks.h"
#include "check/tempo_checks.h"
#include "check/wire_check.h"
#include "timeline/source.h"

enum {
    PASSES_OVER_EVENTS = 3,    /* the heard walk, the wire and the notes */
    EVENTS_PER_MAP_EVENT = 32, /* what one tempo or signature costs to check */
    EVENTS_WORTH_A_THREAD = 1 << 18
};

/* The checks fall into two halves, which in a large song have a thread each. */
enum half_id {
    HALF_WIRE,
    HALF_REST,
    HALF_COUNT
};

struct half {
    struct finding_log log;
    struct event_tally tally;
    struct heard_walk heard; /* only a large song gives the second any tracks */

    /* Two threads that write to one cache line slow each other down. */
    char gap[128];
};

struct passes {
    struct half halves[HALF_COUNT];
    const struct song *song;
    atomic_uint next_half;
    _Atomic uint64_t events_passed;
};

static void check_maps(struct half *half, const struct song *song)
{
    struct map_walk tempos = {.song = song, .kind = MAP_TEMPO};
    struct map_walk signatures = {.song = song, .kind = MAP_SIGNATURE};

    while (map_walk_next(&tempos) && event_tally_add(&half->tally, EVENTS_PER_MAP_EVENT))
        check_tempo_event(&half->log, &tempos);
    while (map_walk_next(&signatures) && event_tally_add(&half->tally, EVENTS_PER_MAP_EVENT))
        check_signature_event(&half->log, &signatures);
}

static void run_halves(void *context, size_t worker)
{
    struct passes *passes = context;
    unsigned id;

    (void)worker;
    while ((id = passes->next_half++) < HALF_COUNT) {
        struct half *half = &passes->halves[id];

        heard_walk_run(&half->heard, &half->log, &half->tally);
        if (id == HALF_WIRE) {
            check_wire(&half->log, passes->song, &half->tally);
        } else {
            check_maps(half, passes->song);
            check_deltas(&half->log, passes->song);
            check_notes(&half->log, passes->song, &half->tally);
        }
    }
}

/* The checks that read every event. */
static bool run_passes(struct passes *passes, const struct progress *progress,
                       struct failure *failure)
{
    const struct song *song = passes->song;
    const bool is_large = song->event_count >= EVENTS_WORTH_A_THREAD;
    struct half *wire = &passes->halves[HALF_WIRE];
    struct half *rest = &passes->halves[HALF_REST];

    wire->tally = rest->tally = (struct event_tally){
        .progress = progress,
        .shared_count = &passes->events_passed,
        .total = time_map_stored_count(&song->time) * EVENTS_PER_MAP_EVENT +
                 PASSES_OVER_EVENTS * (uint64_t)song->event_count,
    };
    if (!heard_walk_open(&wire->heard, song) || (is_large && !heard_walk_open(&rest->heard, song)))
        return FAIL_NO_MEMORY(failure);
    if (is_large)
        heard_walk_share(&wire->heard, &rest->heard);
    parallel_run(is_large ? HALF_COUNT : 1, run_halves, passes);
    if (wire->tally.is_stopped || rest->tally.is_stopped)
        return FAIL_STOPPED(failure);
    if (is_large)
        silence_join(&wire->heard.silence, &rest->heard.silence);
    return true;
}

static void check_whole_song(struct passes *passes)
{
    const struct song *song = passes->song;
    const struct heard_walk *heard = &passes->halves[HALF_WIRE].heard;
    const struct heard_walk *other = &passes->halves[HALF_REST].heard;
    struct finding_log *log = &passes->halves[HALF_REST].log;

    check_damage(log, song);
    check_score(log, song);
    check_song(log, song);
    check_first_tempo(log, song);
    check_first_signature(log, song);
    check_sysex_tempos(log, song);
    check_resets(log, song);
    check_silence(log, &heard->silence,
                  MAX(heard->releases.last_release_tick, other->releases.last_release_tick));
}

static void look_up_events(struct checker *checker)
{
    for (size_t i = 0; i < checker->findings.count; i++) {
        struct finding *finding = &checker->findings.items[i];
        struct event event;

        if (song_is_score(checker->song)) {
            finding_move_to_source(finding, checker->song);
        } else if (finding->has_tick && finding->has_offset && finding->track_number == 0 &&
                   song_event_at(checker->song, finding->offset, &event)) {
            finding->track_number = event.track + 1U;
            finding->size = event.size;
        }
    }
}

static bool take_log(struct checker *checker, const struct finding_log *log)
{
    bool is_whole = !log->is_out_of_memory;

    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        if (song_is_score(checker->song) && !finding_suits_score(code))
            continue;
        checker->counts[code] += log->counts[code];
        for (size_t i = 0; i < log->kept[code].count && is_whole; i++)
            is_whole = ARRAY_PUSH(&checker->findings, log->kept[code].items[i]);
    }
    return is_whole;
}

/* Both walks may have kept their share of a code, and both may have met one reset. */
static void drop_surplus(struct checker *checker, enum finding_code wanted)
{
    uint32_t counts[FINDING_CODE_COUNT] = {0};
    struct finding *findings = checker->findings.items;
    size_t kept = 0;

    for (size_t i = 0; i < checker->findings.count; i++) {
        const enum finding_code code = findings[i].code;

        if (code == FINDING_RESET_WIPES_SETUP && kept > 0 &&
            finding_compare(&findings[kept - 1], &findings[i]) == 0)
            checker->counts[code]--;
        else if (counts[code]++ < FINDINGS_KEPT_PER_CODE || code == wanted)
            findings[kept++] = findings[i];
    }
    checker->findings.count = kept;
}

/* False when memory runs out. */
static bool finish(struct checker *checker, struct passes *passes, enum finding_code wanted)
{
    const struct song *song = checker->song;
    struct half *wire = &passes->halves[HALF_WIRE];
    struct half *rest = &passes->halves[HALF_REST];

    check_whole_song(passes);
    if (!song_is_score(song) &&
        (wanted == FINDING_CODE_COUNT || finding_kinds[wanted].topic == TOPIC_BEATS)) {
        if (!beats_find(&checker->beats, song, (struct beat_wish){0}))
            return false;
        check_beats(&rest->log, song, &checker->beats);
    }
    if (!take_log(checker, &wire->log) || !take_log(checker, &rest->log))
        return false;
    checker->music_end_tick = wire->heard.silence.music_end_tick;
    ARRAY_SORT(&checker->findings, finding_compare);
    drop_surplus(checker, wanted);
    look_up_events(checker);
    return true;
}

bool checker_run_for(struct checker *checker, const struct song *song, enum finding_code code,
                     const struct progress *progress, struct failure *failure)
{
    struct passes *passes = calloc(1, sizeof *passes);

    *checker = (struct checker){0};
    if (!passes)
        return FAIL_NO_MEMORY(failure);
    checker->song = passes->song = song;
    for (enum half_id id = 0; id < HALF_COUNT && code < FINDING_CODE_COUNT; id++)
        passes->halves[id].log.keeps_all[code] = true;

    const bool is_done = (progress_report(progress, 0, 1) || FAIL_STOPPED(failure)) &&
                         run_passes(passes, progress, failure) &&
                         (finish(checker, passes, code) || FAIL_NO_MEMORY(failure));

    for (enum half_id id = 0; id < HALF_COUNT; id++) {
        heard_walk_close(&passes->halves[id].heard);
        finding_log_free(&passes->halves[id].log);
    }
    free(passes);
    if (!is_done)
        checker_close(checker);
    return is_done;
}

bool checker_run(struct checker *checker, const struct song *song, const struct progress *progress,
                 struct failure *failure)
{
    return checker_run_for(checker, song, FINDING_CODE_COUNT, progress, failure);
}

void checker_close(struct checker *checker)
{
    ARRAY_FREE(&checker->findings);
    beats_free(&checker->beats);
    *checker = (struct checker){0};
}

uint64_t checker_count_from(const struct checker *checker, enum severity least)
{
    uint64_t count = 0;

    for (; least < SEVERITY_COUNT; least++)
        count += checker_count(checker, least);
    return count;
}

uint64_t checker_count(const struct checker *checker, enum severity severity)
{
    uint64_t count = 0;

    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++)
        count += finding_kinds[code].severity == severity ? checker->counts[code] : 0;
    return count;
}
