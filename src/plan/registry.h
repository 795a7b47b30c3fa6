/* Every problem, algorithm and generator. The lists end with NULL. */
#ifndef EVOCOVER_PLAN_REGISTRY_H
#define EVOCOVER_PLAN_REGISTRY_H

#include "core/algorithm.h"
#include "core/generators/generator.h"

extern const struct algorithm *const registry_algorithms[];
extern const struct generator *const registry_generators[];

/* The problems are those of the algorithms. Start from NULL; the end is NULL too. */
const struct problem *registry_next_problem(const struct problem *previous);

/* An unknown name gives NULL, and an error with the nearest spelling. */
const struct problem *registry_problem(const char *name, struct place place, struct error *error);
const struct algorithm *registry_algorithm(const struct problem *problem, const char *name,
                                           struct place place, struct error *error);
const struct generator *registry_generator(const char *name, struct place place,
                                           struct error *error);

#endif
