/* What the algorithms for vertex cover share. */
#ifndef EVOCOVER_PROBLEMS_VERTEX_COVER_PROBLEM_H
#define EVOCOVER_PROBLEMS_VERTEX_COVER_PROBLEM_H

#include "solvers/keeper.h"

extern const struct problem problem_vertex_cover;

/* A feed of the very changes that the dual heuristics meet. */
extern const struct model_type vertex_cover_feed;

extern const struct column vertex_cover_solution_columns[], vertex_cover_certificate_columns[];

#endif
