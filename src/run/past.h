/* The jobs of the runs before this one: that of the results file, and that of the manifest. They
 * are only compared with, so one that cannot be read counts as none. For rank 0. */
#ifndef EVOCOVER_RUN_PAST_H
#define EVOCOVER_RUN_PAST_H

#include "run/difference.h"
#include "run/output.h"

/* For an output with trials that its job does not describe. False if it cannot tell why. */
bool past_find_difference(struct output *output, struct difference *difference);

/* Marks each experiment that now has `check: all`, and did not have it in the latest run. */
void past_find_raised_checks(struct output *output, bool *is_raised);

#endif
