/* The theory's own landscapes, with a bit for each vertex of {generator: empty, n: N}. */
#include <evocover/plugin.h>

#include <stdlib.h>

struct benchmark {
    size_t n, gap;
};

static size_t count_ones(const struct benchmark *model, const uint64_t *bits) {
    size_t ones = 0;
    for (size_t word = 0; 64 * word < model->n; word++)
        ones += (size_t)__builtin_popcountll(bits[word]);
    return ones;
}

static size_t count_leading_ones(const struct benchmark *model, const uint64_t *bits) {
    size_t count = 0;
    while (count + 64 <= model->n && bits[count / 64] == UINT64_MAX)
        count += 64;
    while (count < model->n && evocover_bit(bits, count))
        count++;
    return count;
}

static size_t count_trailing_zeros(const struct benchmark *model, const uint64_t *bits) {
    size_t count = 0;
    while (count < model->n && !evocover_bit(bits, model->n - 1 - count))
        count++;
    return count;
}

/* The optimum is n + gap, and the slope in the gap before it leads away. */
static size_t jump_value(const struct benchmark *model, size_t ones) {
    return ones == model->n || ones + model->gap <= model->n ? ones + model->gap : model->n - ones;
}

#define EVALUATION(name)                                                                           \
    static void name(__attribute__((unused)) const struct evocover_host *host, void *model,        \
                     const uint64_t *bits, struct evocover_score *score)

EVALUATION(onemax) {
    score->objectives[0] = (double)count_ones(model, bits);
}

EVALUATION(leading_ones) {
    score->objectives[0] = (double)count_leading_ones(model, bits);
}

EVALUATION(jump) {
    score->objectives[0] = (double)jump_value(model, count_ones(model, bits));
}

EVALUATION(one_min_max) {
    score->objectives[0] = (double)count_ones(model, bits);
    score->objectives[1] = (double)((struct benchmark *)model)->n - score->objectives[0];
}

EVALUATION(lotz) {
    score->objectives[0] = (double)count_leading_ones(model, bits);
    score->objectives[1] = (double)count_trailing_zeros(model, bits);
}

static void flip_onemax(const struct evocover_host *host, void *model, const uint64_t *bits,
                        size_t bit, struct evocover_score *score) {
    (void)host;
    (void)model;
    score->objectives[0] += evocover_bit(bits, bit) ? 1 : -1;
}

/* No objective is below 0, which the score is already. */
static void worst(const struct evocover_host *host, void *model, struct evocover_score *score) {
    (void)host;
    (void)model;
    (void)score;
}

static void *open_plain(const struct evocover_host *host) {
    const struct evocover_instance *instance = host->instance(host);
    struct benchmark *model = instance ? calloc(1, sizeof *model) : NULL;
    if (model)
        model->n = instance->vertex_count;
    else
        host->fail(host, "out of memory");
    return model;
}

static void *open_jump(const struct evocover_host *host) {
    struct benchmark *model = open_plain(host);
    if (model && (model->gap = (size_t)host->number(host, "k")) > model->n)
        host->fail(host, "the gap k must be at most n");
    return model;
}

EVOCOVER_PLUGIN(host) {
    static const struct evocover_parameter jump_keys[] = {
        {"k", EVOCOVER_INTEGER, "2", 1, 1000000, .help = "the bits that must flip at once"}, {0}};
    struct evocover_problem problems[] = {
        {"onemax", "the number of ones", .objectives = {{"ones", true}}, .evaluate = onemax,
         .flip = flip_onemax},
        {"leading-ones", "the ones before the first zero", .objectives = {{"leading_ones", true}},
         .evaluate = leading_ones},
        {"jump", "onemax with a gap before its optimum, which is n + k", jump_keys,
         .objectives = {{"height", true}}, .open = open_jump, .evaluate = jump},
        {"one-min-max", "the ones against the zeros",
         .objectives = {{"ones", true}, {"zeros", true}}, .evaluate = one_min_max},
        {"lotz", "leading ones against trailing zeros",
         .objectives = {{"leading_ones", true}, {"trailing_zeros", true}}, .evaluate = lotz}};
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++) {
        if (!problems[i].open)
            problems[i].open = open_plain;
        problems[i].close = free;
        problems[i].worst = worst;
        host->add_problem(host, &problems[i]);
    }
}
