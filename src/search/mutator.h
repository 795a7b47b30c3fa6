/* Chooses the bits to flip, in time proportional to their number. */
#ifndef EVOCOVER_SEARCH_MUTATOR_H
#define EVOCOVER_SEARCH_MUTATOR_H

#include "search/bit_mutation.h"

/* All but the last are in the order of the words of `mutation` in a job. */
enum mutation {
    MUTATION_STANDARD,
    MUTATION_RESAMPLE,
    MUTATION_HEAVY_TAILED,
    MUTATION_POWER_LAW,
    MUTATION_ONE_BIT
};

/* Different bits. There is room for all of them, and for two at least. */
struct flips {
    uint32_t *bits;
    uint32_t count;
};

static inline void flips_apply(const struct flips *flips, uint64_t *bits) {
    for (uint32_t i = 0; i < flips->count; i++)
        bits_flip(bits, flips->bits[i]);
}

struct mutator {
    enum mutation kind;
    uint32_t size;
    double mean_gap; /* of the exponential whose whole part is the gap between flips */
    double *tail; /* for the two heavy tails: the cumulative weights of the strengths 1, 2, ... */
    uint32_t strengths;
    const struct ziggurat *ziggurat;
    struct flips flips;        /* the latest that were drawn */
    uint64_t *is_drawn;        /* a bit for each; all 0 between draws */
    struct bit_mutation usual; /* a quicker draw for the rate 1; zeroed for any other */
};

/* `rate` bits flip on average; heavy tails ignore it, and have the exponent `beta`. False when
 * memory runs out; free the mutator in any case. */
bool mutator_init(struct mutator *mutator, enum mutation kind, uint32_t size, double rate,
                  double beta);
void mutator_free(struct mutator *mutator);

/* These need a size of at least 1, and overwrite the flips that they returned before. */
const struct flips *mutator_draw_several(struct mutator *mutator, struct random *random);

static inline const struct flips *mutator_draw(struct mutator *mutator, struct random *random) {
    if (mutator->kind != MUTATION_ONE_BIT)
        return mutator_draw_several(mutator, random);
    mutator->flips.bits[0] = random_index(random, mutator->size);
    mutator->flips.count = 1;
    return &mutator->flips;
}

/* For the first two kinds: a standard mutation, even if no bit flips. */
const struct flips *mutator_draw_once(struct mutator *mutator, struct random *random);

/* Whatever the kind: each bit with the probability rate / size, or so many bits. */
const struct flips *mutator_draw_at(struct mutator *mutator, double rate, struct random *random);
const struct flips *mutator_draw_exactly(struct mutator *mutator, uint32_t count,
                                         struct random *random);

#endif
