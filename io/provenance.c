#include "io/provenance.h"

#include "io/compression.h"
#include "io/results/h5.h"
#include "version.h"

#include <glpk.h>
#include <gmp.h>

#include <stdlib.h>
#include <time.h>
#include <yaml.h>

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "GCC " __VERSION__
#endif

const char evocover_version[] = EVOCOVER_VERSION, evocover_commit[] = EVOCOVER_COMMIT;

const char *const fact_names[] = {"version", "commit",       "compiler", "libraries", "hosts",
                                  "ranks",   "slurm_job_id", "started",  "history"};

struct timestamp timestamp_now(void) {
    const time_t now = time(NULL);
    struct timestamp stamp = {""};
    struct tm parts;
    if (gmtime_r(&now, &parts))
        (void)strftime(stamp.text, sizeof stamp.text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    return stamp;
}

void provenance_libraries(struct buffer *out) {
    h5_describe_library(out);
    buffer_printf(out, ", GMP %s, GLPK %s, libyaml %s, ", gmp_version, glp_version(),
                  yaml_get_version_string());
    compression_describe(out);
}

/* Moves the text into the arena. NULL when memory runs out. */
static const char *take(struct buffer *text, struct arena *arena) {
    const char *kept = text->failed ? NULL : arena_text(arena, text->data, text->size);
    buffer_free(text);
    return kept;
}

bool provenance_collect(struct provenance *provenance, const struct machines *machines,
                        const char *history, struct arena *arena, struct error *error) {
    const char **facts = provenance->facts, *job_id = getenv("SLURM_JOB_ID");
    const struct timestamp now = timestamp_now();
    struct buffer text = {0};
    facts[FACT_VERSION] = evocover_version;
    facts[FACT_COMMIT] = evocover_commit;
    facts[FACT_COMPILER] = COMPILER;
    facts[FACT_HOSTS] = arena_string(arena, machines->hosts);
    facts[FACT_SLURM_JOB_ID] = arena_string(arena, job_id ? job_id : "");
    facts[FACT_STARTED] = arena_string(arena, now.text);
    provenance_libraries(&text);
    buffer_printf(&text, "%s%s", *machines->mpi_library ? ", " : "", machines->mpi_library);
    facts[FACT_LIBRARIES] = take(&text, arena);
    buffer_printf(&text, "%d", machines->ranks);
    facts[FACT_RANKS] = take(&text, arena);
    buffer_printf(&text, "%s%s version %s commit %s ranks %d%s%s\n", history, now.text,
                  evocover_version, evocover_commit, machines->ranks, job_id ? " slurm job " : "",
                  job_id ? job_id : "");
    facts[FACT_HISTORY] = take(&text, arena);
    for (size_t i = 0; i < FACT_COUNT; i++)
        if (!facts[i])
            return fail_memory(error);
    return true;
}
