/* The results file as a whole: its attributes, its inputs, and what resuming needs. */
#include "io/results/experiment_writer.h"
#include "io/results/table_writer.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void write_attributes(struct h5 *h5, const struct contents *contents) {
    const char *const *facts = contents->provenance->facts;
    h5_set_text(h5, h5->file, "format", RESULTS_FORMAT);
    h5_set_integer(h5, h5->file, "format_version", RESULTS_VERSION);
    h5_set_integer(h5, h5->file, "complete", contents->complete);
    h5_set_text(h5, h5->file, "job", contents->bundle->job_text);
    h5_set_text(h5, h5->file, "job_name", contents->bundle->job_name);
    for (size_t i = 0; i < FACT_COUNT; i++) {
        if (i == FACT_RANKS)
            h5_set_integer(h5, h5->file, fact_names[i], strtol(facts[i], NULL, 10));
        else
            h5_set_text(h5, h5->file, fact_names[i], facts[i]);
    }
    h5_set_text(h5, h5->file, "finished", timestamp_now().text);
}

static bool write_bytes(struct h5 *h5, hid_t group, const struct input *input, int file,
                        struct error *error) {
    struct stat status;
    if (fstat(file, &status) != 0)
        return fail_errno(error, "read", input->name);
    const uint64_t size = (uint64_t)status.st_size;
    const hid_t bytes = h5_make_column(h5, group, input->hash, H5T_NATIVE_UCHAR, size,
                                       MAX(MIN(size, FILE_BLOCK), 1), "The bytes of an input file");
    char *block = malloc(FILE_BLOCK);
    bool ok = block || fail_memory(error);
    for (size_t done = 0, count; ok && done < size; done += FILE_BLOCK) {
        ok = file_read_at(file, input->name, done, block, FILE_BLOCK, &count, error);
        if (ok)
            h5_transfer(h5, bytes, H5T_NATIVE_UCHAR, done, count, block);
    }
    free(block);
    h5_release(h5, bytes);
    return ok;
}

static bool write_files(struct h5 *h5, hid_t parent, const struct bundle *bundle,
                        struct error *error) {
    const hid_t group = h5_make_group(h5, parent, "files");
    bool ok = true;
    for (size_t i = 0; ok && i < bundle->input_count; i++) {
        const struct input *input = &bundle->inputs[i];
        if (h5_try(h5, H5Lexists(group, input->hash, H5P_DEFAULT)) != 0)
            continue;
        const int file = bundle_open_input(bundle, input, error);
        ok = file >= 0 && write_bytes(h5, group, input, file, error);
        if (file >= 0)
            (void)close(file);
    }
    h5_release(h5, group);
    return ok;
}

static bool write_inputs(struct h5 *h5, const struct bundle *bundle, struct error *error) {
    static const struct column pattern = {"pattern", COLUMN_TEXT, "A path as the job gives it"};
    static const struct column name = {"name", COLUMN_TEXT, "A file that it matched"};
    static const struct column hash = {"hash", COLUMN_TEXT, "Its name in /inputs/files"};
    struct sheet index = {.row_count = bundle->input_count};
    for (size_t i = 0; i < bundle->input_count; i++) {
        sheet_set(&index, i, pattern, cell_string(bundle->inputs[i].pattern));
        sheet_set(&index, i, name, cell_string(bundle->inputs[i].name));
        sheet_set(&index, i, hash, cell_string(bundle->inputs[i].hash));
    }
    const hid_t group = h5_make_group(h5, h5->file, "inputs");
    table_write_sheet(h5, group, "index", &index);
    sheet_free(&index);
    const bool ok = write_files(h5, group, bundle, error);
    h5_release(h5, group);
    return ok;
}

static void write_keys(struct h5 *h5, const struct job *job) {
    static const struct column key = {"key", COLUMN_TEXT,
                                      "A hash of all that decides the rows of a configuration"};
    const hid_t group = h5_make_group(h5, h5->file, "resume");
    for (size_t e = 0; e < job->experiment_count; e++) {
        const struct experiment *experiment = &job->experiments[e];
        struct sheet keys = {.row_count = experiment->config_count};
        for (size_t i = 0; i < experiment->config_count; i++) {
            char digits[17];
            (void)snprintf(digits, sizeof digits, "%016" PRIx64,
                           job->configs[experiment->first_config + i].key);
            sheet_set(&keys, i, key, cell_string(digits));
        }
        table_write_sheet(h5, group, experiment->name, &keys);
        sheet_free(&keys);
    }
    h5_release(h5, group);
}

static bool write_experiments(struct h5 *h5, const struct contents *contents, struct error *error) {
    const struct job *job = &contents->bundle->job;
    const hid_t group = h5_make_group(h5, h5->file, "experiments");
    bool ok = true;
    for (size_t e = 0; ok && e < job->experiment_count; e++)
        ok = experiment_write(h5, group, &job->experiments[e], contents, error);
    h5_release(h5, group);
    return ok;
}

bool results_write(const char *path, const struct contents *contents, struct error *error) {
    struct h5 h5;
    struct error later;
    const bool ok = h5_create(&h5, path, error) && write_experiments(&h5, contents, error) &&
                    write_inputs(&h5, contents->bundle, error);
    if (ok) {
        write_keys(&h5, &contents->bundle->job);
        write_attributes(&h5, contents);
    }
    return h5_close(&h5, ok ? error : &later) && ok;
}
