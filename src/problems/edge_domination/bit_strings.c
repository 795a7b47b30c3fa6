/* One bit for each edge. The counts are the chosen edges at each vertex. */
#include "problems/edge_domination/model.h"
#include "solvers/bit_strings/search.h"

static bool is_end(const struct prize *prize, const struct point *point, uint32_t vertex) {
    return point->counts ? point->counts[vertex] > 0
                         : point_has_any(point, &prize->incident, vertex, NO_INDEX);
}

/* Only an end that gains its first edge, or loses its last, changes what is dominated. */
static void flip(const void *model, struct point *point, uint32_t edge) {
    const struct prize *prize = model;
    const struct pair *edges = prize->instance->edges.items;
    const uint32_t ends[] = {edges[edge].u, edges[edge].v};
    const bool is_on = bits_has(point->bits, edge);
    size_t turned = 0;
    point_charge(point, prize->costs + edge * prize->width, is_on, prize->width);
    for (size_t i = 0; i < 2; i++) {
        if (!point_turns(point, &prize->incident, 0, ends[i], edge, is_on))
            continue;
        turned++;
        point_charge(point, prize->weights + ends[i] * prize->width, is_on, prize->width);
        FOR_MEMBERS (other, &prize->incident, ends[i])
            if (*other != edge && !is_end(prize, point, pair_other(edges[*other], ends[i])))
                prize_turn_demand(prize, point, *other, !is_on);
    }
    if (turned == 2)
        prize_turn_demand(prize, point, edge, !is_on);
}

static bool run(void *model, const struct setting *setting, struct trial *trial,
                struct error *error) {
    const struct prize *prize = model;
    const struct landscape landscape = {
        prize, (uint32_t)prize->demand_count, prize->width, prize->instance->vertex_count,
        flip,  prize->rules->evaluate,        NULL};
    return bit_search_trial(&landscape, prize_report, setting, trial, error);
}

BIT_STRING_ALGORITHMS(
    edge_domination, &problem_edge_domination, &edge_domination_model, bit_search_check,
    run, [TABLE_TRIALS] = basic_trial_columns, [TABLE_SOLUTIONS] = prize_solution_columns);
