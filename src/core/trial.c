#include "core/trial.h"

#include "core/algorithm.h"
#include "core/clock.h"

#include <math.h>

const char *const status_names[] = {"solved", "budget", "timeout", "failed", NULL};
const char *const table_names[] = {"trials",     "changes",     "trace",      "front",
                                   "solutions",  "certificate", "assignment", "counts",
                                   "statements", "findings",    NULL};

const struct column basic_trial_columns[] = {TRIAL_COLUMNS, {0}};

bool trial_must_stop(const struct trial *trial) {
    return trial_is_abandoned(trial) ||
           (isfinite(trial->time_limit) && clock_now() - trial->started >= trial->time_limit);
}

double trial_pause(void) {
    return clock_now();
}

void trial_resume(struct trial *trial, double paused) {
    trial->started += clock_now() - paused;
}
