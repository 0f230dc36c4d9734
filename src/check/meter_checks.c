#include "check/meter_checks.h"

#include "base/number.h"

enum {
    QUARTER_POWER = 2,
    SIXTEENTH_POWER = 4,
    LONGEST_PLAUSIBLE_BAR_QUARTERS = 32,
    USUAL_32NDS_PER_QUARTER = 8
};

/* Opens a message with the finding's own signature, and returns that. */
static struct signature add_subject(struct text *out, const struct song *song,
                                    const struct finding *finding)
{
    const struct signature signature =
        song->time.stored[MAP_SIGNATURE].items[finding->details[0]].signature;

    signature_add(out, signature);
    return signature;
}

static void add_amount(struct text *out, struct ratio amount, const char *unit)
{
    number_add_trimmed(out, amount, 3);
    text_format(out, " %s%s", unit, ratio_compare(amount, ratio_whole(1)) == 0 ? "" : "s");
}

/* The change of meter at a tick after 0, which must have one. */
static const struct meter_change *change_at(const struct song *song, uint64_t tick)
{
    return &song->time.meter.changes.items[ARRAY_COUNT_BEFORE(&song->time.meter.changes, tick)];
}

/* How many bars the meter before a change has lasted. */
static struct ratio bars_up_to(const struct meter_change *change)
{
    return ratio_divide(ratio_subtract(change->quarter, change[-1].quarter),
                        signature_bar_quarters(change[-1].signature));
}

static struct ratio bar_ticks(const struct song *song, struct signature signature)
{
    return ratio_times(signature_bar_quarters(signature),
                       song->time.tempo.division.ticks_per_quarter);
}

static struct ratio beat_clocks(struct signature signature)
{
    return ratio_times(signature_beat_quarters(signature), CLOCKS_PER_QUARTER);
}

static void word_conflict(struct text *out, const struct song *song, const struct finding *finding)
{
    add_subject(out, song, finding);
    text_add(out, " overrides ");
    signature_add(out, song->time.stored[MAP_SIGNATURE].items[finding->details[1]].signature);
    map_walk_add_winner(out, song, MAP_SIGNATURE, finding);
}

/* A short bar of whole 16ths was probably meant, and any other is a slip. */
bool short_bar_before(const struct song *song, uint64_t tick, struct signature *signature)
{
    const struct meter_change *change = change_at(song, tick);
    const struct ratio bars = bars_up_to(change);
    const struct ratio short_quarters =
        ratio_multiply(ratio_subtract(bars, ratio_whole(ratio_floor(bars))),
                       signature_bar_quarters(change[-1].signature));

    for (unsigned power = QUARTER_POWER; power <= SIXTEENTH_POWER; power++) {
        const struct ratio beats = ratio_times(short_quarters, 1 << (power - QUARTER_POWER));

        if (ratio_is_whole(beats) && ratio_floor(beats) <= UINT8_MAX) {
            *signature = (struct signature){.numerator = (uint8_t)ratio_floor(beats),
                                            .denominator_power = (uint8_t)power};
            return true;
        }
    }
    return false;
}

struct ratio nearest_bar_line_quarter(const struct song *song, uint64_t tick)
{
    const struct meter_change *change = change_at(song, tick);

    return ratio_add(change[-1].quarter, ratio_times(signature_bar_quarters(change[-1].signature),
                                                     ratio_round(bars_up_to(change))));
}

static void add_off_bar_cause(struct text *out, const struct song *song, uint64_t tick,
                              struct ratio quarters_off)
{
    struct signature short_bar;

    if (short_bar_before(song, tick, &short_bar)) {
        text_add(out, "Should the short bar be ");
        signature_add(out, short_bar);
        text_add_char(out, '?');
    } else {
        text_add(out, ratio_compare(quarters_off, ratio_of(1, 8)) < 0
                          ? "Did the exporter round?"
                          : "Was it placed by time rather than by bar?");
    }
}

static void word_off_bar(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct meter_change *change = change_at(song, finding->tick);
    const struct meter_change *old = change - 1;
    const int128 nearest_line = ratio_round(bars_up_to(change));
    const struct ratio line_quarter = nearest_bar_line_quarter(song, finding->tick);
    const struct ratio ticks_late = ratio_subtract(
        ratio_whole(change->tick), tempo_map_tick_at_quarter(&song->time.tempo, line_quarter));
    const struct ratio quarters_off = ratio_absolute(ratio_subtract(change->quarter, line_quarter));

    add_subject(out, song, finding);
    text_add(out, " begins ");
    add_amount(out, ratio_absolute(ticks_late), "tick");
    text_add(out, ticks_late.numerator < 0 ? " before bar " : " after bar ");
    number_add_integer(out, old->bars_before + nearest_line + 1);
    text_add(out, ticks_late.numerator < 0 ? " is due; bar " : " has begun; bar ");
    number_add_integer(out, change->bars_before);
    text_add(out, " is cut short and later bar lines move. ");
    add_off_bar_cause(out, song, finding->tick, quarters_off);
}

static void word_suspect(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct signature signature = add_subject(out, song, finding);

    if (signature.denominator_power == SIXTEENTH_POWER)
        text_format(out,
                    " with a click on each quarter makes very short bars. Was %u/4 meant? The "
                    "denominator is stored as a power of two: 2, not 4.",
                    signature.numerator);
    else
        text_format(out, " makes a bar of %u quarter notes. Was a finer denominator lost?",
                    signature.numerator);
}

static void word_pickup(struct text *out, const struct song *song, const struct finding *finding)
{
    add_subject(out, song, finding);
    text_add(out, " follows one bar of ");
    signature_add(out, song->time.meter.changes.items[0].signature);
    text_add(out, ", probably a pickup; a score would call this bar 1, not 2.");
}

static void word_outside(struct text *out, const struct song *song, const struct finding *finding)
{
    add_subject(out, song, finding);
    text_add(out, " is outside the first track, where some players never look.");
}

static void word_broken_bar(struct text *out, const struct song *song,
                            const struct finding *finding)
{
    const struct signature signature = add_subject(out, song, finding);

    text_add(out, " makes a bar of ");
    add_amount(out, bar_ticks(song, signature), "tick");
    text_add(out, "; bar lines drift in a player that rounds it.");
}

static void word_click(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct signature signature = add_subject(out, song, finding);

    text_add(out, " has a beat of ");
    add_amount(out, beat_clocks(signature), "clock");
    text_format(out, " and a click every %u; only a metronome is affected.",
                signature.clocks_per_click);
}

static void word_32nds(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct signature signature = add_subject(out, song, finding);

    text_format(out, " puts %u 32nd notes in a quarter, not 8; only notation is affected.",
                signature.notated_32nds_per_quarter);
}

static void word_missing(struct text *out, const struct song *song, const struct finding *finding)
{
    (void)song;
    (void)finding;
    text_add(out, "there is no Time Signature; bars are counted in 4/4.");
}

static bool is_suspect(struct signature signature)
{
    if (signature.denominator_power == QUARTER_POWER)
        return signature.numerator > LONGEST_PLAUSIBLE_BAR_QUARTERS;
    return signature.denominator_power == SIXTEENTH_POWER && signature.numerator >= 2 &&
           signature.numerator <= 4 && signature.clocks_per_click == CLOCKS_PER_QUARTER;
}

static void check_bytes(struct finding_log *log, const struct map_walk *walk)
{
    const struct signature signature = walk->event->signature;

    if (is_suspect(signature))
        map_walk_report(log, walk, FINDING_SIGNATURE_SUSPECT, word_suspect);
    if (!signature_click_fits(signature))
        map_walk_report(log, walk, FINDING_CLICK_MISMATCH, word_click);
    if (signature.notated_32nds_per_quarter != USUAL_32NDS_PER_QUARTER)
        map_walk_report(log, walk, FINDING_NOTATED_32NDS, word_32nds);
}

/* A first bar of four quarters is a whole one. So is one that leads to a meter which gives way at
 * once: inside its bar, or to the first meter again. */
bool song_has_pickup(const struct song *song)
{
    const struct meter_change *changes = song->time.meter.changes.items;
    const size_t count = song->time.meter.changes.count;

    if (count < 2 || changes[1].bars_before != 1 || !ratio_is_whole(bars_up_to(&changes[1])) ||
        song->time.first_usable_tick[MAP_SIGNATURE] != 0 ||
        ratio_compare(changes[1].quarter,
                      ratio_min(signature_bar_quarters(changes[1].signature), ratio_whole(4))) >= 0)
        return false;
    return count == 2 || ratio_compare(bars_up_to(&changes[2]), ratio_whole(2)) >= 0 ||
           (ratio_is_whole(bars_up_to(&changes[2])) &&
            !signature_same_meter(changes[0].signature, changes[2].signature));
}

static void check_place(struct finding_log *log, const struct map_walk *walk)
{
    const struct map_event *event = walk->event;

    if (event->tick == 0 ||
        signature_same_meter(event->signature,
                             walk->in_force ? walk->in_force->signature : DEFAULT_SIGNATURE))
        return;

    const struct meter_change *change = change_at(walk->song, event->tick);

    if (!ratio_is_whole(bars_up_to(change)))
        map_walk_report(log, walk, FINDING_SIGNATURE_OFF_BAR, word_off_bar);
    else if (change->bars_before == 1 && song_has_pickup(walk->song))
        map_walk_report(log, walk, FINDING_PICKUP_BAR, word_pickup);
}

void check_signature_event(struct finding_log *log, const struct map_walk *walk)
{
    const struct signature *signature = &walk->event->signature;

    if (walk->status != MAP_INVALID && map_walk_is_outside_first_track(walk))
        map_walk_report(log, walk, FINDING_SIGNATURE_OUTSIDE_FIRST_TRACK, word_outside);
    if (!map_walk_wins(walk))
        return;
    if (walk->rival)
        map_walk_report(log, walk, FINDING_SIGNATURE_CONFLICT, word_conflict);
    if (!walk->in_force || memcmp(&walk->in_force->signature, signature, sizeof *signature) != 0)
        check_bytes(log, walk);
    if (walk->status == MAP_EFFECTIVE && !ratio_is_whole(bar_ticks(walk->song, *signature)))
        map_walk_report(log, walk, FINDING_BAR_NOT_WHOLE_TICKS, word_broken_bar);
    check_place(log, walk);
}

void check_first_signature(struct finding_log *log, const struct song *song)
{
    if (song->time.stored[MAP_SIGNATURE].count == 0 && song->event_count > 0)
        finding_log_add(log,
                        (struct finding){.code = FINDING_NO_SIGNATURE, .wording = word_missing});
}
