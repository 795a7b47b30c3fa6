#include "io/results/experiment_writer.h"

#include "io/results/table_writer.h"

#include <stdlib.h>

/* The columns that every trials table begins with. Other tables begin with `row`. */
enum { AT_CONFIG, AT_TRIAL, AT_STATUS };

/* One table, whose columns are those of all the experiment's algorithms together. */
struct layout {
    struct table_writer writer;
    size_t count;                /* columns of the current algorithm */
    size_t places[COLUMN_LIMIT]; /* where each of them goes */
    struct cell *row;
};

struct tables {
    struct layout layouts[TABLE_COUNT];
    size_t at_seconds, at_reason;
    uint64_t config, row;
};

static void place_columns(struct layout *layout, const struct column *columns) {
    layout->count = columns_count(columns);
    for (size_t c = 0; columns && c < layout->count; c++)
        layout->places[c] = table_writer_column(&layout->writer, columns[c]);
}

static void lay_out_trials(struct tables *tables, const struct methods *methods) {
    static const struct column head[] = {
        [AT_CONFIG] = {"config", COLUMN_INTEGER, "Row of the configs table, from 0"},
        [AT_TRIAL] = {"trial", COLUMN_INTEGER, "Number of the trial, from 0"},
        [AT_STATUS] = {"status", COLUMN_TEXT, "solved, budget, timeout or failed"},
        TRIAL_COLUMNS,
        {0}};
    struct layout *layout = &tables->layouts[TABLE_TRIALS];
    place_columns(layout, head);
    tables->at_seconds = table_writer_column(
        &layout->writer, (struct column){"seconds", COLUMN_NUMBER,
                                         "The trial's own time, without loading or checks"});
    for (size_t m = 0; m < methods->count; m++)
        place_columns(layout, methods->items[m].algorithm->tables[TABLE_TRIALS]);
    tables->at_reason = table_writer_column(
        &layout->writer, (struct column){"reason", COLUMN_TEXT, "Why the trial failed, if it did"});
}

static void lay_out_details(struct layout *layout, enum table table,
                            const struct methods *methods) {
    static const struct column head = {"row", COLUMN_INTEGER, "Row of the trials table, from 0"};
    for (size_t m = 0; table != TABLE_CERTIFICATE && m < methods->count; m++) {
        const struct column *columns = methods->items[m].algorithm->tables[table];
        if (columns)
            (void)table_writer_column(&layout->writer, head);
        place_columns(layout, columns);
    }
}

static bool lay_out(struct tables *tables, struct h5 *h5, const struct methods *methods,
                    struct error *error) {
    for (size_t t = 0; t < TABLE_COUNT; t++) {
        struct layout *layout = &tables->layouts[t];
        layout->writer.h5 = h5;
        if (t == TABLE_TRIALS)
            lay_out_trials(tables, methods);
        else
            lay_out_details(layout, (enum table)t, methods);
        layout->row = array_new(layout->writer.count, sizeof *layout->row);
        if (!layout->row)
            return fail_memory(error);
    }
    return h5_check(h5, error);
}

static void blank_row(struct layout *layout) {
    for (size_t c = 0; c < layout->writer.count; c++)
        layout->row[c] = cell_none();
}

static void begin_config(struct tables *tables, const struct algorithm *algorithm) {
    for (size_t t = 0; t < TABLE_COUNT; t++) {
        struct layout *layout = &tables->layouts[t];
        if (layout->writer.count)
            place_columns(layout, algorithm->tables[t]);
        blank_row(layout);
    }
}

/* Takes the next row of a record to its places. Those of an older record's missing columns keep
 * what blank_row gave them. */
static inline bool take_row(struct layout *layout, struct rows *rows) {
    struct cell spare;
    for (size_t c = 0; c < rows->columns; c++)
        if (!take_cell(&rows->cells, c < layout->count ? &layout->row[layout->places[c]] : &spare))
            return false;
    return rows->columns > 0;
}

static void add_trial_row(struct tables *tables, uint64_t trial, struct record *record) {
    struct layout *layout = &tables->layouts[TABLE_TRIALS];
    struct cell *row = layout->row;
    blank_row(layout);
    /* A failed trial has no cells, and counting 0 keeps the column's integers. */
    row[layout->places[0]] = cell_integer(0);
    (void)take_row(layout, &record->tables[TABLE_TRIALS]);
    row[AT_CONFIG] = cell_integer(tables->config);
    row[AT_TRIAL] = cell_integer(trial);
    row[AT_STATUS] = cell_string(status_names[record->status]);
    row[tables->at_seconds] = cell_real(record->seconds);
    row[tables->at_reason] = record->reason;
    table_writer_add(&layout->writer, row);
}

static bool add_trial(void *context, uint64_t trial, struct record *record, struct error *error) {
    struct tables *tables = context;
    add_trial_row(tables, trial, record);
    for (size_t t = TABLE_TRIALS + 1; t < TABLE_COUNT; t++) {
        struct layout *layout = &tables->layouts[t];
        if (layout->writer.count == 0 || rows_are_empty(&record->tables[t]))
            continue;
        if (record->tables[t].columns < layout->count)
            blank_row(layout);
        layout->row[0] = cell_integer(tables->row);
        while (take_row(layout, &record->tables[t]))
            table_writer_add(&layout->writer, layout->row);
    }
    tables->row++;
    return h5_check(tables->layouts[TABLE_TRIALS].writer.h5, error);
}

static bool pass_over_trials(struct tables *tables, const struct experiment *experiment,
                             const struct contents *contents, struct error *error) {
    const struct config *configs = contents->bundle->job.configs + experiment->first_config;
    tables->row = 0;
    for (tables->config = 0; tables->config < experiment->config_count; tables->config++) {
        const struct config *config = &configs[tables->config];
        begin_config(tables, config->method->algorithm);
        if (!contents->trials(contents->source, config, add_trial, tables, error))
            return false;
    }
    return true;
}

static bool write_trials(struct h5 *h5, hid_t group, const struct experiment *experiment,
                         const struct contents *contents, struct error *error) {
    struct tables tables = {0};
    bool ok = lay_out(&tables, h5, &experiment->methods, error) &&
              pass_over_trials(&tables, experiment, contents, error);
    for (size_t t = 0; ok && t < TABLE_COUNT; t++)
        if (tables.layouts[t].writer.count)
            table_writer_create(&tables.layouts[t].writer, group, table_names[t]);
    ok = ok && pass_over_trials(&tables, experiment, contents, error);
    for (size_t t = 0; t < TABLE_COUNT; t++) {
        table_writer_finish(&tables.layouts[t].writer);
        free(tables.layouts[t].row);
    }
    return ok;
}

bool experiment_write(struct h5 *h5, hid_t parent, const struct experiment *experiment,
                      const struct contents *contents, struct error *error) {
    struct sheet configs = {0};
    const hid_t group = h5_make_group(h5, parent, experiment->name);
    h5_set_text(h5, group, "problem", experiment->problem->name);
    bool ok = sheet_of_configs(&configs, &contents->bundle->job, experiment, error);
    if (ok)
        table_write_sheet(h5, group, "configs", &configs);
    sheet_free(&configs);
    ok = ok && write_trials(h5, group, experiment, contents, error);
    h5_release(h5, group);
    return ok && h5_check(h5, error);
}
