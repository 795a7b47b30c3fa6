#include "io/bundle.h"

#include "io/collections/collections.h"
#include "io/formats/formats.h"
#include "io/job_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool locate(const struct bundle *bundle, const char *name, struct path *path,
                   struct error *error) {
    if (*name == '/' || strcmp(bundle->folder, ".") == 0)
        return path_format(path, error, "%s", name);
    return path_format(path, error, "%s/%s", bundle->folder, name);
}

static struct digest stamp_of(const struct stat *status) {
    const struct digest sized = digest_word(digest_new("stamp"), (uint64_t)status->st_size);
    return digest_word(digest_word(sized, (uint64_t)status->st_mtim.tv_sec),
                       (uint64_t)status->st_mtim.tv_nsec);
}

static const char *keep(struct bundle *bundle, struct cell cell) {
    return arena_text(&bundle->arena, cell.text, cell.kind == CELL_TEXT ? cell.length : 0);
}

bool bundle_add_input(struct bundle *bundle, struct cell pattern, struct cell name,
                      struct cell hash, struct error *error) {
    const struct input input = {
        .pattern = keep(bundle, pattern), .name = keep(bundle, name), .hash = keep(bundle, hash)};
    if (!input.pattern || !input.name || !input.hash ||
        !RESERVE(bundle->inputs, bundle->capacity, bundle->input_count + 1))
        return fail_memory(error);
    bundle->inputs[bundle->input_count++] = input;
    return true;
}

/* Folders that a pattern matches are passed over. */
static bool add_match(struct bundle *bundle, const char *pattern, const char *name,
                      struct error *error) {
    struct path path;
    struct stat status;
    if (!locate(bundle, name, &path, error))
        return false;
    if (stat(path.text, &status) != 0)
        return fail_input(error, "cannot open %s: %s", path.text, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return strcmp(pattern, name) != 0 ||
               fail_input(error, "%s is a folder; a pattern such as '%s/*' names its files",
                          path.text, name);
    if (!bundle_add_input(bundle, cell_string(pattern), cell_string(name), cell_none(), error))
        return false;
    bundle->inputs[bundle->input_count - 1].stamp = stamp_of(&status);
    return true;
}

static bool add_glob(struct bundle *bundle, const char *pattern, struct error *error) {
    const char *folder = *pattern == '/' ? "" : bundle->folder;
    struct buffer escaped = {0};
    for (const char *letter = folder; *letter; letter++)
        buffer_printf(&escaped, "%s%c", strchr("*?[\\", *letter) ? "\\" : "", *letter);
    buffer_printf(&escaped, "%s%s", *folder ? "/" : "", pattern);
    glob_t found = {0};
    const int status =
        escaped.failed ? GLOB_NOSPACE : glob(buffer_string(&escaped), GLOB_NOSORT, NULL, &found);
    bool ok = status != GLOB_NOSPACE || fail_memory(error);
    if (status == 0)
        qsort(found.gl_pathv, found.gl_pathc, sizeof(char *), compare_names);
    for (size_t i = 0; ok && status == 0 && i < found.gl_pathc; i++)
        ok = add_match(bundle, pattern, found.gl_pathv[i] + strlen(folder) + (*folder != 0), error);
    globfree(&found);
    buffer_free(&escaped);
    return ok;
}

/* A file whose name merely looks like a pattern is taken as it is. */
static bool add_matches(struct bundle *bundle, const char *pattern, struct error *error) {
    struct path path;
    if (!locate(bundle, pattern, &path, error))
        return false;
    if (!strpbrk(pattern, "*?[") || file_exists(path.text))
        return add_match(bundle, pattern, pattern, error);
    return add_glob(bundle, pattern, error);
}

static bool match(void *context, const char *pattern, struct names *names, struct error *error) {
    struct bundle *bundle = context;
    size_t first = 0;
    while (first < bundle->input_count && strcmp(bundle->inputs[first].pattern, pattern) != 0)
        first++;
    if (first == bundle->input_count && !bundle->open_copy && !add_matches(bundle, pattern, error))
        return false;
    size_t end = first;
    while (end < bundle->input_count && strcmp(bundle->inputs[end].pattern, pattern) == 0)
        end++;
    if (end == first)
        return fail_input(error, "no file matches '%s'; paths are relative to the job file",
                          pattern);
    *names = (struct names){arena_array(&bundle->arena, end - first, sizeof(char *)), end - first};
    for (size_t i = 0; names->items && i < names->count; i++)
        names->items[i] = bundle->inputs[first + i].name;
    return names->items || fail_memory(error);
}

int bundle_open_input(const struct bundle *bundle, const struct input *input, struct error *error) {
    struct path path;
    if (bundle->open_copy)
        return bundle->open_copy(bundle->store, input->hash, error);
    return locate(bundle, input->name, &path, error) ? file_open_input(path.text, error) : -1;
}

static int open_named(struct bundle *bundle, const char *name, struct error *error) {
    for (size_t tried = 0; tried < bundle->input_count; tried++) {
        if (strcmp(bundle->inputs[bundle->recent].name, name) == 0)
            return bundle_open_input(bundle, &bundle->inputs[bundle->recent], error);
        bundle->recent = (bundle->recent + 1) % bundle->input_count;
    }
    error_set(error, ERROR_FAILURE, "%s is not among the job's files", name);
    return -1;
}

static bool read_input(void *context, const struct request *request, struct instance *instance,
                       struct error *error) {
    const int file = open_named(context, request->name, error);
    return file >= 0 && formats_read(file, request, instance, error);
}

static bool open_listed(void *context, const struct request *request,
                        struct collection **collection, struct error *error) {
    const int file = open_named(context, request->name, error);
    return file >= 0 && collection_from_file(file, request, collection, error);
}

bool bundle_from_folder(struct bundle *bundle, const char *folder, struct error *error) {
    bundle->files = (struct files){bundle, match, read_input, open_listed, collection_from_geng};
    bundle->folder = arena_string(&bundle->arena, folder);
    return bundle->folder || fail_memory(error);
}

bool bundle_expand(struct bundle *bundle, struct cell job_name, struct cell job_text,
                   struct error *error) {
    const struct node *document;
    struct path folder;
    bundle->job_name = keep(bundle, job_name);
    bundle->job_text = keep(bundle, job_text);
    if (!bundle->job_name || !bundle->job_text)
        return fail_memory(error);
    return path_folder(&folder, bundle->job_name, error) &&
           bundle_from_folder(bundle, folder.text, error) &&
           job_file_parse(bundle->job_text, bundle->job_name, &bundle->arena, &document, error) &&
           job_expand(&bundle->job, document, &bundle->files, error);
}

bool bundle_from_job_file(struct bundle *bundle, const char *path, struct error *error) {
    struct buffer text = {0};
    const bool ok =
        job_file_load(path, &text, error) &&
        bundle_expand(bundle, cell_string(path), cell_text(text.data, text.size), error);
    buffer_free(&text);
    return ok;
}

static bool copy_bytes(int from, const char *from_name, int to, const char *to_name,
                       struct digest *hash, struct error *error) {
    char *block = malloc(FILE_BLOCK);
    bool ok = block || fail_memory(error);
    *hash = digest_new("file");
    for (size_t offset = 0, count = FILE_BLOCK; ok && count == FILE_BLOCK; offset += count) {
        ok = file_read_at(from, from_name, offset, block, FILE_BLOCK, &count, error) &&
             file_write(to, to_name, block, count, error);
        *hash = digest_bytes(*hash, block, ok ? count : 0);
    }
    free(block);
    return ok;
}

static bool check_unchanged(int file, const struct input *input, struct error *error) {
    struct stat status;
    if (fstat(file, &status) != 0)
        return fail_errno(error, "read", input->name);
    return digest_equal(stamp_of(&status), input->stamp) ||
           fail_input(error, "%s changed while the job was being read", input->name);
}

static bool copy_input(struct bundle *bundle, struct input *input, const char *folder,
                       const char *temporary, struct error *error) {
    const int from = bundle_open_input(bundle, input, error);
    if (from < 0)
        return false;
    const int to = open(temporary, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    struct digest hash;
    struct path path;
    bool ok = (to >= 0 || fail_errno(error, "create", temporary)) &&
              copy_bytes(from, input->name, to, temporary, &hash, error) &&
              check_unchanged(from, input, error);
    (void)close(from);
    if (to >= 0 && close(to) != 0 && ok)
        ok = fail_errno(error, "write", temporary);
    if (!ok)
        return false;
    input->hash = arena_string(&bundle->arena, digest_format(hash).digits);
    return (input->hash || fail_memory(error)) &&
           path_format(&path, error, "%s/%s.input", folder, input->hash) &&
           file_commit(temporary, path.text, error);
}

bool bundle_copy_inputs(struct bundle *bundle, const char *folder, struct error *error) {
    struct path temporary;
    if (!path_format(&temporary, error, "%s/input.tmp", folder))
        return false;
    for (size_t i = 0; i < bundle->input_count; i++) {
        if (!copy_input(bundle, &bundle->inputs[i], folder, temporary.text, error)) {
            (void)unlink(temporary.text);
            return false;
        }
    }
    bundle->open_copy = bundle_open_in_folder;
    bundle->store = arena_string(&bundle->arena, folder);
    return bundle->store || fail_memory(error);
}

int bundle_open_in_folder(void *folder, const char *hash, struct error *error) {
    struct path path;
    if (!path_format(&path, error, "%s/%s.input", (const char *)folder, hash))
        return -1;
    return file_open_input(path.text, error);
}

void bundle_free(struct bundle *bundle) {
    job_free(&bundle->job);
    free(bundle->inputs);
    arena_free(&bundle->arena);
    *bundle = (struct bundle){0};
}
