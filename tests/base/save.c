#include "base/save.h"

#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/scratch.h"
#include "support/suite.h"

static struct failure failure;

static bool save(const char *path, const char *input_path, bool may_replace)
{
    return save_file(&(struct save_target){path, input_path, may_replace}, "new", 3, &failure);
}

TEST_WITH_FALLBACK(an_existing_file_is_replaced_only_on_request_and_keeps_its_mode)
{
    const char *path = scratch_path("out");
    struct stat status;
    glob_t drafts;

    ck_assert(save(path, NULL, false));
    ck_assert_str_eq(file_contents(path, NULL), "new");
    chmod(scratch_file("out", "old", 3), 0640);
    ck_assert(!save(path, NULL, false));
    ck_assert_int_eq(failure.cause, CAUSE_FILE_EXISTS);
    ck_assert_str_eq(file_contents(path, NULL), "old");
    ck_assert(save(path, NULL, true));
    ck_assert_str_eq(file_contents(path, NULL), "new");
    ck_assert(stat(path, &status) == 0 && (status.st_mode & 0777) == 0640);
    ck_assert_int_eq(glob(scratch_path(".midiscope-*"), 0, NULL, &drafts), GLOB_NOMATCH);
}

TEST(the_input_is_never_written_over_by_any_name)
{
    const char *input = scratch_file("in", "old", 3);

    ck_assert_int_eq(symlink(input, scratch_path("soft")), 0);
    ck_assert_int_eq(link(input, scratch_path("hard")), 0);
    ck_assert(!save(scratch_path("soft"), input, true));
    ck_assert(!save(scratch_path("hard"), input, true));
    EXPECT_CONTAINS(failure.message, "is the input");
    ck_assert_str_eq(file_contents(input, NULL), "old");
}

TEST_WITH_FALLBACK(a_failed_write_leaves_the_old_file_and_nothing_else)
{
    static const char large[1 << 20];
    const char *path = scratch_file("out", "old", 3);
    glob_t drafts;

    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){sizeof large / 2, RLIM_INFINITY});
    ck_assert(!save_file(&(struct save_target){path, NULL, true}, large, sizeof large, &failure));
    EXPECT_CONTAINS(failure.message, "File too large");
    ck_assert_str_eq(file_contents(path, NULL), "old");
    ck_assert_int_eq(glob(scratch_path(".midiscope-*"), 0, NULL, &drafts), GLOB_NOMATCH);
}

TEST(a_missing_directory_is_known_before_the_work)
{
    ck_assert(!save_is_allowed(&(struct save_target){.path = scratch_path("no/out")}, &failure));
    EXPECT_CONTAINS(failure.message, "No such file or directory");
}

/* A link to nothing passes the first look, as a file does that appears while we write. */
TEST_WITH_FALLBACK(a_name_that_is_taken_at_the_last_moment_is_not_replaced)
{
    const char *path = scratch_path("out");
    struct stat status;

    ck_assert_int_eq(symlink("nothing", path), 0);
    ck_assert(save_is_allowed(&(struct save_target){.path = path}, &failure));
    ck_assert(!save(path, NULL, false));
    ck_assert_int_eq(failure.cause, CAUSE_FILE_EXISTS);
    ck_assert(lstat(path, &status) == 0 && S_ISLNK(status.st_mode));
}
