/* suite.h - tests that register themselves with libcheck, so that none can be left off a list.
 *
 * A file is a suite, named by its path: tests/time/tempo_map.c is "time/tempo_map". Each test, and
 * each row or seed of one, runs in a process of its own, from the top of the project.
 */
#pragma once

#include <check.h>

#include "base/array.h"
#include "base/text.h"
#include "support/random.h"
#include "system/plain_posix.h"

#define TEST(name)                                                                                 \
    static void test_##name(void);                                                                 \
    TEST_LOOP(name, 1, test_##name())                                                              \
    static void test_##name(void)

/* Once for each item of a fixed array, which the body sees as `row`. */
#define TEST_EACH(name, table)                                                                     \
    static void test_##name(__typeof__(&(table)[0]) row);                                          \
    TEST_LOOP(name, COUNT_OF(table), test_##name(&(table)[index]))                                 \
    static void test_##name(__typeof__(&(table)[0]) row)

/* Once for each seed from 0, with a generator `random`. A failure shows the seed after the name. */
#define TEST_SEEDS(name, count)                                                                    \
    static void test_##name(struct random *random);                                                \
    TEST_LOOP(name, count, test_##name(&(struct random){.state = (uint64_t)index}))                \
    static void test_##name(struct random *random)

/* Twice: with what this system offers, and with the fallbacks of src/system. */
#define TEST_WITH_FALLBACK(name)                                                                   \
    static void test_##name(void);                                                                 \
    TEST_LOOP(name, 2, (setenv(PLAIN_POSIX_VARIABLE, index ? "1" : "0", true), test_##name()))     \
    static void test_##name(void)

#define TEST_LOOP(name, count, call)                                                               \
    static void run_##name##_once(int index __attribute__((unused)))                               \
    {                                                                                              \
        call;                                                                                      \
    }                                                                                              \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        suite_register((TTest){#name, run_##name##_once, __FILE__, __LINE__}, count);              \
    }

/* As ck_assert, which makes a system call even when it holds: use these in long loops. */
#define EXPECT(condition) EXPECT_THAT(condition, "%s", #condition)
#define EXPECT_THAT(condition, ...) ((condition) ? (void)0 : (void)ck_abort_msg(__VA_ARGS__))

#define EXPECT_CONTAINS(text, part) expect_part(text, part, true, __FILE__, __LINE__)
#define EXPECT_LACKS(text, part) expect_part(text, part, false, __FILE__, __LINE__)

void expect_part(const char *text, const char *part, bool is_wanted, const char *file, int line);

/* Calls `release` on `thing` when the test has passed, the latest first, and returns `thing`. */
void *until_test_ends(void *thing, void (*release)(void *thing));

/* Zeroed memory, an empty text and a formatted string, each freed when the test ends. */
void *test_memory(size_t size);
struct text *test_text(void);
const char *test_format(const char *format, ...) PRINTF_LIKE(1);

void suite_register(TTest test, size_t run_count);

/* Whether a file or folder of this name has tests. */
bool suite_exists(const char *name);

/* A runner for one suite, by its number among those in the files or folders `wanted`, which end
 * with NULL, or among all if there are none. NULL after the last. */
SRunner *suite_runner(char *const *wanted, size_t number);
