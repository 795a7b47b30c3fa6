#include "problems/census/bicliques.h"

/* For each side, the vertices that could join it. */
struct joiners {
    vertex_set sides[2];
};

static struct joiners after(const struct small_graph *graph, struct joiners joiners, int side,
                            uint64_t vertex) {
    joiners.sides[side] &= ~graph->neighbours[vertex] & ~only(vertex);
    joiners.sides[!side] &= graph->neighbours[vertex];
    return joiners;
}

/* Vertices join in their order, so that each set comes once. */
static void grow(struct bicliques *list, vertex_set set, struct joiners joiners, vertex_set later) {
    struct study *study = list->study;
    const vertex_set either = joiners.sides[0] | joiners.sides[1];
    if (!either && small_graph_around(&study->graph, set) & set &&
        study_require(study, list->count < BICLIQUE_LIMIT ||
                                 fail(study->error, "a graph has too many bicliques")))
        list->sets[list->count++] = set;
    FOR_VERTICES (vertex, study_step(study) ? either & later : 0) {
        later &= ~(2 * only(vertex) - 1);
        grow(list, set | only(vertex),
             after(&study->graph, joiners, joiners.sides[1] >> vertex & 1, vertex), later);
    }
}

/* A set without an edge is complete bipartite with an empty side, and is no biclique. */
void bicliques_list(struct bicliques *bicliques, struct study *study) {
    const vertex_set all = small_graph_all(&study->graph);
    bicliques->study = study;
    bicliques->count = 0;
    FOR_VERTICES (first, all)
        grow(bicliques, only(first), after(&study->graph, (struct joiners){{all, all}}, 0, first),
             ~(2 * only(first) - 1));
}

static void learn_bicliques(struct profile *profile) {
    struct bicliques list;
    uint64_t edges = 0;
    bicliques_list(&list, &profile->study);
    for (uint32_t b = 0; b < list.count; b++)
        for (uint32_t a = 0; a < b; a++)
            edges += (list.sets[a] & list.sets[b]) != 0;
    profile_learn(profile, INVARIANT_bicliques, list.count);
    profile_learn(profile, INVARIANT_biclique_edges, edges);
}

LEARNED(bicliques, learn_bicliques, .help = "Maximal induced complete bipartite subgraphs",
        .reach = {.order = BICLIQUE_ORDER});
LEARNED(biclique_edges, learn_bicliques, .help = "Pairs of them that intersect",
        .reach = {.order = BICLIQUE_ORDER});
