#include "cli/command.h"
#include "core/spelling.h"
#include "io/csv.h"

enum { EXPERIMENT, TABLE, FORMAT };

static const char *const tables[] = {"trials", "configs",   "changes", "trace",
                                     "front",  "solutions", NULL};
static const char *const formats[] = {"csv", NULL};

/* The first word is the default. */
static bool choose(const char *what, const char *const *words, const char *text, int *index,
                   struct error *error) {
    struct spelling spelling = {.word = text ? text : words[0]};
    *index = spelling_find(&spelling, words);
    return *index >= 0 || fail_spelling(&spelling, what, (struct place){0}, error);
}

static bool export(struct results *results, const struct arguments *arguments,
                   struct error *error) {
    const char *const *flags = arguments->flags;
    struct names experiments = results->experiments;
    size_t chosen;
    int table, format;
    if (!choose("table", tables, flags[TABLE], &table, error) ||
        !choose("format", formats, flags[FORMAT], &format, error))
        return false;
    if (flags[EXPERIMENT]) {
        if (!results_find_experiment(results, flags[EXPERIMENT], &chosen, error))
            return false;
        experiments = (struct names){experiments.items + chosen, 1};
    }
    if (!results->complete)
        say("warning: %s is incomplete", results->path);
    return csv_export(results, experiments, tables[table], stdout, error);
}

static int export_main(const struct arguments *arguments) {
    struct results results;
    struct error error;
    const bool ok = results_open(&results, arguments->operands[0], &error) &&
                    export(&results, arguments, &error);
    results_close(&results);
    return conclude(ok, &error);
}

const struct command command_export = {
    "export",
    "RESULTS.h5 [OPTIONS]",
    "Print a table as CSV",
    "Each row is joined with the columns of its configuration. Integers are exact, whatever\n"
    "their size.",
    .least = 1,
    .most = 1,
    .flags = {[EXPERIMENT] = {"experiment", 'e', "NAME", "only this experiment; default: all"},
              [TABLE] = {"table", 't', "NAME",
                         "trials (default), configs, changes, trace, front or solutions"},
              [FORMAT] = {"format", 'f', "NAME", "csv (default)"}},
    .main = export_main};
