/* A small table in memory, and the one that describes the configurations of an experiment. */
#ifndef EVOCOVER_PLAN_SHEET_H
#define EVOCOVER_PLAN_SHEET_H

#include "plan/job.h"

/* A zeroed struct with a `row_count` is an empty sheet. Running out of memory is remembered. */
struct sheet {
    size_t row_count, column_count, capacity;
    struct column *columns;
    struct cell **cells; /* of each column */
    struct arena arena;
    bool failed;
};

/* Sets one cell, adding the column if it is new. The name and any text are copied. */
void sheet_set(struct sheet *sheet, size_t row, struct column column, struct cell cell);
/* The cells of a column, or NULL. */
const struct cell *sheet_column(const struct sheet *sheet, const char *name);
void sheet_free(struct sheet *sheet);

/* Fills a zeroed sheet with one row for each configuration of a surveyed experiment. */
bool sheet_of_configs(struct sheet *sheet, const struct job *job,
                      const struct experiment *experiment, struct error *error);

#endif
