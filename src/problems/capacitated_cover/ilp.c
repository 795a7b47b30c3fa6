#include "problems/capacitated_cover/model.h"
#include "solvers/cover_program.h"
#include "solvers/program.h"

static bool check(const struct scenario *scenario, const struct setting *setting,
                  struct error *error) {
    (void)setting;
    return cover_program_check(scenario, CAPACITATED_READING, error);
}

const struct algorithm capacitated_ilp = {
    .name = "ilp",
    .help = "the optimum, by GLPK",
    .problem = &problem_capacitated_cover,
    .parameters = program_parameters,
    .tables =
        (const struct column *const[TABLE_COUNT]){[TABLE_TRIALS] = keeper_trial_columns,
                                                  [TABLE_CHANGES] = keeper_change_columns,
                                                  [TABLE_SOLUTIONS] = capacitated_solution_columns,
                                                  [TABLE_ASSIGNMENT] = keeper_assignment_columns},
    .model = &capacitated_model,
    .is_classical = true,
    .check = check,
    .run = cover_program_run,
};
