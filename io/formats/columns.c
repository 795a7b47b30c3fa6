#include "io/formats/columns.h"

#include "core/bits.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { SAMPLED_ROWS = TITLE_LINES + 10 };

const char *const penalty_words[] = {"penalt", NULL};
const char *const time_words[] = {"time", "date", NULL};

static bool is_comment(struct span line) {
    struct fields fields = fields_of(line);
    struct span first;
    line = span_trim(line);
    return !fields_next(&fields, &first) || *line.start == '#' || *line.start == '%' ||
           span_starts_with(line, "//") || span_starts_with(line, "\"# ") ||
           span_starts_with(line, "\"% ");
}

static char find_delimiter(struct span line) {
    bool has_semicolon = false, has_comma = false, is_quoted = false;
    line = span_trim(line);
    for (size_t i = 0; i < line.length && (is_quoted || line.start[i] != '{'); i++) {
        is_quoted ^= line.start[i] == '"';
        if (!is_quoted && line.start[i] == '\t')
            return '\t';
        has_semicolon |= !is_quoted && line.start[i] == ';';
        has_comma |= !is_quoted && line.start[i] == ',';
    }
    if (has_semicolon)
        return ';';
    const struct fields fields = fields_of(line);
    return has_comma && !(fields.comma_joins_digits && is_digit(*line.start)) ? ',' : 0;
}

/* Reads past the closing quote. Two quotes stand for one. */
static struct span take_quoted(struct columns *columns, const char **next, const char *end) {
    struct buffer *out = &columns->unquoted;
    const size_t start = out->size;
    for (++*next; *next < end; ++*next) {
        if (**next == '"' && (++*next == end || **next != '"'))
            break;
        out->data[out->size++] = **next;
    }
    return (struct span){out->data + start, out->size - start};
}

/* NetworkX ends a line with a dictionary, which is one field. */
static struct span take_plain(const char **next, const char *end, char delimiter) {
    const char *start = *next;
    if (start < end && *start == '{')
        *next = end;
    while (*next < end && (delimiter ? **next != delimiter : !is_blank(**next)))
        ++*next;
    return delimiter ? span_trim((struct span){start, (size_t)(*next - start)})
                     : (struct span){start, (size_t)(*next - start)};
}

/* Empty fields at the end do not count, and nor do any between tabs that merely align numbers. */
static bool split(struct columns *columns, struct span line, char delimiter) {
    const char *next = line.start, *end = line.start + line.length;
    size_t count = 0;
    if (delimiter && !memchr(next, delimiter, line.length))
        delimiter = 0;
    buffer_clear(&columns->unquoted);
    if (!buffer_reserve(&columns->unquoted, line.length))
        return fail_memory(columns->reader->error);
    for (columns->count = 0; next < end && count < COLUMNS_LIMIT; next += next < end) {
        while (next < end && is_blank(*next) && *next != delimiter)
            next++;
        if (!delimiter && (next == end || *next == '#' || *next == '%'))
            break;
        const bool is_quoted = next < end && *next == '"';
        const struct span quoted = is_quoted ? take_quoted(columns, &next, end) : (struct span){0};
        const struct span plain = take_plain(&next, end, delimiter);
        columns->fields[count++] = is_quoted ? quoted : plain;
        if (columns->fields[count - 1].length)
            columns->count = count;
    }
    for (size_t i = columns->count; i < MAX(columns->width, 3); i++)
        columns->fields[i] = (struct span){"", 0};
    return true;
}

static uint64_t number_after(struct span line, const char *word) {
    struct span field;
    uint64_t number = 0;
    for (struct fields fields = fields_of(line); fields_next(&fields, &field);)
        if (span_is(field, word) && fields_next(&fields, &field))
            return span_to_integer(field, &number) ? number : 0;
    return 0;
}

static void note_remark(struct remarks *remarks, struct span line) {
    struct span words[4] = {{0}};
    line = span_trim(line);
    if (line.length < 2)
        return;
    struct fields fields = fields_of((struct span){line.start + 1, line.length - 1});
    for (size_t i = 0; i < COUNT_OF(words); i++)
        (void)fields_next(&fields, &words[i]);
    if (span_is(words[0], "sym") || span_is(words[0], "asym") || span_is(words[0], "bip")) {
        remarks->is_konect = true;
        remarks->is_directed = span_is(words[0], "asym");
        remarks->is_bipartite = span_is(words[0], "bip");
        remarks->is_signed = span_contains(words[1], "signed");
        remarks->is_unweighted = span_is(words[1], "unweighted") || span_is(words[1], "dynamic");
        remarks->is_weighted = words[1].length && !remarks->is_unweighted;
    } else if (remarks->is_konect && !remarks->lines && !words[3].length &&
               span_to_integer(words[0], &remarks->lines)) {
        if (!span_to_integer(words[1], &remarks->vertices))
            remarks->vertices = 0;
    } else if (span_is(words[0], "directed")) {
        remarks->is_directed = true;
    } else if (number_after(line, "edges:")) {
        remarks->lines = number_after(line, "edges:");
    }
}

static bool is_one_of(struct span field, const char *const *words) {
    while (*words && !span_is(field, *words))
        words++;
    return *words;
}

static const char *const sources[] = {"source",     "from",      "src", "tail", "start",
                                      "node1",      "node_1",    "id1", "id_1", "vertex1",
                                      "fromnodeid", "source_id", NULL};
static const char *const targets[] = {
    "target", "to",      "dst",      "head",      "end",  "node2", "node_2",      "id2",
    "id_2",   "vertex2", "tonodeid", "target_id", "sink", "dest",  "destination", NULL};

/* What one of the first rows looks like. */
struct shape {
    size_t line, width;
    uint32_t numeric, filled; /* a bit for each field */
    bool has_header_words;
};

static struct shape shape_of(const struct columns *columns) {
    struct shape shape = {columns->reader->text.line, columns->count, 0, 0, false};
    bool has_source = false, has_target = false;
    for (size_t i = 0; i < columns->count; i++) {
        shape.numeric |= (uint32_t)span_is_number(columns->fields[i]) << i;
        shape.filled |= (uint32_t)(columns->fields[i].length > 0) << i;
        has_source |= is_one_of(columns->fields[i], sources);
        has_target |= is_one_of(columns->fields[i], targets);
    }
    shape.has_header_words = has_source && has_target;
    return shape;
}

/* Finds the delimiter in the last of the first rows, which is surely data. */
static bool sample(struct columns *columns, struct shape *shapes, size_t *count) {
    struct reader *reader = columns->reader;
    for (size_t rows = 0; rows < SAMPLED_ROWS && text_line(&reader->text, &reader->line);) {
        if (!is_comment(reader->line)) {
            columns->delimiter = find_delimiter(reader->line);
            rows++;
        } else if (rows <= TITLE_LINES) {
            note_remark(&columns->remarks, reader->line);
        }
    }
    if (!text_rewind(&reader->text))
        return false;
    while (*count < SAMPLED_ROWS && columns_next(columns, true))
        shapes[(*count)++] = shape_of(columns);
    return !columns->failed && text_rewind(&reader->text);
}

/* A row above the data lacks a number where all the later ones have one, or has another width. */
static size_t count_rows_above(const struct shape *shapes, size_t count) {
    uint32_t numeric = UINT32_MAX;
    size_t above = 0;
    for (size_t i = 0; i + 1 < count && i <= TITLE_LINES && !(shapes[i].numeric & 1); i++)
        if (shapes[i].has_header_words && (i == 0 || shapes[i].width != shapes[i - 1].width))
            return i + 1;
    for (size_t i = MIN(count / 2, TITLE_LINES); i < count; i++)
        numeric &= shapes[i].numeric;
    for (; above + 1 < count && above < TITLE_LINES; above++) {
        const struct shape *shape = &shapes[above];
        const bool is_wordy = !(shape->numeric & 1);
        /* Beside a number, an empty field is only a gap in the data. */
        const uint32_t lacking =
            numeric & ~shape->numeric & (shape->numeric ? shape->filled : UINT32_MAX);
        if (!shape->has_header_words &&
            !(is_wordy && (lacking || shape->width != shapes[count - 1].width)))
            break;
    }
    return above;
}

static bool read_names(struct columns *columns, size_t line) {
    while (columns->reader->text.line < line && columns_next(columns, true)) {
    }
    if (!columns->failed && columns->count != columns->width &&
        !split(columns, columns->reader->line, find_delimiter(columns->reader->line)))
        return false;
    for (size_t i = 0; columns->count == columns->width && i < columns->count; i++) {
        const struct span name = columns->fields[i];
        memcpy(columns->names[i], name.start, MIN(name.length, sizeof columns->names[i] - 1));
        if (is_one_of(name, sources) && columns->first == NO_FIELD)
            columns->first = i;
        else if (is_one_of(name, targets) && columns->second == NO_FIELD)
            columns->second = i;
    }
    return !columns->failed;
}

/* Without names, the ends come first, after any empty column and any unnamed one of row numbers. */
static void place_ends(struct columns *columns, uint32_t filled) {
    if (columns->first != NO_FIELD && columns->second != NO_FIELD)
        return;
    if (columns->width > 2 && !*columns->names[0] && *columns->names[1])
        filled &= ~1U;
    const bool has_two = filled & (filled - 1);
    columns->first = has_two ? word_first(filled) : 0;
    columns->second = has_two ? word_first(filled & (filled - 1)) : 1;
}

bool columns_open(struct columns *columns, struct reader *reader) {
    const struct value *header = reader_key(reader, "header");
    struct shape shapes[SAMPLED_ROWS];
    size_t count = 0;
    *columns = (struct columns){reader, .first = NO_FIELD, .second = NO_FIELD};
    if (!sample(columns, shapes, &count))
        return false;
    if (count == 0)
        return reader_fail_file(reader, "the file holds no data");
    size_t above = header->given && !header->integer ? 0 : count_rows_above(shapes, count);
    if (above == 0 && !(shapes[0].numeric & 1)) {
        above = header->integer || (count == 1 && shapes[0].has_header_words);
        columns->is_doubtful = !header->given && !above;
    }
    columns->width = shapes[MIN(above + 1, count - 1)].width;
    if (above && !read_names(columns, shapes[above - 1].line))
        return false;
    if (above && !header->given && !shapes[above - 1].has_header_words) {
        columns->guessed_line = shapes[above - 1].line;
        for (size_t i = 0; i < (columns->count == columns->width ? 2U : 1U); i++)
            memcpy(columns->guessed[i], columns->fields[i].start,
                   MIN(columns->fields[i].length, sizeof columns->guessed[i] - 1));
    }
    uint32_t filled = 0;
    for (size_t i = above; i < count; i++)
        filled |= shapes[i].filled;
    place_ends(columns, filled);
    return true;
}

bool columns_next(struct columns *columns, bool is_ragged) {
    struct reader *reader = columns->reader;
    struct span *line = &reader->line;
    do {
        if (!text_line(&reader->text, line)) {
            columns->failed = reader->text.failed;
            return false;
        }
    } while (!(line->length && is_digit(*line->start)) && is_comment(*line));
    bool ok = split(columns, *line, columns->delimiter);
    /* Tabs may merely align numbers, mixed with spaces. */
    if (ok && columns->delimiter == '\t' && is_digit(*span_trim(*line).start) &&
        (columns->count != columns->width ||
         memchr(columns->fields[0].start, ' ', columns->fields[0].length)) &&
        fields_are_numbers(fields_of(*line)))
        ok = split(columns, *line, 0);
    if (ok && !is_ragged &&
        (columns->count < 2 || (columns->count != columns->width && !*columns->names[1])))
        ok = reader_fail(reader, "this line has %zu field%s, but %zu were expected%s",
                         columns->count, columns->count == 1 ? "" : "s", MAX(columns->width, 2),
                         reader->text.unterminated ? "; is the file truncated?" : "");
    columns->failed = !ok;
    return ok;
}

void columns_close(struct columns *columns) {
    buffer_free(&columns->unquoted);
}

size_t columns_named(const struct columns *columns, const char *const *words) {
    for (size_t i = 0; i < columns->width; i++)
        for (const char *const *word = words; *word && i != columns->first && i != columns->second;
             word++)
            if (span_contains((struct span){columns->names[i], strlen(columns->names[i])}, *word))
                return i;
    return NO_FIELD;
}

bool columns_chosen(const struct columns *columns, const char *key, size_t *column) {
    const struct value *choice = reader_key(columns->reader, key);
    if (!choice->given)
        return true;
    const struct span text = {choice->text, strlen(choice->text)};
    uint64_t number = 0;
    const bool is_number = span_to_integer(text, &number);
    for (*column = 0; *column < columns->width; ++*column)
        if (is_number ? number == *column + 1 : span_is(text, columns->names[*column]))
            return true;
    return reader_fail_file(columns->reader, "there is no column '%s' for '%s'", choice->text, key);
}

bool columns_end(struct columns *columns, bool is_second, struct cell label, uint32_t *vertex) {
    char name[48];
    if (columns->remarks.is_bipartite && label.kind == CELL_INTEGER) {
        (void)snprintf(name, sizeof name, "%s%" PRIu64, is_second ? "right" : "left",
                       label.integer);
        label = cell_string(name);
    }
    return reader_name(columns->reader, label, vertex);
}
