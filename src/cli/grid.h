/* Tables for people to read: aligned columns on standard output. */
#ifndef EVOCOVER_CLI_GRID_H
#define EVOCOVER_CLI_GRID_H

#include "plan/sheet.h"

/* Puts formatted text in a column, which is aligned to the right. */
void grid_set(struct sheet *grid, size_t row, const char *column, const char *format, ...)
    PRINTF_LIKE(4, 5);

struct figure {
    char text[32];
};
/* About four digits, or "-" for NaN. */
struct figure figure_of(double number);

/* Starts a zeroed grid with those columns that tell the configurations apart. */
void grid_from_configs(struct sheet *grid, const struct sheet *configs);

/* Prints the grid, and frees it. */
bool grid_print(struct sheet *grid, struct error *error);

#endif
