#include "plan/registry.h"

#include "core/spelling.h"

#define ALGORITHM(name) extern const struct algorithm name;
#define GENERATOR(name) extern const struct generator name;
#include "plan/algorithms.def"
#include "plan/generators.def"
#undef ALGORITHM
#undef GENERATOR

#define ALGORITHM(name) &(name),
const struct algorithm *const registry_algorithms[] = {
#include "plan/algorithms.def"
    NULL};

#define GENERATOR(name) &(name),
const struct generator *const registry_generators[] = {
#include "plan/generators.def"
    NULL};

const struct problem *registry_next_problem(const struct problem *previous) {
    const struct problem *before = NULL;
    for (const struct algorithm *const *entry = registry_algorithms; *entry; entry++) {
        if (before == previous && (*entry)->problem != previous)
            return (*entry)->problem;
        before = (*entry)->problem;
    }
    return NULL;
}

const struct problem *registry_problem(const char *name, struct place place, struct error *error) {
    struct spelling spelling = {.word = name};
    for (const struct problem *problem = NULL; (problem = registry_next_problem(problem));)
        if (spelling_offer(&spelling, problem->name))
            return problem;
    spelling_report(&spelling, "problem", place, error);
    return NULL;
}

const struct algorithm *registry_algorithm(const struct problem *problem, const char *name,
                                           struct place place, struct error *error) {
    struct spelling spelling = {.word = name};
    for (const struct algorithm *const *entry = registry_algorithms; *entry; entry++)
        if ((*entry)->problem == problem && spelling_offer(&spelling, (*entry)->name))
            return *entry;
    spelling_report(&spelling, "algorithm", place, error);
    return NULL;
}

const struct generator *registry_generator(const char *name, struct place place,
                                           struct error *error) {
    struct spelling spelling = {.word = name};
    for (const struct generator *const *entry = registry_generators; *entry; entry++)
        if (spelling_offer(&spelling, (*entry)->name))
            return *entry;
    spelling_report(&spelling, "generator", place, error);
    return NULL;
}
