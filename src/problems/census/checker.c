#include "problems/census/coverings.h"

static bool has(vertex_set set, uint32_t vertex) {
    return set >> vertex & 1;
}

/* The number of components of the subgraph that a set induces. */
static uint32_t count_pieces(const struct small_graph *graph, vertex_set set) {
    uint32_t count = 0;
    for (vertex_set waiting = 0; set | waiting;) {
        if (!waiting) {
            waiting = set & -set;
            count++;
        }
        const uint32_t vertex = word_first(waiting);
        set &= ~only(vertex);
        waiting = (waiting | graph->neighbours[vertex]) & set;
    }
    return count;
}

bool check_witnesses(const struct small_graph *graph, const vertex_set witnesses[COVERING_COUNT],
                     struct error *error) {
    bool ok = true;
    uint32_t isolated = 0;
    for (uint32_t v = 0; v < graph->order; v++) {
        const vertex_set around = graph->neighbours[v];
        isolated += !around;
        for (enum covering i = TAU; i < COVERING_COUNT; i++)
            ok &= has(witnesses[i], v) |
                  (i < GAMMA ? !(around & ~witnesses[i]) : (around & witnesses[i]) != 0);
        ok &= !has(witnesses[GAMMA_INDEPENDENT], v) | !(around & witnesses[GAMMA_INDEPENDENT]);
    }
    const uint32_t pieces = count_pieces(graph, small_graph_all(graph));
    return (ok && count_pieces(graph, witnesses[TAU_CONNECTED]) == pieces - isolated &&
            count_pieces(graph, witnesses[GAMMA_CONNECTED]) == pieces) ||
           fail(error, "a set that was found is not a cover or a dominating set of its kind");
}
