/* cmocka with what it needs, and helpers for tests that run algorithms directly. */
#ifndef EVOCOVER_TESTS_SUPPORT_UNIT_H
#define EVOCOVER_TESTS_SUPPORT_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>
#undef fail /* ours returns an error */

#include "plan/registry.h"

#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests_name(__FILE__, tests, NULL, NULL);                           \
    }

/* An assertion that the static analyzer knows to be final. */
#define require(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            _assert_true(0, #condition, __FILE__, __LINE__);                                       \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

struct random seeded(uint64_t seed);

/* A random graph with weights and costs from 1 to `largest`, and some terminal pairs. */
struct instance random_instance(uint32_t n, uint32_t m, const char *largest, uint64_t seed);

/* An algorithm with default parameters, and its model of one scenario. */
struct subject {
    struct registry registry;
    const struct algorithm *algorithm;
    struct setting setting;
    void *model;
    struct arena arena;
};

/* `key` and `value` set one parameter, unless they are NULL. */
struct subject subject_new(const char *problem, const char *name, const char *key,
                           const char *value, const struct scenario *scenario);
/* Runs a trial with every check, and returns a hash of all its tables. */
struct digest subject_run(struct subject *subject, uint64_t seed);
void subject_free(struct subject *subject);

#endif
