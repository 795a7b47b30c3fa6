/* Results as they are now, also while their run goes on. It takes no claim, and writes nothing
 * there. */
#ifndef EVOCOVER_RUN_VIEW_H
#define EVOCOVER_RUN_VIEW_H

#include "io/results/results.h"

/* As results_open. If a run has begun and is not merged, it opens a temporary file of all that the
 * run has finished, and sets `is_snapshot`. */
bool view_open(struct results *results, const char *path, bool *is_snapshot, struct error *error);

#endif
