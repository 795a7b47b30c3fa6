#include "problems/vertex_cover/checker.h"

#include <inttypes.h>
#include <stdlib.h>

struct audit {
    const struct dual_claim *claim;
    mp_limb_t *loads; /* of each vertex, one word wider than a value */
    mpz_t sum, cover;
};

static mpz_srcptr number_at(mpz_ptr view, const mp_limb_t *array, size_t index, size_t width) {
    return mpz_roinit_n(view, array + index * width, (mp_size_t)width);
}

/* The sign of load less weight. */
static int excess(const struct audit *audit, uint32_t vertex) {
    const size_t width = audit->claim->width;
    mpz_t load, weight;
    return mpz_cmp(number_at(load, audit->loads, vertex, width + 1),
                   number_at(weight, audit->claim->weights, vertex, width));
}

static void add_up(struct audit *audit) {
    const struct dual_claim *claim = audit->claim;
    const mp_size_t width = (mp_size_t)claim->width;
    for (uint32_t e = 0; e < claim->edge_count; e++) {
        const uint32_t ends[] = {claim->ends[e].u, claim->ends[e].v};
        mpz_t view;
        mpz_srcptr value = number_at(view, claim->values, e, claim->width);
        if (mpz_sgn(value) == 0)
            continue;
        mpz_add(audit->sum, audit->sum, value);
        for (size_t side = 0; side < 2; side++) {
            mp_limb_t *load = audit->loads + ends[side] * (claim->width + 1);
            (void)mpn_add(load, load, width + 1, claim->values + e * claim->width, width);
        }
    }
}

static bool check_tight_cover(struct audit *audit, struct error *error) {
    const struct dual_claim *claim = audit->claim;
    for (uint32_t e = 0; e < claim->edge_count; e++)
        if (!claim->in_cover[claim->ends[e].u] && !claim->in_cover[claim->ends[e].v])
            return fail(error, "check failed: edge %" PRIu32 " is not covered", e + 1);
    for (uint32_t v = 0; v < claim->vertex_count; v++) {
        mpz_t view;
        if (claim->in_cover[v])
            mpz_add(audit->cover, audit->cover, number_at(view, claim->weights, v, claim->width));
    }
    if (mpz_cmp(audit->cover, claim->value) != 0)
        return fail(error, "check failed: the value is not the weight of the cover");
    mpz_submul_ui(audit->cover, audit->sum, 2);
    return mpz_sgn(audit->cover) <= 0 ||
           fail(error, "check failed: the value is more than twice the bound");
}

static bool check(struct audit *audit, struct error *error) {
    const struct dual_claim *claim = audit->claim;
    bool feasible = true;
    add_up(audit);
    for (uint32_t v = 0; v < claim->vertex_count; v++)
        feasible = feasible && excess(audit, v) <= 0;
    if (feasible != (claim->bound != NULL))
        return fail(error, "check failed: the dual solution is %sfeasible", feasible ? "" : "not ");
    if (feasible && mpz_cmp(audit->sum, claim->bound) != 0)
        return fail(error, "check failed: the bound is not the sum of the dual values");
    bool maximal = feasible;
    for (uint32_t e = 0; maximal && e < claim->edge_count; e++)
        maximal = excess(audit, claim->ends[e].u) == 0 || excess(audit, claim->ends[e].v) == 0;
    if (maximal != (claim->value != NULL))
        return fail(error, "check failed: the dual solution is %smaximal", maximal ? "" : "not ");
    return !maximal || check_tight_cover(audit, error);
}

bool check_dual_claim(const struct dual_claim *claim, struct error *error) {
    struct audit audit = {.claim = claim};
    audit.loads = calloc((size_t)claim->vertex_count + 1, (claim->width + 1) * sizeof(mp_limb_t));
    if (!audit.loads)
        return fail_memory(error);
    mpz_inits(audit.sum, audit.cover, NULL);
    const bool ok = check(&audit, error);
    mpz_clears(audit.sum, audit.cover, NULL);
    free(audit.loads);
    return ok;
}
