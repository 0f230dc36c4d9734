#include "check/song_checks.h"

#include "base/number.h"
#include "check/open_notes.h"

enum {
    LONGEST_PLAUSIBLE_SILENCE_SECONDS = 60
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

static struct ratio seconds_after(const struct song *song, uint64_t tick)
{
    return ratio_subtract(song_seconds(song, song->end_tick), song_seconds(song, tick));
}

/* details: the tick at which the music ends. */
static void word_silence(struct text *out, const struct song *song, const struct finding *finding)
{
    text_add(out, "the song ends ");
    number_add_fixed(out, seconds_after(song, finding->details[0]), 3);
    text_add(out, " s after its last note, which ends at ");
    number_add_fixed(out, song_seconds(song, finding->details[0]), 3);
    text_add(out, " s; some players wait and some stop. Was a stray event left out there?");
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

static void check_silence(struct finding_log *log, const struct song *song)
{
    const struct ratio longest = ratio_whole(LONGEST_PLAUSIBLE_SILENCE_SECONDS);
    const struct track *track = song->tracks;

    if (song->note_count == 0 ||
        ratio_compare(seconds_after(song, song->first_note_tick), longest) <= 0)
        return;

    const uint64_t music_end = music_end_tick(song);

    if (ratio_compare(seconds_after(song, music_end), longest) <= 0)
        return;
    while (track->end_tick < song->end_tick)
        track++;

    struct finding finding =
        finding_at_event(FINDING_LONG_SILENCE, word_silence, song->end_tick,
                         track_seek_index(track, track->event_count - 1).place.offset);

    finding.details[0] = music_end;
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
    check_silence(log, song);
    check_reach(log, song);
}
