#include "tui/state/versions.h"

#include <sys/stat.h>

#include "common/edit_options.h"
#include "common/hints.h"
#include "repair/repair.h"
#include "timeline/source.h"
#include "tui/state/app.h"

enum purpose {
    FOR_REPAIR,
    FOR_UNDO,
    FOR_REDO,
    FOR_RELOAD
};

/* Makes the versions from `first` to `target`, which may be none, and then shows the target. */
struct making {
    struct job job;
    enum purpose purpose;
    int64_t steps;          /* of an undo or redo */
    struct edit_list edits; /* of a repair */

    const char *path;
    struct song_options options;
    const struct version *old;
    const struct evidence *other; /* NULL with only one file */
    size_t first;
    size_t target;

    struct version *made; /* by the same numbers as `old`; only documents and beats */
    struct text change_lines;
    bool changes_nothing;
    struct comparison *comparison;
    struct failure comparison_failure;
};

static void forget_document(struct version *version)
{
    document_close(version->document);
    version->document = NULL;
    buffer_free(&version->beats);
}

static void drop_from(struct version_list *versions, size_t first)
{
    while (versions->count > first) {
        struct version *version = &versions->items[--versions->count];

        forget_document(version);
        edit_list_free(&version->edits);
        free(version->written_path);
    }
}

bool versions_start(struct version_list *versions, struct document *file)
{
    *versions = (struct version_list){0};
    if (ARRAY_PUSH(versions, (struct version){.document = file}))
        return true;
    document_close(file);
    return false;
}

void versions_free(struct version_list *versions)
{
    drop_from(versions, 0);
    ARRAY_FREE(versions);
}

/* The neighbours make it quick to go back and forth. A version that was made from a file may not
 * come out the same again. */
static bool is_kept(const struct version *versions, size_t index, size_t shown)
{
    return index == 0 || versions[index].beats.bytes || (index + 1 >= shown && index <= shown + 1);
}

static bool may_hold_beats(const struct buffer *start, struct failure *failure)
{
    (void)start;
    (void)failure;
    return true;
}

bool versions_read_beats(const struct edit_list *edits, struct buffer *beats,
                         struct failure *failure)
{
    const struct edit *source = edit_list_find(edits, EDIT_BEATS);
    const char *path = source ? source->text : NULL;
    struct failure reason;
    struct stat status;

    *beats = (struct buffer){0};
    if (!path || strncmp(path, "track=", strlen("track=")) == 0)
        return true;
    if (strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode)))
        return FAIL(failure, "--beats %.250s: only a regular file can be read here", path);
    return buffer_load(beats, path, may_hold_beats, &reason) ||
           FAIL(failure, "--beats %.250s: %.240s", path, reason.message);
}

bool versions_settle_sequence(const struct song *song, bool is_first, struct edit_list *edits,
                              struct failure *failure)
{
    const struct edit *named = edit_list_find(edits, EDIT_ONE_SEQUENCE);
    const uint32_t opened = song->options.sequence;

    if (named && named->number != MAX(opened, 1))
        return FAIL(failure, "sequence %u is not the one shown; open the file with --sequence %u",
                    named->number, named->number);
    return named || opened == 0 || !is_first ||
           edit_list_add(edits, (struct edit){EDIT_ONE_SEQUENCE, .number = opened}) ||
           FAIL_NO_MEMORY(failure);
}

static const struct song *song_of(const struct making *making, size_t index)
{
    return &(index >= making->first ? making->made : making->old)[index].document->song;
}

static bool make_version(struct making *making, size_t index, const struct progress *progress)
{
    struct failure *failure = &making->job.failure;
    struct version *made = &making->made[index];
    struct repair repair = {0};

    if (index == 0) {
        made->document = document_open(making->path, &making->options, progress, failure);
        return made->document != NULL;
    }

    const bool is_new = making->purpose == FOR_REPAIR;
    const struct song *before = song_of(making, index - 1);
    const struct edit_list *edits = is_new ? &making->edits : &making->old[index].edits;

    if ((is_new && !versions_settle_sequence(before, index == 1, &making->edits, failure)) ||
        !versions_read_beats(edits, &made->beats, failure) ||
        !repair_song(&repair, before, edits, progress, failure))
        return false;
    if (is_new) {
        change_list_add_lines(&making->change_lines, &repair.changes);
        making->changes_nothing = buffer_equals(song_source(before), &repair.song.file);
    }
    made->document = document_of(&repair.song, failure);
    repair.song = (struct song){0};
    repair_free(&repair);
    return made->document != NULL;
}

static bool run(struct job *job, const struct progress *progress)
{
    struct making *making = (struct making *)job;
    const size_t count = making->target + 1 - making->first;
    const size_t parts = count + (making->other != NULL);
    const struct progress comparing = progress_part(progress, count, parts, parts);

    making->made = calloc(making->target + 1, sizeof *making->made);
    if (!making->made)
        return FAIL_NO_MEMORY(&job->failure);
    for (size_t done = 0; done < count; done++) {
        const size_t index = making->first + done;
        const struct progress part = progress_part(progress, done, done + 1, parts);

        if (!(progress_report(&part, 0, 1) || FAIL_STOPPED(&job->failure)) ||
            !make_version(making, index, &part))
            return false;
        if (done > 0 && !is_kept(making->made, index - 1, making->target))
            forget_document(&making->made[index - 1]);
    }
    if (making->changes_nothing)
        return true;
    if (count > 0)
        document_check_if_small(making->made[making->target].document);
    if (making->other)
        making->comparison = comparison_make(song_of(making, making->target), making->other,
                                             &comparing, &making->comparison_failure);
    return progress_report(progress, 1, 1) || FAIL_STOPPED(&job->failure);
}

static bool begin(struct app *app, struct job *job)
{
    struct making *making = (struct making *)job;
    struct version_list *versions = &app->versions;

    if (making->purpose == FOR_REPAIR) {
        making->first = making->target = versions->current + 1;
    } else if (making->purpose == FOR_RELOAD) {
        making->target = versions->current;
        versions->is_reload_waiting = false;
    } else {
        making->target = (size_t)CLAMP((int64_t)versions->current + making->steps, 0,
                                       (int64_t)versions->count - 1);
        if (making->target == versions->current) {
            app_say(app, ROLE_NOTE, "There is nothing to %s", making->steps < 0 ? "undo" : "redo");
            return false;
        }
        for (making->first = making->target + 1; !versions->items[making->first - 1].document;)
            making->first--;
    }
    if (!ARRAY_RESERVE(versions, 1)) {
        app_say(app, ROLE_ERROR, "%s: out of memory", job->activity);
        return false;
    }
    making->path = app->path;
    making->options = app->song_options;
    making->old = versions->items;
    making->other = app->other.evidence;
    return true;
}

static void tell_result(struct app *app, struct making *making)
{
    const struct version *versions = app->versions.items;
    struct text text = TEXT_ON_STACK(sizeof app->message);

    if (making->purpose == FOR_RELOAD) {
        app_say(app, ROLE_PLAYED,
                making->target > 0 ? "Reloaded, and your changes are made again" : "Reloaded");
        return;
    }
    text_add(&text, "fix");
    edit_list_add_words(&text, &versions[making->target + (making->purpose == FOR_UNDO)].edits);
    if (making->purpose != FOR_REPAIR) {
        app_say(app, ROLE_PLAYED, "%s: %s", making->purpose == FOR_UNDO ? "Undone" : "Redone",
                text_string(&text));
        return;
    }
    text_add(&text, "   (u undoes, :w writes a copy)");
    for (const char *line = text_string(&making->change_lines); *line != '\0';) {
        const size_t length = strcspn(line, "\n");

        text_format(&text, "\n- %.*s", (int)length, line);
        line += length + (line[length] != '\0');
    }
    app_say_in_full(app, ROLE_PLAYED, text_string(&text));
}

/* The job is left with the documents that it replaces, since one of them may still be shown. */
static void take_made(struct version_list *versions, struct making *making)
{
    for (size_t i = making->first; i <= making->target; i++) {
        const struct version old = versions->items[i];

        versions->items[i].document = making->made[i].document;
        versions->items[i].beats = making->made[i].beats;
        making->made[i] = (struct version){.document = old.document, .beats = old.beats};
    }
    versions->current = making->target;
}

static void finish(struct app *app, struct job *job)
{
    struct making *making = (struct making *)job;
    struct version_list *versions = &app->versions;
    const bool is_reload = making->purpose == FOR_RELOAD;

    if (making->changes_nothing) {
        app_say(app, ROLE_NOTE, "Nothing needed changing");
        return;
    }
    if (making->purpose == FOR_REPAIR) {
        drop_from(versions, making->target);
        versions->items[versions->count++] = (struct version){.edits = making->edits};
        making->edits = (struct edit_list){0};
    }
    take_made(versions, making);
    tell_result(app, making);
    other_take_comparison(app, &making->comparison, &making->comparison_failure);
    app_show_document(app, versions->items[versions->current].document, !is_reload);
    if (is_reload)
        app_tell_first_error(app);
    for (size_t i = 0; i < versions->count; i++) {
        if (!is_kept(versions->items, i, versions->current) || (is_reload && i > versions->current))
            forget_document(&versions->items[i]);
        if (is_reload) {
            free(versions->items[i].written_path);
            versions->items[i].written_path = NULL;
        }
    }
}

static void fail(struct app *app, struct job *job)
{
    static const char *const outcomes[] = {[FOR_REPAIR] = "Not repaired",
                                           [FOR_UNDO] = "Not undone",
                                           [FOR_REDO] = "Not redone",
                                           [FOR_RELOAD] = "Not reloaded"};
    const struct making *making = (struct making *)job;
    const bool is_stopped = job->failure.cause == CAUSE_STOPPED;
    const bool is_refused =
        making->purpose == FOR_RELOAD && !is_stopped && making->made && making->made[0].document;

    if (making->purpose == FOR_REPAIR && !is_stopped)
        app_say_in_full(app, ROLE_ERROR, with_hint(&job->failure));
    else
        app_say(app, is_stopped ? ROLE_NOTE : ROLE_ERROR, "%s%s: %s", outcomes[making->purpose],
                is_refused ? ", to keep your changes" : "", with_hint(&job->failure));
}

static void free_making(struct job *job)
{
    struct making *making = (struct making *)job;

    comparison_free(making->comparison);
    for (size_t i = 0; making->made && i <= making->target; i++)
        forget_document(&making->made[i]);
    free(making->made);
    edit_list_free(&making->edits);
    text_free(&making->change_lines);
}

static const struct job_ops making_ops = {
    .begin = begin, .run = run, .finish = finish, .fail = fail, .free = free_making};

static struct making *add_job(struct app *app, enum purpose purpose)
{
    static const char *const activities[] = {[FOR_REPAIR] = "Repairing",
                                             [FOR_UNDO] = "Undoing",
                                             [FOR_REDO] = "Redoing",
                                             [FOR_RELOAD] = "Reloading"};
    struct making *making =
        worker_add(app, &making_ops, sizeof *making,
                   purpose == FOR_RELOAD ? JOB_INDEPENDENT : JOB_IN_SEQUENCE, activities[purpose]);

    if (making)
        making->purpose = purpose;
    return making;
}

void versions_repair(struct app *app, struct edit_list *edits)
{
    struct making *making = add_job(app, FOR_REPAIR);

    if (making) {
        making->edits = *edits;
        *edits = (struct edit_list){0};
    }
}

void versions_travel(struct app *app, int64_t count)
{
    struct making *making = add_job(app, count < 0 ? FOR_UNDO : FOR_REDO);

    if (making)
        making->steps = count;
}

void versions_reload(struct app *app)
{
    if (!app->watch.is_file)
        app_say(app, ROLE_WARNING, "Only a regular file can be read again");
    else if (!app->versions.is_reload_waiting)
        app->versions.is_reload_waiting = add_job(app, FOR_RELOAD) != NULL;
}

bool versions_are_changing(const struct app *app)
{
    return worker_has(&app->worker, &making_ops);
}
