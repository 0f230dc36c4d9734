#include "cli/commands/probe/child.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/array.h"
#include "base/monotonic.h"
#include "common/signals.h"

#ifndef __linux__
extern char **environ;
#endif

/* FreeBSD has only a group to offer. */
#ifndef POSIX_SPAWN_SETSID
#define POSIX_SPAWN_SETSID POSIX_SPAWN_SETPGROUP
#endif

enum {
    LOOK_NS = 4000000,
    MOST_PRINTED_BYTES = 256 << 20,
    SHELL_SIGNAL_STATUS = 128
};

/* Turns {} and {out} into variables, quoted as their place in the command needs. */
static void add_script(struct text *script, const char *command)
{
    char quote = 0;

    text_add(script, "probe_in=$1 probe_out=$2; shift 2\n");
    for (const char *next = command; *next; next++) {
        const bool is_input = strncmp(next, "{}", 2) == 0;

        if (is_input || strncmp(next, "{out}", 5) == 0) {
            const char *around = quote == '"' ? "" : "\"";
            const char *outside = quote == '\'' ? "'" : "";

            text_format(script, "%s%s${probe_%s}%s%s", outside, around, is_input ? "in" : "out",
                        around, outside);
            next = strchr(next, '}');
            continue;
        }
        if (*next == '\\' && quote != '\'' && next[1] != '\0')
            text_add_char(script, *next++);
        else if (*next == quote)
            quote = 0;
        else if (quote == 0 && (*next == '"' || *next == '\''))
            quote = *next;
        text_add_char(script, *next);
    }
}

/* An errno, or 0. */
static int spawn(const struct child_plan *plan, char *const *words, pid_t *pid)
{
    const int writing = O_WRONLY | O_CREAT | O_TRUNC;
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t signals;

    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, plan->stdout_path, writing, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, plan->stderr_path, writing, 0600);
    posix_spawnattr_init(&attributes);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);

    /* In a session of its own, it cannot stop to wait for the terminal. */
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    const int error = posix_spawn(pid, "/bin/sh", &actions, &attributes, words, environ);

    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static bool is_too_large(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && status.st_size > MOST_PRINTED_BYTES;
}

static struct child_result result_of(int status)
{
    if (WIFSIGNALED(status))
        return (struct child_result){CHILD_WAS_SIGNALLED, WTERMSIG(status)};
    if (WEXITSTATUS(status) > SHELL_SIGNAL_STATUS && WEXITSTATUS(status) < SHELL_SIGNAL_STATUS + 32)
        return (struct child_result){CHILD_WAS_SIGNALLED,
                                     WEXITSTATUS(status) - SHELL_SIGNAL_STATUS};
    return (struct child_result){CHILD_EXITED, WEXITSTATUS(status)};
}

static struct child_result wait_for(const struct child_plan *plan, pid_t pid)
{
    const int64_t start_ns = monotonic_ns();
    enum child_ending ending = CHILD_EXITED;
    int status = 0;

    while (ending == CHILD_EXITED) {
        if (waitpid(pid, &status, WNOHANG) != 0)
            return result_of(status);
        signals_wait(NULL, 0, monotonic_ns() + LOOK_NS);
        if (signals_ask_to_quit())
            ending = CHILD_WAS_INTERRUPTED;
        else if (monotonic_ns() - start_ns > plan->limit_ns)
            ending = CHILD_TOOK_TOO_LONG;
        else if (is_too_large(plan->stdout_path) || is_too_large(plan->stderr_path))
            ending = CHILD_WROTE_TOO_MUCH;
    }
    kill(-pid, SIGKILL);
    waitpid(pid, &status, 0);
    return (struct child_result){ending, 0};
}

bool child_run(const struct child_plan *plan, struct child_result *result, struct failure *failure)
{
    struct text script = {0};
    pid_t pid = 0;
    int error = ENOMEM;

    add_script(&script, plan->command);

    char *const words[] = {strdup("sh"),
                           strdup("-c"),
                           strdup(text_string(&script)),
                           strdup("sh"),
                           strdup(plan->input_path),
                           strdup(plan->output_path),
                           NULL};
    size_t count = 0;

    while (words[count])
        count++;
    if (count + 1 == COUNT_OF(words) && !script.is_cut)
        error = spawn(plan, words, &pid);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        free(words[i]);
    text_free(&script);
    if (error != 0)
        return FAIL(failure, "cannot start /bin/sh: %s", strerror(error));
    *result = wait_for(plan, pid);
    return true;
}
