/* Prize-collecting edge domination: each edge is a demand, met by any chosen edge that shares an
 * end with it. */
#ifndef EVOCOVER_PROBLEMS_EDGE_DOMINATION_MODEL_H
#define EVOCOVER_PROBLEMS_EDGE_DOMINATION_MODEL_H

#include "problems/prize/prize.h"

extern const struct problem problem_edge_domination;
/* A prize. */
extern const struct model_type edge_domination_model;

/* The check of an algorithm that uses GLPK. */
bool edge_domination_check_program(const struct scenario *scenario, const struct setting *setting,
                                   struct error *error);

/* The independent checker. */
bool check_edge_domination(const struct instance *instance, const uint64_t *chosen, mpz_srcptr cost,
                           struct error *error);

#endif
