/* Smallest vertex covers and dominating sets, by branch and bound. */
#ifndef EVOCOVER_PROBLEMS_CENSUS_INVARIANTS_H
#define EVOCOVER_PROBLEMS_CENSUS_INVARIANTS_H

#include "core/small_graph.h"
#include "core/trial.h"

/* A graph, and the trial that pays for work on it. Once it `is_stopped`, results mean nothing. */
struct study {
    struct small_graph graph;
    const struct trial *trial;
    uint64_t nodes;
    bool is_stopped;
};

/* Counts a node of a search. False if the search must end. */
static inline bool study_step(struct study *study) {
    if (++study->nodes % 4096 == 0 && trial_must_stop(study->trial))
        study->is_stopped = true;
    return !study->is_stopped;
}

/* Each of these works on the subgraph that `within` induces. */
vertex_set smallest_cover(struct study *study, vertex_set within);
vertex_set smallest_dominator(struct study *study, vertex_set within);

/* These take the result of those. The first two are for a connected subgraph. */
vertex_set smallest_connected_cover(struct study *study, vertex_set within, vertex_set cover);
vertex_set smallest_connected_dominator(struct study *study, vertex_set within,
                                        vertex_set dominator);
vertex_set smallest_independent_dominator(struct study *study, vertex_set within,
                                          vertex_set dominator);

/* Whether so many vertices of the whole graph can dominate a set. */
bool can_dominate(struct study *study, vertex_set targets, uint32_t count);

enum invariant { TAU, TAU_CONNECTED, GAMMA, GAMMA_CONNECTED, GAMMA_INDEPENDENT, INVARIANT_COUNT };

/* Confirms that each set is of its kind. It shares no code with the searches. */
bool check_witnesses(const struct small_graph *graph, const vertex_set witnesses[INVARIANT_COUNT],
                     struct error *error);

#endif
