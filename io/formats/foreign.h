/* Names the kinds of file that evocover does not read, so that none passes for a table. */
#ifndef EVOCOVER_IO_FORMATS_FOREIGN_H
#define EVOCOVER_IO_FORMATS_FOREIGN_H

#include "io/formats/text.h"

/* From the first bytes of a file: the cause for which to refuse it, or NULL. */
const char *foreign_binary(struct span start);

/* Refuses such a file by its first lines. Otherwise it leaves the text at its top. */
bool foreign_check_text(struct text *text);

#endif
