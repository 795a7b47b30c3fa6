/* All that a search on bit strings needs to know of a problem. */
#ifndef EVOCOVER_SOLVERS_BIT_STRINGS_LANDSCAPE_H
#define EVOCOVER_SOLVERS_BIT_STRINGS_LANDSCAPE_H

#include "core/bits.h"
#include "core/sets.h"
#include "core/wide.h"

/* A search point with its two objectives. */
struct point {
    uint64_t *bits;
    uint32_t
        *counts; /* the problem's own; NULL in a population, whose members could not afford them */
    uint64_t uncovered; /* demands that may not stay so */
    limb *cost;         /* with the penalties of the others */
};

struct landscape {
    const void *model;
    uint32_t size;      /* bits */
    size_t width;       /* holds twice any cost */
    size_t count_count; /* counts, which are all 0 when no bit is set */
    /* Updates the objectives and any counts for a bit that has just been flipped. */
    void (*flip)(const void *model, struct point *point, uint32_t bit);
    /* Sets the objectives from the bits alone. */
    void (*evaluate)(const void *model, struct point *point);
    const limb *prices; /* of each bit, if the cost is their sum; or NULL */
};

static inline bool point_has_any(const struct point *point, const struct sets *sets, size_t set,
                                 uint32_t except) {
    FOR_MEMBERS (bit, sets, set)
        if (*bit != except && bits_has(point->bits, *bit))
            return true;
    return false;
}

/* Whether the flip of one of a set's bits has turned the set from unmet to met, or back. Its count
 * is at `offset + set`; without counts, its other bits are looked at. */
static inline bool point_turns(struct point *point, const struct sets *sets, size_t offset,
                               size_t set, uint32_t bit, bool is_on) {
    if (!point->counts)
        return !point_has_any(point, sets, set, bit);
    return (point->counts[offset + set] += is_on ? 1 : -1) == is_on;
}

static inline void point_charge(struct point *point, const limb *amount, bool adds, size_t width) {
    if (adds)
        wide_add(point->cost, point->cost, amount, width);
    else
        wide_subtract(point->cost, point->cost, amount, width);
}

#endif
