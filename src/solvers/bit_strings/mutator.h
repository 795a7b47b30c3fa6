/* Chooses the bits to flip, in time proportional to their number. */
#ifndef EVOCOVER_SOLVERS_BIT_STRINGS_MUTATOR_H
#define EVOCOVER_SOLVERS_BIT_STRINGS_MUTATOR_H

#include "solvers/bit_mutation.h"

/* The first three are in the order of the words of `mutation` in a job. */
enum mutation { MUTATION_STANDARD, MUTATION_RESAMPLE, MUTATION_HEAVY_TAILED, MUTATION_ONE_BIT };

struct mutator {
    enum mutation kind;
    uint32_t size;
    double mean_gap; /* of the exponential whose whole part is the gap between flips */
    double *tail;    /* for heavy tails: the cumulative weights of the strengths 1, 2, ... */
    uint32_t strengths;
    const struct ziggurat *ziggurat;
    uint32_t *flips; /* all different */
    uint32_t count;
    struct bit_mutation usual; /* a quicker draw for the rate 1; zeroed for any other */
};

/* `rate` bits flip on average; heavy tails ignore it, and have the exponent `beta`. False when
 * memory runs out; free the mutator in any case. */
bool mutator_init(struct mutator *mutator, enum mutation kind, uint32_t size, double rate,
                  double beta);
void mutator_free(struct mutator *mutator);

/* For a size of at least 1. */
void mutator_draw(struct mutator *mutator, struct random *random);

#endif
