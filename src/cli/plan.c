#include "cli/command.h"
#include "cli/grid.h"
#include "io/bundle.h"

#include <inttypes.h>

static bool show_experiment(const struct job *job, const struct experiment *experiment,
                            struct error *error) {
    struct sheet configs = {0}, grid = {0};
    uint64_t trials = 0;
    const bool ok = sheet_of_configs(&configs, job, experiment, error);
    if (ok)
        grid_from_configs(&grid, &configs);
    sheet_free(&configs);
    for (size_t row = 0; row < grid.row_count; row++) {
        const struct config *config = &job->configs[experiment->first_config + row];
        if (!experiment->problem->takes_collections) {
            grid_set(&grid, row, "vertices", "%" PRIu64, config->vertices);
            grid_set(&grid, row, "edges", "%" PRIu64, config->edges);
        }
        grid_set(&grid, row, "trials", "%" PRIu64, config->trials);
        if (!experiment->problem->takes_collections)
            grid_set(&grid, row, "budget", "%s", figure_of((double)config->method->budget).text);
        trials += config->trials;
    }
    if (!ok)
        return false;
    printf("%s (%s): %zu configuration%s, %" PRIu64 " trial%s\n", experiment->name,
           experiment->problem->name, experiment->config_count, plural(experiment->config_count),
           trials, plural(trials));
    return grid_print(&grid, error) && putchar('\n');
}

static int plan_main(const struct arguments *arguments) {
    struct bundle bundle = {0};
    struct buffer warnings = {0};
    struct error error;
    const struct job *job = &bundle.job;
    bool ok = bundle_from_job_file(&bundle, arguments->operands[0], &error) &&
              job_survey(&bundle.job, &warnings, &error);
    if (ok)
        say_warnings(&warnings);
    for (size_t i = 0; ok && i < job->experiment_count; i++)
        ok = show_experiment(job, &job->experiments[i], &error);
    if (ok)
        printf("total: %zu configuration%s, %" PRIu64 " trial%s\n", job->config_count,
               plural(job->config_count), job_trial_count(job), plural(job_trial_count(job)));
    buffer_free(&warnings);
    bundle_free(&bundle);
    return conclude(ok, &error);
}

const struct command command_plan = {
    "plan",
    "JOB",
    "Check a job and every input, and list its configurations",
    "Nothing runs and nothing is written. Use it before spending cluster time.",
    .least = 1,
    .most = 1,
    .main = plan_main};
