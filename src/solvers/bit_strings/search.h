/* RLS, the (1+1) EA and GSEMO on bit strings, for any landscape. The first two minimise (uncovered,
 * cost) in that order, and keep an offspring that is no worse. GSEMO treats the two as objectives.
 */
#ifndef EVOCOVER_SOLVERS_BIT_STRINGS_SEARCH_H
#define EVOCOVER_SOLVERS_BIT_STRINGS_SEARCH_H

#include "core/algorithm.h"
#include "solvers/archive.h"
#include "solvers/bit_strings/landscape.h"
#include "solvers/bit_strings/mutator.h"

/* A setting's table of parameters tells which of the three it is. */
extern const struct parameter bit_rls_parameters[], bit_ea_parameters[], bit_gsemo_parameters[];
extern const struct column bit_trace_columns[], bit_front_columns[];

enum { BIT_STRING_BUDGET = 10000000 };

// clang-format off
#define BIT_STRING_ALGORITHM(symbol, title, text, table, front, its_problem, its_model,            \
                             its_check, its_run, ...)                                         \
    const struct algorithm symbol = {                                                              \
        .name = title, .help = text, .problem = its_problem, .parameters = table,                  \
        .tables = (const struct column *const[TABLE_COUNT]){                                       \
            [TABLE_TRACE] = bit_trace_columns, [TABLE_FRONT] = front, __VA_ARGS__},                \
        .model = its_model, .default_budget = BIT_STRING_BUDGET, .check = its_check, .run = its_run}

/* Defines PREFIX_rls, PREFIX_ea and PREFIX_gsemo from a problem, a model, a check, a run, and the other
 * tables. */
#define BIT_STRING_ALGORITHMS(prefix, ...)                                                         \
    BIT_STRING_ALGORITHM(prefix##_rls, "rls", "local search on bit strings",                       \
                         bit_rls_parameters, NULL, __VA_ARGS__);                                   \
    BIT_STRING_ALGORITHM(prefix##_ea, "ea", "the (1+1) EA on bit strings",                         \
                         bit_ea_parameters, NULL, __VA_ARGS__);                                    \
    BIT_STRING_ALGORITHM(prefix##_gsemo, "gsemo", "cost against uncovered demands",                \
                         bit_gsemo_parameters, bit_front_columns, __VA_ARGS__)
// clang-format on

/* Refuses a setting that suits no input. */
bool bit_search_check(const struct scenario *scenario, const struct setting *setting,
                      struct error *error);

/* It must not move while in use. */
struct bit_search {
    struct landscape landscape;
    struct trial *trial;
    bool is_literal, has_population, has_target;
    struct mutator mutator;
    struct point point;     /* the only one; or, in a population, the offspring */
    struct archive archive; /* of bit strings, by cost and uncovered demands */
    limb *numbers;
    struct pacer pacer;
};

/* `start` is what `init: auto` means, or NULL for a random point. With one, `target: auto` means a
 * feasible point, and otherwise none. False when memory runs out; free the search in any case. */
bool bit_search_init(struct bit_search *search, const struct landscape *landscape,
                     const struct setting *setting, const uint64_t *start, struct trial *trial);
void bit_search_free(struct bit_search *search);

/* Searches until the target or the budget, and sets the trial's status. False when memory runs out.
 */
bool bit_search_run(struct bit_search *search, uint64_t change, uint64_t budget,
                    uint64_t *evaluations);

/* Lets `revise` correct the objectives of every point, after the problem has changed. */
void bit_search_revise(struct bit_search *search,
                       void (*revise)(void *context, struct point *point), void *context);
/* Then this drops the members that are now dominated. False when memory runs out. */
bool bit_search_resort(struct bit_search *search);

/* The point with the fewest uncovered demands, valid until the search goes on. */
struct point bit_search_best(const struct bit_search *search);
void bit_search_put_front(const struct bit_search *search);

/* Has a feasible point checked, and fills the solutions. */
typedef bool point_report(const void *model, const struct point *point, struct trial *trial,
                          struct error *error);

/* A whole trial on a problem that does not change. */
bool bit_search_trial(const struct landscape *landscape, point_report *report,
                      const struct setting *setting, struct trial *trial, struct error *error);

#endif
