/* run-tests [SUITE] - runs every test, or one suite ("time/tempo_map") or folder ("time"). */
#include <locale.h>
#include <stdio.h>

#include "support/scratch.h"
#include "support/suite.h"

int main(int argc, char **argv)
{
    const char *wanted = argc > 1 ? argv[1] : NULL;

    /* The same text and widths whoever runs the tests, here and in the programs they start. */
    setenv("LC_ALL", "C.UTF-8", 1);
    unsetenv("NO_COLOR");
    unsetenv("COLUMNS");
    unsetenv("LINES");
    setlocale(LC_ALL, "");

    if (!scratch_create()) {
        perror("run-tests: cannot make a scratch directory");
        return EXIT_FAILURE;
    }
    SRunner *runner = suite_runner(wanted);

    srunner_run_all(runner, CK_ENV);
    const int run_count = srunner_ntests_run(runner);
    const int failed_count = srunner_ntests_failed(runner);

    srunner_free(runner);
    scratch_remove();
    if (run_count == 0)
        fputs("run-tests: no such suite; name a file or folder in tests/, as in time/grid\n",
              stderr);
    return run_count > 0 && failed_count == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
