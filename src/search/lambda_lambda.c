/* The (1+(lambda,lambda)) GA of Doerr, Doerr and Ebel. Mutants and offspring differ from the parent
 * in few bits, so each is kept as its flips. */
#include "core/limits.h"
#include "search/in_place.h"
#include "search/population.h"

enum { LAMBDA, LAMBDA_MAX };

static const struct parameter parameters[] = {
    [LAMBDA] = {"lambda", PARAMETER_INTEGER, .fallback = "adaptive", .least = 1,
                .most = POPULATION_LIMIT, .words = (const char *const[]){"adaptive", NULL},
                .help = "mutants, and offspring, of a generation; adaptive is the one-fifth rule"},
    [LAMBDA_MAX] = {"lambda_max", PARAMETER_INTEGER, .least = 1, .most = LIMIT_VERTICES,
                    .needs = {"lambda", "adaptive"},
                    .help = "the largest adaptive lambda; default: the number of bits"},
    {0}};

/* The one-fifth rule divides lambda by the first after a success, and otherwise multiplies it by
 * the second, its fourth root. */
static const double shrinkage = 1.5, growth = 1.1066819197003215;

/* The best of one phase. */
struct winner {
    struct flips flips;
    limb *score;
    uint64_t ties;
};

struct generation {
    struct host *host;
    struct point *parent;
    uint64_t change; /* at its start */
    struct winner mutant, offspring;
    struct flips inherited;
};

/* A change makes the winners' scores stale, so it ends the generation. */
static bool goes_on(const struct generation *generation) {
    return host_goes_on(generation->host) && generation->host->change == generation->change;
}

static void compete(struct generation *generation, struct winner *winner,
                    const struct flips *flips) {
    struct host *host = generation->host;
    struct point *point = generation->parent;
    (void)host_flip(host, point, flips, host->scores.width);
    const int order = winner->ties ? score_compare(&host->scores, point->score, winner->score) : -1;
    if (order < 0)
        winner->ties = 0;
    if (order <= 0 && random_below(host->random, ++winner->ties) == 0) {
        memcpy(winner->flips.bits, flips->bits, flips->count * sizeof *flips->bits);
        winner->flips.count = flips->count;
        wide_copy(winner->score, point->score, host->scores.length);
    }
    host_undo(host, point, flips, host->scores.width);
}

static const struct flips *cross(struct generation *generation, double bias) {
    const struct flips *mutant = &generation->mutant.flips;
    struct flips *inherited = &generation->inherited;
    inherited->count = 0;
    for (uint32_t i = 0; i < mutant->count; i++)
        if (random_fraction(random_word(generation->host->random)) < bias)
            inherited->bits[inherited->count++] = mutant->bits[i];
    return inherited;
}

/* Returns whether the parent has improved. */
static bool run_generation(struct generation *generation, double lambda) {
    struct host *host = generation->host;
    struct winner *offspring = &generation->offspring;
    const uint64_t size = (uint64_t)(lambda + 0.5);
    const uint32_t strength = mutator_draw_at(&host->mutator, lambda, host->random)->count;
    generation->change = host->change;
    generation->mutant.ties = offspring->ties = 0;
    for (uint64_t i = 0; i < size && goes_on(generation); i++)
        compete(generation, &generation->mutant,
                mutator_draw_exactly(&host->mutator, strength, host->random));
    for (uint64_t i = 0; i < size; i++) {
        if (!goes_on(generation))
            return false;
        compete(generation, offspring, cross(generation, 1 / lambda));
    }
    const int order = score_compare(&host->scores, offspring->score, generation->parent->score);
    if (order <= 0) {
        host_move(host, generation->parent, &offspring->flips);
        host_keep(host, generation->parent, &offspring->flips);
    }
    return order < 0;
}

static struct flips new_flips(struct host *host) {
    return (struct flips){.bits = host_allocate(host, host->landscape.size, sizeof(uint32_t))};
}

static struct winner new_winner(struct host *host) {
    return (struct winner){.flips = new_flips(host),
                           .score = host_allocate(host, host->scores.length, sizeof(limb))};
}

static void run(struct host *host) {
    const struct value *given = host->values[LAMBDA], *cap = host->values[LAMBDA_MAX];
    const bool is_adaptive = given->word >= 0;
    const double most = cap->given ? (double)cap->integer : host->landscape.size;
    struct generation generation = {.host = host,
                                    .parent = host_start(host, true),
                                    .mutant = new_winner(host),
                                    .offspring = new_winner(host),
                                    .inherited = new_flips(host)};
    double lambda = is_adaptive ? 1 : (double)given->integer;
    while (host_goes_on(host)) {
        const bool has_improved = run_generation(&generation, lambda);
        if (is_adaptive)
            lambda = has_improved ? MAX(lambda / shrinkage, 1) : MIN(lambda * growth, most);
    }
}

const struct search search_lambda_lambda = {.name = "lambda-lambda",
                                            .help = "the (1+(lambda,lambda)) GA",
                                            .parameters = parameters,
                                            .run = run};
