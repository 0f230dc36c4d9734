#include "player/combination.h"

struct combination combination_with(struct combination combination, const struct player *player)
{
    if (combination.count == 1 && combination.parts[0] == CORRECT_PLAYER)
        combination.count = 0;
    combination.parts[combination.count++] = player;
    return combination;
}

bool combination_has(const struct combination *combination, const struct player *player)
{
    for (size_t i = 0; i < combination->count; i++) {
        if (combination->parts[i] == player)
            return true;
    }
    return false;
}

unsigned combination_count(const struct combination *combination,
                           bool (*is_counted)(const struct player *player))
{
    unsigned count = 0;

    for (size_t i = 0; i < combination->count; i++)
        count += is_counted(combination->parts[i]);
    return count;
}

static bool has_other_form(const struct player *player)
{
    return player->other_clock != NULL;
}

bool combination_has_other_form(const struct combination *combination)
{
    return combination_count(combination, has_other_form) > 0;
}

bool combination_is_fitted(const struct combination *combination)
{
    return combination_count(combination, player_is_fitted) > 0;
}

static bool adds_tail(const struct player *player)
{
    return player->span.adds_tail;
}

bool combination_has_tail(const struct combination *combination)
{
    return combination_count(combination, adds_tail) > 0;
}

static bool is_mistake(const struct player *player)
{
    return player != CORRECT_PLAYER && !player_is_ending(player);
}

unsigned combination_mistake_count(const struct combination *combination)
{
    return combination_count(combination, is_mistake);
}

static bool is_in_reach(const struct player *player, bool is_smpte)
{
    return player->reach == REACHES_ALL || (player->reach == REACHES_SMPTE) == is_smpte;
}

/* Counts a clash if both have the field. */
#define TAKE(field)                                                                                \
    (clashes += merged->field && part->field,                                                      \
     merged->field = part->field ? part->field : merged->field)

static unsigned merge_part(struct player *merged, const struct player *part)
{
    unsigned clashes = 0;

    TAKE(ticks.mistake);
    TAKE(tempo.first_us_per_quarter);
    TAKE(tempo.reads);
    TAKE(tempo.source);
    TAKE(tempo.waits_for_quarter);
    TAKE(clock.ticks_per_quarter);
    TAKE(clock.read_division);
    TAKE(clock.prefers_export_division);
    TAKE(clock.seconds_per_tick);
    TAKE(clock.reads_meter);
    TAKE(clock.gap_tempo);
    TAKE(clock.add_gaps);
    TAKE(clock.anchor);
    TAKE(clock.samples_per_second);
    TAKE(clock.sends_one_event_a_poll);
    TAKE(clock.oversleeps);
    TAKE(clock.freezes_note_lengths);
    TAKE(span.last_tick);
    TAKE(span.adds_tail);
    TAKE(span.skips_lead_in);
    TAKE(span.floors_length_to_ms);
    TAKE(span.plays_sequences_in_turn);
    TAKE(bars.first_signature);
    TAKE(bars.reads);
    TAKE(bars.read_meter);
    TAKE(bars.timing);
    merged->errs |= part->errs;
    return clashes;
}

/* The parts of a rendition each count on the others to keep to the rules in some respects. */
static bool is_playable(const struct player *player)
{
    const bool moves_ticks = player->ticks.mistake != TICKS_ARE_RIGHT;
    const bool has_own_order = moves_ticks || player->tempo.source != TEMPOS_OF_ALL_TRACKS;
    const bool has_bent_lines =
        moves_ticks || player_jumps_back(player) || player->clock.anchor == ANCHOR_AT_NEXT_LOOK;

    if ((player->clock.ticks_per_quarter != 0) + (player->clock.read_division != NULL) +
            player_is_exporter(player) >
        1)
        return false;
    if (moves_ticks &&
        (player->tempo.source != TEMPOS_OF_ALL_TRACKS || player->clock.freezes_note_lengths))
        return false;
    if (player->clock.reads_meter && (has_own_order || player->clock.anchor == ANCHOR_AT_NEXT_LOOK))
        return false;
    if (player_errs_gap_by_gap(player) &&
        (has_own_order || has_bent_lines || player->clock.freezes_note_lengths ||
         player->tempo.waits_for_quarter))
        return false;
    if (player->tempo.source == TEMPOS_IN_FILE_ORDER &&
        player->clock.anchor != ANCHOR_AT_EACH_TEMPO)
        return false;
    return !player->clock.sends_one_event_a_poll ||
           !(has_bent_lines || player_errs_gap_by_gap(player));
}

static bool changes_times(const struct player *player)
{
    return player->errs == ERRS_IN_SECONDS && !player_is_ending(player);
}

static bool merge(const struct combination *combination, bool is_smpte, struct player *merged)
{
    unsigned clashes = 0;

    *merged = (struct player){.name = combination->parts[0]->name};
    for (size_t i = 0; i < combination->count; i++) {
        struct player part = *combination->parts[i];

        if (combination->takes_other_forms && part.other_clock)
            part.clock = *part.other_clock;
        if (is_in_reach(&part, is_smpte))
            clashes += merge_part(merged, &part);
    }

    /* The other sequences are timed by the rules, so a second mistake would not reach them. */
    if (merged->span.plays_sequences_in_turn && combination_count(combination, changes_times) > 1)
        return false;
    return clashes == 0 && is_playable(merged);
}

bool combination_is_possible(const struct combination *combination)
{
    struct player merged;

    return combination_count(combination, player_is_fitted) <= 1 &&
           merge(combination, false, &merged) && merge(combination, true, &merged);
}

struct player combination_merged(const struct combination *combination, bool is_smpte)
{
    struct player merged;

    merge(combination, is_smpte, &merged);
    return merged;
}

static bool oversleeps(const struct player *player)
{
    return player->clock.oversleeps;
}

unsigned combination_complexity(const struct combination *combination)
{
    if (combination->parts[0] == CORRECT_PLAYER)
        return 0;

    const unsigned size =
        2 * (unsigned)combination->count - combination_count(combination, player_is_ending);

    return combination_is_fitted(combination) ? 2 * (MOST_MISTAKES + (unsigned)combination->count) +
                                                    combination_count(combination, oversleeps)
                                              : size;
}

void combination_add_names(struct text *text, const struct combination *combination)
{
    for (size_t i = 0; i < combination->count; i++)
        text_format(text, "%s%s", i > 0 ? " + " : "", combination->parts[i]->name);
}
