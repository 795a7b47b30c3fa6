#include "plan/runner.h"

#include "core/clock.h"

#include <stdlib.h>

static void drop_model(struct runner *runner) {
    if (runner->model)
        runner->model_type->free(runner->model);
    free(runner->model);
    runner->model = NULL;
}

static void drop_input(struct runner *runner) {
    struct collection *collection = runner->scenario.collection;
    if (collection)
        collection->free(collection);
    runner->scenario.collection = NULL;
    instance_free(&runner->instance);
}

/* The copy enters, since two draws may give one graph and should still be independent. */
static struct digest seed_instance(const struct runner *runner, const struct source *source) {
    const struct digest seed = digest_word(
        digest_join(runner->job->seed, instance_digest(&runner->instance)), source->copy);
    return source->keys.parameters ? setting_digest(seed, &source->keys) : seed;
}

static bool load_input(struct runner *runner, const struct config *loaded,
                       const struct config *config, struct error *error) {
    const struct loading loading = {runner->job->files, config->experiment->problem,
                                    runner->job->seed, runner->warnings};
    const struct source *source = config->source;
    struct instance *instance = &runner->instance;
    /* A file of changes may add vertices to the instance. */
    const bool is_new =
        !loaded || loaded->source != source || loaded->dynamics->file || config->dynamics->file;
    drop_model(runner);
    edits_free(&runner->edits);
    if (is_new)
        drop_input(runner);
    runner->scenario.instance = instance;
    runner->scenario.problem = loading.problem;
    runner->scenario.keys = &source->keys;
    if (is_new && !source_open(source, &loading, &runner->scenario.collection, error))
        return false;
    const bool is_unread = is_new && !runner->scenario.collection;
    if ((is_unread && !source_load(source, &loading, instance, error)) ||
        !dynamics_load(config->dynamics, &loading, instance, &runner->edits,
                       &runner->scenario.changes, error) ||
        (is_unread && !source_complete(source, &loading, instance, error)))
        return false;
    if (config->facts.is_surveyed)
        runner->instance_seed = config->facts.instance_seed;
    else if (is_new)
        runner->instance_seed = seed_instance(runner, source);
    runner->scenario.seed = runner->instance_seed;
    runner->input_seed = changes_digest(runner->instance_seed, &runner->scenario.changes);
    return true;
}

bool runner_load(struct runner *runner, const struct config *config, struct error *error) {
    const struct config *loaded = runner->config;
    if (loaded == config)
        return true;
    runner->config = NULL;
    if ((!loaded || loaded->source != config->source || loaded->dynamics != config->dynamics) &&
        !load_input(runner, loaded, config, error))
        return false;
    const struct algorithm *algorithm = config->method->algorithm;
    struct digest named =
        digest_string(digest_string(runner->input_seed, algorithm->problem->name), algorithm->name);
    if (algorithm->is_namesake)
        named = digest_string(named, "on bit strings");
    runner->method_seed = setting_digest(named, &config->method->setting);
    runner->config = config;
    return true;
}

/* Checking a whole graph would dwarf a small change to it, so by default only trials 0, 1, 3, 7
 * and so on pay for that. */
static enum check_mode check_mode(const struct experiment *experiment, uint64_t index) {
    if (experiment->check_all)
        return CHECK_EVERY_CHANGE;
    return (index & (index + 1)) == 0 ? CHECK_FINAL : CHECK_IF_CHEAP;
}

bool runner_prepare(struct runner *runner, const struct config *config, uint64_t index,
                    struct error *error) {
    if (!runner_load(runner, config, error))
        return false;
    const struct experiment *experiment = config->experiment;
    struct trial *trial = &runner->trial;
    trial->scenario = &runner->scenario;
    trial->index = index;
    trial->random = random_new(digest_word(runner->method_seed, index));
    trial->change_seed = digest_word(runner->input_seed, index);
    trial->budget = trial->full_budget = config->method->budget;
    trial->change_limit = UINT64_MAX;
    trial->time_limit = experiment->time_limit;
    trial->trace = experiment->trace;
    trial->check = check_mode(experiment, index);
    trial->solutions = experiment->solutions->given ? experiment->solutions->integer
                                                    : runner->scenario.changes.count == 0;
    trial->certificate = false;
    return true;
}

static bool prepare_model(struct runner *runner, const struct model_type *type,
                          struct error *error) {
    if (runner->model && runner->model_type == type)
        return true;
    drop_model(runner);
    runner->model_type = type;
    runner->model = array_new(1, type->size);
    return runner->model ? type->init(runner->model, &runner->scenario, error) : fail_memory(error);
}

static bool perform(struct runner *runner, double *seconds, struct error *error) {
    const struct method *method = runner->config->method;
    struct trial *trial = &runner->trial;
    for (size_t t = 0; t < TABLE_COUNT; t++)
        buffer_clear(&trial->tables[t]);
    if (!config_require_code(runner->config, error) ||
        !prepare_model(runner, method->algorithm->model, error))
        return false;
    trial->started = clock_now();
    if (!method->algorithm->run(runner->model, &method->setting, trial, error))
        return false;
    *seconds = clock_now() - trial->started;
    for (size_t t = 0; t < TABLE_COUNT; t++)
        if (!buffer_check(&trial->tables[t], error))
            return false;
    return true;
}

struct record record_failed(const struct error *reason) {
    return (struct record){.status = STATUS_FAILED, .reason = cell_string(reason->message)};
}

static void free_tables(struct trial *trial) {
    for (size_t t = 0; t < TABLE_COUNT; t++)
        buffer_free(&trial->tables[t]);
}

void runner_run(struct runner *runner, struct record *record, struct error *reason) {
    double seconds;
    if (!perform(runner, &seconds, reason)) {
        drop_model(runner);
        free_tables(&runner->trial);
        *record = record_failed(reason);
        return;
    }
    *record =
        (struct record){.status = runner->trial.status, .seconds = seconds, .reason = cell_none()};
    for (size_t t = 0; t < TABLE_COUNT; t++)
        record->tables[t] =
            (struct rows){columns_count(runner->config->method->algorithm->tables[t]),
                          cells_of(&runner->trial.tables[t])};
}

void runner_free(struct runner *runner) {
    drop_model(runner);
    drop_input(runner);
    edits_free(&runner->edits);
    free_tables(&runner->trial);
    runner->config = NULL;
}
