/* What the four dual heuristics share: their parameters, tables, model and trial. */
#ifndef EVOCOVER_PROBLEMS_VERTEX_COVER_HEURISTIC_H
#define EVOCOVER_PROBLEMS_VERTEX_COVER_HEURISTIC_H

#include "problems/vertex_cover/problem.h"

extern const struct parameter heuristic_parameters[], heuristic_fifth_parameters[];
extern const struct column *const heuristic_tables[TABLE_COUNT];
extern const struct model_type heuristic_model;

enum heuristic_selection { SELECT_ONE_EDGE, SELECT_EACH_EDGE };

/* Runs a trial. The setting's table of parameters tells whether the 1/5-th rule applies. */
bool heuristic_run(void *model, enum heuristic_selection selection, const struct setting *setting,
                   struct trial *trial, struct error *error);

#endif
