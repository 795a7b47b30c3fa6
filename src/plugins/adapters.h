/* What a plug-in declares, in the forms of what is built in. Each begins with that form. */
#ifndef EVOCOVER_PLUGINS_ADAPTERS_H
#define EVOCOVER_PLUGINS_ADAPTERS_H

#include "plugins/call.h"
#include "search/search.h"

/* Of the lists that a plug-in declares. */
enum { PLUGIN_LIST_LIMIT = 48 };

struct plugin_search {
    struct search search;
    void (*run)(const struct evocover_host *host);
};

struct plugin_problem {
    struct problem problem;
    struct evocover_problem declared; /* of which only the functions and numbers may be used */
    const struct column *solution_columns;
    bool holds_vertices[PLUGIN_LIST_LIMIT]; /* each of those columns */
    struct landscape_type type;
    struct scoring scoring;
    struct column score_columns[SCORE_LIMIT + 1];
};

struct plugin_algorithm {
    struct algorithm algorithm;
    void (*run)(const struct evocover_host *host, void *model);
    void (*check)(const struct evocover_host *host, void *model); /* or NULL */
    const struct column *tables[TABLE_COUNT];
};

/* The model of a plug-in's problem. */
struct plugin_model {
    struct call call; /* for the problem's own functions */
    const struct plugin_problem *problem;
    void *state; /* the plug-in's */
    bool is_open;
    uint32_t size;
    struct instance_view view;
    limb worst[SCORE_LIMIT];
};

extern const struct model_type plugin_model_type;

/* The functions of the built-in forms. */
void plugin_search_run(struct host *host);
bool plugin_problem_check(const struct scenario *scenario, struct error *error);
bool plugin_algorithm_check(const struct scenario *scenario, const struct setting *setting,
                            struct error *error);
bool plugin_landscape_open(void *model, struct landscape *landscape, struct trial *trial,
                           struct error *error);
bool plugin_algorithm_run(void *model, const struct setting *setting, struct trial *trial,
                          struct error *error);

/* Equal but for the rounding that another order of the operations brings. */
bool plugin_numbers_agree(double a, double b);

#endif
