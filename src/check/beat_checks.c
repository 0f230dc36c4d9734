#include "check/beat_checks.h"

#include <inttypes.h>

#include "base/estimate.h"
#include "base/number.h"

/* The last detail of each finding holds its confidence in percent, and then these. */
enum {
    PERCENT_BITS = 0xFF,
    IS_SAMPLED = 1 << 8,
    IS_WHOLE_SONG = 1 << 9,
    SIGNATURE_BITS = 16,
    VERY_LIKELY_PERCENT = 90,
    MILLI = 1000
};

static void add_confidence(struct text *out, const struct finding *finding)
{
    text_format(out, " This is an estimate%s, and %s right.",
                finding->details[2] & IS_SAMPLED ? " from the start of the song" : "",
                (finding->details[2] & PERCENT_BITS) >= VERY_LIKELY_PERCENT ? "very likely"
                                                                            : "possibly");
}

static void word_tempo(struct text *out, const struct song *song, const struct finding *finding)
{
    text_add(out, song->time.tempo.changes.count > 1 ? "The notes keep a pulse of their own, at "
                                                     : "The notes keep a steady ");
    number_add_fixed(out, ratio_of(finding->details[0], MILLI), 2);
    text_add(out, song->time.first_usable_tick[MAP_TEMPO] == UINT64_MAX
                      ? " qpm and the file, with no tempo, plays at "
                      : " qpm and the file says ");
    number_add_trimmed(out, ratio_of(finding->details[1], MILLI), 2);
    text_add(out, ", so bar lines drift through the music.");
    add_confidence(out, finding);
}

static void word_offset(struct text *out, const struct song *song, const struct finding *finding)
{
    const int64_t ticks = (int64_t)finding->details[0];

    (void)song;
    text_format(out,
                "The tempo is right, but the notes are %jd tick%s (%" PRIu64
                " ms) %s for the file's beats.",
                imaxabs(ticks), PLURAL(imaxabs(ticks)), finding->details[1],
                ticks > 0 ? "late" : "early");
    add_confidence(out, finding);
}

static uint64_t detail_of_signature(struct signature signature)
{
    return signature.numerator | (uint64_t)signature.denominator_power << 8;
}

static struct signature signature_of_detail(uint64_t detail)
{
    return signature_of((uint8_t)detail, (uint8_t)(detail >> 8));
}

struct found_bars bars_of_finding(const struct finding *finding)
{
    return (struct found_bars){signature_of_detail(finding->details[0]), finding->details[1],
                               finding->details[2] & IS_WHOLE_SONG};
}

struct ratio slowness_of_finding(const struct finding *finding)
{
    return ratio_of(finding->details[0], finding->details[1]);
}

static void word_meter(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct signature found = bars_of_finding(finding).signature;

    text_format(out, "The music repeats every %u %s, as in ", found.numerator,
                found.denominator_power == 2 ? "beats" : "eighths");
    signature_add(out, found);
    text_add(out, song->time.first_usable_tick[MAP_SIGNATURE] == UINT64_MAX
                      ? ", and the file says nothing, which means "
                      : ", and the file says ");
    signature_add(out, signature_of_detail(finding->details[0] >> SIGNATURE_BITS));
    text_add(out, ".");
    add_confidence(out, finding);
}

static void word_downbeat(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct position line = position_at_tick(&song->time, finding->details[1]);
    const struct meter_place place = meter_map_locate(&song->time.meter, line.quarter);
    const struct ratio part = ratio_divide(ratio_subtract(line.quarter, place.beat_start_quarter),
                                           signature_beat_quarters(line.signature));

    text_add(out, "Bars really start on beat ");
    number_add_trimmed(out, ratio_add(ratio_whole(line.beat), part), 2);
    text_format(out, " of the file's, first at tick %" PRIu64 ". The usual cause is %s.",
                finding->details[1],
                finding->tick == song->first_note_tick
                    ? "an undeclared pickup"
                    : "a short or long bar that has no signature");
    add_confidence(out, finding);
}

static void word_free(struct text *out, const struct song *song, const struct finding *finding)
{
    text_add(out, "Up to ");
    number_add_fixed(out, song_seconds(song, finding->details[0]), 3);
    text_add(out, " s the notes keep neither the file's beat nor a steady one of their own. In a "
                  "free performance bar numbers mean nothing.");
    add_confidence(out, finding);
}

static void word_drift(struct text *out, const struct song *song, const struct finding *finding)
{
    const uint64_t ticks = finding->details[0];
    const uint64_t right = finding->details[1];

    (void)song;
    text_format(out, "Track %u runs ", finding->track_number);
    if (MIN(ticks, right) == 1)
        text_format(out, "%" PRIu64 " times", MAX(ticks, right));
    else
        text_format(out, "%" PRIu64 "/%" PRIu64, MAX(ticks, right), MIN(ticks, right));
    text_format(out, " as %s as the others. The usual cause is %s.",
                ticks > right ? "slow" : "fast",
                10 * MAX(ticks, right) > 11 * MIN(ticks, right)
                    ? "a merge of files with two divisions"
                    : "a step that was rounded to whole ticks and then added up");
    add_confidence(out, finding);
}

static double tick_at_seconds(const struct song *song, double seconds)
{
    return ratio_approximate(
        tempo_map_tick_at_seconds(&song->time.tempo, ratio_near(fmax(seconds, 0))));
}

static void describe_offset(struct finding *finding, const struct song *song,
                            const struct section *section)
{
    const struct axis quarters = {song, 1};
    const double line = section_seconds(section, 1);
    const double files_line = axis_to_seconds(quarters, round(axis_from_seconds(quarters, line)));

    finding->details[0] =
        (uint64_t)llround(tick_at_seconds(song, line) - tick_at_seconds(song, files_line));
    finding->details[1] = (uint64_t)llround(MILLI * fabs(line - files_line));
}

/* The line of a pickup is no beat of the bars that are in doubt, so the next is named. */
static uint64_t first_line_tick(const struct song *song, const struct section *section)
{
    const double bar = ratio_approximate(signature_bar_quarters(section->signature));
    const uint64_t tick = (uint64_t)llround(tick_at_seconds(song, section_seconds(section, 0)));
    const uint64_t next = (uint64_t)llround(tick_at_seconds(song, section_seconds(section, bar)));

    return section->mismatch == MISMATCH_DOWNBEAT &&
                   meter_map_change_at(&song->time.meter, next)->tick > tick
               ? next
               : tick;
}

static struct finding finding_of(const struct song *song, const struct beats *beats, size_t index,
                                 enum mismatch mismatch)
{
    static const struct {
        enum finding_code code;
        finding_wording *wording;
    } kinds[] = {
        [MISMATCH_NONE] = {FINDING_FREE_TIME, word_free},
        [MISMATCH_TEMPO] = {FINDING_TEMPO_MISMATCH, word_tempo},
        [MISMATCH_OFFSET] = {FINDING_GRID_OFFSET, word_offset},
        [MISMATCH_METER] = {FINDING_METER_MISMATCH, word_meter},
        [MISMATCH_DOWNBEAT] = {FINDING_DOWNBEAT_MISMATCH, word_downbeat},
    };
    const struct section *section = &beats->sections.items[index];
    const bool is_whole_song =
        section->keeping == KEEPS_FILES_GRID && index == 0 &&
        (beats->sections.count == 1 || ARRAY_LAST(&beats->sections)->is_continued) &&
        song->time.meter.changes.count == 1;

    struct finding finding = {
        .code = kinds[mismatch].code,
        .wording = kinds[mismatch].wording,
        .tick = section->first_note_tick,
        .has_tick = true,
        .details = {section->end_tick, 0,
                    section_percent(section) | (beats->is_partial ? IS_SAMPLED : 0) |
                        (is_whole_song ? IS_WHOLE_SONG : 0)},
    };
    if (mismatch == MISMATCH_TEMPO) {
        finding.details[0] = (uint64_t)llround(MILLI * section->qpm);
        finding.details[1] = (uint64_t)llround(MILLI * section->stated_qpm);
    } else if (mismatch == MISMATCH_OFFSET) {
        describe_offset(&finding, song, section);
    } else if (mismatch != MISMATCH_NONE) {
        finding.details[0] = detail_of_signature(section->signature) |
                             detail_of_signature(section->stated_signature) << SIGNATURE_BITS;
        finding.details[1] = first_line_tick(song, section);
    }
    return finding;
}

size_t findings_of_section(struct finding findings[MOST_SECTION_FINDINGS], const struct song *song,
                           const struct beats *beats, size_t index)
{
    const struct section *section = &beats->sections.items[index];

    if (section->is_continued ||
        (section->mismatch == MISMATCH_NONE && section->keeping != KEEPS_NO_GRID))
        return 0;
    findings[0] = finding_of(song, beats, index, section->mismatch);
    findings[1] = finding_of(song, beats, index, MISMATCH_METER);
    return section->has_wrong_meter_too ? 2 : 1;
}

struct finding finding_of_drift(const struct drift *drift)
{
    return (struct finding){
        .code = FINDING_TRACK_DRIFT,
        .wording = word_drift,
        .track_number = drift->track + 1U,
        .tick = drift->first_note_tick,
        .has_tick = true,
        .details = {drift->ticks, drift->right_ticks, (uint64_t)(100 * drift->confidence)},
    };
}

void check_beats(struct finding_log *log, const struct song *song, const struct beats *beats)
{
    struct finding findings[MOST_SECTION_FINDINGS];

    for (size_t i = 0; i < beats->sections.count; i++) {
        for (size_t left = findings_of_section(findings, song, beats, i); left > 0; left--)
            finding_log_add(log, findings[left - 1]);
    }
    for (size_t i = 0; i < beats->drifts.count; i++)
        finding_log_add(log, finding_of_drift(&beats->drifts.items[i]));
}
