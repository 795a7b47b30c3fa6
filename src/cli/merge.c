#include "cli/command.h"
#include "io/output.h"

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

static int merge_main(const struct arguments *arguments) {
    const char *path = arguments->operands[0];
    struct output output = {0};
    struct bundle bundle = {0};
    struct path manifest;
    struct error error;
    if (!path_format(&manifest, &error, "%s" PARTS_SUFFIX "/" MANIFEST_NAME, path))
        return conclude(false, &error);
    if (!file_exists(manifest.text))
        return check_merged(path);
    const bool ok = output_reopen(&output, path, &bundle, &error) && output_merge(&output, &error);
    const uint64_t total = job_trial_count(&bundle.job), finished = output.balance.finished;
    if (ok)
        say("%s has %" PRIu64 " of %" PRIu64 " trials%s", path, finished, total,
            finished < total ? ", and is marked incomplete" : "");
    output_close(&output);
    bundle_free(&bundle);
    return conclude(ok, &error);
}

const struct command command_merge = {
    "merge",
    "RESULTS.h5",
    "Build the results file from the journals of a run that was killed",
    "The file is marked incomplete if trials are missing. Every command reads it, and 'run'\n"
    "goes on from it.",
    .least = 1,
    .most = 1,
    .main = merge_main};
