#include "core/spelling.h"

#include "core/memory.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST = 48 }; /* letters compared */

static bool alike(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Edit distance, in which swapping two neighbours is one edit and letter case is none. */
static size_t distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, LONGEST), columns = strnlen(b, LONGEST);
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i && j) {
                best = cost[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]);
                best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            }
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

bool spelling_offer(struct spelling *spelling, const char *name) {
    if (strcasecmp(spelling->word, name) == 0)
        return true;
    const size_t edits = distance(spelling->word, name);
    if (!spelling->nearest || edits < spelling->distance) {
        spelling->nearest = name;
        spelling->distance = edits;
    }
    return false;
}

int spelling_find(struct spelling *spelling, const char *const *names) {
    for (int i = 0; names && names[i]; i++)
        if (spelling_offer(spelling, names[i]))
            return i;
    return -1;
}

void spelling_report(const struct spelling *spelling, const char *what, struct place place,
                     struct error *error) {
    const bool is_far = spelling->distance > 1 && 2 * spelling->distance >= strlen(spelling->word);
    if (spelling->nearest && is_far)
        error_set_at(error, place, "unknown %s '%.80s'; the nearest is '%s'%s", what,
                     spelling->word, spelling->nearest,
                     strcmp(what, "key") == 0 ? ", but `evocover list` shows which keys go where"
                                              : "");
    else if (spelling->nearest)
        error_set_at(error, place, "unknown %s '%.80s'; did you mean '%s'?", what, spelling->word,
                     spelling->nearest);
    else
        error_set_at(error, place, "unknown %s '%.80s'", what, spelling->word);
}
