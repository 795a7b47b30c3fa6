#include "problems/census/profile.h"

static bool visits_all(struct study *study, vertex_set choices, vertex_set rest) {
    if (!rest)
        return true;
    if (!study_step(study) || !small_graph_connects(&study->graph, rest))
        return false;
    FOR_VERTICES (vertex, choices & rest)
        if (visits_all(study, study->graph.neighbours[vertex], rest & ~only(vertex)))
            return true;
    return false;
}

static uint64_t traceable(struct profile *profile) {
    const vertex_set all = small_graph_all(&profile->study.graph);
    return visits_all(&profile->study, all, all);
}

const struct invariant invariant_traceable = {
    "1 if it has a Hamiltonian path", traceable, {.order = 24}, true};
