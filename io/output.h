/* The output of a run as rank 0 manages it: the results file, and the folder RESULTS.parts with
 * the claim, the manifest, copies of the inputs and the journals. A kill at any moment leaves a
 * state from which the same command goes on. */
#ifndef EVOCOVER_IO_OUTPUT_H
#define EVOCOVER_IO_OUTPUT_H

#include "io/journal/claim.h"
#include "io/journal/manifest.h"
#include "io/ledger.h"

#define PARTS_SUFFIX ".parts"

/* A zeroed struct is closed. It must not move while it is open. */
struct output {
    const char *path;
    struct path parts;
    struct claim claim;
    struct manifest manifest;
    struct bundle *bundle;
    struct results earlier; /* the file that is being extended, if any */
    struct ledger ledger;
    struct balance balance;
    bool is_current; /* the earlier file is complete, and from this very job */
    struct arena arena;
};

/* Claims the output for a surveyed job, and finds what is finished. Nothing that exists is touched
 * unless `overwrite` is set. Close the output whatever the outcome. */
bool output_open(struct output *output, const char *path, struct bundle *bundle, bool overwrite,
                 struct error *error);

/* Lays out what the ranks need: copies of the inputs, and a manifest with a new token. */
bool output_begin(struct output *output, const struct machines *machines, struct error *error);

/* Claims the output of a run that has stopped, and fills a zeroed bundle with its job. */
bool output_reopen(struct output *output, const char *path, struct bundle *bundle,
                   struct error *error);

/* Writes all that is finished to the results file, and only then removes the journals. */
bool output_merge(struct output *output, struct error *error);

void output_close(struct output *output);

#endif
