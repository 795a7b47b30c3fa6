/* What the algorithms for vertex cover share. */
#ifndef EVOCOVER_PROBLEMS_VERTEX_COVER_PROBLEM_H
#define EVOCOVER_PROBLEMS_VERTEX_COVER_PROBLEM_H

#include "dynamic/maintainer.h"

extern const struct problem problem_vertex_cover;

/* A feed of the very changes that the dual heuristics meet. */
extern const struct model_type vertex_cover_feed;

/* For one with changes, between two of them. */
void vertex_cover_feed_keep(struct feed *feed, struct saver *saver);

/* For algorithms whose solution is a cover and no more: says if `effective` cannot spoil it. */
const char *vertex_cover_warn(const struct scenario *scenario, const struct setting *setting);

extern const struct column vertex_cover_solution_columns[], vertex_cover_certificate_columns[];

#endif
