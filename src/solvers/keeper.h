/* Runs a trial of an algorithm that keeps a cover up to date, and writes its rows. Making the
 * changes and finding the numbers of their edges is not the algorithm's time. */
#ifndef EVOCOVER_SOLVERS_KEEPER_H
#define EVOCOVER_SOLVERS_KEEPER_H

#include "core/recourse.h"
#include "solvers/snapshot.h"

// clang-format off
#define RECOURSE_COLUMN {"recourse", COLUMN_INTEGER, "Vertices that entered or left the cover"}
#define EFFORT_COLUMNS                                                                             \
    RECOURSE_COLUMN,                                                                               \
    WORK_COLUMN
#define EDITS_COLUMN {"edits", COLUMN_INTEGER, "Edits in this change"}
// clang-format on

extern const struct column keeper_trial_columns[], keeper_change_columns[],
    keeper_assignment_columns[];

/* The model of such algorithms begins with this. */
struct feed {
    const struct scenario *scenario;
    struct reading reading;
    struct snapshot snapshot;
    /* Makes one change to the snapshot; change 0 starts anew. False when memory runs out. */
    bool (*change)(struct feed *feed, struct digest seed, uint64_t change);
};

/* The state of an algorithm begins with this. */
struct keeper {
    const struct keeper_type *type;
    const struct scenario *scenario;
    const struct snapshot *snapshot;
    const struct setting *setting;
    struct trial *trial;
    uint64_t change;
    uint64_t evaluations, work; /* since the latest row */
    uint64_t spent;             /* evaluations before that */
    bool goes_on;               /* to the next change, even if the budget of this one ran out */
    bool lacks_start; /* it has no cover before the first change, whose recourse is thus unknown */
    struct recourse recourse;
};

struct keeper_type {
    bool is_stepwise; /* the snapshot must never be ahead of the algorithm */
    /* Takes in the snapshot. These two set the trial's status if it is not `solved`. */
    bool (*start)(struct keeper *keeper, struct error *error);
    /* Takes in the updates of one change, up to UPDATE_END. */
    bool (*apply)(struct keeper *keeper, const struct update *update, struct error *error);
    /* Appends the cells `value` and `bound`. */
    void (*put)(const struct keeper *keeper, struct buffer *row);
    bool (*check)(const struct keeper *keeper, struct error *error);
    /* Fills the solutions and the certificate, if the trial wants them. */
    void (*report)(const struct keeper *keeper);
    void (*free)(struct keeper *keeper);
    /* May be NULL. Prefetches what an update will need: while it is far off, what it names, and
     * when it is near, what that leads to. The numbers of edges may still change before it. */
    void (*expect)(const struct keeper *keeper, const struct update *far,
                   const struct update *near);
};

void keeper_put_assignment(const struct keeper *keeper, uint32_t edge, uint32_t owner);

/* `keeper` begins a zeroed state of the type's own. */
bool keeper_run(struct keeper *keeper, const struct keeper_type *type, struct feed *feed,
                const struct setting *setting, struct trial *trial, struct error *error);

#endif
