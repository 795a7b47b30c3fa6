/* How problems and algorithms declare themselves. docs/architecture.md shows how to add one. */
#ifndef EVOCOVER_CORE_ALGORITHM_H
#define EVOCOVER_CORE_ALGORITHM_H

#include "core/collection.h"
#include "core/instance.h"
#include "core/parameter.h"
#include "core/trial.h"

enum column_type {
    COLUMN_INTEGER, /* int64; a NUMBER if some row has no value, or one that is too large */
    COLUMN_NUMBER,  /* float64, with an exact twin where an integer passes 2^53 */
    COLUMN_TEXT
};

/* Lists of columns end with a zeroed entry. Journals identify a cell by its position, so a
 * released list may only grow at its end. */
struct column {
    const char *name;
    enum column_type type;
    const char *description;
};

static inline size_t columns_count(const struct column *columns) {
    size_t count = 0;
    while (columns && columns[count].name)
        count++;
    return count;
}

// clang-format off
/* How the lists for the trials, changes and trace tables begin. */
#define TRIAL_COLUMNS                                                                              \
    {"evaluations", COLUMN_INTEGER, "Fitness evaluations"},                                        \
    {"value", COLUMN_NUMBER, "Cost of the best feasible solution"},                                \
    {"bound", COLUMN_NUMBER, "Proved lower bound on the optimum"}
#define CHANGE_COLUMNS                                                                             \
    {"change", COLUMN_INTEGER, "Number of the change within its trial, from 0"},                   \
    {"status", COLUMN_TEXT, "How the search after this change ended"},                             \
    TRIAL_COLUMNS
#define TRACE_COLUMNS                                                                              \
    {"change", COLUMN_INTEGER, "Number of the change within its trial; 0 without changes"},        \
    {"evaluations", COLUMN_INTEGER, "Evaluations since that change, or since the start"}

#define WORK_COLUMN                                                                                \
    {"work", COLUMN_INTEGER, "Elementary steps: edges and levels handled, or nodes of a search"}

/* The parameter of every randomized algorithm. */
#define ENGINE_PARAMETER                                                                           \
    {"engine", PARAMETER_WORD, .unseeded = true, .fallback = "fast",                               \
     .words = (const char *const[]){"fast", "literal", NULL},                                      \
     .help = "literal follows the paper line by line; fast skips what cannot matter"}
// clang-format on

/* TRIAL_COLUMNS and no more. */
extern const struct column basic_trial_columns[];

enum engine { ENGINE_FAST, ENGINE_LITERAL };

/* The input of a trial. It outlives any model that is made from it. */
struct scenario {
    const struct instance *instance;
    struct changes changes;
    struct collection *collection; /* or NULL; with one, the instance is empty */
};

struct problem {
    const char *name, *help;
    uint64_t default_budget;
    bool takes_changes, takes_collections;
    bool uses_weights;      /* of vertices */
    bool uses_costs;        /* of edges */
    bool costs_are_demands; /* if the job says so; otherwise they are dropped */
    bool uses_penalties, uses_capacities, uses_pairs, uses_links;
    bool uses_intervals;  /* otherwise they are refused */
    bool uses_hyperedges; /* otherwise they are refused */
    bool is_about_sets;   /* so a table of numbers is likelier to be sets than edges */
    bool unstated_weight_is_zero;
    bool uses_directions; /* otherwise arcs are read as edges */
    /* Optional: refuses input that the problem cannot take, before any trial runs. */
    bool (*check)(const struct scenario *scenario, struct error *error);
};

/* What an algorithm prepares once for a scenario and keeps between trials. Algorithms that name
 * the same type share one model. No trial may depend on which trials the model has seen. */
struct model_type {
    size_t size;
    /* Fills a zeroed model, on which `free` is called whatever the outcome. */
    bool (*init)(void *model, const struct scenario *scenario, struct error *error);
    void (*free)(void *model); /* what it holds, not the model itself */
};

struct algorithm {
    const char *name, *help;
    const struct problem *problem;
    const struct parameter *parameters;
    const struct column *const *tables; /* TABLE_COUNT lists; NULL for a table it does not fill */
    const struct model_type *model;
    uint64_t default_budget; /* 0 for the problem's */
    bool is_classical;       /* it counts no evaluations, so a timeout cannot be replayed */
    /* Optional: refuses a setting that does not suit the input, before any trial runs. */
    bool (*check)(const struct scenario *scenario, const struct setting *setting,
                  struct error *error);
    /* Optional: makes one trial of each piece of the input, in place of the job's `trials`. */
    bool (*divide)(const struct scenario *scenario, const struct setting *setting,
                   struct extent *extent, struct error *error);
    /* Runs a trial, sets its status and fills its tables. Failing makes a `failed` row, and the
     * model is thrown away. */
    bool (*run)(void *model, const struct setting *setting, struct trial *trial,
                struct error *error);
};

#endif
