/* Tells the titles and the header of a table from its data, by the first rows. */
#include "io/formats/tables/columns.h"

const char *const source_words[] = {
    "source",      "from",   "src",     "tail",   "start",   "node1",      "node_1",    "node 1",
    "id1",         "id_1",   "vertex1", "origin", "from_id", "fromnodeid", "source_id", "from_node",
    "source_node", "node_a", "u",       "s",      "i",       NULL};
const char *const target_words[] = {
    "target",      "to",      "dst",         "head",     "end",   "node2",     "node_2", "node 2",
    "id2",         "id_2",    "vertex2",     "tonodeid", "to_id", "target_id", "sink",   "dest",
    "destination", "to_node", "target_node", "node_b",   "v",     "t",         "j",      NULL};
const char *const cost_words[] = {"weight", "cost", "capacity", "demand", NULL};
const char *const penalty_words[] = {"penalt", NULL};
const char *const time_words[] = {"time", "date", NULL};

bool header_names_ends(const struct sampled_row *row) {
    bool has_source = false, has_target = false;
    for (size_t i = 0; i < row->filled; i++) {
        has_source |= span_is_one_of(row->fields[i], source_words);
        has_target |= span_is_one_of(row->fields[i], target_words);
    }
    return has_source && has_target;
}

static size_t stem_length(struct span name) {
    while (name.length && is_digit(name.start[name.length - 1]))
        name.length--;
    return name.length;
}

/* Where vertices are called "a" or "node7", so may "u" and "node1" be. */
static bool is_like_a_vertex(const struct sampled_row *row, const struct sampled_row *data) {
    for (size_t i = 0; i < MIN(row->filled, 2); i++) {
        const struct span name = row->fields[i], vertex = sampled_field(data, i);
        const size_t stem = stem_length(name);
        if (stem && stem == stem_length(vertex) &&
            (stem < name.length ? memcmp(name.start, vertex.start, stem) == 0 : vertex.length == 1))
            return true;
    }
    return false;
}

/* Without names, pandas numbers the columns from 0, and R calls them V1, V2 and so on. */
static bool has_default_names(const struct sampled_row *row, size_t first) {
    bool as_pandas = true, as_r = true;
    for (size_t i = first; i < row->count; i++) {
        const struct span name = sampled_field(row, i);
        uint64_t number;
        as_pandas &= span_to_integer(name, &number) && number == i - first;
        as_r &= (span_starts_with(name, "V") || span_starts_with(name, "X")) &&
                span_to_integer(span_from(name, 1), &number) && number == i - first + 1;
    }
    return row->count > first && (as_pandas || as_r);
}

void header_count_kinds(struct columns *columns, size_t first_row) {
    for (size_t i = 0; i < columns->width; i++) {
        struct column_facts *facts = &columns->facts[i];
        *facts = (struct column_facts){.name = {"", 0}};
        for (size_t r = first_row; r < columns->sampled; r++) {
            const struct span field = sampled_field(&columns->sample[r], i);
            const bool is_other = !field.length || span_is_date(field) || span_is_dictionary(field);
            facts->is_filled |= field.length > 0 && !span_is(field, "{}");
            facts->numbers += !is_other && span_is_number(field);
            facts->texts += !is_other && !span_is_number(field);
        }
    }
}

/* R leaves out the name of the column of row names; so does pandas in a table that it prints. */
static bool lacks_name_of_index(const struct columns *columns, const struct sampled_row *row) {
    if (row->count + 1 != columns->width)
        return false;
    if (header_names_ends(row) || (row->count > 1 && has_default_names(row, 0)))
        return true;
    return row->is_quoted && columns->sample[columns->sampled - 1].is_quoted;
}

/* It has words where the rows have numbers or dates, or no name for the column of an index. */
static bool is_unlike_the_data(const struct columns *columns, const struct sampled_row *row) {
    bool has_number = false, has_word = false;
    if (!sampled_field(row, 0).length && columns->facts[0].is_filled)
        return true;
    for (size_t i = 0; i < row->filled; i++) {
        const struct column_facts *facts = &columns->facts[i];
        const bool is_value = span_is_number(row->fields[i]) || span_is_date(row->fields[i]) ||
                              span_is_dictionary(row->fields[i]);
        has_number |= is_value && i < 2;
        has_word |= !is_value && row->fields[i].length && facts->is_filled && facts->texts == 0;
    }
    const bool has_only_names = columns->facts[0].numbers == 0 && columns->facts[0].texts > 0;
    if (has_default_names(row, 0) && !is_like_a_vertex(row, &columns->sample[columns->sampled - 1]))
        return has_only_names || !has_number;
    return has_word && !has_number;
}

static bool is_header(const struct columns *columns, const struct sampled_row *row) {
    const struct sampled_row *last = &columns->sample[columns->sampled - 1];
    if (row->count != columns->width && row->filled != columns->width)
        return lacks_name_of_index(columns, row);
    return (header_names_ends(row) && (row == last || !is_like_a_vertex(row, last))) ||
           (row != last && is_unlike_the_data(columns, row));
}

/* A spreadsheet pads a title with empty fields. */
static bool is_title(const struct columns *columns, const struct sampled_row *row) {
    const struct span first = sampled_field(row, 0);
    return first.length && !span_is_number(first) &&
           (row->count != columns->width || (row->filled == 1 && columns->width > 1));
}

/* A header may have another separator than the rows, as when someone has added it by hand. */
static bool split_anew(struct columns *columns, struct span text, struct sampled_row *row) {
    struct fields fields = fields_of(text);
    *row = (struct sampled_row){.count = fields_count(fields), .filled = fields_count(fields)};
    row->fields = arena_array(&columns->arena, row->count, sizeof *row->fields);
    for (size_t i = 0; row->fields && i < row->count; i++)
        (void)fields_next(&fields, &row->fields[i]);
    return row->fields || fail_memory(columns->reader->error);
}

static void take_names(struct columns *columns, const struct sampled_row *row) {
    const size_t shift = row->count + 1 == columns->width && row->filled == row->count;
    columns->has_header = true;
    for (size_t i = 0; i < row->filled && i + shift < columns->width; i++)
        columns->facts[i + shift].name = row->fields[i];
    columns->has_index =
        columns->facts[0].is_filled && columns->width > 1 &&
        (!columns->facts[0].name.length || span_starts_with(columns->facts[0].name, "Unnamed: "));
}

static bool take_loose_names(struct columns *columns, struct span text) {
    struct sampled_row row;
    if (!split_anew(columns, text, &row))
        return false;
    if (row.count == columns->width && header_names_ends(&row))
        take_names(columns, &row);
    return true;
}

/* Rows that end in empty fields may be narrower than their header. */
static void widen_to_header(struct columns *columns) {
    for (size_t r = 0; r < MIN(columns->sampled, TITLE_LINES + 1); r++)
        if (columns->records.separator != BY_BLANKS && header_names_ends(&columns->sample[r]))
            columns->width = MAX(columns->width, columns->sample[r].filled);
}

/* Returns the header, or NULL. */
static const struct sampled_row *count_rows_above(struct columns *columns) {
    const struct value *stated = reader_key(columns->reader, "header");
    const struct sampled_row *rows = columns->sample;
    columns->above = 0;
    if (stated->given && !stated->integer)
        return NULL;
    for (; columns->above < MIN(columns->sampled, TITLE_LINES + 1); columns->above++) {
        const size_t r = columns->above;
        header_count_kinds(columns, MAX(r + 1, MIN(columns->sampled / 2, TITLE_LINES)));
        const bool is_followed = r + 2 < columns->sampled && !header_names_ends(&rows[r]) &&
                                 header_names_ends(&rows[r + 1]) &&
                                 is_header(columns, &rows[r + 1]);
        const bool is_title_row = r + 1 < columns->sampled && is_title(columns, &rows[r]);
        if (!is_followed &&
            (is_header(columns, &rows[r]) ||
             (stated->integer && !is_title_row && !span_is_number(sampled_field(&rows[r], 0)))) &&
            !(is_title_row && rows[r].filled == 1))
            return &rows[columns->above++];
        if (!is_title_row && !(is_followed && !span_is_number(sampled_field(&rows[r], 0))))
            break;
    }
    return NULL;
}

bool header_find(struct columns *columns) {
    widen_to_header(columns);
    columns->width = MAX(columns->width, 1);
    columns->facts = arena_array(&columns->arena, columns->width, sizeof *columns->facts);
    columns->has_header = columns->has_index = false;
    if (!columns->facts)
        return fail_memory(columns->reader->error);
    const struct sampled_row *header = count_rows_above(columns);
    header_count_kinds(columns, columns->above);
    if (header)
        take_names(columns, header);
    else if (!take_loose_names(
                 columns, columns->above
                              ? columns->sample[columns->above - 1].text
                              : span_from(columns->last_comment, columns->last_comment.length > 0)))
        return false;
    columns->is_doubtful = !columns->has_header && !reader_key(columns->reader, "header")->given &&
                           !span_is_number(sampled_field(&columns->sample[columns->above], 0));
    return true;
}

/* Among names, what seems a title may be a row that a blank in a name has made too wide. */
static bool check_row_above(const struct columns *columns, size_t r) {
    struct reader *reader = columns->reader;
    const struct sampled_row *row = &columns->sample[r];
    const bool is_header_row = columns->has_header && r + 1 == columns->above;
    const bool is_apart = columns->has_header || (r + 1 < columns->sampled && row[1].follows_gap);
    for (size_t i = 0; i < row->filled; i++) {
        const struct cell label = label_of(row->fields[i]);
        const bool counts = is_header_row ? i == columns->first || i == columns->second : i == 0;
        if (counts && label.kind == CELL_TEXT &&
            dictionary_find(&reader->dictionary, label) != NO_INDEX)
            return reader_doubt(reader, row->line,
                                "this line is unlike the others, but names the vertex '%.*s'; say "
                                "'header: true' or 'header: false'",
                                SPAN_SHOWN(row->fields[i]));
    }
    if (is_header_row || is_apart)
        return true;
    if (header_names_ends(row))
        return reader_doubt(reader, row->line, "this header has %zu fields, but the rows have %zu",
                            row->filled, columns->width);
    const bool has_names =
        columns->facts[columns->first].texts || columns->facts[columns->second].texts;
    const bool ends_in_vertex =
        dictionary_find(&reader->dictionary, label_of(row->fields[row->filled - 1])) != NO_INDEX;
    if (ends_in_vertex)
        request_warn(reader->request, "line %zu was taken for a title", row->line);
    return !has_names ||
           reader_doubt(reader, row->line,
                        "this line has %zu fields, but the others have %zu; if it is a title, put "
                        "'# ' before it",
                        row->filled, columns->width);
}

bool header_check_guess(const struct columns *columns) {
    for (size_t r = 0;
         r + columns->skips_row < columns->above && !reader_key(columns->reader, "header")->given;
         r++)
        if (!check_row_above(columns, r))
            return false;
    return true;
}
