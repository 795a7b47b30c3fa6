/* What the census knows of one graph: its invariants, prices of connectivity and criticality. */
#ifndef EVOCOVER_PROBLEMS_CENSUS_PROFILE_H
#define EVOCOVER_PROBLEMS_CENSUS_PROFILE_H

#include "problems/census/invariants.h"

/* The size of the smallest connected solution over that of the smallest; 1 / 1 if none is needed.
 */
struct price {
    uint32_t connected, plain;
};

enum answer { ANSWER_NO, ANSWER_YES, ANSWER_UNKNOWN };

struct profile {
    struct study study;
    vertex_set witnesses[INVARIANT_COUNT];
    uint32_t values[INVARIANT_COUNT];
    bool is_connected;
    enum answer critical[INVARIANT_COUNT]; /* for TAU and GAMMA */
    bool has_spectrum;
    double spectrum[SMALL_GRAPH_LIMIT]; /* of the Laplacian, ascending */
};

/* Fills in the invariants of `study.graph`, and forgets the rest. */
void profile_measure(struct profile *profile);

/* In all of these, `kind` is TAU or GAMMA. */
struct price profile_price(const struct profile *profile, enum invariant kind);
/* Whether the price is above 1, and above that of every proper induced subgraph. */
bool profile_is_critical(struct profile *profile, enum invariant kind);
/* Whether the price is above a limit, while that of no proper induced subgraph is. */
bool profile_is_minimal(struct profile *profile, enum invariant kind, struct price limit);

#endif
