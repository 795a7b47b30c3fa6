/* Looks at every input of a job before any trial runs. */
#include "plan/runner.h"

#include <stdio.h>

/* A fault of the input belongs to its file if there is one, and otherwise to the job's line. */
static bool blame(const struct config *config, struct place in_job, struct error *error) {
    error_set_place(error, (struct place){config->source->file, 0});
    return fail_within(error, in_job);
}

static bool check_config(const struct runner *runner, const struct config *config, bool new_input,
                         struct error *error) {
    const struct method *method = config->method;
    const struct algorithm *algorithm = method->algorithm;
    if (runner->instance.hyperedges.count && !algorithm->problem->uses_hyperedges) {
        error_set(error, ERROR_INPUT, "%s needs a graph, but this has hyperedges or sets",
                  algorithm->problem->name);
        return blame(config, config->source->place, error);
    }
    if (runner->instance.intervals.spans.count && !algorithm->problem->uses_intervals) {
        error_set(error, ERROR_INPUT, "%s needs a graph, but this has intervals",
                  algorithm->problem->name);
        return blame(config, config->source->place, error);
    }
    if (new_input && algorithm->problem->check &&
        !algorithm->problem->check(&runner->scenario, error))
        return blame(config, config->source->place, error);
    if (algorithm->check && !algorithm->check(&runner->scenario, &method->setting, error))
        return blame(config, method->place, error);
    return true;
}

/* All that decides the rows of a trial. */
static struct digest identify(struct runner *runner, const struct config *config) {
    const struct trial *trial = &runner->trial;
    char time_limit[32];
    (void)snprintf(time_limit, sizeof time_limit, "%.17g", trial->time_limit);
    struct digest digest = setting_digest_unseeded(runner->method_seed, &config->method->setting);
    digest = digest_string(digest_string(digest, config->experiment->name), time_limit);
    digest = digest_word(digest_word(digest, runner->scenario.changes.count), trial->budget);
    return digest_word(digest_word(digest, trial->trace), trial->solutions);
}

static bool divide(const struct runner *runner, struct config *config, struct digest *identity,
                   struct error *error) {
    const struct method *method = config->method;
    struct extent extent;
    if (!method->algorithm->divide)
        return true;
    if (method->trials != 1)
        return fail_at(error, method->place, "%s takes no 'trials': its input decides them",
                       method->algorithm->problem->name);
    if (!method->algorithm->divide(&runner->scenario, &method->setting, &extent, error))
        return false;
    config->trials = extent.pieces;
    *identity = digest_join(*identity, extent.identity);
    return true;
}

/* A configuration that a job lists twice gets a second key. */
static bool assign_key(struct config *config, struct digest identity, struct pair_map *taken) {
    for (;; identity = digest_word(identity, 0)) {
        uint32_t *place =
            pair_map_put(taken, (struct pair){identity.low >> 33, (uint32_t)identity.low});
        if (!place)
            return false;
        if (*place == NO_INDEX) {
            *place = 0;
            config->key = identity.low;
            return true;
        }
    }
}

static bool complete_config(struct runner *runner, struct config *config, struct pair_map *taken,
                            struct error *error) {
    struct digest identity = identify(runner, config);
    config->vertices = runner->instance.vertex_count;
    config->edges = runner->instance.edges.count;
    return divide(runner, config, &identity, error) &&
           (assign_key(config, identity, taken) || fail_memory(error));
}

bool job_survey(struct job *job, struct buffer *warnings, struct error *error) {
    struct runner runner = {.job = job, .warnings = warnings};
    struct pair_map taken = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < job->config_count; i++) {
        struct config *config = &job->configs[i];
        const bool new_input = config->method == config->experiment->methods.items;
        ok = runner_prepare(&runner, config, 0, error) &&
             check_config(&runner, config, new_input, error) &&
             complete_config(&runner, config, &taken, error);
    }
    pair_map_free(&taken);
    runner_free(&runner);
    return ok;
}
