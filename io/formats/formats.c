#include "io/formats/formats.h"

#include "io/formats/readers.h"

bool formats_read_instance(int file, const struct request *request, struct instance *instance,
                           struct error *error) {
    struct reader reader;
    instance->format = "dimacs";
    const bool ok = reader_open(&reader, file, request, instance, error) && read_dimacs(&reader) &&
                    reader_finish(&reader);
    reader_close(&reader);
    return ok;
}

bool formats_read_edits(int file, const struct request *request, struct instance *instance,
                        struct edits *edits, struct error *error) {
    struct reader reader;
    const bool ok =
        reader_open(&reader, file, request, instance, error) && read_changes(&reader, edits);
    reader_close(&reader);
    return ok;
}
