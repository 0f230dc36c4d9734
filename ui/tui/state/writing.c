#include "tui/state/writing.h"

#include <sys/stat.h>

#include "base/save.h"
#include "common/edit_options.h"
#include "common/shell_words.h"
#include "repair/repair.h"
#include "timeline/source.h"
#include "tui/state/app.h"

enum {
    PIECE_BYTES = 1 << 20
};

/* How the version that is shown came about. */
struct recipe {
    const char *path;
    bool is_file;
    const char *reading_words;
    const struct version *versions;
    size_t last;
    struct edit_list plain; /* what stands for the edits when there is no repair */
};

static struct recipe recipe_of(const struct app *app)
{
    return (struct recipe){
        .path = app->path,
        .is_file = app->watch.is_file,
        .reading_words = app->writing.reading_words ? app->writing.reading_words : "",
        .versions = app->versions.items,
        .last = app->versions.current,
    };
}

static bool is_still_on_disk(const struct song *song, const char *path)
{
    struct failure failure;
    struct stat status;
    struct song fresh;

    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        !song_open(&fresh, path, &song->options, &failure))
        return false;

    const bool is_same = buffer_equals(&song->file, &fresh.file);

    song_close(&fresh);
    return is_same;
}

/* The first input that no longer holds what was read from it, or NULL. */
static const char *changed_input(const struct recipe *recipe)
{
    if (!is_still_on_disk(&recipe->versions[0].document->song, recipe->path))
        return recipe->path;
    for (size_t i = 1; i <= recipe->last; i++) {
        const struct version *version = &recipe->versions[i];
        struct failure failure;
        struct buffer beats;
        const bool is_same = versions_read_beats(&version->edits, &beats, &failure) &&
                             buffer_equals(&beats, &version->beats);

        buffer_free(&beats);
        if (!is_same)
            return edit_list_find(&version->edits, EDIT_BEATS)->text;
    }
    return NULL;
}

/* Each repair is a command of its own, since one command has its own order for all its options. */
static void add_pipeline(struct text *out, const struct recipe *recipe, const char *target_path)
{
    const size_t last = MAX(recipe->last, 1);

    for (size_t i = 1; i <= last; i++) {
        text_add(out, i > 1 ? " | midiscope fix " : "midiscope fix ");
        add_shell_path(out, i > 1 ? "-" : recipe->path);
        text_add(out, recipe->reading_words);
        edit_list_add_words(out, recipe->last > 0 ? &recipe->versions[i].edits : &recipe->plain);
        text_add(out, " -o ");
        add_shell_path(out, i < last ? "-" : target_path);
    }
}

static void add_recipe(struct text *out, const struct recipe *recipe,
                       const struct save_target *target)
{
    const char *changed = recipe->is_file ? changed_input(recipe) : NULL;

    if (recipe->is_file && !changed) {
        text_add(out, "This command does the same:\n");
        add_pipeline(out, recipe, target->path);
        text_add(out, target->may_replace ? " --force" : "");
        return;
    }
    text_add(out, "No command does the same, because ");
    if (changed) {
        add_shell_path(out, changed);
        text_add(out, " has changed since it was read.");
    } else {
        text_add(out, "the song came from standard input or a pipe.");
    }
    text_add(out, recipe->last > 0 ? " The changes were:" : "");
    for (size_t i = 1; i <= recipe->last; i++) {
        text_add(out, "\n:fix");
        edit_list_add_words(out, &recipe->versions[i].edits);
    }
}

void writing_add_recipe(struct text *out, const struct app *app)
{
    const struct recipe recipe = recipe_of(app);
    const char *written = recipe.versions[recipe.last].written_path;
    struct text usual = TEXT_ON_STACK(PATH_MAX);

    add_name_of_fixed_copy(&usual, app->path);
    add_recipe(out, &recipe,
               &(struct save_target){.path = written ? written : text_string(&usual)});
}

struct write_job {
    struct job job;
    char path[PATH_MAX];
    bool may_replace;

    struct recipe recipe;
    struct text message;
};

struct pieces {
    const struct buffer *file;
    const struct progress *progress;
    size_t given_bytes;
};

static bool give_piece(void *context, const void **bytes, size_t *size, struct failure *failure)
{
    struct pieces *pieces = context;

    *bytes = pieces->file->bytes + pieces->given_bytes;
    *size = MIN(PIECE_BYTES, pieces->file->size - pieces->given_bytes);
    pieces->given_bytes += *size;
    return progress_report(pieces->progress, pieces->given_bytes, pieces->file->size) ||
           FAIL_STOPPED(failure);
}

/* With no changes it writes what a plain `fix` does. */
static bool run(struct job *job, const struct progress *progress)
{
    struct write_job *write = (struct write_job *)job;
    struct recipe *recipe = &write->recipe;
    const struct save_target target = {write->path, recipe->path, write->may_replace};
    const struct song *song = &recipe->versions[recipe->last].document->song;
    const bool is_plain = recipe->last == 0;
    const struct progress repairing = progress_part(progress, 0, is_plain, 2);
    const struct progress saving = progress_part(progress, is_plain, 2, 2);
    struct repair repair = {0};

    if (is_plain && (!versions_settle_sequence(song, true, &recipe->plain, &job->failure) ||
                     !repair_song(&repair, song, &recipe->plain, &repairing, &job->failure)))
        return false;

    struct pieces pieces = {is_plain ? &repair.song.file : &song->file, &saving, 0};
    const bool is_saved = save_pieces(&target, give_piece, &pieces, &job->failure);

    repair_free(&repair);
    if (is_saved) {
        text_format(&write->message, "Wrote %s. ", write->path);
        add_recipe(&write->message, recipe, &target);
    }
    return is_saved;
}

static bool begin(struct app *app, struct job *job)
{
    ((struct write_job *)job)->recipe = recipe_of(app);
    return true;
}

static bool is_same_file(const char *path, const char *other_path)
{
    struct stat status;
    struct stat other;

    return stat(path, &status) == 0 && stat(other_path, &other) == 0 &&
           status.st_dev == other.st_dev && status.st_ino == other.st_ino;
}

static void finish(struct app *app, struct job *job)
{
    struct write_job *write = (struct write_job *)job;

    for (size_t i = 0; i < app->versions.count; i++) {
        char **written = &app->versions.items[i].written_path;

        if (i == app->versions.current || (*written && is_same_file(*written, write->path))) {
            free(*written);
            *written = i == app->versions.current ? strdup(write->path) : NULL;
        }
    }

    /* Half a command would do something else. */
    if (write->message.length < sizeof app->message && !write->message.is_cut)
        app_say_in_full(app, ROLE_PLAYED, text_string(&write->message));
    else
        app_say(app, ROLE_PLAYED, "Wrote %s. Quitting prints the long command that does the same.",
                write->path);
}

static void name_target(struct failure *failure, const char *path)
{
    const struct failure reason = *failure;

    failure_set(failure, "%.250s: %.230s%s", path, reason.message,
                reason.cause == CAUSE_FILE_EXISTS ? "; :w! replaces it" : "");
}

static void fail(struct app *app, struct job *job)
{
    if (job->failure.cause == CAUSE_STOPPED) {
        app_say(app, ROLE_NOTE, "Not written: stopped");
        return;
    }
    name_target(&job->failure, ((struct write_job *)job)->path);
    app_say_in_full(app, ROLE_ERROR, job->failure.message);
}

static void free_write(struct job *job)
{
    struct write_job *write = (struct write_job *)job;

    edit_list_free(&write->recipe.plain);
    text_free(&write->message);
}

static const struct job_ops write_ops = {
    .begin = begin, .run = run, .finish = finish, .fail = fail, .free = free_write};

static bool read_target(const struct app *app, const char *words, struct text *path,
                        bool *may_replace, struct failure *failure)
{
    struct text word = TEXT_ON_STACK(PATH_MAX);

    for (; shell_take_word(&words, &word); text_clear(&word)) {
        if (strcmp(text_string(&word), "--force") == 0)
            *may_replace = true;
        else if (path->length > 0)
            return FAIL(failure, ":w takes one path; put one that has spaces in quotes");
        else
            text_add(path, text_string(&word));
    }
    if (path->length == 0)
        add_name_of_fixed_copy(path, app->path);
    return strcmp(text_string(path), "-") != 0 ||
           FAIL(failure, "a MIDI file is not written to a terminal");
}

static bool may_write(const struct app *app, const char *path, bool may_replace,
                      struct failure *failure)
{
    struct stat status;

    /* Esc could not stop the wait for a reader. */
    if (stat(path, &status) == 0 && S_ISFIFO(status.st_mode))
        return FAIL(failure, "%.250s is a pipe; :w writes only files", path);
    if (save_is_allowed(&(struct save_target){path, app->path, true}, failure) &&
        edits_allow_saving(&app->writing.asked_edits, path, failure) &&
        save_is_allowed(&(struct save_target){path, app->other.path, may_replace}, failure))
        return true;
    name_target(failure, path);
    return false;
}

bool writing_start(struct app *app, const char *words, bool may_replace, struct failure *failure)
{
    struct text path = TEXT_ON_STACK(PATH_MAX);

    if (!read_target(app, words, &path, &may_replace, failure) ||
        !may_write(app, text_string(&path), may_replace, failure))
        return false;

    struct write_job *write =
        worker_add(app, &write_ops, sizeof *write, JOB_IN_SEQUENCE, "Writing");

    if (!write)
        return FAIL_NO_MEMORY(failure);
    memcpy(write->path, text_string(&path), path.length + 1);
    write->may_replace = may_replace;
    return true;
}

bool writing_is_under_way(const struct app *app)
{
    return worker_has(&app->worker, &write_ops);
}
