#include "cli/commands/probe/probe_run.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "base/monotonic.h"
#include "base/save.h"
#include "cli/commands/probe/child.h"
#include "cli/output/report.h"
#include "common/signals.h"

enum {
    STATUS_CANNOT_RUN = 126,
    STATUS_NOT_FOUND = 127,
    LAST_BYTES = 2048,
    QUOTED_BYTES = 110,
    LONGEST_NAME = NAME_MAX + 2
};

struct run {
    struct sitting *sitting;
    const char *command;
    struct ratio limit_seconds;
    char folder[PATH_MAX];
};

struct path {
    char name[PATH_MAX + LONGEST_NAME];
};

static struct path path_of(const struct run *run, const char *name, const char *ending)
{
    struct path path;

    snprintf(path.name, sizeof path.name, "%s/%s%s", run->folder, name, ending);
    return path;
}

/* The last line that speaks of an error, or else the last of all. */
static void add_last_words(struct text *text, const char *path)
{
    char bytes[LAST_BYTES + 1];
    FILE *file = fopen(path, "rbe");
    const char *chosen = NULL;
    bool is_error = false;

    if (!file)
        return;
    if (fseek(file, -LAST_BYTES, SEEK_END) != 0)
        rewind(file);
    bytes[fread(bytes, 1, LAST_BYTES, file)] = '\0';
    fclose(file);
    for (char *rest = bytes, *line; (line = strsep(&rest, "\r\n"));) {
        if (line[strspn(line, " \t")] != '\0' && (!is_error || strcasestr(line, "error"))) {
            chosen = line + strspn(line, " \t");
            is_error = strcasestr(line, "error") != NULL;
        }
    }
    if (chosen)
        text_format(text, "; it said: %.*s%s", QUOTED_BYTES, chosen,
                    strlen(chosen) > QUOTED_BYTES ? "..." : "");
}

/* The command may have added an ending to the name. */
static struct path find_output(const struct run *run, const char *name)
{
    DIR *folder = opendir(run->folder);
    struct path path = path_of(run, name, "");

    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        if (strncmp(entry->d_name, name, strlen(name)) == 0)
            path = path_of(run, entry->d_name, "");
    }
    if (folder)
        closedir(folder);
    return path;
}

static void take_failure(struct file_result *result, struct child_result child,
                         const struct run *run)
{
    if (child.ending == CHILD_EXITED) {
        result->outcome = OUTCOME_REFUSED;
        failure_set(&result->cause, "its exit status was %d", child.number);
    } else if (child.ending == CHILD_WAS_SIGNALLED) {
        result->outcome = OUTCOME_CRASHED;
        failure_set(&result->cause, "signal %d (%s)", child.number, strsignal(child.number));
    } else if (child.ending == CHILD_WROTE_TOO_MUCH) {
        result->outcome = OUTCOME_TIMED_OUT;
        failure_set(&result->cause, "it printed without end");
    } else {
        result->outcome = OUTCOME_TIMED_OUT;
        failure_set(&result->cause, "it ran for over %g s; --timeout allows more",
                    ratio_approximate(run->limit_seconds));
    }
}

static bool run_on(const struct run *run, enum probe_kind kind, struct failure *failure)
{
    const struct probe_file *file = &run->sitting->files[kind];
    struct file_result *result = &run->sitting->results[kind];
    struct text answer_name = TEXT_ON_STACK(64);
    struct text cause = TEXT_ON_STACK(sizeof failure->message);
    struct child_result child;

    text_format(&answer_name, "answer-to-%s", file->name);

    const struct path input = path_of(run, file->name, ".mid");
    const struct path output = path_of(run, text_string(&answer_name), "");
    const struct path printed = path_of(run, file->name, ".stdout");
    const struct path errors = path_of(run, file->name, ".stderr");
    const struct child_plan plan = {
        run->command,
        input.name,
        output.name,
        printed.name,
        errors.name,
        (int64_t)MIN(ratio_floor(ratio_times(run->limit_seconds, NANOSECONDS_PER_SECOND)),
                     INT64_MAX)};

    if (!save_file(&(struct save_target){input.name, NULL, true}, file->song.file.bytes,
                   file->song.file.size, failure) ||
        !child_run(&plan, &child, failure))
        return false;
    if (child.ending != CHILD_EXITED || child.number != 0)
        take_failure(result, child, run);
    else
        sitting_read_answer(
            run->sitting, kind,
            (strstr(run->command, "{out}") ? find_output(run, text_string(&answer_name)) : printed)
                .name);
    text_add(&cause, result->cause.message);
    add_last_words(&cause, errors.name);
    if (result->outcome == OUTCOME_UNREADABLE && cause.length == strlen(result->cause.message))
        add_last_words(&cause, printed.name);
    failure_set(&result->cause, "%s", text_string(&cause));
    if (child.ending == CHILD_EXITED &&
        (child.number == STATUS_CANNOT_RUN || child.number == STATUS_NOT_FOUND))
        return FAIL(failure, "the command cannot be run: %s", text_string(&cause));
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status;
    (void)type;
    (void)place;
    remove(path);
    return 0;
}

bool probe_run(struct sitting *sitting, const char *command, struct ratio limit_seconds)
{
    const char *parent = getenv("TMPDIR");
    struct run run = {sitting, command, limit_seconds, ""};
    struct failure failure;
    bool is_run = true;

    parent = parent && parent[0] == '/' ? parent : "/tmp";
    snprintf(run.folder, sizeof run.folder, "%s/midiscope-XXXXXX", parent);
    signals_hold();
    if (!mkdtemp(run.folder)) {
        report("cannot make a folder in %s: %s", parent, strerror(errno));
        return false;
    }
    for (enum probe_kind kind = 0; kind < PROBE_COUNT && is_run && !signals_ask_to_quit(); kind++)
        is_run = run_on(&run, kind, &failure);
    nftw(run.folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    signals_finish();
    if (!is_run)
        report("--run: %s", failure.message);
    return is_run;
}
