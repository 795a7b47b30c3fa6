/* Expands the entries of `algorithms`. */
#include "plan/job.h"
#include "plan/sweep.h"

enum { TRIALS, LABEL };
enum { LABEL_LIMIT = 200 };

const struct parameter method_parameters[] = {
    [TRIALS] = {"trials", PARAMETER_INTEGER, .least = 1, .most = LIMIT_TRIALS,
                .help = "in place of the experiment's"},
    [LABEL] = {"label", PARAMETER_TEXT,
               .help = "its name in tables and legends; it changes no seed"},
    {0}};

static bool has_parameter(const struct algorithm *algorithm, const char *name) {
    for (size_t i = 0; i < parameters_count(algorithm->parameters); i++)
        if (strcmp(algorithm->parameters[i].name, name) == 0)
            return true;
    return false;
}

/* A problem's own form of a search gives way to the general one for keys that only that has. */
static const struct algorithm *choose_form(const struct registry *registry,
                                           const struct algorithm *own, const struct node *entry) {
    const struct algorithm *general = registry_namesake(registry, own);
    for (size_t i = 0; general && entry->kind == NODE_MAP && i < entry->count; i++)
        if (has_parameter(general, entry->keys[i]->text) &&
            !has_parameter(own, entry->keys[i]->text))
            return general;
    return own;
}

static bool has_effect(const struct parameter *parameter, const struct sweep *sweep) {
    for (size_t i = 0; i < sweep->count; i++) {
        const struct value *other = setting_find(&sweep->settings[i], parameter->needs.key);
        if (other->word >= 0 && strstr(parameter->needs.words, other->text))
            return true;
    }
    return false;
}

static void warn_of_idle_keys(struct job *job, const struct algorithm *algorithm,
                              const struct node *entry, const struct sweep *sweep) {
    for (size_t i = 0; i < parameters_count(algorithm->parameters); i++) {
        const struct parameter *parameter = &algorithm->parameters[i];
        const struct node *given = node_get(entry, parameter->name);
        struct error warning;
        if (!given || !parameter->needs.key || has_effect(parameter, sweep))
            continue;
        error_set_at(&warning, given->place, "'%s' has no effect unless '%s' is %s",
                     parameter->name, parameter->needs.key, parameter->needs.words);
        warnings_add(&job->warnings, warning.message);
    }
}

/* `method` is all but the setting and the budget. */
static bool add_methods(struct job *job, struct experiment *experiment, struct method method,
                        const struct node *entry, struct error *error) {
    const struct algorithm *algorithm = method.algorithm;
    const uint64_t fallback =
        algorithm->default_budget ? algorithm->default_budget : experiment->problem->default_budget;
    struct methods *methods = &experiment->methods;
    struct sweep sweep;
    if (!sweep_expand(entry, algorithm->parameters, NULL, &job->arena, &sweep, error) ||
        !sweep_check_size(methods->count + sweep.count, 1, entry->place, error))
        return false;
    warn_of_idle_keys(job, algorithm, entry, &sweep);
    method.budget = experiment->budget ? experiment->budget : fallback;
    for (size_t i = 0; i < sweep.count; i++) {
        method.setting = sweep.settings[i];
        method.setting.algorithm = algorithm;
        if (!APPEND(*methods, method))
            return fail_memory(error);
    }
    return true;
}

static bool read_own_keys(struct job *job, const struct experiment *experiment,
                          const struct node *entry, struct method *method, struct error *error) {
    struct setting own;
    if (!sweep_single(entry, method_parameters, &job->arena, &own, error))
        return false;
    const struct value *trials = own.values[TRIALS];
    *method =
        (struct method){.place = entry->place,
                        .trials = trials->given ? (uint64_t)trials->integer : experiment->trials,
                        .label = own.values[LABEL]->text};
    return !method->label || strlen(method->label) <= LABEL_LIMIT ||
           fail_at(error, entry->place, "a label has at most %d bytes", LABEL_LIMIT);
}

/* A key beside several names applies to those algorithms that have it. */
bool methods_expand(struct job *job, struct experiment *experiment, const struct node *entry,
                    struct error *error) {
    const struct node *names = entry;
    if ((entry->kind == NODE_MAP && !node_require(entry, "name", &names, error)) ||
        !sweep_check_values(names, "name", error))
        return false;
    const size_t count = node_length(names);
    const struct algorithm **algorithms = arena_array(&job->arena, count, sizeof(void *));
    const struct parameter **tables = arena_array(&job->arena, count + 1, sizeof(void *));
    if (!algorithms || !tables)
        return fail_memory(error);
    for (size_t i = 0; i < count; i++) {
        const struct node *name = node_item(names, i);
        const struct algorithm *named =
            registry_algorithm(&job->registry, experiment->problem, name->text, name->place, error);
        if (!named)
            return false;
        algorithms[i] = choose_form(&job->registry, named, entry);
        tables[i] = algorithms[i]->parameters;
    }
    tables[count] = method_parameters;
    const struct vocabulary keys = {(const char *const[]){"name", NULL}, tables, count + 1};
    struct method method;
    bool ok = sweep_check_keys(entry, keys, error) &&
              read_own_keys(job, experiment, entry, &method, error);
    if (ok && method.label && count > 1)
        return fail_at(error, entry->place, "a label is for one algorithm, but here are %zu",
                       count);
    for (size_t i = 0; ok && i < count; i++) {
        method.algorithm = algorithms[i];
        ok = add_methods(job, experiment, method, entry, error);
    }
    return ok;
}
