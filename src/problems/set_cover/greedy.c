/* Two algorithms that take the set with the least slack for each uncovered element.
 *
 * For Chvatal's greedy, the slack is the set's cost. For the dual greedy of Peis, Verschae and
 * Wierz, the prices of all uncovered elements rise together, and the slack is the cost less the
 * prices of the covered ones. Numbers have one word of binary places. Rounding prices down keeps
 * the dual feasible, and loses less than 1 in all. */
#include "problems/set_cover/model.h"

#include <stdlib.h>

enum { COST, BOUND, NUMBER_COUNT };
enum { POLL_STEPS = 1024 };

struct greedy {
    const struct set_cover *model;
    bool is_dual;
    size_t width;
    limb *slacks, *keys,
        *numbers;           /* a key is a slack per element, but may be out of date and too low */
    uint32_t *open, *keyed; /* the uncovered elements of each set: now, and when its key was made */
    uint32_t *heap;
    size_t heap_count;
    uint64_t *covered;
    struct point point;
};

static bool precedes(const struct greedy *greedy, uint32_t a, uint32_t b) {
    const int order = mpn_cmp(greedy->keys + a * greedy->width, greedy->keys + b * greedy->width,
                              (mp_size_t)greedy->width);
    return order ? order < 0 : a < b;
}

static void sift_down(struct greedy *greedy, size_t place) {
    uint32_t *heap = greedy->heap;
    const uint32_t set = heap[place];
    for (size_t child; (child = 2 * place + 1) < greedy->heap_count; place = child) {
        child += child + 1 < greedy->heap_count && precedes(greedy, heap[child + 1], heap[child]);
        if (!precedes(greedy, heap[child], set))
            break;
        heap[place] = heap[child];
    }
    heap[place] = set;
}

static void make_key(struct greedy *greedy, uint32_t set) {
    greedy->keyed[set] = greedy->open[set];
    (void)mpn_divrem_1(greedy->keys + set * greedy->width, 0, greedy->slacks + set * greedy->width,
                       (mp_size_t)greedy->width, greedy->open[set]);
}

static void take(struct greedy *greedy, uint32_t set) {
    const struct set_cover *model = greedy->model;
    const size_t width = greedy->width;
    const limb *price = greedy->keys + set * width;
    bits_add(greedy->point.bits, set);
    point_charge(&greedy->point, model->costs + set * model->width, true, model->width);
    FOR_MEMBERS (element, &model->elements, set) {
        if (bits_has(greedy->covered, *element))
            continue;
        bits_add(greedy->covered, *element);
        wide_add(greedy->numbers + BOUND * width, greedy->numbers + BOUND * width, price, width);
        FOR_MEMBERS (other, &model->covers, *element) {
            greedy->open[*other]--;
            if (greedy->is_dual)
                wide_subtract(greedy->slacks + *other * width, greedy->slacks + *other * width,
                              price, width);
        }
    }
}

/* False if the time runs out. */
static bool solve(struct greedy *greedy, const struct trial *trial) {
    const struct set_cover *model = greedy->model;
    for (uint32_t set = 0; set < model->elements.count; set++) {
        wide_copy(greedy->slacks + set * greedy->width + 1, model->costs + set * model->width,
                  model->width);
        greedy->open[set] = (uint32_t)sets_size(&model->elements, set);
        if (greedy->open[set])
            make_key(greedy, greedy->heap[greedy->heap_count++] = set);
    }
    for (size_t place = greedy->heap_count / 2; place-- > 0;)
        sift_down(greedy, place);
    for (uint64_t steps = 1; greedy->heap_count > 0; steps++) {
        const uint32_t set = greedy->heap[0];
        if (steps % POLL_STEPS == 0 && trial_must_stop(trial))
            return false;
        if (greedy->open[set] == greedy->keyed[set])
            take(greedy, set);
        if (greedy->open[set])
            make_key(greedy, set);
        else
            greedy->heap[0] = greedy->heap[--greedy->heap_count];
        sift_down(greedy, 0);
    }
    return true;
}

/* Chvatal's prices are a dual solution once they are divided by H(d), for sets of up to d elements.
 */
static void put_bound(const struct greedy *greedy, struct buffer *row) {
    const struct sets *elements = &greedy->model->elements;
    size_t largest = 1;
    mpz_t bound, divisor, view;
    for (size_t set = 0; !greedy->is_dual && set < elements->count; set++)
        largest = MAX(largest, sets_size(elements, set));
    mpz_inits(bound, divisor, NULL);
    mpz_setbit(divisor, 64);
    for (size_t size = 2; size <= largest; size++)
        mpz_add_ui(divisor, divisor, UINT64_MAX / size + 1);
    mpz_cdiv_q(bound, wide_view(view, greedy->numbers + BOUND * greedy->width, greedy->width),
               divisor);
    put_mpz(row, bound);
    mpz_clears(bound, divisor, NULL);
}

static bool conclude(struct greedy *greedy, struct trial *trial, struct error *error) {
    struct buffer *row = &trial->tables[TABLE_TRIALS];
    const bool is_solved = solve(greedy, trial);
    trial->status = is_solved ? STATUS_SOLVED : STATUS_TIMEOUT;
    put_integer(row, 0);
    put_wide(row, is_solved ? greedy->point.score : NULL, greedy->model->width);
    put_bound(greedy, row);
    return !is_solved || set_cover_report(greedy->model, &greedy->point, trial, error);
}

static bool run(const struct set_cover *model, bool is_dual, struct trial *trial,
                struct error *error) {
    const size_t count = model->elements.count, width = model->width + 1,
                 size = width * sizeof(limb);
    struct greedy greedy = {model,
                            is_dual,
                            width,
                            array_new(count, size),
                            array_new(count, size),
                            array_new(NUMBER_COUNT, size),
                            array_new(count, sizeof(uint32_t)),
                            array_new(count, sizeof(uint32_t)),
                            array_new(count, sizeof(uint32_t)),
                            .covered = array_new(bits_words(model->covers.count), sizeof(uint64_t)),
                            .point.bits = array_new(bits_words(count), sizeof(uint64_t))};
    greedy.point.score = greedy.numbers;
    const bool ok = greedy.slacks && greedy.keys && greedy.numbers && greedy.open && greedy.keyed &&
                            greedy.heap && greedy.covered && greedy.point.bits
                        ? conclude(&greedy, trial, error)
                        : fail_memory(error);
    free(greedy.slacks);
    free(greedy.keys);
    free(greedy.numbers);
    free(greedy.open);
    free(greedy.keyed);
    free(greedy.heap);
    free(greedy.covered);
    free(greedy.point.bits);
    return ok;
}

static bool run_primal(void *model, const struct setting *setting, struct trial *trial,
                       struct error *error) {
    (void)setting;
    return run(model, false, trial, error);
}

static bool run_dual(void *model, const struct setting *setting, struct trial *trial,
                     struct error *error) {
    (void)setting;
    return run(model, true, trial, error);
}

// clang-format off
#define GREEDY(symbol, title, text, its_run, its_problem, its_model, columns)                      \
    const struct algorithm symbol = {                                                              \
        .name = title, .help = text, .problem = its_problem,                                       \
        .tables = (const struct column *const[TABLE_COUNT]){                                       \
            [TABLE_TRIALS] = basic_trial_columns, [TABLE_SOLUTIONS] = columns},                    \
        .model = its_model, .is_classical = true, .run = its_run}
#define BOTH(prefix, ...)                                                                          \
    GREEDY(prefix##_greedy, "greedy", "the least cost for each new element: factor H(largest set)",\
           run_primal, __VA_ARGS__);                                                               \
    GREEDY(prefix##_dual_greedy, "dual-greedy", "raises all prices together: factor f",            \
           run_dual, __VA_ARGS__)
// clang-format on

FOR_EACH_FRONT_END(BOTH);
