/* Standard bit mutation: each of n positions is chosen with probability 1/n, in constant expected
 * time, by drawing how many and then which. */
#ifndef EVOCOVER_SOLVERS_BIT_MUTATION_H
#define EVOCOVER_SOLVERS_BIT_MUTATION_H

#include "core/variates.h"

enum { SELECTION_LIMIT = 2 * SMALL_COUNT_LIMIT };

/* Different positions, in no particular order. */
struct selection {
    uint32_t count;
    uint32_t items[SELECTION_LIMIT];
};

/* Adds a position unless it is there already. */
static inline void selection_add(struct selection *selection, uint32_t position) {
    for (uint32_t i = 0; i < selection->count; i++)
        if (selection->items[i] == position)
            return;
    if (selection->count < SELECTION_LIMIT)
        selection->items[selection->count++] = position;
}

/* A zeroed struct is ready for bit_mutation_resize. */
struct bit_mutation {
    uint32_t length;
    struct small_count flips;
};

static inline void bit_mutation_resize(struct bit_mutation *mutation, uint32_t length) {
    if (length != mutation->length)
        small_count_binomial(&mutation->flips, length);
    mutation->length = length;
}

static inline void bit_mutation_draw(const struct bit_mutation *mutation, struct random *random,
                                     struct selection *selection) {
    const uint32_t count = small_count_draw(&mutation->flips, random);
    selection->count = 0;
    while (selection->count < count)
        selection_add(selection, random_index(random, mutation->length));
}

/* One position, as local search chooses it. */
static inline void bit_mutation_draw_one(uint32_t length, struct random *random,
                                         struct selection *selection) {
    selection->count = 1;
    selection->items[0] = random_index(random, length);
}

#endif
