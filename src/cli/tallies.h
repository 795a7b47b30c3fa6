/* What `evocover summary` shows of a problem that counts graphs. */
#ifndef EVOCOVER_CLI_TALLIES_H
#define EVOCOVER_CLI_TALLIES_H

#include "io/results/tallies.h"

/* Completes and prints a grid of the configurations, then the extremal graphs and statements. */
bool tallies_show(struct dataframe *grid, struct stored *stored, const struct dataframe *configs,
                  struct error *error);

#endif
