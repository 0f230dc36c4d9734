#include "cli/arguments/song_options.h"

#include "check/damage_text.h"
#include "check/score_checks.h"
#include "cli/output/report.h"
#include "score/score.h"
#include "time/position_parser.h"
#include "timeline/source.h"

enum {
    HIGHEST_SAMPLE_RATE = 100000000
};

const struct option option_json = {.name = "json", .help = "Write a JSON object on each line"};
const struct option option_csv = {.name = "csv", .help = "Write CSV"};
const struct option option_sequence = {
    .name = "sequence", .value_name = "N", .help = "The song of a format 2 file (default 1)"};
const struct option option_encoding = {
    .name = "encoding", .value_name = "NAME", .help = "Read the file's text in this encoding"};
const struct option option_sample_rate = {
    .name = "sample-rate", .value_name = "HZ", .help = "For positions in samples (default 48000)"};
const struct option option_fps = {
    .name = "fps",
    .value_name = "N",
    .help = "For timecode: 24, 25, 29.97 or 30 (default: the file's, or 30)",
};
const struct option option_from = {.name = "from", .value_name = "POS", .help = "Start here"};
const struct option option_to = {.name = "to", .value_name = "POS", .help = "Stop before here"};
const struct option option_track = {
    .name = "track", .value_name = "N", .help = "Only these tracks: 2, or 1,3-5"};
const struct option option_channel = {
    .name = "channel", .value_name = "N", .help = "Only these channels: 10, or 1,3-5"};
const struct option option_type = {
    .name = "type",
    .value_name = "T",
    .help = "Only these types: tempo,lyric; or note, timing, words, meta",
};

enum table_format chosen_format(const struct invocation *invocation)
{
    if (option_is_given(invocation, &option_json))
        return FORMAT_JSON;
    return option_is_given(invocation, &option_csv) ? FORMAT_CSV : FORMAT_TEXT;
}

bool read_song_options(const struct invocation *invocation, struct song_options *options)
{
    const char *fps = option_value(invocation, &option_fps);
    uint64_t sequence = 0;
    uint64_t sample_rate = 0;

    if (!option_integer(invocation, &option_sequence, 1, SMF_MAX_TRACKS, &sequence) ||
        !option_integer(invocation, &option_sample_rate, 1, HIGHEST_SAMPLE_RATE, &sample_rate))
        return false;
    *options = (struct song_options){
        .sequence = (uint32_t)sequence,
        .samples_per_second = (uint32_t)sample_rate,
        .encoding = option_value(invocation, &option_encoding),
        .has_frame_rate = fps != NULL,
    };
    if (!read_nmf_options(invocation, &options->nmf))
        return false;
    if (!fps || frame_rate_parse(fps, &options->frame_rate))
        return true;
    report_misuse(invocation->command, "--fps takes 24, 25, 29.97 or 30, not '%s'", fps);
    return false;
}

bool open_song(const struct invocation *invocation, const char *path, struct song *song)
{
    struct song_options options;
    struct failure failure;

    if (!read_song_options(invocation, &options))
        return false;
    if (song_open(song, path, &options, &failure))
        return true;
    output_flush(invocation->output);
    report("%s: %s", path, failure.message);
    return false;
}

/* `line` holds the place. */
static void report_fault(const char *path, struct text *line, const struct finding_kind *kind,
                         const char *message, uint32_t others)
{
    text_format(line, ": %s: %s", severity_name(kind->severity), message);
    if (others > 0)
        text_format(line, " (and %u more)", others);
    report("%s: %s [%s]", path, text_string(line), kind->name);
}

void warn_of_flaws(const char *path, const struct song *song)
{
    bool is_told[FLAW_KIND_COUNT] = {false};

    for (size_t i = 0; i < song_flaw_count(song); i++) {
        const struct flaw *flaw = song_flaw(song, i);
        const struct finding_kind *kind = &finding_kinds[flaw_finding_code(flaw->kind)];
        const uint32_t others = song_flaw_total(song, flaw->kind) - 1;
        struct text line = TEXT_ON_STACK(1024);

        if (is_told[flaw->kind] || kind->severity == SEVERITY_NOTE)
            continue;
        is_told[flaw->kind] = true;
        score_add_place(&line, &flaw->place);
        report_fault(path, &line, kind, flaw->message, others);
    }
}

void warn_of_damage(const char *path, const struct song *song)
{
    bool is_told[DAMAGE_KIND_COUNT] = {false};

    for (size_t i = 0; i < song->damage.kept.count; i++) {
        const struct damage *damage = &song->damage.kept.items[i];
        const uint32_t others = song->damage.counts[damage->kind] - 1;
        struct text line = TEXT_ON_STACK(1024);
        struct text message = TEXT_ON_STACK(512);

        if (is_told[damage->kind] || damage_severity(damage->kind) == SEVERITY_NOTE)
            continue;
        is_told[damage->kind] = true;
        damage_add_place(&line, song, damage);
        damage_add_message(&message, song, damage);
        report_fault(path, &line, &finding_kinds[damage_finding_code(damage->kind)],
                     text_string(&message), others);
    }
    warn_of_flaws(path, song);
}

enum exit_status with_song(const struct invocation *invocation,
                           bool (*work)(const struct invocation *invocation,
                                        const struct song *song))
{
    const char *path = invocation->operands.items[0];
    struct song song;

    if (!open_song(invocation, path, &song))
        return EXIT_TROUBLE;
    warn_of_damage(path, &song);

    const bool is_done = work(invocation, &song);

    song_close(&song);
    return is_done ? EXIT_DONE : EXIT_TROUBLE;
}

bool read_position(const struct song *song, const char *typed, struct position *position)
{
    struct failure failure;

    if (position_parse(&song->time, song->end_tick, typed, position, &failure))
        return true;
    report("position '%s': %s", typed, failure.message);
    return false;
}

bool read_range(const struct invocation *invocation, const struct song *song, struct range *range)
{
    const char *from = option_value(invocation, &option_from);
    const char *to = option_value(invocation, &option_to);

    *range = (struct range){.has_to = to != NULL};
    if (!read_position(song, from ? from : "start", &range->from) ||
        !read_position(song, to ? to : "end", &range->to))
        return false;
    if (to && position_compare(&range->to, &range->from) < 0) {
        report("--to %s lies before --from %s", to, from);
        return false;
    }
    range->first_tick = position_next_tick(&range->from);
    range->end_tick = to ? position_next_tick(&range->to) : song->end_tick + 1;
    return true;
}

bool read_filter(const struct invocation *invocation, const struct song *song,
                 struct filter *filter)
{
    static const struct option *const options[FILTER_FIELD_COUNT] = {
        [FILTER_TRACK] = &option_track,
        [FILTER_CHANNEL] = &option_channel,
        [FILTER_TYPE] = &option_type,
    };
    struct failure failure;

    *filter = (struct filter){0};
    for (size_t i = 0; i < invocation->options.count; i++) {
        const struct given_option *given = &invocation->options.items[i];

        for (enum filter_field field = 0; field < FILTER_FIELD_COUNT; field++) {
            if (options[field] && given->option == options[field] &&
                !filter_add(filter, song, field, given->value, &failure)) {
                report("--%s: %s", given->option->name, failure.message);
                return false;
            }
        }
    }
    return true;
}
