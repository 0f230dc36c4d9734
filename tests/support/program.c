#include "support/program.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/scratch.h"
#include "support/suite.h"

static int open_output(const char *path)
{
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);

    EXPECT_THAT(descriptor >= 0, "cannot write %s", path);
    return descriptor;
}

static int open_closed_pipe(void)
{
    int ends[2];

    EXPECT(pipe2(ends, O_CLOEXEC) == 0);
    close(ends[0]);
    return ends[1];
}

static int run_to_end(const char *const *words, const char *input_path, int out, int err)
{
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int status = 0;

    /* An ignored SIGPIPE would be inherited from whatever started the tests. */
    signal(SIGPIPE, SIG_DFL);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input_path, O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, err, STDERR_FILENO);
    const int error = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);

    posix_spawn_file_actions_destroy(&actions);
    EXPECT_THAT(error == 0, "cannot run %s (%s): try 'make setup test'", words[0], strerror(error));
    EXPECT(waitpid(child, &status, 0) == child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

struct outcome run_command(const struct launch *launch, const char *const *words)
{
    const char *out_path = scratch_file("standard-output", "", 0);
    const char *err_path = scratch_path("standard-error");
    const int out = launch->output_is_closed_pipe
                        ? open_closed_pipe()
                        : open_output(launch->output_path ? launch->output_path : out_path);
    const int err = open_output(err_path);
    struct outcome outcome = {
        .status =
            run_to_end(words, launch->input_path ? launch->input_path : "/dev/null", out, err)};

    close(out);
    close(err);
    outcome.out = file_contents(out_path, &outcome.out_size);
    outcome.err = file_contents(err_path, NULL);
    EXPECT_LACKS(outcome.err, "Sanitizer");
    EXPECT_LACKS(outcome.err, "runtime error");
    return outcome;
}

size_t count_lines(const char *text)
{
    size_t count = 0;

    for (; *text; text++)
        count += *text == '\n';
    return count;
}

const char *line_of(const char *text, size_t index)
{
    const char *line = text;

    EXPECT_THAT(index < count_lines(text), "no line %zu in:\n%.4000s", index, text);
    for (size_t i = 0; i < index; i++)
        line += strcspn(line, "\n") + 1;
    return test_format("%.*s", (int)strcspn(line, "\n"), line);
}
