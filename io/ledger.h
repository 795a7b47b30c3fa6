/* Which trials are finished, and where each is kept: in a journal or in an earlier results file.
 * It takes memory for runs of consecutive trials, not for each trial. */
#ifndef EVOCOVER_IO_LEDGER_H
#define EVOCOVER_IO_LEDGER_H

#include "io/journal/reader.h"
#include "io/results/stored.h"
#include "io/results/writer.h"
#include "plan/agenda.h"

#define JOURNAL_SUFFIX ".journal"

/* A zeroed struct is an empty ledger. */
struct ledger {
    struct entry *entries;
    size_t count, capacity;
    struct names known;     /* the paths of the journals, in byte order */
    uint64_t journaled;     /* trials found in journals */
    uint64_t damaged_bytes; /* of journals */
    struct results *results;
    struct stored stored;
    struct journal_reader journal;
    struct arena arena;
};

/* The results must stay open. */
bool ledger_add_results(struct ledger *ledger, struct results *results, struct error *error);
/* Adds the journals in a folder, except those that it has already. */
bool ledger_add_journals(struct ledger *ledger, const char *folder, struct error *error);

/* Call this after adding, and before asking. Of two records of one trial it keeps one, and a
 * failed one only if there is no other. */
void ledger_settle(struct ledger *ledger);

struct balance {
    uint64_t finished, failed; /* of the job's trials; the first includes the second */
    uint64_t foreign;          /* finished trials that the job does not describe */
};

struct balance ledger_balance(const struct ledger *ledger, const struct job *job);

/* Adds the job's trials that are missing or have failed. */
bool ledger_list_missing(const struct ledger *ledger, const struct job *job, struct agenda *agenda,
                         struct error *error);

/* A trial_source. */
bool ledger_visit(void *ledger, const struct config *config, trial_visitor *visit, void *context,
                  struct error *error);

void ledger_free(struct ledger *ledger);

#endif
