/* Writes a results file. docs/results.md describes its layout. */
#ifndef EVOCOVER_IO_RESULTS_WRITER_H
#define EVOCOVER_IO_RESULTS_WRITER_H

#include "io/bundle.h"
#include "io/provenance.h"
#include "plan/record.h"

typedef bool trial_visitor(void *context, uint64_t trial, struct record *record,
                           struct error *error);

/* Shows the finished trials of one configuration in order, and the same ones each time. */
typedef bool trial_source(void *source, const struct config *config, trial_visitor *visit,
                          void *context, struct error *error);

struct contents {
    const struct bundle *bundle; /* surveyed, and with its inputs copied */
    const struct provenance *provenance;
    bool complete;
    trial_source *trials;
    void *source;
};

bool results_write(const char *path, const struct contents *contents, struct error *error);

#endif
