/* Times in tables. Private to this folder. */
#ifndef EVOCOVER_IO_FORMATS_TABLES_TIMES_H
#define EVOCOVER_IO_FORMATS_TABLES_TIMES_H

#include "io/formats/fields.h"

/* A number; or the seconds of a date such as 2013-06-24, 2013/06/24 08:00 or
 * 2013-06-24T08:00:20.5+02:00; or NAN. `time_of_day` is empty unless it has a column of its own. */
long double time_read(struct span field, struct span time_of_day);

bool span_is_time_of_day(struct span span);

#endif
