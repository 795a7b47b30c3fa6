/* What a trial reports of a dual solution. */
#ifndef EVOCOVER_PROBLEMS_VERTEX_COVER_OUTCOME_H
#define EVOCOVER_PROBLEMS_VERTEX_COVER_OUTCOME_H

#include "problems/vertex_cover/dual.h"

/* Appends the cells `evaluations`, `value` and `bound`. */
void outcome_put(struct buffer *row, uint64_t evaluations, const struct dual *dual);

/* A tracer_describe for a struct dual: the sum of Y, the violated vertices, the slack edges. */
void outcome_describe(const void *dual, struct buffer *row);

/* Fills the solutions and the certificate, if the trial wants them. */
void outcome_put_solution(struct trial *trial, const struct dual *dual);

/* Runs the independent checker, outside the trial's own time. */
bool outcome_check(struct trial *trial, const struct dual *dual, struct error *error);

#endif
