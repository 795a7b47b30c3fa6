/* The price of a graph lies between those of its components, so only connected subgraphs matter,
 * and no other graph is critical or minimal. */
#include "problems/census/profile.h"

/* Fewer vertices have the price 1. */
enum { SMALLEST_PRICED = 4 };

void profile_measure(struct profile *profile) {
    struct study *study = &profile->study;
    vertex_set *witnesses = profile->witnesses;
    uint32_t pieces = 0;
    if (profile->is_measured)
        return;
    memset(witnesses, 0, sizeof profile->witnesses);
    for (vertex_set rest = small_graph_all(&study->graph); rest; pieces++) {
        const vertex_set piece = small_graph_piece(&study->graph, rest);
        const vertex_set cover = smallest_cover(study, piece),
                         dominator = smallest_dominator(study, piece);
        witnesses[TAU] |= cover;
        witnesses[TAU_CONNECTED] |= smallest_connected_cover(study, piece, cover);
        witnesses[GAMMA] |= dominator;
        witnesses[GAMMA_CONNECTED] |= smallest_connected_dominator(study, piece, dominator);
        witnesses[GAMMA_INDEPENDENT] |= smallest_independent_dominator(study, piece, dominator);
        rest &= ~piece;
    }
    for (enum covering i = TAU; i < COVERING_COUNT; i++)
        profile->values[i] = word_count(witnesses[i]);
    profile->is_connected = pieces == 1;
    profile->is_measured = true;
    if (study_step(study))
        (void)study_require(study, check_witnesses(&study->graph, witnesses, study->error));
}

uint64_t profile_compute(struct profile *profile, enum invariant_number number) {
    const struct invariant *invariant = invariant_table[number];
    struct study *study = &profile->study;
    if (invariant->reach.order) {
        const struct reach size = {study->graph.order, small_graph_size(&study->graph)};
        if (!study_require(
                study, reach_check(invariant->reach, invariant_names[number], size, study->error)))
            return 0;
    }
    return invariant->compute(profile);
}

struct price profile_price(const struct profile *profile, enum covering kind) {
    const uint32_t *values = profile->values + kind;
    return values[0] ? (struct price){values[1], values[0]} : (struct price){1, 1};
}

/* A search for a connected induced subgraph of one order whose price passes a limit. */
struct hunt {
    struct study *study;
    enum covering kind;
    struct price limit;
    bool is_strict; /* otherwise it is enough to reach the limit */
};

static bool passes(const struct hunt *hunt, struct price price) {
    return price.connected * hunt->limit.plain >=
           hunt->limit.connected * price.plain + hunt->is_strict;
}

static bool is_prey(const struct hunt *hunt, vertex_set set) {
    const bool covers = hunt->kind == TAU;
    const vertex_set plain = (covers ? smallest_cover : smallest_dominator)(hunt->study, set);
    const vertex_set connected =
        (covers ? smallest_connected_cover : smallest_connected_dominator)(hunt->study, set, plain);
    return passes(hunt, (struct price){word_count(connected), word_count(plain)});
}

/* Adds so many more vertices, of the border or further out. Each connected set comes once. */
static bool finds(const struct hunt *hunt, vertex_set set, vertex_set border, vertex_set beyond,
                  uint32_t more) {
    if (more == 0)
        return is_prey(hunt, set);
    FOR_VERTICES (vertex, study_step(hunt->study) ? border : 0) {
        const vertex_set around = hunt->study->graph.neighbours[vertex];
        border &= ~only(vertex);
        if (finds(hunt, set | only(vertex), border | (around & beyond), beyond & ~around, more - 1))
            return true;
    }
    return false;
}

/* Small subgraphs first, since nearly every graph has a small one that is dear enough. */
static bool has_dear_subgraph(const struct hunt *hunt) {
    const struct small_graph *graph = &hunt->study->graph;
    for (uint32_t order = SMALLEST_PRICED; order < graph->order; order++) {
        vertex_set later = small_graph_all(graph);
        FOR_VERTICES (first, later) {
            const vertex_set around = graph->neighbours[first];
            later &= ~only(first);
            if (finds(hunt, only(first), later & around, later & ~around, order - 1))
                return true;
        }
    }
    return false;
}

bool profile_is_critical(struct profile *profile, enum covering kind) {
    const struct hunt hunt = {&profile->study, kind, profile_price(profile, kind), false};
    if (profile->critical[kind] == ANSWER_UNKNOWN)
        profile->critical[kind] = profile->is_connected &&
                                  hunt.limit.connected > hunt.limit.plain &&
                                  !has_dear_subgraph(&hunt);
    return profile->critical[kind] == ANSWER_YES;
}

bool profile_is_minimal(struct profile *profile, enum covering kind, struct price limit) {
    const struct hunt hunt = {&profile->study, kind, limit, true};
    return profile->is_connected && passes(&hunt, profile_price(profile, kind)) &&
           !has_dear_subgraph(&hunt);
}
