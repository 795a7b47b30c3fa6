/* The readers of the single formats. Each starts at the top of the file. */
#ifndef EVOCOVER_IO_FORMATS_READERS_H
#define EVOCOVER_IO_FORMATS_READERS_H

#include "io/formats/reader.h"

bool read_dimacs(struct reader *reader);

bool read_changes(struct reader *reader, struct edits *edits);
/* The rest of a line that begins with '+', '-' or 'w'. */
bool read_edit(struct reader *reader, char letter, struct edits *edits);
/* Confirms that each edit can be applied after those before it. */
bool check_edits(struct reader *reader, const struct edits *edits);

#endif
