#include "cli/command.h"
#include "cli/grid.h"
#include "cli/tallies.h"
#include "core/statistics.h"
#include "io/results/optima.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { EXPERIMENT };

/* The trials of one configuration. */
struct sample {
    uint64_t trials, failed;
    struct moments solved; /* their evaluations */
    double spent;          /* evaluations of all trials */
    struct moments value, bound, ratio, true_ratio, seconds;
};

/* What the footnotes must explain. */
struct notes {
    bool has_runtimes, has_censored;
};

struct summary {
    struct stored stored;
    size_t evaluations, value, bound; /* columns of the trials table */
    double *times;                    /* of the solved trials of one configuration */
    size_t capacity;
    struct optima optima;
    struct dataframe grid;
    struct notes *notes;
};

static void add_known(struct moments *moments, double value) {
    if (!isnan(value))
        moments_add(moments, value);
}

static bool add_trial(struct summary *summary, struct sample *sample, uint64_t row,
                      struct stored_head head) {
    const enum status status = head.status;
    struct table_reader *trials = &summary->stored.tables[TABLE_TRIALS];
    const double evaluations = cell_to_double(table_cell(trials, summary->evaluations, row));
    const struct cell value = table_cell(trials, summary->value, row);
    const struct cell bound = table_cell(trials, summary->bound, row);
    sample->trials++;
    sample->failed += status == STATUS_FAILED;
    if (status == STATUS_FAILED)
        return true;
    sample->spent += evaluations;
    add_known(&sample->value, cell_to_double(value));
    add_known(&sample->bound, cell_to_double(bound));
    add_known(&sample->ratio, cell_ratio(value, bound));
    add_known(&sample->true_ratio, cell_ratio(value, optima_get(&summary->optima, head)));
    add_known(&sample->seconds, cell_to_double(table_cell(trials, summary->stored.seconds, row)));
    if (status != STATUS_SOLVED)
        return true;
    if (!RESERVE(summary->times, summary->capacity, sample->solved.count + 1))
        return false;
    summary->times[sample->solved.count] = evaluations;
    moments_add(&sample->solved, evaluations);
    return true;
}

/* 100% and 0% are kept for all and none. */
static double solved_percent(const struct sample *sample) {
    const double percent = 100 * (double)sample->solved.count / (double)sample->trials;
    return percent == 0 || percent == 100 ? percent : fmin(fmax(percent, 0.1), 99.9);
}

static void show_sample(struct summary *summary, size_t row, const struct sample *sample) {
    struct dataframe *grid = &summary->grid;
    const uint64_t solved = sample->solved.count, ended = sample->trials - sample->failed;
    const bool is_censored = solved > 0 && solved < ended;
    summary->notes->has_censored |= is_censored;
    grid_set(grid, row, "trials", "%" PRIu64, sample->trials);
    if (sample->trials == 0)
        return;
    grid_set(grid, row, "solved", "%.3g%%", solved_percent(sample));
    grid_set(grid, row, "mean", "%s%s", figure_of(moments_mean(&sample->solved)).text,
             is_censored ? "*" : "");
    grid_set(grid, row, "±95%", "%s", figure_of(moments_margin(&sample->solved)).text);
    grid_set(grid, row, "median", "%s",
             figure_of(censored_median(summary->times, solved, ended)).text);
    grid_set(grid, row, "ERT", "%s",
             figure_of(solved ? sample->spent / (double)solved : INFINITY).text);
    grid_set(grid, row, "value", "%s", figure_of(moments_mean(&sample->value)).text);
    grid_set(grid, row, "bound", "%s", figure_of(moments_mean(&sample->bound)).text);
    grid_set(grid, row, "value/bound", "%s", figure_of(moments_mean(&sample->ratio)).text);
    if (summary->optima.count || sample->true_ratio.count)
        grid_set(grid, row, "value/optimum", "%s",
                 figure_of(moments_mean(&sample->true_ratio)).text);
    grid_set(grid, row, "seconds", "%.2g", sample->seconds.mean);
    if (sample->failed)
        grid_set(grid, row, "failed", "%" PRIu64, sample->failed);
}

static bool fill_grid(struct summary *summary, struct error *error) {
    struct stored *stored = &summary->stored;
    const size_t configs = summary->grid.row_count;
    uint64_t row = 0;
    for (size_t config = 0; config < configs; config++) {
        struct sample sample = {0};
        for (; row < stored_count(stored); row++) {
            const struct stored_head head = stored_head(stored, row, configs);
            if (head.config != config)
                break;
            if (!add_trial(summary, &sample, row, head))
                return fail_memory(error);
        }
        show_sample(summary, config, &sample);
    }
    return results_check(stored->results, error) &&
           (row == stored_count(stored) ||
            fail_input(error, "%s is damaged: its trials are out of order", stored->results->path));
}

static bool show_runtimes(struct summary *summary, const struct dataframe *configs,
                          struct error *error) {
    const struct table_reader *trials = &summary->stored.tables[TABLE_TRIALS];
    summary->evaluations = table_require(trials, "evaluations");
    summary->value = table_require(trials, "value");
    summary->bound = table_require(trials, "bound");
    summary->notes->has_runtimes = true;
    return optima_find(&summary->optima, &summary->stored, configs, error) &&
           fill_grid(summary, error) && grid_print(&summary->grid, error) && putchar('\n');
}

static bool show_experiment(struct results *results, const char *name, struct notes *notes,
                            struct error *error) {
    struct summary summary = {.notes = notes};
    struct dataframe configs = {0};
    stored_open(&summary.stored, results, name);
    const uint64_t trials = stored_count(&summary.stored);
    bool ok = results_configs(results, name, &configs, error);
    if (ok) {
        const bool is_maximised =
            strcmp(results_experiment_attribute(results, name, "sense"), "max") == 0;
        printf("%s: %zu configuration%s, %" PRIu64 " trial%s%s\n", name, configs.row_count,
               plural(configs.row_count), trials, plural(trials),
               is_maximised ? "; the value is maximised" : "");
        grid_from_configs(&summary.grid, &configs);
        ok = summary.stored.problem && summary.stored.problem->summary
                 ? tallies_show(&summary.grid, &summary.stored, &configs, error)
                 : show_runtimes(&summary, &configs, error);
    }
    dataframe_free(&summary.grid);
    dataframe_free(&configs);
    stored_close(&summary.stored);
    free(summary.times);
    optima_free(&summary.optima);
    return ok;
}

static int summary_main(const struct arguments *arguments) {
    const char *chosen = arguments->flags[EXPERIMENT];
    struct results results;
    struct error error;
    size_t first = 0;
    struct notes notes = {0};
    bool ok = results_open(&results, arguments->operands[0], &error) &&
              (!chosen || results_find_experiment(&results, chosen, &first, &error));
    if (ok && !results.complete)
        printf("These results are incomplete, and quick trials are likelier to be among them.\n\n");
    for (size_t i = first; ok && i < (chosen ? first + 1 : results.experiments.count); i++)
        ok = show_experiment(&results, results.experiments.items[i], &notes, &error);
    if (ok && notes.has_runtimes)
        printf("mean, median and ERT count evaluations; value, bound and seconds are means.\n");
    if (ok && notes.has_censored)
        printf(
            "* Over the solved trials only, so too low: the others ran out of budget or time.\n");
    results_close(&results);
    return conclude(ok, &error);
}

const struct command command_summary = {
    "summary",
    "RESULTS.h5 [OPTIONS]",
    "Show a table for each experiment",
    "mean is that of the solved trials' evaluations, with its 95% interval by Student's t.\n"
    "median counts unsolved trials as the longest. ERT, the expected running time with\n"
    "restarts, is all evaluations divided by the solved trials.",
    .least = 1,
    .most = 1,
    .flags = {[EXPERIMENT] = {"experiment", 'e', "NAME", "show only this experiment"}},
    .main = summary_main};
