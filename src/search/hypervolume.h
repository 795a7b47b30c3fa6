/* The volume that points dominate, up to one more than the worst score in each objective. */
#ifndef EVOCOVER_SEARCH_HYPERVOLUME_H
#define EVOCOVER_SEARCH_HYPERVOLUME_H

#include "search/front.h"

/* What one point dominates: its distance from the reference point in each objective. */
struct box {
    double sides[OBJECTIVE_LIMIT];
};

struct box box_of(const struct scores *scores, const limb *score, const limb *worst);

/* The volume of a box that none of the others has. NaN when memory runs out. */
double box_exclusive_volume(const struct box *box, const struct box *others, size_t count,
                            size_t dimensions);

/* Appends that of a front: exact for integers, 0 if a constraint rules the members out, and no
 * value if the landscape knows no worst score. */
void hypervolume_put(const struct front *front, struct buffer *out);

#endif
