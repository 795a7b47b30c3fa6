/* The trials of a blueprint: their order, their pieces, and which of them keep their rows. */
#include "io/merge/blueprint.h"

#include <stdlib.h>

bool blueprint_init(struct blueprint *blueprint, struct error *error) {
    const struct job *job = &blueprint->bundle->job;
    const size_t count = job->experiment_count;
    blueprint->schemas = array_new(count, sizeof *blueprint->schemas);
    blueprint->sections.items = array_new(count, sizeof(struct section));
    if (!blueprint->schemas || !blueprint->sections.items)
        return fail_memory(error);
    blueprint->sections.count = count;
    for (size_t e = 0; e < count; e++) {
        if (!schema_init(&blueprint->schemas[e], &job->experiments[e], error))
            return false;
        blueprint->sections.items[e].first_format = blueprint->formats.count;
        blueprint->formats.count += blueprint->schemas[e].column_count;
    }
    blueprint->formats.items = array_new(blueprint->formats.count, sizeof(struct format));
    return blueprint->formats.items || fail_memory(error);
}

void blueprint_free(struct blueprint *blueprint) {
    for (size_t e = 0; blueprint->schemas && e < blueprint->bundle->job.experiment_count; e++)
        schema_free(&blueprint->schemas[e]);
    free(blueprint->schemas);
    free(blueprint->sections.items);
    free(blueprint->spans.items);
    free(blueprint->pieces.items);
    free(blueprint->formats.items);
    free(blueprint->bands.items);
    free(blueprint->inputs);
    *blueprint = (struct blueprint){0};
}

bool blueprint_table(const struct blueprint *blueprint, size_t experiment, enum table table,
                     struct table_shape *shape, struct error *error) {
    const struct section *section = &blueprint->sections.items[experiment];
    const struct schema_table *columns = &blueprint->schemas[experiment].tables[table];
    shape->columns = columns->columns;
    shape->formats = blueprint->formats.items + section->first_format + columns->first;
    shape->count = columns->count;
    shape->rows = section->rows[table];
    const struct experiment *owner = &blueprint->bundle->job.experiments[experiment];
    return path_format(&shape->path, error, "experiments/%s/%s", owner->name,
                       shape->count ? table_name(owner->problem, table) : "");
}

static bool list_spans(struct blueprint *blueprint, const struct experiment *experiment,
                       const struct ledger *ledger) {
    const struct config *configs = blueprint->bundle->job.configs;
    const size_t end = experiment->first_config + experiment->config_count;
    uint64_t row = 0;
    for (size_t c = experiment->first_config; c < end; c++) {
        const struct ledger_entries entries = ledger_entries_of(ledger, &configs[c]);
        for (const struct ledger_entry *entry = entries.first; entry != entries.end; entry++) {
            struct span span = {*entry, c, row};
            row += span.entry.count = ledger_count_within(entry, &configs[c]);
            if (!APPEND(blueprint->spans, span))
                return false;
        }
    }
    return true;
}

static bool stays_in_place(const struct span *span, const struct experiment *experiment) {
    const struct ledger_entry *entry = &span->entry;
    return !entry->in_journal && entry->start + entry->skipped == span->row &&
           entry->config == span->config - experiment->first_config;
}

/* The earlier types tell what the old cells need, but only of all of them together. So rows are
 * kept only if no old trial goes, as a failed one does when it has been run again. */
static void count_kept_rows(struct results *earlier, const struct experiment *experiment,
                            uint64_t kept_trials, uint64_t old_trials, struct section *section) {
    for (size_t t = 0; t < TABLE_COUNT && (t == TABLE_TRIALS || section->kept[TABLE_TRIALS]); t++) {
        struct table_reader table;
        table_open(&table, earlier, experiment->name,
                   table_name(experiment->problem, (enum table)t));
        if (t == TABLE_TRIALS)
            section->kept[t] = table.rows == old_trials ? kept_trials : 0;
        else if (kept_trials == old_trials || table.rows == 0)
            section->kept[t] = table.rows;
        else
            section->kept[t] =
                table_lower_bound(&table, table_require(&table, "row"), 0, table.rows, kept_trials);
        table_close(&table);
    }
}

/* Returns the first span that is not kept. */
static size_t keep_start(struct blueprint *blueprint, const struct experiment *experiment,
                         size_t first, struct section *section) {
    const struct span *spans = blueprint->spans.items;
    uint64_t kept_trials = 0, old_trials = 0;
    size_t end = first;
    for (; end < blueprint->spans.count && stays_in_place(&spans[end], experiment); end++)
        kept_trials += spans[end].entry.count;
    for (size_t s = first; s < blueprint->spans.count; s++)
        old_trials += spans[s].entry.in_journal ? 0 : spans[s].entry.count;
    if (kept_trials && !section->must_not_keep)
        count_kept_rows(blueprint->earlier, experiment, kept_trials, old_trials, section);
    return section->kept[TABLE_TRIALS] ? end : first;
}

static bool group_spans(struct blueprint *blueprint, size_t experiment, size_t span) {
    struct section *section = &blueprint->sections.items[experiment];
    section->first_piece = blueprint->pieces.count;
    while (span < blueprint->spans.count) {
        struct piece piece = {experiment, .first_span = span};
        uint64_t bytes = 0;
        while (span < blueprint->spans.count && bytes < ENTRY_BYTES / 2)
            bytes += blueprint->spans.items[span++].entry.bytes;
        piece.end_span = span;
        section->bytes += bytes;
        if (!APPEND(blueprint->pieces, piece))
            return false;
    }
    section->end_piece = blueprint->pieces.count;
    return true;
}

bool blueprint_list_pieces(struct blueprint *blueprint, const struct ledger *ledger,
                           struct error *error) {
    const struct job *job = &blueprint->bundle->job;
    blueprint->spans.count = blueprint->pieces.count = 0;
    memset(blueprint->formats.items, 0, blueprint->formats.count * sizeof(struct format));
    for (size_t e = 0; e < job->experiment_count; e++) {
        struct section *section = &blueprint->sections.items[e];
        const size_t first = blueprint->spans.count;
        *section = (struct section){.first_format = section->first_format,
                                    .must_not_keep = section->must_not_keep};
        if (!list_spans(blueprint, &job->experiments[e], ledger) ||
            !group_spans(blueprint, e, keep_start(blueprint, &job->experiments[e], first, section)))
            return fail_memory(error);
        memcpy(section->rows, section->kept, sizeof section->rows);
    }
    return !blueprint->earlier || results_check(blueprint->earlier, error);
}

bool blueprint_add_measures(struct blueprint *blueprint, struct cells measures,
                            struct error *error) {
    for (uint64_t index; take_varint(&measures, &index);) {
        if (index >= blueprint->pieces.count)
            return fail_garbled(error);
        struct piece *piece = &blueprint->pieces.items[index];
        struct section *section = &blueprint->sections.items[piece->experiment];
        if (!take_bytes(&measures, piece->rows, sizeof piece->rows))
            return fail_garbled(error);
        for (size_t t = 0; t < TABLE_COUNT; t++)
            section->rows[t] += piece->rows[t];
        for (size_t c = 0; c < blueprint->schemas[piece->experiment].column_count; c++) {
            struct measure measure;
            if (!take_bytes(&measures, &measure, sizeof measure))
                return fail_garbled(error);
            measure_join(&blueprint->formats.items[section->first_format + c].measure, measure);
        }
    }
    return true;
}
