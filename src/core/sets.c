#include "core/sets.h"

#include "core/memory.h"

#include <stdlib.h>

bool sets_add(struct sets *sets, uint32_t member) {
    if (!RESERVE(sets->members, sets->member_capacity, sets->member_count + 1))
        return false;
    sets->members[sets->member_count++] = member;
    return true;
}

static int compare_members(const void *left, const void *right) {
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

bool sets_close_unsorted(struct sets *sets) {
    if (!RESERVE(sets->ends, sets->capacity, sets->count + 1) ||
        !RESERVE(sets->members, sets->member_capacity, 1))
        return false;
    sets->ends[sets->count++] = sets->member_count;
    return true;
}

bool sets_close(struct sets *sets) {
    if (!sets_close_unsorted(sets))
        return false;
    const size_t first = sets_first(sets, sets->count - 1);
    size_t end = first;
    qsort(sets->members + first, sets->member_count - first, sizeof *sets->members,
          compare_members);
    for (size_t i = first; i < sets->member_count; i++)
        if (end == first || sets->members[i] != sets->members[end - 1])
            sets->members[end++] = sets->members[i];
    sets->ends[sets->count - 1] = sets->member_count = end;
    return true;
}

bool sets_invert(struct sets *inverse, const struct sets *sets, size_t universe) {
    const size_t total = sets->member_count;
    *inverse = (struct sets){array_new(total, sizeof(uint32_t)),
                             array_new(universe + 1, sizeof(size_t)),
                             universe,
                             universe,
                             total,
                             total};
    if (!inverse->members || !inverse->ends)
        return false;
    for (size_t i = 0; i < total; i++)
        inverse->ends[sets->members[i] + 1]++;
    for (size_t index = 1; index < universe; index++)
        inverse->ends[index] += inverse->ends[index - 1];
    for (size_t set = 0; set < sets->count; set++)
        FOR_MEMBERS (member, sets, set)
            inverse->members[inverse->ends[*member]++] = (uint32_t)set;
    return true;
}

struct digest sets_digest(struct digest digest, const struct sets *sets, size_t set) {
    digest = digest_word(digest, sets_size(sets, set));
    FOR_MEMBERS (member, sets, set)
        digest = digest_word(digest, *member);
    return digest;
}

void sets_free(struct sets *sets) {
    free(sets->members);
    free(sets->ends);
    *sets = (struct sets){0};
}
