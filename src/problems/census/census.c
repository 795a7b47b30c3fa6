/* A trial of the census is one piece of a collection: a graph, or a part with many. An ordinary
 * instance counts as a collection of one. */
#include "core/collection.h"
#include "problems/census/tally.h"

enum { KEEP, CRITICAL, STATEMENTS };

static const struct parameter parameters[] = {
    [KEEP] = {"keep", PARAMETER_WORD, .fallback = "graphs",
              .words =
                  (const char *const[]){[GRAIN_GRAPH] = "graphs", [GRAIN_PART] = "counts", NULL},
              .help = "a row for each graph, or only how many have each set of values"},
    [CRITICAL] = {"critical", PARAMETER_FLAG, .fallback = "true",
                  .help = "find out whether each graph is critical"},
    [STATEMENTS] = {"statements", PARAMETER_SET, .words = statement_names,
                    .help = "the statements to check, all in the same trial"},
    {0}};

struct census {
    const struct instance *instance;
    struct collection *collection; /* or NULL */
    struct profile profile;
    struct tally tally;
};

static bool check_order(const struct scenario *scenario, struct error *error) {
    struct small_graph graph;
    return small_graph_begin(&graph, scenario->instance->vertex_count, error);
}

static const struct tally_summary summary = {.sums = {"tau", "tau_connected", "gamma",
                                                      "gamma_connected", "gamma_independent",
                                                      "tau_critical", "gamma_critical"},
                                             .ratios = {{"tau_connected", "tau"},
                                                        {"gamma_connected", "gamma"},
                                                        {"gamma_independent", "gamma"},
                                                        {"gamma_independent", "order"}},
                                             .counts = TABLE_COUNTS,
                                             .verdicts = TABLE_STATEMENTS,
                                             .findings = TABLE_FINDINGS};

static const struct problem problem_census = {
    .name = "census",
    .help = "covering invariants of every graph in a graph6 or sparse6 file, or from geng",
    .default_budget = 1,
    .takes_collections = true,
    .tables = {"counts", "statements", "findings"},
    .summary = &summary,
    .check = check_order,
};

static bool model_init(void *model, const struct scenario *scenario, struct error *error) {
    struct census *census = model;
    census->instance = scenario->instance;
    census->collection = scenario->collection;
    return small_graph_from_instance(&census->profile.study.graph, scenario->instance, error);
}

static void model_free(void *model) {
    tally_clear(&((struct census *)model)->tally);
}

static const struct model_type model = {sizeof(struct census), model_init, model_free};

static bool divide(const struct scenario *scenario, const struct setting *setting,
                   struct extent *extent, struct error *error) {
    struct collection *collection = scenario->collection;
    *extent = (struct extent){.pieces = 1};
    return !collection ||
           collection->survey(collection, setting->values[KEEP]->word, extent, error);
}

static bool examine(struct census *census, const struct setting *setting, struct trial *trial,
                    struct error *error) {
    struct profile *profile = &census->profile;
    const uint64_t statements = (uint64_t)setting->values[STATEMENTS]->integer;
    profile_measure(profile);
    if (!study_step(&profile->study))
        return true;
    if (!check_witnesses(&profile->study.graph, profile->witnesses, error))
        return false;
    if (setting->values[CRITICAL]->integer) {
        (void)profile_is_critical(profile, TAU);
        (void)profile_is_critical(profile, GAMMA);
    }
    FOR_BITS (statement, &statements, 1) {
        const struct judgement judgement = statement_judges[statement](profile);
        if (judgement.verdict == VERDICT_ERROR)
            return fail(error, "LAPACK did not find the eigenvalues of a graph");
        tally_judgement(&census->tally, profile, statement, judgement, trial);
    }
    census->tally.graphs++;
    return setting->values[KEEP]->word == GRAIN_GRAPH || tally_graph(&census->tally, profile) ||
           fail_memory(error);
}

/* How long it takes to get to a piece depends on the one before, so that is not the trial's time.
 */
static bool examine_piece(struct census *census, const struct setting *setting, struct trial *trial,
                          struct error *error) {
    struct collection *collection = census->collection;
    struct study *study = &census->profile.study;
    const enum grain grain = setting->values[KEEP]->word;
    const double paused = trial_pause();
    if (!collection->seek(collection, grain, trial->index, error))
        return false;
    if (grain == GRAIN_PART)
        trial_resume(trial, paused);
    enum fetch fetch = collection->next(collection, trial, &study->graph, error);
    if (grain == GRAIN_GRAPH)
        trial_resume(trial, paused);
    while (fetch == FETCH_GRAPH) {
        if (!examine(census, setting, trial, error))
            return false;
        fetch = study->is_stopped ? FETCH_STOPPED
                                  : collection->next(collection, trial, &study->graph, error);
    }
    study->is_stopped = fetch == FETCH_STOPPED;
    return fetch != FETCH_FAILED;
}

static bool run(void *opaque, const struct setting *setting, struct trial *trial,
                struct error *error) {
    struct census *census = opaque;
    struct study *study = &census->profile.study;
    const bool is_single = setting->values[KEEP]->word == GRAIN_GRAPH;
    study->trial = trial;
    study->nodes = study->is_stopped = 0;
    tally_clear(&census->tally);
    if (!(census->collection ? examine_piece : examine)(census, setting, trial, error))
        return false;
    trial->status = study->is_stopped ? STATUS_TIMEOUT : STATUS_SOLVED;
    if (study->is_stopped) {
        tally_clear(&census->tally);
        buffer_clear(&trial->tables[TABLE_FINDINGS]);
    } else if (is_single && census->tally.graphs == 0) {
        return fail(error, "the collection has fewer graphs here than where the job was planned");
    }
    const struct profile *single = is_single && !study->is_stopped ? &census->profile : NULL;
    tally_report(&census->tally, single, trial);
    if (single && trial->certificate)
        put_witnesses(&trial->tables[TABLE_CERTIFICATE], single, census->instance);
    return true;
}

const struct algorithm census_exact = {
    .name = "exact",
    .help = "branch and bound, up to 64 vertices",
    .problem = &problem_census,
    .parameters = parameters,
    .tables = census_tables,
    .model = &model,
    .is_classical = true,
    .divide = divide,
    .run = run,
};
