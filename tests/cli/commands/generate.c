#include "support/program.h"
#include "support/scratch.h"
#include "support/suite.h"

TEST(the_man_page_is_in_step_with_the_commands)
{
    ck_assert_msg(strcmp(run("generate", "man").out, file_contents("doc/midiscope.1", NULL)) == 0,
                  "run: make docs");
}

TEST(bash_completes_commands_options_and_values)
{
    const char *script =
        "source <(" MIDISCOPE " generate bash); "
        "offer() { COMP_WORDS=(midiscope \"$@\"); COMP_CWORD=$#; "
        "_midiscope midiscope \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; "
        "echo \"${COMPREPLY[*]}\"; }; "
        "offer eve; offer tempo a.mid --r; offer step a.mid --by b; offer at a.mid fixtures/demo.m";

    ck_assert_str_eq(run_command(&(struct launch){0}, COMMAND("bash", "-c", script)).out,
                     "events\n--raw\nbeat bar\nfixtures/demo.mid\n");
}

TEST(an_unknown_shell_is_refused)
{
    const struct outcome outcome = run("generate", "csh");

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, "bash|zsh|fish|man, not 'csh'");
}
