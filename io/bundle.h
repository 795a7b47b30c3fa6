/* A job's text together with the files that it names: all that is needed to run it.
 *
 * A bundle is first made from the user's files. A run then keeps copies of them, named by their
 * hashes, beside its journals and at last in the results file, and makes bundles from those. */
#ifndef EVOCOVER_IO_BUNDLE_H
#define EVOCOVER_IO_BUNDLE_H

#include "io/file.h"
#include "plan/job.h"

/* One file that one pattern of the job matched. */
struct input {
    const char *pattern, *name;
    const char *hash;    /* of its bytes; empty until it has been copied */
    struct digest stamp; /* of its size and time when it was matched */
};

/* A zeroed struct is an empty bundle. It must not move once it has a job. */
struct bundle {
    const char *job_name, *job_text;
    struct input *inputs; /* those of one pattern stand together */
    size_t input_count, capacity;
    size_t recent; /* where the search for a name begins */

    /* Opens the copy with a hash, or returns -1. NULL while the user's own files are read. */
    int (*open_copy)(void *store, const char *hash, struct error *error);
    void *store;

    const char *folder; /* to which the job's paths are relative */
    struct files files;
    struct job job;
    struct arena arena;
};

/* Provides the files of a folder, without any job. */
bool bundle_from_folder(struct bundle *bundle, const char *folder, struct error *error);
/* Reads a job file, and expands the job. */
bool bundle_from_job_file(struct bundle *bundle, const char *path, struct error *error);

/* To make a bundle from copies: add the inputs, set `open_copy` and `store`, then expand. All
 * text is copied. */
bool bundle_add_input(struct bundle *bundle, struct cell pattern, struct cell name,
                      struct cell hash, struct error *error);
bool bundle_expand(struct bundle *bundle, struct cell job_name, struct cell job_text,
                   struct error *error);

/* Returns an open file, or -1. */
int bundle_open_input(const struct bundle *bundle, const struct input *input, struct error *error);

/* Copies every input into a folder, and from then on reads the copies. */
bool bundle_copy_inputs(struct bundle *bundle, const char *folder, struct error *error);
/* The `open_copy` of such a folder, whose path is the store. */
int bundle_open_in_folder(void *folder, const char *hash, struct error *error);

void bundle_free(struct bundle *bundle);

#endif
