#include "solvers/bit_strings/search.h"

#include "core/tracer.h"

#include <stdlib.h>

enum { INIT, TARGET, ENGINE, MUTATION, RATE, BETA };
enum { INIT_AUTO, INIT_RANDOM, INIT_EMPTY, INIT_FULL };
enum { TARGET_AUTO, TARGET_FEASIBLE, TARGET_NONE };
enum { COST, OLD_COST, MOST_COST, UNCOVERED, THRESHOLD, ADDED, REMOVED, NUMBER_COUNT };

// clang-format off
#define SEARCH_PARAMETERS                                                                          \
    {"init", PARAMETER_WORD, .fallback = "auto",                                                   \
     .words = (const char *const[]){"auto", "random", "empty", "full", NULL},                      \
     .help = "the first point; auto is random, or with changes the primal-dual cover"},            \
    {"target", PARAMETER_BIG, .unseeded = true, .fallback = "auto",                                \
     .words = (const char *const[]){"auto", "feasible", "none", NULL},                             \
     .help = "stop when feasible at this cost; auto is none, or with changes feasible"},           \
    ENGINE_PARAMETER
#define MUTATION_PARAMETERS                                                                        \
    {"mutation", PARAMETER_WORD, .fallback = "standard",                                           \
     .words = (const char *const[]){"standard", "resample", "heavy-tailed", NULL},                 \
     .help = "resample repeats a mutation that flips nothing; heavy-tailed draws each rate"},      \
    {"rate", PARAMETER_RATIO, .fallback = "1", .most = 1000000,                                    \
     .help = "mean flips, at least 0.001: each of n bits has probability rate / n"},               \
    {"beta", PARAMETER_RATIO, .fallback = "1.5", .least = 1, .most = 10,                           \
     .help = "heavy tails: a rate r from 1 to n / 2 has a probability like r^-beta"}
#define OBJECTIVE_COLUMNS(whose)                                                                   \
    {"cost", COLUMN_NUMBER, "Cost of " whose ", with its penalties"},                              \
    {"uncovered", COLUMN_INTEGER, "Demands without a penalty that it leaves uncovered"}
// clang-format on

const struct parameter bit_rls_parameters[] = {SEARCH_PARAMETERS, {0}};
const struct parameter bit_ea_parameters[] = {SEARCH_PARAMETERS, MUTATION_PARAMETERS, {0}};
const struct parameter bit_gsemo_parameters[] = {SEARCH_PARAMETERS, MUTATION_PARAMETERS, {0}};

const struct column bit_trace_columns[] = {
    TRACE_COLUMNS, OBJECTIVE_COLUMNS("the most nearly feasible point"), {0}};
const struct column bit_front_columns[] = {OBJECTIVE_COLUMNS("a member"), {0}};

bool bit_search_check(const struct scenario *scenario, const struct setting *setting,
                      struct error *error) {
    (void)scenario;
    if (setting->parameters == bit_rls_parameters)
        return true;
    if (setting->values[MUTATION]->word == MUTATION_HEAVY_TAILED &&
        !setting->values[RATE]->is_default)
        return fail_input(error, "heavy-tailed mutation draws its own rate");
    return setting->values[RATE]->real >= 0.001 ||
           fail_input(error, "rate must be at least 0.001; it is the mean number of flips");
}

static limb *number(const struct bit_search *search, size_t which) {
    return search->numbers + which * search->landscape.width;
}

static size_t word_total(const struct bit_search *search) {
    return bits_words(search->landscape.size);
}

static struct point member_at(const struct bit_search *search, const struct archive *archive,
                              size_t index) {
    const size_t width = search->landscape.width;
    return (struct point){archive->members[index], NULL, *archive_second(archive, index, width),
                          archive->points + 2 * index * width};
}

struct point bit_search_best(const struct bit_search *search) {
    return search->has_population ? member_at(search, &search->archive, search->archive.count - 1)
                                  : search->point;
}

static bool is_solved(const struct bit_search *search) {
    const struct point best = bit_search_best(search);
    return search->has_target && best.uncovered == 0 &&
           !wide_less(number(search, MOST_COST), best.cost, search->landscape.width);
}

static void describe(const void *search, struct buffer *row) {
    const struct point best = bit_search_best(search);
    put_wide(row, best.cost, ((const struct bit_search *)search)->landscape.width);
    put_integer(row, best.uncovered);
}

static void release_bits(void *context, void *bits) {
    (void)context;
    free(bits);
}

static bool is_refused(struct bit_search *search, const struct point *point) {
    const size_t width = search->landscape.width;
    wide_set(number(search, UNCOVERED), point->uncovered, width);
    return archive_threshold(&search->archive, point->cost, number(search, THRESHOLD), width) &&
           !wide_less(number(search, UNCOVERED), number(search, THRESHOLD), width);
}

static uint64_t *copy_bits(const struct bit_search *search, const uint64_t *bits) {
    uint64_t *copy = malloc((word_total(search) + 1) * sizeof *copy);
    return copy ? memcpy(copy, bits, word_total(search) * sizeof *copy) : NULL;
}

static void flip_all(const struct mutator *mutator, uint64_t *bits) {
    for (uint32_t i = 0; i < mutator->count; i++)
        bits_flip(bits, mutator->flips[i]);
}

static void mutate(struct bit_search *search, struct point *point) {
    const struct landscape *landscape = &search->landscape;
    const struct mutator *mutator = &search->mutator;
    if (search->is_literal) {
        flip_all(mutator, point->bits);
        landscape->evaluate(landscape->model, point);

        return;
    }
    for (uint32_t i = 0; i < mutator->count; i++) {
        bits_flip(point->bits, mutator->flips[i]);
        landscape->flip(landscape->model, point, mutator->flips[i]);
    }
}

/* Whatever it covers, an offspring that costs more than a feasible parent is worse. */
SPECIALIZED bool is_dearer(struct bit_search *search, size_t width) {
    limb *sums = search->numbers + ADDED * width;
    wide_set(sums, 0, 2 * width);
    for (uint32_t i = 0; i < search->mutator.count; i++) {
        const uint32_t bit = search->mutator.flips[i];
        limb *sum = sums + bits_has(search->point.bits, bit) * width;
        wide_add(sum, sum, search->landscape.prices + bit * width, width);
    }
    return wide_less(search->numbers + REMOVED * width, sums, width);
}

/* The offspring takes its parent's place, and gives it back if it is worse. */
SPECIALIZED bool step_alone(struct bit_search *search, size_t width) {
    struct point *point = &search->point;
    limb *old_cost = search->numbers + OLD_COST * width;
    const uint64_t old_uncovered = point->uncovered;
    if (old_uncovered == 0 && search->landscape.prices && !search->is_literal &&
        is_dearer(search, width))
        return false;
    wide_copy(old_cost, point->cost, width);
    mutate(search, point);
    if (point->uncovered != old_uncovered ? point->uncovered < old_uncovered
                                          : !wide_less(old_cost, point->cost, width))
        return true;
    if (point->counts) {
        mutate(search, point);
    } else {
        flip_all(&search->mutator, point->bits);
        point->uncovered = old_uncovered;
        wide_copy(point->cost, old_cost, width);
    }
    return false;
}

/* The offspring borrows its parent's bits, which are copied only if it stays. */
static bool step_in_population(struct bit_search *search, bool *lacks_memory) {
    struct point offspring = member_at(search, &search->archive,
                                       random_below(&search->trial->random, search->archive.count));
    wide_copy(search->point.cost, offspring.cost, search->landscape.width);
    offspring.cost = search->point.cost;
    mutate(search, &offspring);
    const bool stays = !is_refused(search, &offspring);
    uint64_t *bits = stays ? copy_bits(search, offspring.bits) : NULL;
    flip_all(&search->mutator, offspring.bits);
    *lacks_memory = stays && !(bits && archive_insert(&search->archive, offspring.cost,
                                                      number(search, UNCOVERED), bits));
    return stays && !*lacks_memory;
}

bool bit_search_run(struct bit_search *search, uint64_t change, uint64_t budget,
                    uint64_t *evaluations) {
    struct trial *trial = search->trial;
    struct tracer tracer = tracer_start(trial, change, *evaluations, describe, search);
    bool lacks_memory = false;
    trial->status = is_solved(search) ? STATUS_SOLVED : STATUS_BUDGET;
    if (search->landscape.size == 0 && trial->status == STATUS_BUDGET)
        *evaluations = budget;
    while (trial->status == STATUS_BUDGET && *evaluations < budget && !lacks_memory) {
        if (pacer_must_stop(&search->pacer, trial)) {
            trial->status = STATUS_TIMEOUT;
            break;
        }
        ++*evaluations;
        mutator_draw(&search->mutator, &trial->random);
        if (search->mutator.count == 0)
            continue;
        tracer_before(&tracer, *evaluations);
        const bool is_kept = search->has_population
                                 ? step_in_population(search, &lacks_memory)
                                 : WITH_WIDTH(search->landscape.width, step_alone, search);
        if (is_kept && is_solved(search))
            trial->status = STATUS_SOLVED;
    }
    tracer_finish(&tracer, *evaluations);
    return !lacks_memory;
}

/* Takes over the bits. */
static bool offer(struct bit_search *search, const struct point *point) {
    if (!is_refused(search, point))
        return archive_insert(&search->archive, point->cost, number(search, UNCOVERED),
                              point->bits);
    free(point->bits);
    return true;
}

void bit_search_revise(struct bit_search *search,
                       void (*revise)(void *context, struct point *point), void *context) {
    const size_t width = search->landscape.width;
    if (!search->has_population)
        revise(context, &search->point);
    for (size_t i = 0; i < search->archive.count; i++) {
        struct point member = member_at(search, &search->archive, i);
        revise(context, &member);
        search->archive.points[(2 * i + 1) * width] = member.uncovered;
    }
}

bool bit_search_resort(struct bit_search *search) {
    struct archive old = search->archive;
    bool ok = true;
    search->archive = (struct archive){old.width, old.boxes, .release = release_bits};
    for (size_t i = 0; i < old.count; i++) {
        const struct point member = member_at(search, &old, i);
        ok &= offer(search, &member);
    }
    old.count = 0;
    archive_free(&old);
    return ok;
}

static void set_target(struct bit_search *search, const struct value *target, bool has_start) {
    const size_t width = search->landscape.width;
    mpz_t given;
    search->has_target = target->word != TARGET_NONE && (target->word != TARGET_AUTO || has_start);
    (void)mpz_init_set_str(given, target->word < 0 ? target->text : "-1", 10);
    memset(number(search, MOST_COST), 0xff, width * sizeof(limb));
    if (mpz_sgn(given) >= 0 && mpz_size(given) <= width)
        wide_from_mpz(number(search, MOST_COST), given, width);
    mpz_clear(given);
}

static void choose_bits(struct bit_search *search, int init, const uint64_t *start,
                        uint64_t *bits) {
    if (init == INIT_AUTO && start)
        memcpy(bits, start, word_total(search) * sizeof *bits);
    else if (init == INIT_AUTO || init == INIT_RANDOM)
        bits_draw(bits, search->landscape.size, &search->trial->random);
    for (uint32_t bit = 0; init == INIT_FULL && bit < search->landscape.size; bit++)
        bits_add(bits, bit);
}

/* Flipping the bits one by one fills the counts. */
static void place_point(struct bit_search *search, const uint64_t *bits) {
    const struct landscape *landscape = &search->landscape;
    struct point *point = &search->point;
    if (!point->counts)
        memcpy(point->bits, bits, word_total(search) * sizeof *bits);
    landscape->evaluate(landscape->model, point);
    FOR_BITS (bit, bits, point->counts ? word_total(search) : 0) {
        bits_add(point->bits, bit);
        landscape->flip(landscape->model, point, (uint32_t)bit);
    }
}

bool bit_search_init(struct bit_search *search, const struct landscape *landscape,
                     const struct setting *setting, const uint64_t *start, struct trial *trial) {
    static const struct boxes finest = {0};
    const struct value *const *values = setting->values;
    *search =
        (struct bit_search){*landscape,
                            trial,
                            values[ENGINE]->word == ENGINE_LITERAL,
                            setting->parameters == bit_gsemo_parameters,
                            .archive = {landscape->width, &finest, .release = release_bits},
                            .numbers = array_new(NUMBER_COUNT, landscape->width * sizeof(limb))};
    const bool has_counts =
        landscape->count_count && !search->is_literal && !search->has_population;
    search->point =
        (struct point){array_new(word_total(search), sizeof(uint64_t)),
                       has_counts ? array_new(landscape->count_count, sizeof(uint32_t)) : NULL, 0,
                       search->numbers};
    const bool has_mutator =
        setting->parameters == bit_rls_parameters
            ? mutator_init(&search->mutator, MUTATION_ONE_BIT, landscape->size, 1, 0)
            : mutator_init(&search->mutator, values[MUTATION]->word, landscape->size,
                           values[RATE]->real, values[BETA]->real);
    struct point first = {array_new(word_total(search), sizeof(uint64_t)), .cost = search->numbers};
    const bool ok = has_mutator && search->numbers && search->point.bits && first.bits &&
                    (search->point.counts || !has_counts);
    if (ok) {
        set_target(search, values[TARGET], start != NULL);
        choose_bits(search, values[INIT]->word, start, first.bits);
        place_point(search, first.bits);
        first.uncovered = search->point.uncovered;
    }
    if (ok && search->has_population)
        return offer(search, &first);
    free(first.bits);
    return ok;
}

void bit_search_free(struct bit_search *search) {
    archive_free(&search->archive);
    mutator_free(&search->mutator);
    free(search->point.bits);
    free(search->point.counts);
    free(search->numbers);
}

void bit_search_put_front(const struct bit_search *search) {
    const size_t width = search->landscape.width;
    for (size_t i = 0; i < 2 * search->archive.count; i++)
        put_wide(&search->trial->tables[TABLE_FRONT], search->archive.points + i * width, width);
}

bool bit_search_trial(const struct landscape *landscape, point_report *report,
                      const struct setting *setting, struct trial *trial, struct error *error) {
    struct buffer *row = &trial->tables[TABLE_TRIALS];
    struct bit_search search;
    uint64_t evaluations = 1;
    bool ok = (bit_search_init(&search, landscape, setting, NULL, trial) &&
               bit_search_run(&search, 0, trial->budget, &evaluations)) ||
              fail_memory(error);
    if (ok) {
        const struct point best = bit_search_best(&search);
        put_integer(row, evaluations);
        put_wide(row, best.uncovered ? NULL : best.cost, landscape->width);
        put_cell(row, cell_none());
        bit_search_put_front(&search);
        ok = best.uncovered || report(landscape->model, &best, trial, error);
    }
    bit_search_free(&search);
    return ok;
}
