#include "cli/tallies.h"

#include "cli/grid.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static bool show_counts(struct dataframe *grid, const struct tallies *summary,
                        struct error *error) {
    for (size_t row = 0; row < summary->config_count; row++) {
        const struct tallied_config *config = &summary->configs[row];
        grid_set(grid, row, "graphs", "%" PRIu64, config->graphs);
        for (size_t i = 0; i < TALLY_SUMS && summary->declared->sums[i]; i++)
            if (!isnan(config->sums[i]))
                grid_set(grid, row, summary->declared->sums[i], "%.0f", config->sums[i]);
        if (config->unfinished)
            grid_set(grid, row, "unfinished", "%" PRIu64, config->unfinished);
    }
    return grid_print(grid, error) && puts("The columns after 'graphs' are sums over them.\n") >= 0;
}

static void set_text(struct dataframe *grid, size_t row, const char *column, const char *text) {
    dataframe_set(grid, row, (struct column){.name = column, .type = COLUMN_TEXT},
                  cell_string(text));
}

static bool show_extremes(const struct tally_summary *declared,
                          const struct tallied_setting *setting, struct error *error) {
    struct dataframe grid = {0};
    bool has_any = false;
    for (; grid.row_count < TALLY_RATIOS && declared->ratios[grid.row_count][0]; grid.row_count++)
        has_any |= setting->extremes[grid.row_count].graphs > 0;
    if (!has_any)
        return true;
    for (size_t i = 0; i < grid.row_count; i++) {
        const struct tallied_extreme *extreme = &setting->extremes[i];
        char ratio[64];
        (void)snprintf(ratio, sizeof ratio, "%s / %s", declared->ratios[i][0],
                       declared->ratios[i][1]);
        set_text(&grid, i, "ratio", ratio);
        if (extreme->graphs == 0)
            continue;
        grid_set(&grid, i, "largest", "%" PRIu64 "/%" PRIu64, extreme->numerator,
                 extreme->denominator);
        grid_set(&grid, i, "graphs", "%" PRIu64, extreme->graphs);
        set_text(&grid, i, "first", extreme->first);
    }
    return grid_print(&grid, error) && putchar('\n');
}

static void show_findings(const struct tallied_statement *statement, bool fails) {
    const uint64_t count = fails ? statement->failed : statement->examples;
    if (count == 0)
        return;
    printf("%s %s:", statement->name, fails ? "fails on" : "holds on");
    for (size_t i = 0; i < MIN(count, TALLY_SHOWN); i++)
        printf(" %s", statement->shown[fails][i]);
    if (count > TALLY_SHOWN)
        printf(" and %" PRIu64 " more in the table 'findings'", count - TALLY_SHOWN);
    putchar('\n');
}

static bool show_statements(const struct tallied_setting *setting, struct error *error) {
    struct dataframe grid = {.row_count = setting->statement_count};
    for (size_t i = 0; i < setting->statement_count; i++) {
        const struct tallied_statement *statement = &setting->statements[i];
        set_text(&grid, i, "statement", statement->name);
        grid_set(&grid, i, "premise met", "%" PRIu64, statement->met);
        grid_set(&grid, i, "counterexamples", "%" PRIu64, statement->failed);
        set_text(&grid, i, "verdict",
                 statement->failed ? "fails"
                 : statement->met  ? "holds"
                                   : "untested");
    }
    if (!grid_print(&grid, error))
        return false;
    for (size_t i = 0; i < 2 * setting->statement_count; i++)
        show_findings(&setting->statements[i / 2], i % 2 == 0);
    return putchar('\n');
}

bool tallies_show(struct dataframe *grid, struct stored *stored, const struct dataframe *configs,
                  struct error *error) {
    struct tallies summary = {0};
    bool ok =
        tallies_collect(&summary, stored, configs, error) && show_counts(grid, &summary, error);
    for (size_t i = 0; ok && i < summary.setting_count; i++) {
        if (summary.setting_count > 1)
            printf("With the algorithm's setting of config %zu:\n", i);
        ok = show_extremes(summary.declared, &summary.settings[i], error) &&
             (!summary.settings[i].statement_count || show_statements(&summary.settings[i], error));
    }
    arena_free(&summary.arena);
    return ok;
}
