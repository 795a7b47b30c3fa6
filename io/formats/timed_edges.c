/* Lists of edges as changes: "U V", "U V TIME", and KONECT's "U V +1|-1 [TIME]" and "U V WEIGHT
 * TIME". */
#include "io/formats/columns.h"
#include "io/formats/readers.h"
#include "io/formats/stream.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct timeline {
    struct columns columns;
    struct stream stream;
    size_t sign, time;  /* columns, or NO_FIELD */
    bool time_is_guess; /* nothing says that its column is not a weight */
};

/* 1 or -1, or 0 for any other field. */
static int sign_of(struct span field) {
    if (span_is(field, "-1") || span_is(field, "-1.0"))
        return -1;
    return span_is(field, "1") || span_is(field, "+1") || span_is(field, "1.0");
}

/* Seconds of a date such as 2013-06-24 or 2013-06-24T08:00:20. */
static long double parse_date(const char *text) {
    long parts[6] = {0};
    size_t count = 0;
    for (char *end; count < 6 && is_digit(*text); text = end + (*end != '\0')) {
        parts[count++] = strtol(text, &end, 10);
        if (parts[count - 1] > 9999 || !strchr(count < 3 ? "-" : count == 3 ? "T " : ":Z", *end))
            return NAN;
    }
    struct tm date = {.tm_year = (int)parts[0] - 1900,
                      .tm_mon = (int)parts[1] - 1,
                      .tm_mday = (int)parts[2],
                      .tm_hour = (int)parts[3],
                      .tm_min = (int)parts[4],
                      .tm_sec = (int)parts[5]};
    return count < 3 || *text || parts[0] < 1000 || parts[1] > 12 ? NAN
                                                                  : (long double)timegm(&date);
}

static bool read_time(struct reader *reader, struct span field, long double *time) {
    char text[64] = "", *end;
    memcpy(text, field.start, field.length < sizeof text ? field.length : 0);
    *time = strtold(text, &end);
    if (*end || end == text)
        *time = parse_date(text);
    return isfinite(*time) || reader_fail(reader,
                                          "the time '%.*s' is neither a number nor a date such "
                                          "as 2013-06-24T08:00:20",
                                          SPAN_SHOWN(field));
}

/* A column of nothing but 1 and -1 tells insertions from deletions. */
static bool find_columns(struct timeline *timeline, struct reader *reader) {
    struct columns *columns = &timeline->columns;
    if (!columns_open(columns, reader))
        return false;
    const size_t third = MAX(columns->first, columns->second) + 1;
    bool has_signs = third < columns->width && !columns->remarks.is_signed;
    while (has_signs && columns_next(columns, false))
        has_signs = sign_of(columns->fields[third]) != 0;
    timeline->time = columns_named(columns, time_words);
    if (timeline->time == NO_FIELD && third + 1 < columns->width)
        timeline->time = third + 1;
    timeline->time_is_guess = timeline->time == NO_FIELD && third < columns->width && !has_signs &&
                              !columns->remarks.is_weighted && !*columns->names[third];
    if (timeline->time_is_guess)
        timeline->time = third;
    timeline->time_is_guess &= !reader_key(reader, "time_field")->given;
    const bool ok = !columns->failed && columns_chosen(columns, "time_field", &timeline->time);
    timeline->sign = has_signs && timeline->time != third ? third : NO_FIELD;
    columns_close(columns);
    return ok && text_rewind(&reader->text) && columns_open(columns, reader);
}

static bool read_row(struct timeline *timeline) {
    struct columns *columns = &timeline->columns;
    struct update update = {.time = (long double)timeline->stream.count,
                            .inserts = sign_of(columns->fields[timeline->sign]) >= 0};
    return columns_end(columns, false, label_of(columns->fields[columns->first]), &update.ends.u) &&
           columns_end(columns, true, label_of(columns->fields[columns->second]), &update.ends.v) &&
           (timeline->time == NO_FIELD ||
            read_time(columns->reader, columns->fields[timeline->time], &update.time)) &&
           stream_add(&timeline->stream, columns->reader, update);
}

static int compare_updates(const void *left, const void *right) {
    const struct update *a = left, *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

static void sort_by_time(struct timeline *timeline) {
    struct stream *stream = &timeline->stream;
    size_t sorted = 1;
    while (sorted < stream->count &&
           stream->updates[sorted - 1].time <= stream->updates[sorted].time)
        sorted++;
    if (sorted >= stream->count)
        return;
    qsort(stream->updates, stream->count, sizeof *stream->updates, compare_updates);
    if (timeline->time_is_guess)
        request_warn(timeline->columns.reader->request,
                     "sorted by column %zu, taking it for a time; 'time_field: %zu' confirms that",
                     timeline->time + 1, timeline->time + 1);
}

/* Vertices that the graph lacks join it. */
static bool read_rows(struct timeline *timeline, struct reader *reader) {
    struct instance *instance = reader->instance;
    const uint32_t before = instance->vertex_count;
    bool ok = instance->labels || dictionary_from_instance(&reader->dictionary, instance) ||
              fail_memory(reader->error);
    while (ok && columns_next(&timeline->columns, false))
        ok = read_row(timeline);
    const uint64_t promised = timeline->columns.remarks.lines;
    if (!ok || timeline->columns.failed ||
        (promised && !reader_check_total(reader, "updates", promised, timeline->stream.count)))
        return false;
    if (before && reader->dictionary.count > before)
        request_warn(reader->request, "it adds %zu vertices to the graph",
                     reader->dictionary.count - before);
    return dictionary_to_instance(&reader->dictionary, instance) || fail_memory(reader->error);
}

bool read_timed_edges(struct reader *reader, struct edits *edits) {
    struct timeline timeline = {0};
    bool ok = find_columns(&timeline, reader) && read_rows(&timeline, reader);
    if (ok)
        sort_by_time(&timeline);
    ok = ok && stream_to_edits(&timeline.stream, reader, reader_key(reader, "window")->real, edits);
    columns_close(&timeline.columns);
    free(timeline.stream.updates);
    return ok;
}
