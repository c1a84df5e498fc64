/* The cuts in a program: rows that follow its own, and that every member meets. When there is no
 * more room they are all forgotten, and those that matter are found again. */
#ifndef COMBINATORICS_CUT_POOL_H
#define COMBINATORICS_CUT_POOL_H

#include "core/limits.h"
#include "search/branch_and_cut/relaxation.h"

typedef struct CutPool {
    int32_t first_row;
    int32_t first_entry;
    int32_t round_start; /* the first row of the present round of cuts */
} CutPool;

/* The program has all its own rows. */
static inline CutPool cut_pool_of(const IntegerProgram *program) {
    return (CutPool){program->row_count, program->entry_count, program->row_count};
}

static inline bool cut_pool_has_new(const CutPool *pool, const IntegerProgram *program) {
    return program->row_count > pool->round_start;
}

/* Returns whether a cut may be added. It never forgets one of the present round. The relaxation's
 * values stay as they were. */
static inline bool cut_pool_make_room(CutPool *pool, Relaxation *relaxation) {
    IntegerProgram *program = relaxation->program;
    if (program->row_count - pool->first_row < MAX_CUTS &&
        program->entry_count - pool->first_entry < MAX_CUT_ENTRIES)
        return true;
    if (cut_pool_has_new(pool, program))
        return false;
    simplex_clear(&relaxation->simplex);
    program_drop_rows(program, pool->round_start = pool->first_row);
    while (relaxation->candidate_count > 0 &&
           relaxation->candidates.at[relaxation->candidate_count - 1] >= pool->first_row)
        relaxation->candidate_count--;
    return true;
}

/* For the program's last row, once it has its entries. */
static inline void cut_pool_keep_last(Relaxation *relaxation) {
    relaxation_consider_row(relaxation, relaxation->program->row_count - 1);
    program_queue(relaxation->program, relaxation->program->row_count - 1);
}

#endif
