#include "io/output.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define MERGED_NAME "merged.tmp"

static bool is_journal(const char *name) {
    return name_ends_with(name, JOURNAL_SUFFIX);
}

static bool is_manifest(const char *name) {
    return strcmp(name, MANIFEST_NAME) == 0;
}

/* Files that someone else has put in the folder stay. */
static bool is_ours(const char *name) {
    return is_journal(name) || name_ends_with(name, ".input") || name_ends_with(name, ".tmp");
}

static bool remove_parts(struct output *output, bool (*chosen)(const char *), struct error *error) {
    struct names names;
    if (!folder_list(output->parts.text, &output->arena, &names, error))
        return false;
    for (size_t i = 0; i < names.count; i++) {
        struct path path;
        if (!chosen(names.items[i]))
            continue;
        if (!path_format(&path, error, "%s/%s", output->parts.text, names.items[i]))
            return false;
        if (unlink(path.text) != 0 && errno != ENOENT)
            return fail_errno(error, "remove", path.text);
    }
    return folder_sync(output->parts.text, error);
}

/* The manifest goes first: without it, what is left of the journals only repeats the results. */
static bool clear_parts(struct output *output, struct error *error) {
    return remove_parts(output, is_manifest, error) && remove_parts(output, is_ours, error);
}

static bool check_path(const char *path, struct error *error) {
    struct path folder;
    struct stat status;
    if (!*path || name_ends_with(path, "/") ||
        (stat(path, &status) == 0 && !S_ISREG(status.st_mode)))
        return fail_input(error, "the output '%s' must be a regular file", path);
    return path_folder(&folder, path, error) &&
           (access(folder.text, W_OK | X_OK) == 0 ||
            fail_input(error, "cannot write to the folder %s: %s", folder.text, strerror(errno)));
}

static bool claim_output(struct output *output, const char *path, struct bundle *bundle,
                         struct error *error) {
    *output = (struct output){.path = path, .bundle = bundle};
    return check_path(path, error) && path_format(&output->parts, error, "%s" PARTS_SUFFIX, path) &&
           claim_take(&output->claim, output->parts.text, error);
}

static bool count_finished(struct output *output, struct error *error) {
    if (!ledger_add_journals(&output->ledger, output->parts.text, error))
        return false;
    ledger_settle(&output->ledger);
    output->balance = ledger_balance(&output->ledger, &output->bundle->job);
    return true;
}

static bool add_advice(struct error *error) {
    const struct error cause = *error;
    error_set(error, cause.kind, "%s; choose another output, or replace it with --overwrite",
              cause.message);
    return false;
}

static bool take_stock(struct output *output, struct error *error) {
    const bool extends = !output->manifest.overwrites && file_exists(output->path);
    if (extends && !(results_open(&output->earlier, output->path, error) &&
                     ledger_add_results(&output->ledger, &output->earlier, error)))
        return add_advice(error);
    return count_finished(output, error);
}

static bool refuse_foreign(const struct output *output, struct error *error) {
    error_set(error, ERROR_INPUT,
              "%s holds %" PRIu64 " finished trials that this job does not describe",
              output->earlier.path ? output->path : output->parts.text, output->balance.foreign);
    return add_advice(error);
}

static bool start_afresh(struct output *output, struct error *error) {
    ledger_free(&output->ledger);
    output->balance = (struct balance){0};
    output->manifest = (struct manifest){.overwrites = true};
    return clear_parts(output, error);
}

static bool is_current(struct output *output) {
    const struct balance *balance = &output->balance;
    return output->earlier.complete && output->ledger.journaled == 0 && balance->failed == 0 &&
           balance->finished == job_trial_count(&output->bundle->job) &&
           strcmp(results_attribute(&output->earlier, "job"), output->bundle->job_text) == 0;
}

static bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Not even --overwrite replaces the job or one of its inputs. */
static bool check_is_no_input(const char *path, const struct bundle *bundle, struct error *error) {
    struct stat ours, other;
    struct error ignored;
    if (stat(path, &ours) != 0)
        return true;
    bool is_input = stat(bundle->job_name, &other) == 0 && is_same_file(&ours, &other);
    for (size_t i = 0; !is_input && i < bundle->input_count; i++) {
        const int file = bundle_open_input(bundle, &bundle->inputs[i], &ignored);
        is_input = file >= 0 && fstat(file, &other) == 0 && is_same_file(&ours, &other);
        if (file >= 0)
            (void)close(file);
    }
    return !is_input || fail_input(error, "the output %s is one of the job's own files", path);
}

bool output_open(struct output *output, const char *path, struct bundle *bundle, bool overwrite,
                 struct error *error) {
    struct error not_needed;
    if (!claim_output(output, path, bundle, error) || !check_is_no_input(path, bundle, error))
        return false;
    if (!manifest_load(&output->manifest, NULL, output->parts.text, &output->arena, &not_needed))
        output->manifest = (struct manifest){0};
    /* A run that was overwriting and got killed goes on, like any other. */
    if (overwrite && !output->manifest.overwrites)
        return start_afresh(output, error);
    if (!take_stock(output, error))
        return false;
    if (output->balance.foreign)
        return overwrite ? start_afresh(output, error) : refuse_foreign(output, error);
    output->is_current = is_current(output);
    return !output->is_current || clear_parts(output, error);
}

static const char *new_token(struct arena *arena, const char *hosts) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_REALTIME, &now);
    struct digest digest = digest_word(digest_new(hosts), (uint64_t)getpid());
    digest = digest_word(digest_word(digest, (uint64_t)now.tv_sec), (uint64_t)now.tv_nsec);
    return arena_text(arena, digest_format(digest).digits, 12);
}

bool output_begin(struct output *output, const struct machines *machines, struct error *error) {
    struct manifest *manifest = &output->manifest;
    const char *history = manifest->provenance.facts[FACT_HISTORY];
    if (!history)
        history = output->earlier.path ? results_attribute(&output->earlier, "history") : "";
    manifest->token = new_token(&output->arena, machines->hosts);
    return (manifest->token || fail_memory(error)) &&
           provenance_collect(&manifest->provenance, machines, history, &output->arena, error) &&
           bundle_copy_inputs(output->bundle, output->parts.text, error) &&
           manifest_save(manifest, output->bundle, output->parts.text, error);
}

bool output_reopen(struct output *output, const char *path, struct bundle *bundle,
                   struct error *error) {
    return claim_output(output, path, bundle, error) &&
           manifest_load(&output->manifest, bundle, output->parts.text, &output->arena, error) &&
           job_survey(&bundle->job, NULL, error) && take_stock(output, error) &&
           (output->balance.foreign == 0 || refuse_foreign(output, error));
}

bool output_merge(struct output *output, struct error *error) {
    struct path merged;
    if (!path_format(&merged, error, "%s/" MERGED_NAME, output->parts.text) ||
        !claim_check(&output->claim, error) || !count_finished(output, error))
        return false;
    const struct contents contents = {.bundle = output->bundle,
                                      .provenance = &output->manifest.provenance,
                                      .complete = output->balance.finished ==
                                                  job_trial_count(&output->bundle->job),
                                      .trials = ledger_visit,
                                      .source = &output->ledger};
    if (!results_write(merged.text, &contents, error) || !claim_check(&output->claim, error) ||
        !file_commit(merged.text, output->path, error)) {
        (void)unlink(merged.text);
        return false;
    }
    journal_reader_close(&output->ledger.journal);
    return clear_parts(output, error);
}

void output_close(struct output *output) {
    const bool claimed = output->claim.held;
    ledger_free(&output->ledger);
    results_close(&output->earlier);
    claim_release(&output->claim);
    if (claimed)
        (void)rmdir(output->parts.text); /* which succeeds only if nothing is left in it */
    arena_free(&output->arena);
}
