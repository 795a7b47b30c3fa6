/* The folder RESULTS.parts, where a run keeps all that is not yet in the results file: its claim,
 * the manifest, copies of the inputs, the journals, and the merged file until that is whole. */
#ifndef EVOCOVER_IO_JOURNAL_PARTS_H
#define EVOCOVER_IO_JOURNAL_PARTS_H

#include "io/bundle.h"

#define PARTS_SUFFIX ".parts"
#define JOURNAL_SUFFIX ".journal"
#define RUNNING_SUFFIX ".running" /* see cli/crash.h */
#define MERGED_NAME "merged.tmp"

/* Refuses a path that cannot take a results file, or that is one of the job's own files. */
bool parts_check_results_path(const char *path, const struct bundle *bundle, struct error *error);

bool parts_is_journal(const char *name);
/* Whether a run made this file, and leaves it to be cleared away. The manifest does not count. */
bool parts_is_leftover(const char *name);

/* Appends the path of each chosen file as a cell. */
bool parts_list(const char *folder, bool (*chosen)(const char *name), struct buffer *paths,
                struct error *error);

bool parts_journal_path(struct path *path, const char *folder, const char *token, int rank,
                        struct error *error);

/* A name for a run that tells it from any other. NULL when memory runs out. */
const char *parts_new_token(struct arena *arena, const char *hosts);

#endif
