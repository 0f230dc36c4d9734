#include "check/song_checks.h"

#include "base/number.h"
#include "time/grid.h"

enum {
    LONGEST_LOOP_BARS = 16
};

/* The song's length to a player that takes all 16 bits of the division for ticks per quarter. */
static struct ratio seconds_if_metrical(const struct song *song)
{
    const struct tempo_map *map = &song->time.tempo;
    int128 tick_microseconds = 0;

    for (size_t i = 0; i < map->changes.count; i++) {
        const struct tempo_change *change = &map->changes.items[i];
        const uint64_t end = i + 1 < map->changes.count ? change[1].tick : song->end_tick;

        tick_microseconds += (int128)(end - change->tick) * change->us_per_quarter;
    }
    return ratio_of(tick_microseconds, (int128)song->layout.division * MICROSECONDS_PER_SECOND);
}

static void word_smpte(struct text *out, const struct song *song, const struct finding *finding)
{
    (void)finding;
    text_add(out, "time is counted in frames (");
    division_add(out, song->time.tempo.division);
    text_format(out, "); a player that reads this as %u ticks a quarter takes ",
                song->layout.division);
    number_add_fixed(out, seconds_if_metrical(song), 3);
    text_add(out, " s, not ");
    number_add_fixed(out, song_seconds(song, song->end_tick), 3);
    text_add(out, " s.");
}

static void word_uneven_clock(struct text *out, const struct song *song,
                              const struct finding *finding)
{
    (void)finding;
    text_format(out, "at division %u a clock is ", song->layout.division);
    number_add_trimmed(out, ratio_of(song->layout.division, CLOCKS_PER_QUARTER), 3);
    text_add(out, " ticks; a player that rounds this drifts from its clock.");
}

static void word_beyond_spp(struct text *out, const struct song *song,
                            const struct finding *finding)
{
    const struct position end = song_end(song);

    (void)finding;
    text_add(out, "the song runs to Song Position ");
    number_add_integer(out, position_spp(&end));
    text_format(out, " and the message stops at %d; a follower cannot be sent past here.",
                MIDI_SONG_POSITION_MAX);
}

static void word_no_notes(struct text *out, const struct song *song, const struct finding *finding)
{
    (void)finding;
    text_format(out, "there is nothing to hear: no note among its %u event%s.", song->event_count,
                PLURAL(song->event_count));
}

static void word_ending(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct position line = grid_line(&song->time, GRID_BAR, song_bar_count(song));

    (void)finding;
    text_add(out, "the song ends ");
    number_add_trimmed(out, ratio_subtract(line.tick, ratio_whole(song->end_tick)), 3);
    text_add(out, " ticks before its bar line; as a loop it would restart ");
    number_add_fixed(out, ratio_subtract(line.seconds, song_end(song).seconds), 3);
    text_add(out, " s early.");
}

static void word_ports(struct text *out, const struct song *song, const struct finding *finding)
{
    (void)finding;
    text_format(out, "the notes go to %u ports; ", song->note_port_count);
    text_add(out,
             song_ports_share_a_channel(song)
                 ? "on a player with one, tracks that have the same channel disturb each other."
                 : "no channel is used on two, so a player with one port will do.");
}

/* After a pickup, a loop ends as far before the bar line as it began. */
static void check_ending(struct finding_log *log, const struct song *song)
{
    const struct position end = song_end(song);
    const struct position line = grid_line(&song->time, GRID_BAR, song_bar_count(song));
    const struct ratio first_bar_quarters = meter_map_bar_start(&song->time.meter, 1);

    if (song->note_count == 0 || song_bar_count(song) > LONGEST_LOOP_BARS ||
        ratio_floor(line.tick) <= song->end_tick ||
        ratio_compare(ratio_subtract(line.quarter, end.quarter), first_bar_quarters) == 0)
        return;
    finding_log_add(log, (struct finding){.code = FINDING_ENDS_INSIDE_BAR,
                                          .wording = word_ending,
                                          .tick = song->end_tick,
                                          .has_tick = true});
}

static void check_ports(struct finding_log *log, const struct song *song)
{
    if (song->note_port_count > 1)
        finding_log_add(log,
                        (struct finding){.code = FINDING_SEVERAL_PORTS, .wording = word_ports});
}

static void check_division(struct finding_log *log, const struct song *song)
{
    const bool is_smpte = song->time.tempo.division.is_smpte;
    const struct finding finding = {
        .code = is_smpte ? FINDING_SMPTE_DIVISION : FINDING_DIVISION_NOT_CLOCK_MULTIPLE,
        .wording = is_smpte ? word_smpte : word_uneven_clock,
        .offset = song->layout.container.start + SMF_DIVISION_OFFSET,
        .size = 2,
        .has_offset = true,
    };

    if (is_smpte || song->layout.division % CLOCKS_PER_QUARTER != 0)
        finding_log_add(log, finding);
}

static void check_reach(struct finding_log *log, const struct song *song)
{
    const struct position end = song_end(song);
    const struct position limit = position_at_clock(
        &song->time, ratio_whole((int128)(MIDI_SONG_POSITION_MAX + 1) * CLOCKS_PER_SONG_POSITION));

    if (position_spp(&end) > MIDI_SONG_POSITION_MAX)
        finding_log_add(log, (struct finding){.code = FINDING_BEYOND_SPP,
                                              .wording = word_beyond_spp,
                                              .tick = position_next_tick(&limit),
                                              .has_tick = true});
}

void check_song(struct finding_log *log, const struct song *song)
{
    check_division(log, song);
    check_ending(log, song);
    check_ports(log, song);
    check_reach(log, song);
    if (song->note_count == 0)
        finding_log_add(log, (struct finding){.code = FINDING_NO_NOTES, .wording = word_no_notes});
}
