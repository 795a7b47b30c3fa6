/* One bit for each edge. The counts are the chosen edges at each vertex, then those on each path.
 */
#include "problems/tree_multicut/model.h"
#include "solvers/bit_strings/search.h"

static void flip(const void *opaque, struct point *point, uint32_t edge) {
    const struct tree_multicut *model = opaque;
    const struct prize *prize = &model->prize;
    const uint32_t ends[] = {prize->instance->edges.items[edge].u,
                             prize->instance->edges.items[edge].v};
    const bool is_on = bits_has(point->bits, edge);
    point_charge(point, prize->costs + edge * prize->width, is_on, prize->width);
    for (size_t i = 0; i < 2; i++)
        if (point_turns(point, &prize->incident, 0, ends[i], edge, is_on))
            point_charge(point, prize->weights + ends[i] * prize->width, is_on, prize->width);
    FOR_MEMBERS (pair, &model->crossing, edge)
        if (point_turns(point, &prize->demands, model->forest.vertex_count, *pair, edge, is_on))
            prize_turn_demand(prize, point, *pair, !is_on);
}

static bool check(const struct scenario *scenario, const struct setting *setting,
                  struct error *error) {
    double edges;
    return bit_search_check(scenario, setting, error) &&
           tree_multicut_measure(scenario->instance, &edges, error);
}

static bool run(void *model, const struct setting *setting, struct trial *trial,
                struct error *error) {
    struct prize *prize = model;
    const struct landscape landscape = {
        model,        (uint32_t)prize->instance->edges.count,
        prize->width, prize->instance->vertex_count + prize->demand_count,
        flip,         prize->rules->evaluate,
        NULL};
    return prize_list(prize, trial, error) &&
           bit_search_trial(&landscape, prize_report, setting, trial, error);
}

BIT_STRING_ALGORITHMS(
    tree_multicut, &problem_tree_multicut, &tree_multicut_model, check,
    run, [TABLE_TRIALS] = basic_trial_columns, [TABLE_SOLUTIONS] = prize_solution_columns);
