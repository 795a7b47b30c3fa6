/* What `evocover summary` shows of a census. */
#ifndef EVOCOVER_CLI_CENSUS_H
#define EVOCOVER_CLI_CENSUS_H

#include "io/results/census.h"

/* Completes and prints a grid of the configurations, then the extremal graphs and statements. */
bool census_show(struct sheet *grid, struct stored *stored, const struct sheet *configs,
                 struct error *error);

#endif
