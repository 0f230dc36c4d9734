/* How often `check` is right about tempo and meter: beats [-v] FILE...
 *
 * A song is taken as sound if it states one meter and lies on its own grid. With -v each miss is
 * named. A file with a list of true beats beside it is measured against that instead.
 */
#include <math.h>
#include <stdio.h>

#include "beats/beats.h"
#include "bench/beats_faults.h"
#include "bench/measure.h"
#include "repair/repair.h"
#include "repair/taps.h"
#include "timeline/note_reader.h"

enum measure {
    ACCUSED,
    SWAPPED,
    MOVED,
    CAPTURED,
    REGRIDDED,
    CAPTURED_METER,
    JITTER_CAUGHT,
    JITTER_REGRIDDED,
    SEVERAL_TEMPOS,
    RUBATO_FREE,
    RUBATO_ACCUSED,
    DRIFT_ACCUSED,
    CREEP_CAUGHT,
    SLOW_CAUGHT,
    FAST_CAUGHT,
    JIG_ACCUSED,
    JIG_CAUGHT,
    SLIP_JIG_ACCUSED,
    SLIP_JIG_CAUGHT,
    TRUE_DOWNBEATS,
    MEASURE_COUNT
};

static const char *const titles[MEASURE_COUNT] = {
    [ACCUSED] = "Sound songs accused by a mismatch",
    [SWAPPED] = "3/4 and 4/4 swapped: caught",
    [MOVED] = "Moved by one beat: caught",
    [CAPTURED] = "Captured at 120: caught",
    [REGRIDDED] = "  regridded to its tempo, half or double",
    [CAPTURED_METER] = "  with its bar lines in place",
    [JITTER_CAUGHT] = "Captured with 15 ms of jitter: caught",
    [JITTER_REGRIDDED] = "  regridded to its tempo, half or double",
    [SEVERAL_TEMPOS] = "Captured at three tempos: all found",
    [RUBATO_FREE] = "Played with a made-up rubato: free-time",
    [RUBATO_ACCUSED] = "  accused by a mismatch",
    [DRIFT_ACCUSED] = "Sound songs accused of track-drift",
    [CREEP_CAUGHT] = "  one track at 129/128: caught",
    [SLOW_CAUGHT] = "  one track at half the speed: caught",
    [FAST_CAUGHT] = "  one track at twice the speed: caught",
    [JIG_ACCUSED] = "Sound songs in 6/8 accused",
    [JIG_CAUGHT] = "  marked 4/4: caught",
    [SLIP_JIG_ACCUSED] = "Sound songs in 9/8 accused",
    [SLIP_JIG_CAUGHT] = "  marked 4/4: caught",
    [TRUE_DOWNBEATS] = "Songs with listed beats: downbeats found",
};

struct tally {
    unsigned hits;
    unsigned all;
};

static struct tally tallies[MEASURE_COUNT][2];
static bool is_verbose;

struct trial {
    const char *path;
    const struct song *song;
    struct random random;
    size_t half; /* 0 for those that the weights were fitted to */
};

static void count(const struct trial *trial, enum measure measure, bool is_hit)
{
    const bool is_bad = measure == ACCUSED || measure == DRIFT_ACCUSED ||
                        measure == RUBATO_ACCUSED || measure == JIG_ACCUSED ||
                        measure == SLIP_JIG_ACCUSED;

    tallies[measure][trial->half].hits += is_hit;
    tallies[measure][trial->half].all++;
    if (is_verbose && is_hit == is_bad)
        printf("%s: half %zu, row %d: %s\n", trial->path, trial->half + 1, measure + 1,
               titles[measure]);
}

static struct beats beats_of(const struct song *song)
{
    struct beats beats;

    if (!beats_find(&beats, song, (struct beat_wish){0}))
        give_up("memory");
    return beats;
}

struct verdicts {
    bool has[MISMATCH_DOWNBEAT + 1];
    bool is_free;
    bool has_drift;
    bool is_accused;
};

static struct verdicts verdicts_of(const struct song *song)
{
    struct beats beats = beats_of(song);
    struct verdicts verdicts = {.has_drift = beats.drifts.count > 0};

    for (size_t i = 0; i < beats.sections.count; i++) {
        verdicts.has[beats.sections.items[i].mismatch] = true;
        verdicts.has[MISMATCH_METER] |= beats.sections.items[i].has_wrong_meter_too;
        verdicts.is_free |= beats.sections.items[i].keeping == KEEPS_NO_GRID;
    }
    verdicts.is_accused = verdicts.has[MISMATCH_TEMPO] || verdicts.has[MISMATCH_METER] ||
                          verdicts.has[MISMATCH_DOWNBEAT];
    beats_free(&beats);
    return verdicts;
}

static struct verdicts verdicts_with(struct trial *trial, struct fault fault)
{
    struct song copy;

    open_with_fault(&copy, trial->song, fault, &trial->random);

    const struct verdicts verdicts = verdicts_of(&copy);

    song_close(&copy);
    return verdicts;
}

static bool regrid(struct repair *repair, const struct song *song)
{
    const struct edit_list edits = {&(struct edit){.kind = EDIT_REGRID}, 1, 1};
    struct failure failure;

    return repair_song(repair, song, &edits, NULL, &failure);
}

static struct position position_at(const struct song *song, double seconds)
{
    return position_at_tick(&song->time,
                            tick_key(ratio_round(tempo_map_tick_at_seconds(
                                &song->time.tempo, ratio_of(llround(seconds * 1e6), 1000000)))));
}

static bool has_tempo(const struct song *song, double seconds, double qpm)
{
    const double octaves =
        log2(MICROSECONDS_PER_MINUTE / qpm / position_at(song, seconds).us_per_quarter);

    return fabs(octaves) < 1.5 && fabs(exp2(remainder(octaves, 1)) - 1) <= 0.001;
}

static bool is_on_bar_line(const struct song *song, double seconds)
{
    const struct position position = position_at(song, seconds + 0.07);
    const struct ratio line = tempo_map_tick_at_quarter(
        &song->time.tempo, meter_map_bar_start(&song->time.meter, position.bar - 1));

    return ratio_approximate(tempo_map_seconds(&song->time.tempo, line)) >= seconds - 0.07;
}

/* At half the tempo every second line is one, and at double there are more. */
static bool has_bar_lines(const struct song *song, const struct song *model, struct fault fault)
{
    const double bar_seconds =
        60 / fault.qpm[0] * meter_map_signature(&model->time.meter, 0).numerator;
    const unsigned bars = (unsigned)song_bar_count(model);
    unsigned hits = 0;

    for (unsigned bar = 0; bar < bars; bar++)
        hits += is_on_bar_line(song, fault.lead_in_seconds + bar * bar_seconds);
    return 5 * hits >= 2 * bars;
}

static void try_capture(struct trial *trial, struct fault fault, enum measure caught,
                        enum measure regridded)
{
    struct song copy;
    struct repair repair;

    open_with_fault(&copy, trial->song, fault, &trial->random);

    const double quarters = ratio_approximate(song_end(trial->song).quarter);
    const bool is_repaired = regrid(&repair, &copy);
    double seconds = fault.lead_in_seconds;
    bool is_right = is_repaired;

    for (size_t i = 0; i < COUNT_OF(fault.qpm); i++) {
        is_right = is_right &&
                   ((i != 1 && fault.qpm[i] == fault.qpm[1]) ||
                    has_tempo(&repair.song, seconds + 10 * quarters / fault.qpm[i], fault.qpm[i]));
        seconds += 20 * quarters / fault.qpm[i];
    }
    if (caught != regridded)
        count(trial, caught, verdicts_of(&copy).has[MISMATCH_TEMPO]);
    count(trial, regridded, is_right);
    if (caught == CAPTURED)
        count(trial, CAPTURED_METER, is_right && has_bar_lines(&repair.song, trial->song, fault));
    if (is_repaired)
        repair_free(&repair);
    song_close(&copy);
}

/* A song at 60, 120 or 240 would be captured at its own tempo, so it is played at another. */
static void try_captures(struct trial *trial)
{
    double qpm = ratio_approximate(
        quarters_per_minute(trial->song->time.tempo.changes.items->us_per_quarter));
    const double lead_in = 0.3 + (double)random_below(&trial->random, 2700) / 1000;

    while (fabs(remainder(log2(qpm / 120), 1)) < 0.01)
        qpm = 72 + (double)random_below(&trial->random, 9600) / 100;
    try_capture(trial, (struct fault){.qpm = {qpm, qpm, qpm}, lead_in}, CAPTURED, REGRIDDED);
    try_capture(trial, (struct fault){.qpm = {qpm, qpm, qpm}, lead_in, 0.015}, JITTER_CAUGHT,
                JITTER_REGRIDDED);
    if (ratio_approximate(song_end(trial->song).quarter) * 60 / qpm >= 75)
        try_capture(trial, (struct fault){.qpm = {qpm, qpm * 1.17, qpm * 0.89}, lead_in},
                    SEVERAL_TEMPOS, SEVERAL_TEMPOS);

    const struct verdicts rubato =
        verdicts_with(trial, (struct fault){.qpm = {qpm, qpm, qpm}, lead_in, 0.01, 0.02});

    count(trial, RUBATO_FREE, rubato.is_free);
    count(trial, RUBATO_ACCUSED, rubato.is_accused);
}

/* It shares no code with what it tests: 70% of the notes are within a 48th of a quarter of a 24th.
 */
static bool is_sound(const struct song *song)
{
    const uint64_t division = song->time.tempo.division.ticks_per_quarter;
    struct note_reader reader;
    struct note note;
    size_t on_grid = 0;

    if (division == 0 || song->note_count < 64 || song->time.meter.changes.count > 1 ||
        song->time.first_usable_tick[MAP_SIGNATURE] != 0 || !note_reader_open(&reader, song))
        return false;
    while (note_reader_next(&reader, &note))
        on_grid += fabs(remainder((double)note.tick / (double)division * 12, 1)) <= 0.25;
    note_reader_close(&reader);
    return 10 * on_grid >= 7 * (size_t)song->note_count;
}

/* The last track that has a tenth of the notes drifts, unless it has nearly all of them. */
static void try_drifts(struct trial *trial)
{
    static const double slownesses[] = {129.0 / 128, 2, 0.5};
    const struct song *song = trial->song;
    const struct track *track = &song->tracks[song->track_count - 1];

    while (track > song->tracks && 10 * (uint64_t)track->note_count < song->note_count)
        track--;
    if (10 * (uint64_t)track->note_count > 9 * (uint64_t)song->note_count || track->note_count == 0)
        return;
    count(trial, DRIFT_ACCUSED, verdicts_of(song).has_drift);
    for (size_t i = 0; i < COUNT_OF(slownesses); i++)
        count(trial, CREEP_CAUGHT + i,
              verdicts_with(
                  trial, (struct fault){.drifting_track = track->index, .slowness = slownesses[i]})
                  .has_drift);
}

static void try_faults(struct trial *trial)
{
    const struct signature stated = meter_map_signature(&trial->song->time.meter, 0);
    const bool is_accused = verdicts_of(trial->song).is_accused;

    if (stated.denominator_power == 3 && (stated.numerator == 6 || stated.numerator == 9)) {
        count(trial, stated.numerator == 6 ? JIG_ACCUSED : SLIP_JIG_ACCUSED, is_accused);
        count(trial, stated.numerator == 6 ? JIG_CAUGHT : SLIP_JIG_CAUGHT,
              verdicts_with(trial, (struct fault){.signature = DEFAULT_SIGNATURE})
                  .has[MISMATCH_METER]);
    }
    if (stated.denominator_power != 2 || (stated.numerator != 3 && stated.numerator != 4))
        return;
    count(trial, ACCUSED, is_accused);
    count(trial, SWAPPED,
          verdicts_with(trial, (struct fault){.signature = signature_of(7 - stated.numerator, 2)})
              .has[MISMATCH_METER]);
    count(trial, MOVED,
          verdicts_with(trial, (struct fault){.quarters_late = 1}).has[MISMATCH_DOWNBEAT]);
    if (trial->song->time.tempo.changes.count == 1)
        try_captures(trial);
    try_drifts(trial);
}

/* Found if four in five of the listed downbeats are within 70 ms of a bar line, after a regrid. */
static bool try_listed_beats(const struct trial *trial)
{
    struct text path = TEXT_ON_STACK(4096);
    struct tap_list taps = {0};
    struct failure failure;
    struct repair repair;
    struct tally found = {0};

    text_format(&path, "%.*s.beats.txt", (int)(strlen(trial->path) - strlen(".mid")), trial->path);

    const bool has_list = taps_read(&taps, trial->song, text_string(&path), &failure);

    if (has_list && regrid(&repair, trial->song)) {
        for (size_t i = 0; i < taps.count; i++) {
            found.all += taps.items[i].is_downbeat;
            found.hits +=
                taps.items[i].is_downbeat && is_on_bar_line(&repair.song, taps.items[i].seconds);
        }
        repair_free(&repair);
    }
    if (has_list)
        count(trial, TRUE_DOWNBEATS, found.hits > 0 && 5 * found.hits >= 4 * found.all);
    ARRAY_FREE(&taps);
    return has_list;
}

/* FNV-1a of the file's name, so that a song's half and its faults are the same everywhere. */
static uint32_t hash_of_name(const char *path)
{
    uint32_t hash = 2166136261U;

    for (const char *next = strrchr(path, '/') ? strrchr(path, '/') + 1 : path; *next; next++)
        hash = (hash ^ (uint8_t)*next) * 16777619U;
    return hash;
}

static void print_table(void)
{
    printf("%-44s %18s %18s\n", "", "first half", "second half");
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++) {
        printf("%-44s", titles[measure]);
        for (const struct tally *tally = tallies[measure]; tally < tallies[measure] + 2; tally++) {
            if (tally->all > 0)
                printf(" %3u of %3u, %5.1f%%", tally->hits, tally->all,
                       100.0 * tally->hits / tally->all);
            else
                printf(" %18s", "no songs");
        }
        printf("\n");
    }
}

int main(int count, char **words)
{
    is_verbose = count > 1 && strcmp(words[1], "-v") == 0;
    if (count < 2 + is_verbose)
        give_up("finding songs in DIR");
    for (int i = 1 + is_verbose; i < count; i++) {
        const uint32_t hash = hash_of_name(words[i]);
        struct song song;
        struct failure failure;
        struct trial trial = {words[i], &song, {hash}, hash >> 16 & 1};

        if (!song_open(&song, words[i], &(struct song_options){0}, &failure)) {
            printf("%s is left out: %s\n", words[i], failure.message);
            continue;
        }
        if (!try_listed_beats(&trial) && is_sound(&song))
            try_faults(&trial);
        song_close(&song);
    }
    print_table();
    return 0;
}
