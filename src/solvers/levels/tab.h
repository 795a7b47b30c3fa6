/* The bill for an assignment of edges to vertices: each vertex's load, its copies, and their cost.
 */
#ifndef EVOCOVER_SOLVERS_LEVELS_TAB_H
#define EVOCOVER_SOLVERS_LEVELS_TAB_H

#include "core/recourse.h"
#include "core/wide.h"

struct account {
    uint64_t load, capacity, copies;
};

struct tab {
    size_t width; /* of a weight; the value has two words more */
    struct account *accounts;
    limb *weights, *value;
    struct recourse *recourse;
};

/* Adds the cost of some copies of a vertex to the value, or takes it away. */
void tab_charge(struct tab *tab, uint32_t vertex, uint64_t copies, bool adds);
/* Brings a vertex's copies in line with its load and capacity. */
void tab_recount(struct tab *tab, uint32_t vertex);

static inline void tab_shift(struct tab *tab, uint32_t vertex, int64_t demand) {
    struct account *account = &tab->accounts[vertex];
    account->load += (uint64_t)demand;
    /* The copies stay while the last of them is neither empty nor overfull. */
    if (account->copies * account->capacity - account->load >= account->capacity)
        tab_recount(tab, vertex);
}

#endif
