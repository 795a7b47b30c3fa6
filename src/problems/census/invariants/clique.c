#include "problems/census/profile.h"

static uint64_t largest_independent(struct study *study) {
    return study->graph.order - word_count(smallest_cover(study, small_graph_all(&study->graph)));
}

static uint64_t independence(struct profile *profile) {
    return profile->is_measured ? profile->study.graph.order - profile->values[TAU]
                                : largest_independent(&profile->study);
}

static uint64_t clique(struct profile *profile) {
    small_graph_complement(&profile->study.graph);
    const uint64_t size = largest_independent(&profile->study);
    small_graph_complement(&profile->study.graph);
    return size;
}

const struct invariant invariant_clique = {"Size of a largest clique", .compute = clique};
const struct invariant invariant_independence = {"Size of a largest independent set",
                                                 .compute = independence};
