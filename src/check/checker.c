#include "check/checker.h"

#include <stdatomic.h>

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
    EVENTS_PER_MAP_EVENT = 32, /* what one tempo or signature costs to check */
    EVENTS_WORTH_A_THREAD = 1 << 18
};

/* Each has a thread, a log and a heard walk. Only a large song gives the second walk any tracks. */
enum strand {
    STRAND_WIRE,
    STRAND_REST,
    STRAND_COUNT
};

struct checker_passes {
    const struct song *song;
    struct heard_walk heard[STRAND_COUNT];
    struct wire_check wire;
    struct finding_log logs[STRAND_COUNT];
    struct note_check notes;
    struct delta_check deltas;
    struct map_walk maps[MAP_KIND_COUNT];
    bool skips_beats;
    uint32_t slice_events;
    atomic_uint next_strand;
};

bool checker_open(struct checker *checker, const struct song *song)
{
    struct checker_passes *passes = calloc(1, sizeof *passes);

    *checker = (struct checker){.song = song};
    if (!passes)
        return false;
    checker->passes = passes;
    if (!wire_check_open(&passes->wire, song) ||
        !heard_walk_open(&passes->heard[STRAND_WIRE], song) ||
        (song->event_count >= EVENTS_WORTH_A_THREAD &&
         !heard_walk_open(&passes->heard[STRAND_REST], song))) {
        checker_close(checker);
        return false;
    }
    if (passes->heard[STRAND_REST].song)
        heard_walk_share(&passes->heard[STRAND_WIRE], &passes->heard[STRAND_REST]);
    passes->song = song;
    passes->skips_beats = song_is_score(song);
    passes->deltas.song = song;
    note_check_start(&passes->notes, song);
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++)
        passes->maps[kind] = (struct map_walk){.song = song, .kind = kind};
    return true;
}

static void free_passes(struct checker *checker)
{
    if (!checker->passes)
        return;
    wire_check_close(&checker->passes->wire);
    for (enum strand strand = 0; strand < STRAND_COUNT; strand++) {
        heard_walk_close(&checker->passes->heard[strand]);
        finding_log_free(&checker->passes->logs[strand]);
    }
    free(checker->passes);
    checker->passes = NULL;
}

void checker_close(struct checker *checker)
{
    free_passes(checker);
    ARRAY_FREE(&checker->findings);
    beats_free(&checker->beats);
}

static void work_on_the_rest(struct checker_passes *passes)
{
    struct finding_log *log = &passes->logs[STRAND_REST];

    for (uint32_t left = passes->slice_events / EVENTS_PER_MAP_EVENT; left > 0; left--) {
        if (map_walk_next(&passes->maps[MAP_TEMPO]))
            check_tempo_event(log, &passes->maps[MAP_TEMPO]);
        else if (map_walk_next(&passes->maps[MAP_SIGNATURE]))
            check_signature_event(log, &passes->maps[MAP_SIGNATURE]);
        else
            break;
    }
    delta_check_work(&passes->deltas, log, passes->slice_events);
    note_check_work(&passes->notes, log, passes->slice_events);
}

static void work_on_strands(void *context, size_t worker)
{
    struct checker_passes *passes = context;
    unsigned strand;

    (void)worker;
    while ((strand = atomic_fetch_add(&passes->next_strand, 1)) < STRAND_COUNT) {
        heard_walk_work(&passes->heard[strand], &passes->logs[strand],
                        passes->slice_events / STRAND_COUNT);
        if (strand == STRAND_WIRE)
            wire_check_work(&passes->wire, &passes->logs[strand], passes->slice_events);
        else
            work_on_the_rest(passes);
    }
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

static void take_log(struct checker *checker, const struct finding_log *log)
{
    checker->is_out_of_memory |= log->is_out_of_memory;
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        if (song_is_score(checker->song) && !finding_suits_score(code))
            continue;
        checker->counts[code] += log->counts[code];
        for (size_t i = 0; i < log->kept[code].count; i++)
            checker->is_out_of_memory |= !ARRAY_PUSH(&checker->findings, log->kept[code].items[i]);
    }
}

/* Both walks may have kept their share of a code, and both may have met one reset. */
static void drop_surplus(struct checker *checker)
{
    const bool *keeps_all = checker->passes->logs->keeps_all;
    uint32_t counts[FINDING_CODE_COUNT] = {0};
    struct finding *findings = checker->findings.items;
    size_t kept = 0;

    for (size_t i = 0; i < checker->findings.count; i++) {
        const enum finding_code code = findings[i].code;

        if (code == FINDING_RESET_WIPES_SETUP && kept > 0 &&
            finding_compare(&findings[kept - 1], &findings[i]) == 0)
            checker->counts[code]--;
        else if (counts[code]++ < FINDINGS_KEPT_PER_CODE || keeps_all[code])
            findings[kept++] = findings[i];
    }
    checker->findings.count = kept;
}

static void finish(struct checker *checker)
{
    struct heard_walk *heard = &checker->passes->heard[STRAND_WIRE];
    struct heard_walk *other = &checker->passes->heard[STRAND_REST];
    struct finding_log *logs = checker->passes->logs;

    if (other->song)
        silence_join(&heard->silence, &other->silence);
    check_damage(&logs[STRAND_REST], checker->song);
    check_score(&logs[STRAND_REST], checker->song);
    check_song(&logs[STRAND_REST], checker->song);
    check_first_tempo(&logs[STRAND_REST], checker->song);
    check_first_signature(&logs[STRAND_REST], checker->song);
    check_sysex_tempos(&logs[STRAND_REST], checker->song);
    check_resets(&logs[STRAND_REST], checker->song);
    check_silence(&logs[STRAND_REST], &heard->silence,
                  MAX(heard->releases.last_release_tick, other->releases.last_release_tick));
    if (!checker->passes->skips_beats &&
        beats_find(&checker->beats, checker->song, (struct beat_wish){0}))
        check_beats(&logs[STRAND_REST], checker->song, &checker->beats);
    else
        checker->is_out_of_memory |= !checker->passes->skips_beats;
    checker->music_end_tick = heard->silence.music_end_tick;
    for (enum strand strand = 0; strand < STRAND_COUNT; strand++)
        take_log(checker, &logs[strand]);
    ARRAY_SORT(&checker->findings, finding_compare);
    drop_surplus(checker);
    look_up_events(checker);
    free_passes(checker);
}

void checker_work(struct checker *checker, enum checker_slice slice)
{
    struct checker_passes *passes = checker->passes;

    if (!passes)
        return;

    const bool is_shared = MIN(slice, checker->song->event_count) >= EVENTS_WORTH_A_THREAD;

    passes->slice_events = slice;
    passes->next_strand = 0;
    parallel_run(is_shared ? STRAND_COUNT : 1, work_on_strands, passes);
    if (heard_walk_is_done(&passes->heard[STRAND_WIRE]) &&
        heard_walk_is_done(&passes->heard[STRAND_REST]) && wire_check_is_done(&passes->wire) &&
        note_check_is_done(&passes->notes) && delta_check_is_done(&passes->deltas) &&
        map_walk_is_done(&passes->maps[MAP_TEMPO]) &&
        map_walk_is_done(&passes->maps[MAP_SIGNATURE]))
        finish(checker);
}

unsigned checker_percent(const struct checker *checker)
{
    const struct checker_passes *passes = checker->passes;

    if (!passes)
        return 100;

    const uint64_t map_events = passes->maps[MAP_TEMPO].next + passes->maps[MAP_SIGNATURE].next;
    const uint64_t done = map_events * EVENTS_PER_MAP_EVENT + passes->wire.events_read +
                          passes->notes.events_read + passes->heard[STRAND_WIRE].events_read +
                          passes->heard[STRAND_REST].events_read;
    const uint64_t all = time_map_stored_count(&checker->song->time) * EVENTS_PER_MAP_EVENT +
                         3 * (uint64_t)checker->song->event_count;

    return (unsigned)(done * 100 / (all + 1));
}

bool checker_run_for(struct checker *checker, const struct song *song, enum finding_code code)
{
    if (!checker_open(checker, song))
        return false;
    for (enum strand strand = 0; strand < STRAND_COUNT && code < FINDING_CODE_COUNT; strand++)
        checker->passes->logs[strand].keeps_all[code] = true;
    if (code < FINDING_CODE_COUNT && finding_kinds[code].topic != TOPIC_BEATS)
        checker->passes->skips_beats = true;
    while (!checker_is_done(checker))
        checker_work(checker, CHECKER_SLICE_LONG);
    if (checker->is_out_of_memory)
        checker_close(checker);
    return !checker->is_out_of_memory;
}

bool checker_run(struct checker *checker, const struct song *song)
{
    return checker_run_for(checker, song, FINDING_CODE_COUNT);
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
