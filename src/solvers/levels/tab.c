#include "solvers/levels/tab.h"

void tab_charge(struct tab *tab, uint32_t vertex, uint64_t copies, bool adds) {
    const mp_size_t width = (mp_size_t)tab->width;
    const limb *weight = tab->weights + vertex * tab->width;
    limb *high = tab->value + width;
    if (adds)
        (void)mpn_add_1(high, high, 2, mpn_addmul_1(tab->value, weight, width, copies));
    else
        (void)mpn_sub_1(high, high, 2, mpn_submul_1(tab->value, weight, width, copies));
}

void tab_recount(struct tab *tab, uint32_t vertex) {
    struct account *account = &tab->accounts[vertex];
    const uint64_t before = account->copies;
    account->copies = (account->load + account->capacity - 1) / account->capacity;
    tab_charge(tab, vertex, MAX(before, account->copies) - MIN(before, account->copies),
               account->copies > before);
    if (!before != !account->copies)
        recourse_note(tab->recourse, vertex);
}
