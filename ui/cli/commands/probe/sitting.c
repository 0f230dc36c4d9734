#include "cli/commands/probe/sitting.h"

#include <sys/stat.h>

#include "common/hints.h"

const char *const outcome_names[OUTCOME_COUNT] = {"no-answer", "answered",  "refused",
                                                  "crashed",   "timed-out", "unreadable"};

static void take_answers(struct sitting *sitting, enum probe_kind kind,
                         const struct evidence *evidence)
{
    static const char *const emptiness[EVIDENCE_KIND_COUNT] = {
        "its file has no notes", "it gave a length of about 0", "its audio is silent"};
    struct file_result *result = &sitting->results[kind];
    struct answer answers[2];
    const size_t count = answers_of_evidence(answers, &sitting->files[kind], evidence);

    result->outcome = count > 0 ? OUTCOME_ANSWERED : OUTCOME_REFUSED;
    if (is_error_value(&sitting->files[kind], evidence_length_seconds(evidence)))
        failure_set(&result->cause, "it gave %g, which is an error value and no length",
                    evidence_length_seconds(evidence));
    else
        failure_set(&result->cause, "%s", emptiness[evidence->kind]);
    if (sitting->answer_count + count > (kind + 1) * MOST_ANSWERS / PROBE_COUNT) {
        result->outcome = OUTCOME_UNREADABLE;
        failure_set(&result->cause, "there are more than %d answers", MOST_ANSWERS / PROBE_COUNT);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (sitting->within_seconds >= 0)
            answers[i].within_seconds = sitting->within_seconds;
        sitting->answers[sitting->answer_count++] = answers[i];
    }
}

void sitting_read_answer(struct sitting *sitting, enum probe_kind kind, const char *path)
{
    struct file_result *result = &sitting->results[kind];
    struct text name = TEXT_ON_STACK(64);
    struct evidence evidence;
    struct stat status;

    if (stat(path, &status) != 0 || status.st_size == 0) {
        result->outcome = OUTCOME_REFUSED;
        failure_set(&result->cause, "it gave nothing");
        return;
    }

    /* Some mistakes make these songs last for days, so a unit is doubted only if nothing fits. */
    if (!evidence_open(&evidence, path, NULL, &sitting->options, NULL, &result->cause)) {
        result->outcome = OUTCOME_UNREADABLE;
        if (result->cause.cause == CAUSE_NOT_A_LIST)
            failure_set(&result->cause, "it is not a length, a list of times, MIDI or audio");
        with_hint(&result->cause);
        return;
    }
    text_format(&name, "the answer for %s.mid", sitting->files[kind].name);
    warn_about_evidence(text_string(&name), &evidence);
    take_answers(sitting, kind, &evidence);
    evidence_close(&evidence);
}

bool sitting_has_failure(const struct sitting *sitting)
{
    for (enum probe_kind kind = 0; kind < PROBE_COUNT; kind++) {
        const enum outcome outcome = sitting->results[kind].outcome;
        const bool is_declined = outcome == OUTCOME_REFUSED || outcome == OUTCOME_UNREADABLE;

        if (outcome > OUTCOME_ANSWERED && !(is_declined && kind == PROBE_SMPTE))
            return true;
    }
    return false;
}
