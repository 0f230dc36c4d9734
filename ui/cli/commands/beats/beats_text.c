#include "cli/commands/beats/beats_text.h"

#include "base/estimate.h"
#include "base/number.h"
#include "check/beat_checks.h"
#include "cli/output/paragraph.h"
#include "common/edit_options.h"
#include "common/phrases.h"
#include "repair/cures.h"

enum {
    PICTURE_ROWS = 5,
    PICTURE_COLUMNS = 36,
    LONGEST_VERDICT = 1024
};

/* A musician might count in either. */
#define SLOWEST_USUAL_QPM 50
#define FASTEST_USUAL_QPM 200

static void add_qpm(struct text *out, double qpm)
{
    number_add_fixed(out, ratio_near(qpm), 2);
}

static void add_sound_verdict(struct text *out, const struct section *section)
{
    if (section->keeping == KEEPS_UNKNOWN) {
        text_add(out, "There are too few notes to show a beat.");
        return;
    }
    text_add(out, "The notes keep the file's tempo");
    if (section->is_signature_sure)
        text_add(out, section->is_downbeat_sure
                          ? ", its meter and its bar lines."
                          : " and its meter. They do not show clearly where bars start.");
    else
        text_add(out, ". They do not show a meter clearly.");
}

static void add_doubts(struct text *out, const struct section *section)
{
    const bool may_be_half = section->qpm / 2 >= SLOWEST_USUAL_QPM;

    if (section->mismatch == MISMATCH_TEMPO &&
        (may_be_half || 2 * section->qpm <= FASTEST_USUAL_QPM)) {
        text_format(out, " It may also be counted at %s that, ", may_be_half ? "half" : "double");
        add_qpm(out, may_be_half ? section->qpm / 2 : 2 * section->qpm);
        text_add(out, ".");
    }
    if (section->runner_up.numerator == 0)
        return;
    text_add(out, section->is_signature_sure ? " The meter is " : " The meter may be ");
    signature_add(out, section->signature);
    text_add(out, ", with ");
    signature_add(out, section->runner_up);
    text_add(out, " as the runner-up.");
}

static size_t step_width(const struct fold *fold)
{
    return fold->count <= FOLD_MOST_STEPS / 2 ? 2 : 1;
}

static void add_fold_row(struct text *out, const struct fold *fold, double top, size_t row)
{
    for (size_t i = 0; i < fold->count; i++) {
        const double filled = fold->heights[i] / top * PICTURE_ROWS - (double)row;

        text_format(out, "%-*c", (int)step_width(fold),
                    filled >= 0.75   ? '#'
                    : filled >= 0.25 ? '.'
                                     : ' ');
    }
}

static void add_beat_numbers(struct text *out, const struct fold *fold, struct signature signature)
{
    for (size_t i = 0; i < fold->count; i++) {
        const size_t beat = i * signature.numerator / fold->count;

        text_format(out, "%-*c", (int)step_width(fold),
                    i * signature.numerator % fold->count == 0 ? (int)('0' + (beat + 1) % 10)
                                                               : '-');
    }
}

static void add_title(struct text *out, const char *whose, struct signature signature, double qpm)
{
    text_format(out, "%s ", whose);
    signature_add(out, signature);
    text_add(out, " at ");
    add_qpm(out, qpm);
}

/* Line 0 has the titles, and the last one the beats. */
static void add_picture_line(struct text *out, const struct section *section, bool is_found,
                             double top, size_t line)
{
    const struct fold *fold = is_found ? &section->found_fold : &section->stated_fold;
    const struct signature signature = is_found ? section->signature : section->stated_signature;

    if (line == 0)
        add_title(out, is_found ? "the found" : "the file's", signature,
                  is_found ? section->qpm : section->stated_qpm);
    else if (line <= PICTURE_ROWS)
        add_fold_row(out, fold, top, PICTURE_ROWS - line);
    else
        add_beat_numbers(out, fold, signature);
}

static void write_picture(struct output *output, const struct section *section)
{
    double top = 1e-9;

    for (size_t i = 0; i < FOLD_MOST_STEPS; i++)
        top = fmax(top, fmaxf(section->stated_fold.heights[i],
                              section_has_pulse(section) ? section->found_fold.heights[i] : 0));
    output_end_line(output);
    write_paragraph(output, "",
                    "The accents of all bars, laid on one another. The right bar has clear peaks, "
                    "and the highest on beat 1.");
    output_end_line(output);
    for (size_t line = 0; line <= PICTURE_ROWS + 1; line++) {
        struct text text = TEXT_ON_STACK(256);

        text_add(&text, "  ");
        add_picture_line(&text, section, false, top, line);
        text_format(&text, "%*s",
                    (int)(PICTURE_COLUMNS + 2 - MIN(text.length, PICTURE_COLUMNS + 1)), "");
        if (section_has_pulse(section))
            add_picture_line(&text, section, true, top, line);
        while (text.length > 0 && text.bytes[text.length - 1] == ' ')
            text.length--;
        output_styled(output, line > 0 && line <= PICTURE_ROWS ? STYLE_TIMING : STYLE_PLAIN,
                      text_string(&text));
        output_end_line(output);
    }
}

static void write_verdict(struct output *output, const struct song *song, const struct beats *beats,
                          size_t index, struct edit_list *cures)
{
    const struct section *section = &beats->sections.items[index];
    struct text words = TEXT_ON_STACK(LONGEST_VERDICT);
    struct finding findings[MOST_SECTION_FINDINGS];
    const size_t count = findings_of_section(findings, song, beats, index);

    if (beats->sections.count > 1) {
        text_add(&words, "From ");
        phrase_tick(&words, song, section->tick);
        text_add(&words, ": ");
    }
    for (size_t i = 0; i < count; i++) {
        text_add(&words, i > 0 ? " " : "");
        finding_add_message(&words, song, &findings[i]);
        cure_add(cures, song, &findings[i]);
    }
    if (count == 0)
        add_sound_verdict(&words, section);
    add_doubts(&words, section);
    output_end_line(output);
    write_paragraph(output, "", text_string(&words));
}

/* Each section with a finding, or else the longest. */
static bool is_worth_words(const struct beats *beats, const struct section *section)
{
    const struct section *longest = NULL;

    for (const struct section *other = beats->sections.items; other <= ARRAY_LAST(&beats->sections);
         other++) {
        if (other->mismatch != MISMATCH_NONE || other->keeping == KEEPS_NO_GRID)
            return !section->is_continued &&
                   (section->mismatch != MISMATCH_NONE || section->keeping == KEEPS_NO_GRID);
        if (!longest || other->end_tick - other->tick > longest->end_tick - longest->tick)
            longest = other;
    }
    return section == longest;
}

void write_beat_verdicts(struct output *output, const char *path, const struct song *song,
                         const struct beats *beats)
{
    struct edit_list cures = {0};
    struct text words = TEXT_ON_STACK(LONGEST_VERDICT);
    const struct section *drawn = NULL;

    for (size_t i = 0; i < beats->sections.count; i++) {
        const struct section *section = &beats->sections.items[i];

        if (!is_worth_words(beats, section))
            continue;
        write_verdict(output, song, beats, i, &cures);
        if (!drawn && section->stated_fold.count > 0)
            write_picture(output, drawn = section);
    }
    for (size_t i = 0; i < beats->drifts.count; i++) {
        const struct finding finding = finding_of_drift(&beats->drifts.items[i]);

        text_clear(&words);
        finding_add_message(&words, song, &finding);
        cure_add(&cures, song, &finding);
        output_end_line(output);
        write_paragraph(output, "", text_string(&words));
    }
    if (beats->is_partial) {
        output_end_line(output);
        text_format(&output->text, "Only the first %zu of %u notes were read.", beats->note_count,
                    song->note_count);
        output_end_line(output);
    }
    if (cures.count > 0) {
        output_end_line(output);
        text_add(&output->text, "run:  ");
        output_style(output, STYLE_GOOD);
        add_fix_command(&output->text, path, &cures);
        output_style(output, STYLE_PLAIN);
        output_end_line(output);
    }
    edit_list_free(&cures);
}
