/* The statements of one setting, and their verdicts in one trial. */
#ifndef EVOCOVER_PROBLEMS_CENSUS_DOCKET_H
#define EVOCOVER_PROBLEMS_CENSUS_DOCKET_H

#include "problems/census/conjecture.h"

/* A zeroed struct is empty. */
struct docket {
    const struct value *value; /* from which it was read */
    struct docket_entry *entries;
    size_t count;
    bool has_typed;
    struct arena arena;
};

/* Reads the parameter `statements`, unless it has done so, and clears the verdicts. */
bool docket_open(struct docket *docket, const struct value *statements, struct error *error);

/* Refuses a statement that cannot take a graph of this size. */
bool docket_check_reach(const struct docket *docket, struct reach size, struct error *error);

/* The findings of a named statement go straight to the table. */
void docket_judge(struct docket *docket, struct profile *profile, struct buffer *findings);

void docket_report(const struct docket *docket, struct buffer *verdicts, struct buffer *findings);

void docket_free(struct docket *docket);

#endif
