#include "cli/ranks.h"
#include "run/output.h"

#include <inttypes.h>

static int check_merged(const char *path) {
    struct results results;
    struct error error;
    const bool ok = results_open(&results, path, &error);
    if (ok)
        say("%s has no journals to merge", path);
    results_close(&results);
    return conclude(ok, &error);
}

static int merge_together(struct world *world, const struct arguments *arguments) {
    const char *path = arguments->operands[0];
    struct bundle bundle = {0};
    struct output output = {world, path, .bundle = &bundle};
    struct path manifest;
    struct error error;
    if (!path_format(&manifest, &error, "%s" PARTS_SUFFIX "/" MANIFEST_NAME, path))
        return conclude_together(world, false, &error);
    if (!world_share_number(world, world->rank == 0 && file_exists(manifest.text)))
        return world->rank == 0 ? check_merged(path) : EXIT_DONE;
    const bool ok = output_reopen(&output, &error) && output_merge(&output, &error);
    const uint64_t total = job_trial_count(&bundle.job), finished = output.balance.finished;
    if (ok && world->rank == 0)
        say("%s has %" PRIu64 " of %" PRIu64 " trials%s", path, finished, total,
            finished < total ? ", and is marked incomplete" : "");
    output_close(&output);
    bundle_free(&bundle);
    return conclude_together(world, ok, &error);
}

static int merge_main(const struct arguments *arguments) {
    return with_ranks(arguments, merge_together);
}

const struct command command_merge = {
    "merge",
    "RESULTS.h5",
    "Build the results file from the journals of a run that was killed",
    "The file is marked incomplete if trials are missing. Every command reads it, and 'run'\n"
    "goes on from it. It also runs under mpirun or srun.",
    .least = 1,
    .most = 1,
    .main = merge_main};
