/* run-tests [SUITE]... - runs every test, or some suites ("time/tempo_map") or folders ("time"). */
#include <locale.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/scratch.h"
#include "support/suite.h"
#include "system/machine.h"

enum {
    SPARE_WORKERS = 2 /* many tests spend their time waiting for a program */
};

/* In memory that the workers share. */
struct tally {
    atomic_size_t next_suite;
    atomic_int run_count;
    atomic_int failed_count;
};

static void run_suites(char *const *wanted, struct tally *tally)
{
    for (SRunner *runner; (runner = suite_runner(wanted, tally->next_suite++));) {
        srunner_run_all(runner, CK_SILENT);
        if (srunner_ntests_failed(runner) > 0)
            srunner_print(runner, CK_NORMAL);
        fflush(stdout);
        tally->run_count += srunner_ntests_run(runner);
        tally->failed_count += srunner_ntests_failed(runner);
        srunner_free(runner);
    }
}

static void run_on_every_core(char *const *wanted, struct tally *tally)
{
    int status = 0;

    for (size_t i = 0; i < machine_count_processors() + SPARE_WORKERS; i++) {
        if (fork() == 0) {
            run_suites(wanted, tally);
            exit(EXIT_SUCCESS);
        }
    }
    while (wait(&status) > 0)
        tally->failed_count += status != 0;
}

int main(int argc, char **argv)
{
    struct tally *tally =
        mmap(NULL, sizeof *tally, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

    /* The same text and widths whoever runs the tests, here and in the programs they start. */
    setenv("LC_ALL", "C.UTF-8", 1);
    unsetenv("NO_COLOR");
    unsetenv("COLUMNS");
    unsetenv("LINES");
    setlocale(LC_ALL, "");

    /* No test may be heard. Those of sound name a server of their own. */
    setenv("MIDISCOPE_AUDIO", "none", 1);

    for (int i = 1; i < argc; i++) {
        if (!suite_exists(argv[i])) {
            fprintf(stderr,
                    "run-tests: no suite %s; name a file or folder in tests/, as in time/grid\n",
                    argv[i]);
            return EXIT_FAILURE;
        }
    }
    if (tally == MAP_FAILED || !scratch_create()) {
        perror("run-tests: cannot start");
        return EXIT_FAILURE;
    }
    run_on_every_core(argv + 1, tally);
    scratch_remove();
    printf("%d tests, %d failed\n", tally->run_count, tally->failed_count);
    return tally->run_count > 0 && tally->failed_count == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
