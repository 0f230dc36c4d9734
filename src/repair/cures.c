#include "repair/cures.h"

#include "check/beat_checks.h"
#include "check/checker.h"
#include "check/meter_checks.h"
#include "check/setup_checks.h"
#include "check/silence.h"
#include "check/tempo_checks.h"
#include "check/wire_check.h"
#include "timeline/source.h"

enum {
    USUAL_FINE_DIVISION = 960
};

static bool add(struct edit_list *edits, struct edit edit)
{
    return edit_list_has(edits, edit) || edit_list_add(edits, edit);
}

static bool add_mend(struct edit_list *edits, enum finding_code code)
{
    return add(edits, (struct edit){EDIT_MEND, .code = code});
}

static bool add_tempo(struct edit_list *edits, uint64_t tick, uint32_t us_per_quarter)
{
    return us_per_quarter != 0 && us_per_quarter <= LONGEST_US_PER_QUARTER &&
           add(edits, (struct edit){EDIT_TEMPO, .us_per_quarter = us_per_quarter,
                                    .place = place_at_tick(tick)});
}

static bool add_signature(struct edit_list *edits, uint64_t tick, struct signature meter)
{
    return add(edits,
               (struct edit){EDIT_SIGNATURE,
                             .signature = signature_of(meter.numerator, meter.denominator_power),
                             .place = place_at_tick(tick)});
}

/* A multiple of the old division moves no event. */
static bool add_division(struct edit_list *edits, const struct song *song, uint32_t multiple_of)
{
    const uint32_t old = song->time.tempo.division.ticks_per_quarter;
    const int128 exact = old == 0 ? 0 : old * ratio_reduce(ratio_of(old, multiple_of)).denominator;
    const bool fits = exact != 0 && exact <= SMF_HIGHEST_DIVISION;

    return add(edits, (struct edit){EDIT_DIVISION,
                                    .number = fits ? (uint32_t)exact : USUAL_FINE_DIVISION});
}

static struct signature signature_of_finding(const struct song *song, const struct finding *finding)
{
    return song->time.stored[MAP_SIGNATURE].items[finding->details[0]].signature;
}

static bool cure_tempo(struct edit_list *edits, const struct song *song,
                       const struct finding *finding)
{
    const uint32_t stored = tempo_map_at(&song->time.tempo, finding->tick)->us_per_quarter;

    if (tempo_if_bpm(stored) != 0 || tempo_if_milliseconds(stored) != 0)
        return add_tempo(edits, finding->tick,
                         tempo_if_bpm(stored) != 0 ? tempo_if_bpm(stored)
                                                   : tempo_if_milliseconds(stored));
    return finding->code == FINDING_TEMPO_TOO_FAST_FOR_CLOCK &&
           tempo_map_at(&song->time.tempo, song->first_note_tick)->us_per_quarter >=
               WIRE_US_OF_CLOCKS_PER_QUARTER &&
           add(edits, (struct edit){.kind = EDIT_BAKE_TEMPO});
}

static bool cure_off_bar(struct edit_list *edits, const struct song *song,
                         const struct finding *finding)
{
    const struct time_map *map = &song->time;
    const int128 bar = position_at_tick(map, finding->tick).bar - 2;
    const struct ratio start =
        tempo_map_tick_at_quarter(&map->tempo, meter_map_bar_start(&map->meter, bar));
    struct signature short_bar;

    if (short_bar_before(song, finding->tick, &short_bar))
        return ratio_is_whole(start) &&
               add_signature(edits, tick_key(ratio_floor(start)), short_bar);
    return ratio_is_whole(tempo_map_tick_at_quarter(
               &map->tempo, nearest_bar_line_quarter(song, finding->tick))) &&
           add_mend(edits, finding->code);
}

/* The denominator was stored in the place of its power. */
static bool cure_denominator(struct edit_list *edits, uint64_t tick, uint32_t numerator,
                             uint32_t stored)
{
    return numerator != 0 && __builtin_popcount(stored) == 1 &&
           add_signature(edits, tick,
                         signature_of((uint8_t)numerator, (uint8_t)__builtin_ctz(stored)));
}

static bool cure_gap(struct edit_list *edits, const struct song *song,
                     const struct finding *finding)
{
    const struct tick_span bars =
        whole_bars_within(&song->time, (struct tick_span){finding->tick, finding->details[0]});

    if (bars.start_tick == bars.end_tick)
        return false;
    return finding->details[0] == song->first_note_tick
               ? add(edits, (struct edit){.kind = EDIT_TRIM_START})
               : add_mend(edits, finding->code);
}

/* One meter for the whole song is spelled out, so that the user can see it and change it. */
static bool cure_bars(struct edit_list *edits, const struct song *song,
                      const struct finding *finding)
{
    const struct found_bars bars = bars_of_finding(finding);
    const struct ratio bar = signature_bar_quarters(bars.signature);
    const struct ratio line = tempo_map_quarter(&song->time.tempo, ratio_whole(bars.line_tick));
    const struct ratio upbeat =
        ratio_subtract(line, ratio_times(bar, ratio_floor(ratio_divide(line, bar))));

    if (!bars.is_whole_song || !ratio_is_whole(ratio_times(upbeat, 4)))
        return add(edits, (struct edit){.kind = EDIT_REGRID});

    const struct signature pickup =
        signature_of_sixteenths((unsigned)ratio_floor(ratio_times(upbeat, 4)), bars.signature);

    return (finding->code != FINDING_METER_MISMATCH || add_signature(edits, 0, bars.signature)) &&
           (upbeat.numerator == 0 || add(edits, (struct edit){EDIT_PICKUP, .signature = pickup}));
}

static bool add_for_code(struct edit_list *edits, const struct song *song,
                         const struct finding *finding)
{
    const struct finding_kind *kind = &finding_kinds[finding->code];
    const struct damage *damage = song->damage.kept.items;
    uint8_t channel;

    switch (finding->code) {
    case FINDING_SMPTE_DIVISION:
    case FINDING_DIVISION_NOT_CLOCK_MULTIPLE:
        return add_division(edits, song, CLOCKS_PER_QUARTER);
    case FINDING_BAR_NOT_WHOLE_TICKS:
        return add_division(edits, song,
                            (1U << signature_of_finding(song, finding).denominator_power) / 4);
    case FINDING_LATE_TEMPO:
        return add_tempo(edits, 0, tempo_map_at(&song->time.tempo, finding->tick)->us_per_quarter);
    case FINDING_TEMPO_IMPLAUSIBLE:
    case FINDING_TEMPO_TOO_FAST_FOR_CLOCK:
        return cure_tempo(edits, song, finding);
    case FINDING_TEMPO_REPEAT:
        return tempo_shares_tick(song, finding);
    case FINDING_SYSEX_TEMPO:
        return add_tempo(edits, finding->tick, (uint32_t)finding->details[0]);
    case FINDING_BAD_SIGNATURE:
        damage += finding->details[0];
        if (finding->has_tick)
            cure_denominator(edits, finding->tick, damage->stated, damage->actual);
        return true;
    case FINDING_SIGNATURE_OFF_BAR:
        return cure_off_bar(edits, song, finding);
    case FINDING_SIGNATURE_SUSPECT:
        return signature_of_finding(song, finding).denominator_power == 4 &&
               cure_denominator(edits, finding->tick, signature_of_finding(song, finding).numerator,
                                4);
    case FINDING_CLICK_MISMATCH:
    case FINDING_NOTATED_32NDS:
        return add_signature(edits, finding->tick, signature_of_finding(song, finding));
    case FINDING_ENDS_INSIDE_BAR:
        return add(edits, (struct edit){.kind = EDIT_PAD});
    case FINDING_TEMPO_MISMATCH:
    case FINDING_GRID_OFFSET:
        return add(edits, (struct edit){.kind = EDIT_REGRID});
    case FINDING_METER_MISMATCH:
    case FINDING_DOWNBEAT_MISMATCH:
        return cure_bars(edits, song, finding);
    case FINDING_RELEASE_IN_OTHER_TRACK:
        return song->note_port_count == 1 && add(edits, (struct edit){.kind = EDIT_FORMAT});
    case FINDING_CHANNEL_CONFLICT:
        return find_free_channel(song, song->file_tracks[finding->track_number - 1].port,
                                 &channel) &&
               add_mend(edits, finding->code);
    case FINDING_LONG_SILENCE:
        return add(edits, (struct edit){.kind = EDIT_TRIM});
    case FINDING_LONG_GAP:
        return cure_gap(edits, song, finding);
    default:
        return kind->request ? add_mend(edits, finding->code) : kind->mend != NULL;
    }
}

/* A score is cured in its source. */
bool cure_add(struct edit_list *edits, const struct song *song, const struct finding *finding)
{
    if (song_is_score(song) || !add_for_code(edits, song, finding))
        return false;
    return song->track_count == song->file_track_count || edits->count == 0 ||
           add(edits, (struct edit){EDIT_ONE_SEQUENCE, .number = song->tracks[0].index + 1U});
}

static bool add_cures_of(struct edit_list *all, const struct workpiece *work,
                         enum finding_code code, enum cure_demand demand)
{
    const struct finding_kind *kind = &finding_kinds[code];
    const struct progress progress = workpiece_progress(work, REPAIR_FINDING_CURES);
    struct checker checker;

    if (!checker_run_for(&checker, work->song, code, &progress, work->failure))
        return false;

    bool has_cure = checker.counts[code] == 0;

    for (size_t i = 0; i < checker.findings.count && !song_is_score(work->song); i++) {
        if (checker.findings.items[i].code == code)
            has_cure |= add_for_code(all, work->song, &checker.findings.items[i]);
    }
    checker_close(&checker);
    return has_cure || demand == CURES_WHERE_POSSIBLE ||
           FAIL(work->failure, "%s cannot be mended here. %s", kind->name,
                kind->advice ? kind->advice : "");
}

bool cures_gather(struct edit_list *all, const struct workpiece *work,
                  const struct edit_list *asked, enum cure_demand demand)
{
    for (size_t i = 0; i < asked->count; i++) {
        if (asked->items[i].kind == EDIT_MEND &&
            !add_cures_of(all, work, asked->items[i].code, demand))
            return false;
    }
    for (size_t i = 0; i < all->count; i++)
        all->items[i].is_cure = true;
    for (size_t i = 0; i < asked->count; i++) {
        if (!edit_list_add(all, asked->items[i]))
            return FAIL_NO_MEMORY(work->failure);
    }
    return true;
}
