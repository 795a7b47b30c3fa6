/* A set of points of which none dominates another. A newcomer replaces the members that it weakly
 * dominates. With two objectives the members are sorted by the first, and a test takes logarithmic
 * time; with more, they are in the order of their arrival. */
#ifndef EVOCOVER_SEARCH_FRONT_H
#define EVOCOVER_SEARCH_FRONT_H

#include "search/score.h"

/* Set the first two fields and zero the rest. */
struct front {
    const struct scores *scores;
    size_t words; /* of a member's bits, and 0 if they are not kept */
    size_t count, capacity;
    limb *numbers;   /* the score of each member */
    uint64_t **bits; /* of each member */
    uint64_t *spare; /* the memory of a member that has left */
};

static inline struct point front_member(const struct front *front, size_t index) {
    return (struct point){.bits = front->bits[index],
                          .score = front->numbers + index * front->scores->length};
}

/* Whether a member dominates the score. */
bool front_refuses(const struct front *front, const limb *score);

/* Takes in a score that it does not refuse and that is not a member's own, and takes over the bits.
 * False when memory runs out. */
bool front_insert(struct front *front, const limb *score, uint64_t *bits);

/* Memory for the bits of a newcomer, which front_insert takes over. NULL when memory runs out. */
uint64_t *front_copy_bits(struct front *front, const uint64_t *bits);

/* Adds a copy of a point unless it is refused. False when memory runs out. */
bool front_offer(struct front *front, const struct point *point);

/* Restores the order after the scores have changed. False when memory runs out. */
bool front_resort(struct front *front);

/* Leaves it empty, and ready for use. */
void front_clear(struct front *front);

#endif
