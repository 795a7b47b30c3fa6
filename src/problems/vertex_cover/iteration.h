/* One iteration of Algorithms 1 to 4 of Shi, Neumann and Wang, "Runtime Performances of Randomized
 * Search Heuristics for the Dynamic Weighted Vertex Cover Problem", given the selected edges I.
 * Line numbers are those of Algorithms 1 and 3; the other two are the same with one edge in I.
 *
 * The paper's f(Y', Y) >= 0 comes to this. From a feasible Y: Y' is feasible and no value fell.
 * From an infeasible Y: no value rose, and every edge that fell has a violated end. */
#ifndef EVOCOVER_PROBLEMS_VERTEX_COVER_ITERATION_H
#define EVOCOVER_PROBLEMS_VERTEX_COVER_ITERATION_H

#include "problems/vertex_cover/search.h"

/* A subset of a selection, as one bit for each of its items. */
typedef uint64_t subset;
#define WHOLE_SELECTION UINT64_MAX

SPECIALIZED const limb *step_of(const struct dual_search *search, uint32_t edge, size_t width) {
    return steps_size(search->steps, search->edges[edge].exponent, width);
}

static inline uint32_t exponent_grown(const struct dual_search *search, uint32_t exponent) {
    return MIN(exponent + search->rules.root, search->cap);
}

static inline uint32_t exponent_shrunk(uint32_t exponent) {
    return exponent - (exponent > 0);
}

/* Takes the steps of the selected edges from the rooms of their ends, or gives them back. */
SPECIALIZED void try_steps(const struct dual_search *search, const struct selection *selected,
                           bool give_back, size_t width) {
    for (uint32_t i = 0; i < selected->count; i++) {
        const struct pair ends = search->dual->graph.ends[selected->items[i]];
        const limb *step = step_of(search, selected->items[i], width);
        limb *room_u = dual_room(search->dual, ends.u, width);
        limb *room_v = dual_room(search->dual, ends.v, width);
        if (give_back) {
            wide_add(room_u, room_u, step, width);
            wide_add(room_v, room_v, step, width);
        } else {
            wide_subtract(room_u, room_u, step, width);
            wide_subtract(room_v, room_v, step, width);
        }
    }
}

SPECIALIZED bool shares_violated_end(const struct dual *dual, const struct selection *selected,
                                     uint32_t item, size_t width) {
    const struct pair ends = dual->graph.ends[selected->items[item]];
    for (uint32_t i = 0; i < selected->count; i++) {
        const struct pair other = dual->graph.ends[selected->items[i]];
        if (i == item || !(pair_has(other, ends.u) || pair_has(other, ends.v)))
            continue;
        const uint32_t shared = pair_has(other, ends.u) ? ends.u : ends.v;
        if (wide_is_negative(dual_room(dual, shared, width), width))
            return true;
    }
    return false;
}

/* Whether Y', with the selected edges raised from a feasible Y, is feasible. Also finds the set I'
 * of line 15: the edges with a violated end that share none with another selected edge. */
SPECIALIZED bool raise_is_feasible(const struct dual_search *search,
                                   const struct selection *selected, subset *culprits,
                                   size_t width) {
    const struct dual *dual = search->dual;
    bool feasible = true, can_shrink = false;
    for (uint32_t i = 0; i < selected->count; i++) {
        const struct pair ends = dual->graph.ends[selected->items[i]];
        const limb *step = step_of(search, selected->items[i], width);
        feasible &= !wide_less(dual_room(dual, ends.u, width), step, width) &
                    !wide_less(dual_room(dual, ends.v, width), step, width);
        can_shrink |= search->edges[selected->items[i]].exponent > 0;
    }
    /* Only otherwise does it matter how the selected edges meet. */
    if ((selected->count <= 1) | (!feasible & !can_shrink)) {
        *culprits = !feasible & can_shrink;
        return feasible;
    }
    try_steps(search, selected, false, width);
    for (uint32_t i = 0; i < selected->count; i++) {
        const uint32_t edge = selected->items[i];
        if (!dual_touches_violated(dual, dual->graph.ends[edge], width))
            continue;
        feasible = false;
        /* A step of 1 cannot shrink, so there is no need to ask. */
        if (search->edges[edge].exponent && !shares_violated_end(dual, selected, i, width))
            *culprits |= (subset)1 << i;
    }
    try_steps(search, selected, true, width);
    return feasible;
}

/* Whether lowering the selected edges is accepted. */
SPECIALIZED bool fall_is_accepted(const struct dual_search *search,
                                  const struct selection *selected, size_t width) {
    const struct dual *dual = search->dual;
    bool some_fall = false;
    for (uint32_t i = 0; i < selected->count; i++) {
        const uint32_t edge = selected->items[i];
        if (wide_is_zero(dual_y(dual, edge, width), width))
            continue;
        if (!dual_touches_violated(dual, dual->graph.ends[edge], width))
            return false;
        some_fall = true;
    }
    return some_fall || search->rules.noop_succeeds;
}

/* Line 4 of Algorithm 3; s(Y) in Algorithm 1. */
static inline bool direction_is_up(const struct dual_search *search, struct random *random) {
    return search->rules.coin ? random_coin(random) : dual_is_feasible(search->dual);
}

SPECIALIZED void iterate(struct dual_search *search, const struct selection *selected, bool up,
                         size_t width) {
    struct dual *dual = search->dual;
    subset culprits = 0;
    const bool accepted = /* lines 8 and 9; 9 and 10 */
        up ? dual_is_feasible(dual) && raise_is_feasible(search, selected, &culprits, width)
           : fall_is_accepted(search, selected, width);
    const subset shrinking = search->rules.conservative ? culprits : WHOLE_SELECTION;
    if (!(accepted & (selected->count > 0)) && !shrinking)
        return;
    for (uint32_t i = 0; i < selected->count; i++) {
        const uint32_t edge = selected->items[i];
        uint32_t *exponent = &search->edges[edge].exponent;
        if (accepted) { /* lines 10 and 11; 11 and 12 */
            if (up)
                dual_raise(dual, edge, step_of(search, edge, width), width);
            else if (!wide_is_zero(dual_y(dual, edge, width), width))
                dual_lower(dual, edge, step_of(search, edge, width), width);
            *exponent = exponent_grown(search, *exponent);
        } else if (shrinking >> i & 1) { /* line 16; 15 */
            *exponent = exponent_shrunk(*exponent);
        }
    }
}

#endif
