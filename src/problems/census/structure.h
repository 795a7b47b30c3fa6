/* Properties of a graph that the statements speak of. */
#ifndef EVOCOVER_PROBLEMS_CENSUS_STRUCTURE_H
#define EVOCOVER_PROBLEMS_CENSUS_STRUCTURE_H

#include "problems/census/profile.h"

bool is_regular(const struct small_graph *graph, uint32_t degree);
bool is_claw_free(const struct small_graph *graph);

/* These four are for a connected graph. */
bool is_bipartite(const struct small_graph *graph);
bool is_cactus(const struct small_graph *graph);
uint32_t diameter_of(const struct small_graph *graph);
/* The most edges of a complete bipartite subgraph. `sides` gets a bit for each size that the
 * smaller side of such a subgraph has. */
uint32_t largest_biclique(struct study *study, uint64_t *sides);

uint32_t clique_number(struct study *study);

/* Whether every smallest solution is an independent set. `kind` is TAU or GAMMA. */
bool are_all_independent(struct profile *profile, enum invariant kind);

/* Fills `profile->spectrum`, unless it is filled. False if LAPACK fails. */
bool find_spectrum(struct profile *profile);

#endif
