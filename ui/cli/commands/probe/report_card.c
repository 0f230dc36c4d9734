#include "cli/commands/probe/report_card.h"

#include "base/estimate.h"
#include "base/number.h"
#include "base/unicode.h"
#include "cli/output/paragraph.h"
#include "common/phrases.h"

enum {
    MOST_NAMES = 6
};

/* A tolerance that is worth suggesting, and a lead-in that is worth a word. */
#define JITTER_LIMIT_SECONDS 0.03
#define LONG_LEAD_IN_SECONDS 0.1

enum subject {
    SUBJECT_TEMPO,
    SUBJECT_DIVISION,
    SUBJECT_ROUNDING,
    SUBJECT_PACE,
    SUBJECT_SMPTE,
    SUBJECT_ENDING,
    SUBJECT_NOTE_ENDS,
    SUBJECT_BARS,
    SUBJECT_COUNT
};

static const struct {
    const char *name;
    const char *needs; /* to be tested at all; NULL if any answer tests it */
} subjects[SUBJECT_COUNT] = {
    [SUBJECT_TEMPO] = {"tempo", NULL},
    [SUBJECT_DIVISION] = {"division and deltas", NULL},
    [SUBJECT_ROUNDING] = {"rounding", NULL},
    [SUBJECT_PACE] = {"playback", NULL},
    [SUBJECT_SMPTE] = {"SMPTE division", "an answer for smpte.mid"},
    [SUBJECT_ENDING] = {"the song's end", "a length"},
    [SUBJECT_NOTE_ENDS] = {"note lengths", "the ends of notes"},
    [SUBJECT_BARS] = {"bars", "bar and beat columns"},
};

static enum subject subject_of(const struct player *player)
{
    if (player->errs == ERRS_IN_BARS)
        return SUBJECT_BARS;
    if (player->reach == REACHES_SMPTE)
        return SUBJECT_SMPTE;
    if (player_is_ending(player))
        return SUBJECT_ENDING;
    if (player->clock.freezes_note_lengths)
        return SUBJECT_NOTE_ENDS;
    if (player->is_rounding)
        return SUBJECT_ROUNDING;
    if (player->clock.ticks_per_quarter != 0 || player->clock.read_division ||
        player->ticks.mistake != TICKS_ARE_RIGHT)
        return SUBJECT_DIVISION;
    return player->reach == REACHES_ALL ? SUBJECT_PACE : SUBJECT_TEMPO;
}

/* Of the faulty players. SUBJECT_COUNT stands for any. */
static size_t count_with(const struct judgement *judgement, enum verdict verdict,
                         enum subject subject)
{
    size_t count = 0;

    for (size_t i = 1; i < player_count; i++)
        count += judgement->verdicts[i] == verdict &&
                 (subject == SUBJECT_COUNT || subject_of(&players[i]) == subject);
    return count;
}

/* The other files must have been answered, and rightly. */
static bool errs_only_in_smpte(const struct sitting *sitting)
{
    const struct judgement *judgement = &sitting->judgement;
    const struct combination *best = &judgement->best;
    bool is_other_answered = false;

    for (size_t i = 0; i < sitting->answer_count; i++) {
        if (sitting->answers[i].file == &sitting->files[PROBE_SMPTE])
            continue;
        if (!judgement->reports[i].is_explained)
            return false;
        is_other_answered = true;
    }
    for (size_t i = 0; i < best->count; i++) {
        const struct player *player = best->parts[i];

        if (player != CORRECT_PLAYER && player->reach != REACHES_SMPTE && !player_is_ending(player))
            return false;
    }
    return is_other_answered && judgement->has_fault;
}

static void add_headline(struct text *text, const struct sitting *sitting)
{
    const struct judgement *judgement = &sitting->judgement;
    const size_t faults = count_with(judgement, VERDICT_FOUND, SUBJECT_COUNT) -
                          count_with(judgement, VERDICT_FOUND, SUBJECT_ENDING);

    if (errs_only_in_smpte(sitting)) {
        text_add(text, "The program has a fault only in SMPTE division, which few files use.");
    } else if (faults > 0) {
        text_add(text, "The program has ");
        phrase_count(text, faults, "known fault");
        text_add(text, judgement->has_unexplained ? ", and drift that no known player explains."
                       : judgement->explains_all  ? "."
                                                  : ", and another in SMPTE division.");
    } else if (judgement->has_unexplained) {
        text_add(text, "The program has drift that no known player explains.");
    } else if (!judgement->explains_all) {
        text_add(text, "The program has a fault, but no one player fits all its answers.");
    } else if (judgement->has_fault) {
        text_add(text, "The program has a fault, but these answers do not say which.");
    } else if (sitting->answer_count > 0) {
        text_add(text, "No fault was found in the program's timing.");
    }
    if (sitting_has_failure(sitting))
        text_add(text, sitting->answer_count > 0 ? " It failed on a file that it should play."
                                                 : "The program gave no answer to judge.");
}

static void write_found(struct output *output, const struct judgement *judgement,
                        const struct player *player)
{
    const struct combination *best = &judgement->best;
    struct text text = {0};

    text_format(&text, "%s: it %s", player->name, player->summary);
    if (player_is_fitted(player)) {
        text_add(&text, ", here ");
        phrase_amount(&text, player->span.adds_tail ? best->tail_seconds : best->overhead_seconds);
    }
    text_add(&text, player_is_ending(player) ? ", which is no fault in timing." : ". The cure:");
    say(output, player_is_ending(player) ? STYLE_NOTE : STYLE_ERROR, &text);
    for (const char *line = player->right; *line && !player_is_ending(player);) {
        const size_t length = strcspn(line, "\n");

        text_format(&output->text, "    %.*s", (int)length, line);
        output_end_line(output);
        line += length + (line[length] == '\n');
    }
}

/* Returns how many have the verdict, of which it names the first few. */
static size_t add_names(struct text *text, const struct judgement *judgement, enum verdict verdict,
                        const bool *is_subject_left_out)
{
    size_t count = 0;

    for (size_t i = 1; i < player_count; i++) {
        if (judgement->verdicts[i] == verdict && !is_subject_left_out[subject_of(&players[i])] &&
            count++ < MOST_NAMES)
            text_format(text, "%s%s", count > 1 ? ", " : "", players[i].name);
    }
    if (count > MOST_NAMES)
        text_format(text, " and %zu more", count - MOST_NAMES);
    return count;
}

static void write_faults(struct output *output, const struct judgement *judgement)
{
    struct text text = {0};

    if (count_with(judgement, VERDICT_FOUND, SUBJECT_COUNT) > 0)
        output_end_line(output);
    for (size_t i = 1; i < player_count; i++) {
        if (judgement->verdicts[i] == VERDICT_FOUND && !player_is_ending(&players[i]))
            write_found(output, judgement, &players[i]);
    }
    for (size_t i = 1; i < player_count; i++) {
        if (judgement->verdicts[i] == VERDICT_FOUND && player_is_ending(&players[i]))
            write_found(output, judgement, &players[i]);
    }
    if (count_with(judgement, VERDICT_POSSIBLE, SUBJECT_COUNT) == 0)
        return;
    text_add(&text, "Possible: ");
    add_names(&text, judgement, VERDICT_POSSIBLE, (const bool[SUBJECT_COUNT]){false});
    text_add(&text, !judgement->explains_all
                        ? ". That would explain only some of the answers."
                        : ". A list of exact note times for every file would settle it.");
    say_next(output, STYLE_WARNING, &text);
}

static void add_form(struct text *text, const struct answer *answer)
{
    static const char *const nouns[EVIDENCE_KIND_COUNT] = {"note", "note time", "click"};

    if (answer->is_length) {
        text_add(text, "a length of ");
        number_add_trimmed(text, ratio_near(answer->length_seconds), 3);
        text_add(text, " s");
        return;
    }
    phrase_count(text, answer->notes.count, nouns[answer->kind]);
    if (answer->kind != EVIDENCE_LIST)
        text_add(text, answer->kind == EVIDENCE_AUDIO ? " in audio" : " in MIDI");
}

static void add_drift(struct text *text, const struct answer *answer,
                      const struct answer_report *report)
{
    if (answer->is_length) {
        text_add(text, "it should be ");
        number_add_trimmed(text, song_end(&answer->file->song).seconds, 3);
        text_add(text, " s");
    } else if (isinf(report->miss.seconds) || answer->notes.count != answer->file->note_count) {
        text_format(text, "the file has %zu notes", answer->file->note_count);
    } else if (report->miss.is_in_bars && report->miss.seconds <= answer->within_seconds) {
        text_add(text, "its bars or beats are wrong");
    } else if (report->is_steady) {
        text_add(text, "it is steadily ");
        phrase_speed(text, ratio_near(report->ratio));
    } else if (report->miss.is_in_lead_in) {
        text_add(text, "it starts ");
        phrase_drift(text, ratio_near(report->miss.lead_in_seconds));
    } else {
        text_add(text, "it drifts by ");
        phrase_amount(text, ratio_near(2 * report->miss.seconds));
    }
}

static void add_answer(struct text *text, const struct answer *answer,
                       const struct answer_report *report, bool skips_lead_in)
{
    const struct song *song = &answer->file->song;

    add_form(text, answer);
    if (skips_lead_in && !answer->is_length && song->first_note_tick > 0) {
        text_add(text, ", all ");
        phrase_drift(text, ratio_times(song_seconds(song, song->first_note_tick), -1));
    }
    if (report->is_explained && answer->kind == EVIDENCE_LIST &&
        fabs(report->miss.lead_in_seconds) > LONG_LEAD_IN_SECONDS) {
        text_add(text, ", all ");
        phrase_drift(text, ratio_near(report->miss.lead_in_seconds));
        text_add(text, ", which is taken for a lead-in");
    }
    if (report->is_explained && answer->kind != EVIDENCE_AUDIO &&
        answer->notes.count > answer->file->note_count)
        text_format(text, ", of which %zu are not in the file",
                    answer->notes.count - answer->file->note_count);
    if (report->other_movement_seconds > 0) {
        text_add(text, ", with up to ");
        phrase_amount(text, ratio_of((int128)ceil(report->other_movement_seconds * 1000), 1000));
        text_add(text, " of other movement");
    }
    if (report->has_other_lengths)
        text_add(text, ", and their lengths are changed");
    if (report->is_explained)
        return;
    for (size_t i = 0; i < report->own_fit_count; i++) {
        text_add(text, i == 0 ? ", which by themselves fit " : ", or ");
        combination_add_names(text, &report->own_fits[i]);
    }
    if (!answer_is_unexplained(report))
        return;
    text_add(text, ", unexplained: ");
    add_drift(text, answer, report);
    if (report->nearest_miss_seconds > answer->within_seconds &&
        report->nearest_miss_seconds < JITTER_LIMIT_SECONDS && !report->is_steady)
        text_format(text, "; %s fits with `--within %.3f`", report->nearest->name,
                    ceil(report->nearest_miss_seconds * 1000) / 1000);
}

void add_file_result(struct text *text, const struct sitting *sitting, enum probe_kind kind)
{
    static const char *const openings[OUTCOME_COUNT] = {[OUTCOME_REFUSED] = "refused: ",
                                                        [OUTCOME_CRASHED] = "crashed: ",
                                                        [OUTCOME_TIMED_OUT] = "stopped: ",
                                                        [OUTCOME_UNREADABLE] =
                                                            "the answer cannot be read: "};
    const struct file_result *result = &sitting->results[kind];
    const bool skips_lead_in =
        sitting->judgement.verdicts[player_find("skips-lead-in") - players] == VERDICT_FOUND;
    size_t count = 0;

    for (size_t i = 0; i < sitting->answer_count; i++) {
        if (sitting->answers[i].file == &sitting->files[kind]) {
            text_add(text, count++ > 0 ? "; " : "");
            add_answer(text, &sitting->answers[i], &sitting->judgement.reports[i], skips_lead_in);
        }
    }
    if (result->outcome == OUTCOME_NO_ANSWER)
        text_add(text, "no answer was saved");
    else if (result->outcome != OUTCOME_ANSWERED)
        text_format(text, "%s%s%s", count > 0 ? "; " : "", openings[result->outcome],
                    result->cause.message);
}

static void write_files(struct output *output, const struct sitting *sitting)
{
    output_end_line(output);
    for (enum probe_kind kind = 0; kind < PROBE_COUNT; kind++) {
        struct text lead = TEXT_ON_STACK(32);
        struct text words = TEXT_ON_STACK(2048);
        struct text visible = {0};

        text_format(&lead, "%s.mid", sitting->files[kind].name);
        text_add_repeated(&lead, ' ', strlen("defaults.mid  ") - lead.length);
        add_file_result(&words, sitting, kind);
        unicode_add_visible(&visible, words.bytes, words.length);
        write_paragraph(output, text_string(&lead), text_string(&visible));
        text_free(&visible);
    }
}

static void write_cleared(struct output *output, const struct judgement *judgement)
{
    struct text text = TEXT_ON_STACK(512);
    size_t count = 0;

    text_format(&text, "%zu of %zu known mistakes",
                count_with(judgement, VERDICT_CLEARED, SUBJECT_COUNT), player_count - 1);
    for (enum subject subject = 0; subject < SUBJECT_COUNT; subject++) {
        if (count_with(judgement, VERDICT_CLEARED, subject) > 0)
            text_format(&text, "%s%s (%zu)", count++ > 0 ? ", " : ", in ", subjects[subject].name,
                        count_with(judgement, VERDICT_CLEARED, subject));
    }
    text_add_char(&text, '.');
    output_end_line(output);
    write_paragraph(output, "Cleared:      ", text_string(&text));
}

static bool is_answered(const struct sitting *sitting, enum subject subject)
{
    for (const struct answer *answer = sitting->answers;
         answer < sitting->answers + sitting->answer_count; answer++) {
        if ((subject == SUBJECT_SMPTE && answer->file == &sitting->files[PROBE_SMPTE]) ||
            (subject == SUBJECT_ENDING && answer->is_length) ||
            (subject == SUBJECT_NOTE_ENDS && answer->has_ends) ||
            (subject == SUBJECT_BARS && answer->has_bars))
            return true;
    }
    return !subjects[subject].needs;
}

static void write_untested(struct output *output, const struct sitting *sitting)
{
    struct text text = TEXT_ON_STACK(1024);
    struct text names = TEXT_ON_STACK(512);
    bool is_unanswered[SUBJECT_COUNT];

    for (enum subject subject = 0; subject < SUBJECT_COUNT; subject++) {
        is_unanswered[subject] = !is_answered(sitting, subject);
        if (is_unanswered[subject])
            text_format(&text, "%s%s (needs %s)", text.length > 0 ? ", " : "",
                        subjects[subject].name, subjects[subject].needs);
    }
    if (add_names(&names, &sitting->judgement, VERDICT_UNTESTED, is_unanswered) > 0)
        text_format(&text, "%s%s, which %s", text.length > 0 ? "; " : "", text_string(&names),
                    !sitting->judgement.explains_all ? "these answers leave open"
                                                     : "these answers would not show");
    if (text.length == 0)
        return;
    text_add_char(&text, '.');
    write_paragraph(output, "Not tested:   ", text_string(&text));
}

void write_report_card(struct output *output, const struct sitting *sitting)
{
    struct text text = {0};

    add_headline(&text, sitting);
    say(output, STYLE_STRONG, &text);
    write_faults(output, &sitting->judgement);
    write_files(output, sitting);
    if (sitting->answer_count == 0)
        return;
    write_cleared(output, &sitting->judgement);
    write_untested(output, sitting);
}
