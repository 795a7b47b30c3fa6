/* One bit for each set. The counts are the chosen sets of each element. */
#include "problems/set_cover/model.h"
#include "solvers/bit_strings/search.h"

static void flip(const void *opaque, struct point *point, uint32_t set) {
    const struct set_cover *model = opaque;
    const bool is_on = bits_has(point->bits, set);
    uint64_t turned = 0;
    point_charge(point, model->costs + set * model->width, is_on, model->width);
    FOR_MEMBERS (element, &model->elements, set)
        turned += point_turns(point, &model->covers, 0, *element, set, is_on);
    point->uncovered += is_on ? -turned : turned;
}

static void evaluate(const void *opaque, struct point *point) {
    const struct set_cover *model = opaque;
    const size_t words = bits_words(model->covers.count);
    wide_set(point->cost, 0, model->width);
    memset(model->scratch, 0, words * sizeof *model->scratch);
    FOR_BITS (set, point->bits, bits_words(model->elements.count)) {
        point_charge(point, model->costs + set * model->width, true, model->width);
        FOR_MEMBERS (element, &model->elements, set)
            bits_add(model->scratch, *element);
    }
    point->uncovered = model->covers.count;
    for (size_t word = 0; word < words; word++)
        point->uncovered -= word_count(model->scratch[word]);
}

static bool run(void *opaque, const struct setting *setting, struct trial *trial,
                struct error *error) {
    const struct set_cover *model = opaque;
    const struct landscape landscape = {model,        (uint32_t)model->elements.count,
                                        model->width, model->covers.count,
                                        flip,         evaluate,
                                        model->costs};
    return bit_search_trial(&landscape, set_cover_report, setting, trial, error);
}

#define SEARCHES(prefix, its_problem, its_model, columns)                                          \
    BIT_STRING_ALGORITHMS(prefix, its_problem, its_model, bit_search_check,                        \
                          run, [TABLE_TRIALS] = basic_trial_columns, [TABLE_SOLUTIONS] = columns)

FOR_EACH_FRONT_END(SEARCHES);
