#include "io/results/optima.h"

#include <stdlib.h>

static struct cell config_cell(const struct optima *optima, const char *column, uint64_t config) {
    const struct cell *cells = dataframe_column(optima->configs, column);
    return cells ? cells[config] : cell_none();
}

static bool is(struct cell cell, const char *text) {
    return cell_equal(cell, cell_string(text));
}

/* Effective insertions are drawn for the cover of a search on bit strings, or of `levels`. */
static bool spoils_own_cover(const struct optima *optima, uint64_t config) {
    const struct cell kind = config_cell(optima, "change_kind", config);
    return (is(kind, "E") || is(kind, "E+")) &&
           (config_cell(optima, "init", config).kind != CELL_NONE ||
            is(config_cell(optima, "algorithm", config), "levels"));
}

/* Drawn changes differ from trial to trial, and effective ones after the first from algorithm to
 * algorithm. A trial that gave up may not have reached the last change. */
static bool find_key(const struct optima *optima, struct stored_head trial, struct pair *key) {
    const bool is_drawn = config_cell(optima, "change_kind", trial.config).kind != CELL_NONE;
    const bool is_listed = config_cell(optima, "change_file", trial.config).kind != CELL_NONE;
    const bool is_own =
        is(config_cell(optima, "change_effective", trial.config), "true") &&
        (!cell_equal(config_cell(optima, "change_count", trial.config), cell_integer(1)) ||
         spoils_own_cover(optima, trial.config));
    *key =
        (struct pair){(uint32_t)config_cell(optima, "input", trial.config).integer % LIMIT_CONFIGS,
                      is_drawn ? (uint32_t)trial.trial : 0};
    return !is_own && trial.trial <= UINT32_MAX &&
           (trial.status == STATUS_SOLVED || !(is_drawn || is_listed));
}

static bool keep(struct optima *optima, struct pair key, struct cell value) {
    uint32_t *place = pair_map_put(&optima->places, key);
    if (!place || !RESERVE(optima->values, optima->capacity, optima->count + 1))
        return false;
    if (value.kind == CELL_BIG || value.kind == CELL_TEXT) {
        value.text = arena_text(&optima->arena, value.text, value.length);
        if (!value.text)
            return false;
    }
    if (*place == NO_INDEX)
        optima->values[ *place = (uint32_t)optima->count++] = value;
    return true;
}

bool optima_find(struct optima *optima, struct stored *stored, const struct dataframe *configs,
                 struct error *error) {
    struct table_reader *trials = &stored->tables[TABLE_TRIALS];
    const size_t value = table_require(trials, "value");
    optima->configs = configs;
    for (uint64_t config = 0, row = 0; config < configs->row_count; config++) {
        const struct cell algorithm = config_cell(optima, "algorithm", config);
        if (!is(algorithm, "ilp") && !is(algorithm, "tree-exact"))
            continue;
        row = table_lower_bound(trials, stored->config, row, trials->rows, config);
        for (; row < trials->rows; row++) {
            const struct stored_head head = stored_head(stored, row, configs->row_count);
            struct pair key;
            if (head.config != config)
                break;
            if (head.status == STATUS_SOLVED && find_key(optima, head, &key) &&
                !keep(optima, key, table_cell(trials, value, row)))
                return fail_memory(error);
        }
    }
    return true;
}

struct cell optima_get(const struct optima *optima, struct stored_head trial) {
    struct pair key;
    const struct cell known = config_cell(optima, "optimum", trial.config);
    if (known.kind != CELL_NONE &&
        config_cell(optima, "change_size", trial.config).kind == CELL_NONE)
        return known;
    const uint32_t place = optima->count && find_key(optima, trial, &key)
                               ? pair_map_get(&optima->places, key)
                               : NO_INDEX;
    return place == NO_INDEX ? cell_none() : optima->values[place];
}

void optima_free(struct optima *optima) {
    pair_map_free(&optima->places);
    free(optima->values);
    arena_free(&optima->arena);
}
