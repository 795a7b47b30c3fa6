#include "io/ledger.h"

#include <stdlib.h>

/* Consecutive trials of one configuration that lie one after the other. */
struct entry {
    uint64_t key, first, count;
    uint64_t skipped;    /* trials at the start that another entry has too; not in `count` */
    const char *place;   /* the path of a journal, or the name of an experiment in the results */
    uint64_t start, end; /* bytes of the journal, or rows of the experiment */
    bool in_journal;
    bool failed; /* then it is a single trial */
};

static bool add(struct ledger *ledger, struct entry entry, struct error *error) {
    struct entry *last = ledger->count ? &ledger->entries[ledger->count - 1] : NULL;
    if (last && last->place == entry.place && last->end == entry.start && last->key == entry.key &&
        last->first + last->count == entry.first && !last->failed && !entry.failed) {
        last->count++;
        last->end = entry.end;
        return true;
    }
    if (!RESERVE(ledger->entries, ledger->capacity, ledger->count + 1))
        return fail_memory(error);
    ledger->entries[ledger->count++] = entry;
    return true;
}

static uint64_t read_key(struct table_reader *keys, size_t column, uint64_t config) {
    const struct cell cell = table_cell(keys, column, config);
    char digits[17] = "";
    if (cell.kind == CELL_TEXT)
        memcpy(digits, cell.text, MIN(cell.length, sizeof digits - 1));
    return strtoull(digits, NULL, 16);
}

static bool add_experiment(struct ledger *ledger, const char *name, struct error *error) {
    struct table_reader keys;
    struct path path;
    if (!path_format(&path, error, "resume/%s", name))
        return false;
    table_open_path(&keys, ledger->results, path.text);
    stored_open(&ledger->stored, ledger->results, name);
    const size_t column = table_require(&keys, "key");
    struct entry entry = {.count = 1, .place = name};
    bool ok = results_check(ledger->results, error);
    for (uint64_t row = 0, config = UINT64_MAX; ok && row < stored_count(&ledger->stored); row++) {
        const struct stored_head head = stored_head(&ledger->stored, row, keys.rows);
        if (head.config != config)
            entry.key = read_key(&keys, column, config = head.config);
        entry.first = head.trial;
        entry.start = row;
        entry.end = row + 1;
        entry.failed = head.status == STATUS_FAILED;
        ok = results_check(ledger->results, error) && add(ledger, entry, error);
    }
    table_close(&keys);
    return ok;
}

bool ledger_add_results(struct ledger *ledger, struct results *results, struct error *error) {
    ledger->results = results;
    for (size_t i = 0; i < results->experiments.count; i++)
        if (!add_experiment(ledger, results->experiments.items[i], error))
            return false;
    return true;
}

static bool add_journal(struct ledger *ledger, const char *path, struct error *error) {
    struct journal_reader *reader = &ledger->journal;
    bool ok = journal_open(reader, path, error);
    for (struct frame frame; ok && journal_next(reader, &frame, error); ledger->journaled++)
        ok = add(ledger,
                 (struct entry){frame.key, frame.trial, 1, .place = path, .start = frame.offset,
                                .end = reader->position, .in_journal = true,
                                .failed = frame.record.status == STATUS_FAILED},
                 error);
    ledger->damaged_bytes += reader->skipped;
    return ok && !reader->failed;
}

static bool is_known(const struct ledger *ledger, const char *path) {
    return bsearch((const void *)&path, ledger->known.items, ledger->known.count, sizeof(char *),
                   compare_names) != NULL;
}

bool ledger_add_journals(struct ledger *ledger, const char *folder, struct error *error) {
    struct names names;
    size_t count = 0;
    if (!folder_list(folder, &ledger->arena, &names, error))
        return false;
    for (size_t i = 0; i < names.count; i++) {
        struct path path;
        if (!name_ends_with(names.items[i], JOURNAL_SUFFIX))
            continue;
        if (!path_format(&path, error, "%s/%s", folder, names.items[i]))
            return false;
        const char *kept = names.items[count++] = arena_string(&ledger->arena, path.text);
        if (!kept)
            return fail_memory(error);
        if (!(ledger->known.count && is_known(ledger, kept)) && !add_journal(ledger, kept, error))
            return false;
    }
    ledger->known = (struct names){names.items, count};
    return true;
}

static int compare_words(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

/* Of two failures, the one in a journal is the later. */
static int compare_entries(const void *left, const void *right) {
    const struct entry *a = left, *b = right;
    if (a->key != b->key)
        return compare_words(a->key, b->key);
    if (a->first != b->first)
        return compare_words(a->first, b->first);
    if (a->failed != b->failed)
        return a->failed - b->failed;
    return a->failed ? b->in_journal - a->in_journal : compare_words(b->count, a->count);
}

void ledger_settle(struct ledger *ledger) {
    size_t kept = 0;
    if (ledger->count)
        qsort(ledger->entries, ledger->count, sizeof *ledger->entries, compare_entries);
    for (size_t i = 0; i < ledger->count; i++) {
        struct entry entry = ledger->entries[i];
        const struct entry *last = kept ? &ledger->entries[kept - 1] : NULL;
        const uint64_t covered = last && last->key == entry.key ? last->first + last->count : 0;
        const uint64_t overlap = covered > entry.first ? covered - entry.first : 0;
        if (overlap >= entry.count)
            continue;
        entry.first += overlap;
        entry.count -= overlap;
        entry.skipped += overlap;
        ledger->entries[kept++] = entry;
    }
    ledger->count = kept;
}

struct entries {
    const struct entry *first, *end;
};

/* The entries with trials of a configuration. The last may have some beyond its count. */
static struct entries entries_of(const struct ledger *ledger, const struct config *config) {
    size_t first = 0;
    for (size_t high = ledger->count; first < high;) {
        const size_t middle = first + (high - first) / 2;
        if (ledger->entries[middle].key < config->key)
            first = middle + 1;
        else
            high = middle;
    }
    size_t end = first;
    while (end < ledger->count && ledger->entries[end].key == config->key &&
           ledger->entries[end].first < config->trials)
        end++;
    return first == end ? (struct entries){0}
                        : (struct entries){ledger->entries + first, ledger->entries + end};
}

static uint64_t count_within(const struct entry *entry, const struct config *config) {
    return MIN(entry->count, config->trials - entry->first);
}

struct balance ledger_balance(const struct ledger *ledger, const struct job *job) {
    struct balance balance = {0};
    for (size_t c = 0; c < job->config_count; c++) {
        const struct entries entries = entries_of(ledger, &job->configs[c]);
        for (const struct entry *entry = entries.first; entry != entries.end; entry++) {
            balance.finished += count_within(entry, &job->configs[c]);
            balance.failed += entry->failed;
        }
    }
    for (size_t i = 0; i < ledger->count; i++)
        balance.foreign += ledger->entries[i].failed ? 0 : ledger->entries[i].count;
    balance.foreign -= balance.finished - balance.failed;
    return balance;
}

bool ledger_list_missing(const struct ledger *ledger, const struct job *job, struct agenda *agenda,
                         struct error *error) {
    for (size_t c = 0; c < job->config_count; c++) {
        const struct config *config = &job->configs[c];
        const struct entries entries = entries_of(ledger, config);
        struct task next = {c, config->key, 0};
        for (const struct entry *entry = entries.first; entry != entries.end; entry++) {
            if (entry->failed)
                continue;
            if (!agenda_add(agenda, next, entry->first - next.trial))
                return fail_memory(error);
            next.trial = entry->first + count_within(entry, config);
        }
        if (!agenda_add(agenda, next, config->trials - next.trial))
            return fail_memory(error);
    }
    return true;
}

static bool read_frame(struct journal_reader *reader, const struct entry *entry, uint64_t trial,
                       struct frame *frame, struct error *error) {
    if (journal_next(reader, frame, error) && frame->key == entry->key && frame->trial == trial)
        return true;
    return !reader->failed && fail(error, "%s changed while it was being read", entry->place);
}

static bool visit_journal(struct ledger *ledger, const struct entry *entry, uint64_t count,
                          trial_visitor *visit, void *context, struct error *error) {
    struct journal_reader *reader = &ledger->journal;
    if (reader->path != entry->place && !journal_open(reader, entry->place, error))
        return false;
    reader->position = entry->start;
    reader->horizon = entry->end;
    for (uint64_t trial = entry->first - entry->skipped; trial < entry->first + count; trial++) {
        struct frame frame;
        if (!read_frame(reader, entry, trial, &frame, error) ||
            (trial >= entry->first && !visit(context, trial, &frame.record, error)))
            return false;
    }
    return true;
}

static bool visit_results(struct ledger *ledger, const struct entry *entry,
                          const struct config *config, trial_visitor *visit, void *context,
                          struct error *error) {
    stored_open(&ledger->stored, ledger->results, entry->place);
    for (uint64_t i = 0; i < count_within(entry, config); i++) {
        struct record record;
        if (!stored_read(&ledger->stored, entry->start + entry->skipped + i,
                         config->method->algorithm, &record, error) ||
            !visit(context, entry->first + i, &record, error))
            return false;
    }
    return true;
}

bool ledger_visit(void *source, const struct config *config, trial_visitor *visit, void *context,
                  struct error *error) {
    struct ledger *ledger = source;
    const struct entries entries = entries_of(ledger, config);
    bool ok = true;
    for (const struct entry *entry = entries.first; ok && entry != entries.end; entry++)
        ok = entry->in_journal
                 ? visit_journal(ledger, entry, count_within(entry, config), visit, context, error)
                 : visit_results(ledger, entry, config, visit, context, error);
    return ok;
}

void ledger_free(struct ledger *ledger) {
    free(ledger->entries);
    stored_close(&ledger->stored);
    journal_reader_close(&ledger->journal);
    arena_free(&ledger->arena);
    *ledger = (struct ledger){0};
}
