#include "io/results/tallies.h"

struct pass {
    struct tallies *summary;
    struct stored *stored;
    bool lacks_memory;
};

static const char *keep(struct pass *pass, struct cell cell) {
    const char *text =
        arena_text(&pass->summary->arena, cell.text, cell.kind == CELL_TEXT ? cell.length : 0);
    pass->lacks_memory |= !text;
    return text ? text : "";
}

static uint64_t count_at(struct table_reader *table, size_t column, uint64_t row) {
    const struct cell cell = table_cell(table, column, row);
    return cell.kind == CELL_INTEGER ? cell.integer : 0;
}

/* `owner` is the column `row`, or NO_COLUMN in the trials table. */
static size_t config_of(struct pass *pass, struct table_reader *table, size_t owner, uint64_t row) {
    struct stored *stored = pass->stored;
    const uint64_t trial =
        owner == NO_COLUMN ? row : table_index(table, owner, row, stored_count(stored));
    return table_index(&stored->tables[TABLE_TRIALS], stored->config, trial,
                       pass->summary->config_count);
}

static struct tallied_setting *setting_of(const struct pass *pass, size_t config) {
    return &pass->summary->settings[config % MAX(pass->summary->setting_count, 1)];
}

static void offer(struct pass *pass, struct tallied_extreme *best, struct tallied_extreme other,
                  struct cell code) {
    const uint64_t ours = other.numerator * best->denominator,
                   theirs = best->numerator * other.denominator;
    if (other.denominator && (!best->graphs || ours > theirs)) {
        *best = other;
        best->first = keep(pass, code);
    } else if (other.denominator && ours == theirs) {
        best->graphs += other.graphs;
    }
}

static void add_graphs(struct pass *pass, struct table_reader *table) {
    const size_t owner = table_find(table, "row"), graphs = table_find(table, "graphs"),
                 graph6 = table_find(table, "graph6");
    const struct tally_summary *declared = pass->summary->declared;
    size_t sums[TALLY_SUMS], ratios[TALLY_RATIOS][2], sum_count = 0, ratio_count = 0;
    for (; sum_count < TALLY_SUMS && declared->sums[sum_count]; sum_count++)
        sums[sum_count] = table_find(table, declared->sums[sum_count]);
    for (; ratio_count < TALLY_RATIOS && declared->ratios[ratio_count][0]; ratio_count++)
        for (size_t side = 0; side < 2; side++)
            ratios[ratio_count][side] = table_find(table, declared->ratios[ratio_count][side]);
    for (uint64_t row = 0; row < table->rows; row++) {
        const struct cell code = table_cell(table, graph6, row);
        if (code.kind != CELL_TEXT)
            continue;
        const size_t config = config_of(pass, table, owner, row);
        const uint64_t count = count_at(table, graphs, row);
        pass->summary->configs[config].graphs += count;
        for (size_t i = 0; i < sum_count; i++)
            pass->summary->configs[config].sums[i] +=
                (double)count * cell_to_double(table_cell(table, sums[i], row));
        for (size_t i = 0; i < ratio_count; i++)
            offer(pass, &setting_of(pass, config)->extremes[i],
                  (struct tallied_extreme){count_at(table, ratios[i][0], row),
                                           count_at(table, ratios[i][1], row), .graphs = count},
                  code);
    }
}

/* The names come from the job, since the tables have no row for a premise that nothing met. */
static void list_statements(struct pass *pass, struct tallied_setting *setting, struct cell names) {
    const char *text = keep(pass, names);
    setting->statements =
        arena_array(&pass->summary->arena, strlen(text) / 2 + 1, sizeof *setting->statements);
    pass->lacks_memory |= !setting->statements;
    for (size_t length; setting->statements && (length = strcspn(text += strspn(text, " "), " "));
         text += length)
        setting->statements[setting->statement_count++].name = keep(pass, cell_text(text, length));
}

static void add_verdicts(struct pass *pass, struct table_reader *table) {
    const size_t owner = table_find(table, "row"), name = table_find(table, "statement");
    const size_t met = table_find(table, "met"), finding = table_find(table, "finding"),
                 graph6 = table_find(table, "graph6");
    for (uint64_t row = 0; row < table->rows; row++) {
        const struct tallied_setting *setting =
            setting_of(pass, config_of(pass, table, owner, row));
        struct tallied_statement *statement = setting->statements,
                                 *end = statement + setting->statement_count;
        while (statement < end &&
               !cell_equal(table_cell(table, name, row), cell_string(statement->name)))
            statement++;
        if (statement == end)
            continue;
        statement->met += count_at(table, met, row);
        if (finding == NO_COLUMN)
            continue;
        const bool fails =
            cell_equal(table_cell(table, finding, row), cell_string("counterexample"));
        const uint64_t earlier = fails ? statement->failed++ : statement->examples++;
        if (earlier < TALLY_SHOWN)
            statement->shown[fails][earlier] = keep(pass, table_cell(table, graph6, row));
    }
}

bool tallies_collect(struct tallies *summary, struct stored *stored,
                     const struct dataframe *configs, struct error *error) {
    const struct cell *inputs = dataframe_column(configs, "input"),
                      *names = dataframe_column(configs, "statements");
    struct pass pass = {summary, stored, false};
    const struct tally_summary *declared = summary->declared = stored->problem->summary;
    summary->config_count = configs->row_count;
    for (summary->setting_count = 1; inputs && summary->setting_count < configs->row_count &&
                                     cell_equal(inputs[summary->setting_count], inputs[0]);)
        summary->setting_count++;
    summary->configs =
        arena_array(&summary->arena, configs->row_count + 1, sizeof *summary->configs);
    summary->settings =
        arena_array(&summary->arena, summary->setting_count, sizeof *summary->settings);
    if (!summary->configs || !summary->settings)
        return fail_memory(error);
    for (size_t i = 0; i < summary->setting_count; i++)
        list_statements(&pass, &summary->settings[i],
                        names && configs->row_count ? names[i] : cell_none());
    for (uint64_t row = 0; row < stored_count(stored); row++) {
        const struct stored_head head = stored_head(stored, row, configs->row_count);
        summary->configs[head.config].unfinished += head.status != STATUS_SOLVED;
    }
    add_graphs(&pass, &stored->tables[TABLE_TRIALS]);
    add_graphs(&pass, &stored->tables[declared->counts]);
    add_verdicts(&pass, &stored->tables[declared->verdicts]);
    add_verdicts(&pass, &stored->tables[declared->findings]);
    return results_check(stored->results, error) && (!pass.lacks_memory || fail_memory(error));
}
